package panjuha_test

import (
	"encoding/hex"
	"fmt"

	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
)

func Example() {
	data, _ := hex.DecodeString("01000000" + "00" + "00" + "09000000")
	var tx panjuha.Transaction
	if err := wire.Unmarshal(data, &tx); err != nil {
		panic(err)
	}
	fmt.Println(tx.ID())

	longForm, _ := hex.DecodeString("01000000" + "fd0000" + "00" + "09000000")
	fmt.Println(panjuha.Code(wire.Unmarshal(longForm, &tx)))
	// Output:
	// a0854e7caff2ebd25198a69b7dc796fe3304e70dafcdc714f462f571fb153010 <nil>
	// NonCanonicalVarInt
}
