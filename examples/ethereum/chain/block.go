// Package chain declares Ethereum's blocks, transactions and receipts in tags, as far as the Prague fork. It checks layouts,
// and no signature, root or rule of gas.
package chain

import (
	"math/big"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// Address names an account.
type Address [20]byte

// Bloom is a filter of the addresses and topics in some logs.
type Bloom [256]byte

// Block is a header and its body.
type Block struct {
	_           wire.Defaults `wire:"rlp"`
	Header      Header
	Txs         []Tx
	Uncles      []Header
	Withdrawals *[]Withdrawal `wire:"optional=rest"`
}

// Header has gained fields at its end with each fork.
type Header struct {
	_                                wire.Defaults `wire:"rlp"`
	Parent, UnclesHash               hashing.Digest
	Coinbase                         Address
	StateRoot, TxsRoot, ReceiptsRoot hashing.Digest
	Bloom                            Bloom
	Difficulty, Number               big.Int
	GasLimit, GasUsed, Time          uint64
	Extra                            []byte
	Mix                              hashing.Digest
	Nonce                            [8]byte
	BaseFee                          *big.Int        `wire:"optional=rest"` // EIP-1559
	WithdrawalsRoot                  *hashing.Digest `wire:"optional=rest"` // EIP-4895
	BlobGasUsed, ExcessBlobGas       *uint64         `wire:"optional=rest"` // EIP-4844
	BeaconRoot                       *hashing.Digest `wire:"optional=rest"` // EIP-4788
	RequestsHash                     *hashing.Digest `wire:"optional=rest"` // EIP-7685
}

// Withdrawal pays a validator.
type Withdrawal struct {
	Index, Validator uint64
	Address          Address
	Amount           uint64
}

var keccak = hashing.Domain{Algorithm: hashing.Keccak256}

// Hash returns that of the header, which is also the block's.
func (h *Header) Hash() (hashing.Digest, error) { return keccak.SumValue(h) }

// Hash returns that of its header.
func (b *Block) Hash() (hashing.Digest, error) { return b.Header.Hash() }
