package peers_test

import (
	"bytes"
	"cmp"
	"errors"
	"testing"

	btcd "github.com/btcsuite/btcd/wire/v2"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/examples/segwit/bitcoin"
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

func decodeWithBtcd(data []byte, into *btcd.MsgBlock) error {
	return into.Deserialize(bytes.NewReader(data))
}

// Package bitcoin has generated code for its Block, and none for this type.
type blockWithoutCode bitcoin.Block

func segwitContenders(b *testing.B) []contender {
	data, ours, theirs := sample.SegwitBlock(b), new(bitcoin.Block), new(btcd.MsgBlock)
	sample.Must(b, cmp.Or(wire.Unmarshal(data, ours), decodeWithBtcd(data, theirs)))
	return []contender{
		contend("strictwire", (*blockWithoutCode)(ours), sample.Marshal, sample.Unmarshal),
		contend("generated", ours, sample.Marshal, sample.Unmarshal),
		contend("btcd", theirs, func(v *btcd.MsgBlock) ([]byte, error) {
			buf := bytes.NewBuffer(make([]byte, 0, v.SerializeSize()))
			err := v.Serialize(buf)
			return buf.Bytes(), err
		}, decodeWithBtcd),
	}
}

func BenchmarkPeersUnmarshalSegwit(b *testing.B) { decodeEach(b, segwitContenders(b)) }

func BenchmarkPeersMarshalSegwit(b *testing.B) { encodeEach(b, segwitContenders(b)) }

func BenchmarkPeersSizeSegwit(b *testing.B) {
	theirs, size := btcdBlock(b)
	ours := new(bitcoin.Block)
	sample.Must(b, wire.Unmarshal(sample.SegwitBlock(b), ours))
	sample.Measure(b, "strictwire", size, func() error { _, err := wire.Size((*blockWithoutCode)(ours)); return err })
	sample.Measure(b, "generated", size, func() error { _, err := wire.Size(ours); return err })
	sample.Measure(b, "btcd", size, func() error { size = theirs.SerializeSize(); return nil })
}

var errWrongRoot = errors.New("the merkle root is not the header's")

// From the bytes to every txid and a checked root. Package wire of btcd has no merkle tree, so it gets ours.
func BenchmarkPeersCheckSegwit(b *testing.B) {
	data := sample.SegwitBlock(b)
	sample.MeasureDecoder(b, "strictwire", data, func(data []byte, block *bitcoin.Block) error {
		err := wire.Unmarshal(data, (*blockWithoutCode)(block))
		if root, _ := block.MerkleRoot(); err == nil && root != block.Header.MerkleRoot {
			return errWrongRoot
		}
		return err
	})
	sample.MeasureDecoder(b, "btcd", data, func(data []byte, block *btcd.MsgBlock) error {
		err := decodeWithBtcd(data, block)
		ids := make([]hashing.Digest, len(block.Transactions))
		for i, tx := range block.Transactions {
			ids[i] = hashing.Digest(tx.TxHash())
		}
		root, _ := hashing.Tree{Algorithm: hashing.DoubleSHA256, Odd: hashing.Duplicate}.Root(ids)
		if err == nil && root != hashing.Digest(block.Header.MerkleRoot) {
			return errWrongRoot
		}
		return err
	})
}
