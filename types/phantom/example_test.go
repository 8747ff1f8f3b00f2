package phantom_test

import (
	"bytes"
	"fmt"
	"log"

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

// A payer publishes one root for many recipients, and gives each a proof.
func ExamplePayoutTree() {
	var payouts phantom.PayoutSet
	for i := range 1000 {
		payouts.Entries = append(payouts.Entries, phantom.PayoutEntry{RecipientID: [32]byte{byte(i >> 8), byte(i)}, Amount: 50})
	}
	leaves, err := payouts.Leaves() // one for each of payouts.Totals()
	if err != nil {
		log.Fatal(err)
	}
	prover, err := phantom.PayoutTree().Prover(leaves)
	if err != nil {
		log.Fatal(err)
	}
	proof, index, err := prover.Prove(7)
	if err != nil {
		log.Fatal(err)
	}

	// Whoever trusts the root and the count can check a claim.
	for _, amount := range []uint64{50, 51} {
		claim := phantom.PayoutEntry{RecipientID: [32]byte{0, 7}, Amount: amount}
		leaf, err := claim.Digest()
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(amount, phantom.PayoutTree().Verify(prover.Root(), leaf, index, len(leaves), proof))
	}
	// Output:
	// 50 <nil>
	// 51 hashing: no proof of inclusion: the proof leads to another root
}
