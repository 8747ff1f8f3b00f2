package phantom_test

import (
	"bytes"
	"fmt"

	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/phantom"
)

func Example() {
	lock := [32]byte(bytes.Repeat([]byte{9}, 32))
	tx := phantom.MicroTx{Version: 1, Outputs: []phantom.TxOut{{Amount: 12345, Lock: lock}}}
	fmt.Println(tx.Digest())

	tx.Outputs = make([]phantom.TxOut, limits.PhantomMaxTxOutputs+1)
	fmt.Println(limits.Validate(&tx))
	// Output:
	// 1f701e879ce87e53d835dbf6ac42a51e2204135f664152749a51db4172872e73 <nil>
	// wire: Outputs: limit exceeded: it breaks the rule max=16
}
