package rubin_test

import (
	"encoding/hex"
	"fmt"

	"github.com/strictwire/strictwire/types/rubin"
)

func Example() {
	const core = "02000000" + "00" + "0000000000000000" + "00" + "00" + "00000000"
	data, _ := hex.DecodeString(core + "00" + "00")
	tx, err := rubin.ParseTx(data)
	if err != nil {
		panic(err)
	}
	fmt.Println(tx.TxID())
	fmt.Println(tx.Weight())

	unknownSuite, _ := hex.DecodeString(core + "01" + "030000" + "00")
	_, err = rubin.ParseTx(unknownSuite)
	fmt.Println(rubin.Code(err))
	// Output:
	// 39c539643a6ee6828488a5cbb880a11c5c88fc746cfdebcec86c939e2c3b3b3d <nil>
	// 77 <nil>
	// TX_ERR_SIG_ALG_INVALID
}
