// Segwit reads Bitcoin's witness transactions, which package bitcoin declares in tags.
//
//	go run ./examples/segwit [BLOCK-FILE]
//
// It checks that the block encodes back to the same bytes and has the merkle root in its header. Without a file it
// builds a small block.
package main

import (
	"bytes"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/strictwire/strictwire/examples/segwit/bitcoin"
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
	summary, err := check(data)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(summary)
}

func smallBlock() (data []byte, err error) {
	inputs := []bitcoin.TxIn{{Sequence: 0xffffffff}}
	outputs := []bitcoin.TxOut{{Value: 50}}
	block := bitcoin.Block{Txs: []bitcoin.Tx{
		{Version: 1, Inputs: inputs, Outputs: outputs},
		{Version: 2, Segwit: true, Inputs: inputs, Outputs: outputs, Witnesses: [][][]byte{{[]byte("signature"), []byte("key")}}},
	}}
	if block.Header.MerkleRoot, err = block.MerkleRoot(); err != nil {
		return nil, err
	}
	return wire.Marshal(&block)
}

func check(data []byte) (summary string, err error) {
	var block bitcoin.Block
	if err := wire.Unmarshal(data, &block); err != nil {
		return "", err
	}
	if again, err := wire.Marshal(&block); err != nil || !bytes.Equal(again, data) {
		return "", errors.Join(errors.New("the block does not encode back to the same bytes"), err)
	}
	if root, err := block.MerkleRoot(); err != nil || root != block.Header.MerkleRoot {
		return "", errors.Join(errors.New("the transactions do not have the header's merkle root"), err)
	}
	marked := 0
	for _, tx := range block.Txs {
		if tx.Segwit {
			marked++
		}
	}
	return fmt.Sprintf("%d transactions, %d with witnesses; the bytes and the merkle root match", len(block.Txs), marked), nil
}
