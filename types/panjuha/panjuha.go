// Package panjuha implements the Panjuha binary codec, v0.1, whose layout is that of Bitcoin without witness data.
// Encode and decode its types with package wire. Section numbers are those of the spec.
package panjuha

import (
	"github.com/strictwire/strictwire/hashing"
)

// TxIn spends an earlier output (3.1).
type TxIn struct {
	PrevTxID  hashing.Digest
	PrevIndex uint32 `wire:"u32le"`
	ScriptSig []byte `wire:"compactsize,max=100_000"`
	Sequence  uint32 `wire:"u32le"`
}

// TxOut is a value and the script that locks it (3.1).
type TxOut struct {
	Value        uint64 `wire:"u64le"`
	ScriptPubKey []byte `wire:"compactsize,max=100_000"`
}

// Transaction moves value from inputs to outputs (3.1).
type Transaction struct {
	Version  uint32  `wire:"u32le"`
	Inputs   []TxIn  `wire:"compactsize,max=10_000"`
	Outputs  []TxOut `wire:"compactsize,max=10_000"`
	LockTime uint32  `wire:"u32le"`
}

// BlockHeader is the first 80 bytes of a block (4.1).
type BlockHeader struct {
	Version       uint32 `wire:"u32le"`
	PrevBlockHash hashing.Digest
	MerkleRoot    hashing.Digest
	Time          uint32 `wire:"u32le"`
	Bits          uint32 `wire:"u32le"`
	Nonce         uint32 `wire:"u32le"`
}

// Block is a header and its transactions (4.2).
type Block struct {
	Header BlockHeader
	Txs    []Transaction `wire:"compactsize,max=100_000"`
}

// The spec defines no hashes. This and the tree are the ones that its authors use.
var identifier = hashing.Domain{Algorithm: hashing.DoubleSHA256}

// TxTree returns the rules of the tree over [Block.Leaves], to prove and verify that a block holds a transaction.
func TxTree() hashing.Tree {
	return hashing.Tree{Algorithm: hashing.DoubleSHA256, Odd: hashing.Duplicate}
}

// ID returns the double SHA-256 of the transaction.
func (tx *Transaction) ID() (hashing.Digest, error) { return identifier.SumValue(tx) }

// Hash returns the double SHA-256 of the header.
func (h *BlockHeader) Hash() (hashing.Digest, error) { return identifier.SumValue(h) }

// Leaves returns the transactions' IDs, in order.
func (b *Block) Leaves() ([]hashing.Digest, error) { return hashing.SumEach(b.Txs, (*Transaction).ID) }

// MerkleRoot computes the root of the transactions' IDs. With no transactions the error is [hashing.ErrEmpty].
//
// An odd node is paired with itself, so a block that repeats its last transactions can have the root of one that does not.
func (b *Block) MerkleRoot() (hashing.Digest, error) {
	ids, err := b.Leaves()
	if err != nil {
		return hashing.Digest{}, err
	}
	return TxTree().Root(ids)
}
