// Ethereum reads a block in RLP, which package chain declares in tags.
//
//	go run ./examples/ethereum [BLOCK-FILE]
//
// It prints the hashes of the block and of its first transaction. Without a file it reads a small block that it has built.
package main

import (
	"fmt"
	"log"
	"os"

	"github.com/strictwire/strictwire/examples/ethereum/chain"
	"github.com/strictwire/strictwire/wire"
)

func main() {
	log.SetFlags(0)
	data, err := smallBlock()
	if len(os.Args) > 1 {
		data, err = os.ReadFile(os.Args[1])
	}
	if err != nil {
		log.Fatal(err)
	}
	summary, err := summarize(data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(summary)
}

func smallBlock() ([]byte, error) {
	transfer := &chain.DynamicFeeTx{Gas: 21_000, To: &chain.Address{19: 1}}
	return wire.Marshal(&chain.Block{Txs: []chain.Tx{{Typed: &chain.TypedTx{DynamicFee: transfer}}}})
}

func summarize(data []byte) (string, error) {
	var block chain.Block
	if err := wire.Unmarshal(data, &block); err != nil {
		return "", err
	}
	hash, err := block.Hash()
	if err != nil {
		return "", err
	}
	summary := fmt.Sprintf("block %d, with %d transactions: %x\n", &block.Header.Number, len(block.Txs), hash[:])
	if len(block.Txs) == 0 {
		return summary, nil
	}
	hash, err = block.Txs[0].Hash()
	return summary + fmt.Sprintf("its first transaction: %x\n", hash[:]), err
}
