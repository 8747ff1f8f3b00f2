// Package bitcoin declares Bitcoin's blocks, transactions and P2P envelope in tags. It checks layouts and the merkle root.
// It leaves out the witness commitment, the weight, the proof of work, and every rule about amounts and scripts.
package bitcoin

import (
	"errors"
	"slices"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
)

// Block is a header and its transactions. Without witnesses, Bitcoin's layout is Panjuha's.
type Block struct {
	_      wire.Defaults `wire:"bitcoin"`
	Header panjuha.BlockHeader
	Txs    []Tx
}

// Tx is a transaction (BIP 144).
type Tx struct {
	_         wire.Defaults `wire:"bitcoin"`
	Version   uint32
	Segwit    bool   `wire:"marker=0001"`
	Inputs    []TxIn `wire:"min=1"`
	Outputs   []TxOut
	Witnesses [][][]byte `wire:"if=Segwit,len=Inputs"` // a stack for each input
	LockTime  uint32
}

// TxIn spends an earlier output.
type TxIn struct {
	PrevTxID  hashing.Digest
	PrevIndex uint32
	Script    []byte
	Sequence  uint32
}

// TxOut is a value and the script that locks it.
type TxOut struct {
	Value  int64
	Script []byte
}

var errNoWitnessData = errors.New("the witness marker is there, and every witness is empty")

// CheckWire refuses what would be a second form of a transaction without witnesses.
func (tx *Tx) CheckWire() error {
	if tx.Segwit && !slices.ContainsFunc(tx.Witnesses, func(stack [][]byte) bool { return len(stack) > 0 }) {
		return errNoWitnessData
	}
	return nil
}

var identifier = hashing.Domain{Algorithm: hashing.DoubleSHA256}

// ID returns the txid, which leaves the witnesses out.
func (tx *Tx) ID() (hashing.Digest, error) {
	if !tx.Segwit {
		return identifier.SumValue(tx)
	}
	return identifier.SumValue(&Tx{Version: tx.Version, Inputs: tx.Inputs, Outputs: tx.Outputs, LockTime: tx.LockTime})
}

// ErrRepeatedTail means that a block repeats its last transactions, which gives it the root of a block that does not.
var ErrRepeatedTail = errors.New("the block repeats its last transactions")

// MerkleRoot computes the root of the txids. It refuses a list that has the root of a shorter one.
func (b *Block) MerkleRoot() (hashing.Digest, error) {
	ids, err := hashing.SumEach(b.Txs, (*Tx).ID)
	if err != nil {
		return hashing.Digest{}, err
	}
	tree := panjuha.TxTree()
	// Only a list with a repeated txid needs the second pass over the tree.
	if hasRepeat(ids) {
		if repeats, _ := tree.RepeatsTail(ids); repeats {
			return hashing.Digest{}, ErrRepeatedTail
		}
	}
	return tree.Root(ids)
}

// hasRepeat reports whether the last txid also stands earlier, as it does in any repeated tail.
func hasRepeat(ids []hashing.Digest) bool {
	return len(ids) > 0 && slices.Index(ids, ids[len(ids)-1]) < len(ids)-1
}
