package rubin

import (
	"errors"
	"fmt"

	"github.com/strictwire/strictwire/hashing"
)

// BlockHeader is the first 116 bytes of a block (10.1).
type BlockHeader struct {
	Version       uint32 `wire:"u32le"`
	PrevBlockHash hashing.Digest
	MerkleRoot    hashing.Digest
	Timestamp     uint64         `wire:"u64le"`
	Target        hashing.Digest // a big-endian integer
	Nonce         uint64         `wire:"u64le"`
}

// Block is a header and its transactions (10.2).
type Block struct {
	Header BlockHeader
	Txs    []Tx `wire:"compactsize"`
}

// The rules of [Block.Validate], in the order in which it applies them.
var (
	ErrNoTransactions = errors.New("rubin: the block has no transactions")
	ErrNoCoinbase     = errors.New("rubin: the first transaction is not a coinbase")
	ErrExtraCoinbase  = errors.New("rubin: a later transaction is a coinbase")
	ErrMerkleRoot     = errors.New("rubin: the merkle root does not match the transactions")
	ErrWeight         = errors.New("rubin: the block is too heavy")
	ErrPoW            = errors.New("rubin: the block's hash is not below its target")
)

// TxTree returns the rules of the tree over [Block.Leaves] (10.4), to prove and verify that a block holds a transaction.
func TxTree() hashing.Tree {
	return hashing.Tree{Algorithm: hashing.SHA3_256, LeafTag: "\x00", NodeTag: "\x01", Odd: hashing.Promote}
}

// Hash returns the SHA3-256 of the header (10.3).
func (h *BlockHeader) Hash() (hashing.Digest, error) { return identifier.SumValue(h) }

// ValidPoW reports whether the header's hash is below its target (10.3).
func (h *BlockHeader) ValidPoW() (bool, error) {
	hash, err := h.Hash()
	return err == nil && hash.Below(h.Target), err
}

// Leaves returns the txids, in order.
func (b *Block) Leaves() ([]hashing.Digest, error) { return hashing.SumEach(b.Txs, (*Tx).TxID) }

// MerkleRoot computes the root of the txids (10.4). With no transactions the error is [hashing.ErrEmpty].
func (b *Block) MerkleRoot() (hashing.Digest, error) {
	txids, err := b.Leaves()
	if err != nil {
		return hashing.Digest{}, err
	}
	return TxTree().Root(txids)
}

// Weight returns the sum of the transactions' weights (9).
func (b *Block) Weight() (sum uint64, err error) {
	for i := range b.Txs {
		weight, err := b.Txs[i].Weight()
		if err != nil {
			return 0, fmt.Errorf("transaction %d: %w", i, err)
		}
		sum += weight
	}
	return sum, nil
}

// Validate applies the rules of sections 9 and 10. It verifies no signatures and knows no chain.
func (b *Block) Validate() error {
	if err := b.checkCoinbase(); err != nil {
		return err
	}
	if root, err := b.MerkleRoot(); err != nil {
		return err
	} else if root != b.Header.MerkleRoot {
		return fmt.Errorf("%w: theirs is %v", ErrMerkleRoot, root)
	}
	if weight, err := b.Weight(); err != nil {
		return err
	} else if weight > maxBlockWeight {
		return fmt.Errorf("%w: %d exceeds %d", ErrWeight, weight, maxBlockWeight)
	}
	if valid, err := b.Header.ValidPoW(); err != nil || valid {
		return err
	}
	return ErrPoW
}

func (b *Block) checkCoinbase() error {
	if len(b.Txs) == 0 {
		return ErrNoTransactions
	}
	if !b.Txs[0].IsCoinbase() {
		return ErrNoCoinbase
	}
	for i := 1; i < len(b.Txs); i++ {
		if b.Txs[i].IsCoinbase() {
			return fmt.Errorf("%w: transaction %d", ErrExtraCoinbase, i)
		}
	}
	return nil
}
