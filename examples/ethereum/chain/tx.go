package chain

import (
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// Tx is a transaction inside a list, where a typed one is wrapped in a string (EIP-2718).
type Tx struct {
	_      wire.Defaults `wire:"rlp"`
	_      wire.Union    `wire:"peek"`
	Legacy *LegacyTx     `wire:"case=0xc0..0xff"`
	Typed  *TypedTx      `wire:"case=0x80..0xbf,size=rlpstring"`
}

// StandaloneTx is a transaction as it is hashed and sent to a node, with no wrapper. It converts to and from a [Tx].
type StandaloneTx struct {
	_      wire.Defaults `wire:"rlp"`
	_      wire.Union    `wire:"peek"`
	Legacy *LegacyTx     `wire:"case=0xc0..0xff"`
	Typed  *TypedTx      `wire:"case=0..0x7f"`
}

// Hash returns the transaction's identifier.
func (tx *Tx) Hash() (hashing.Digest, error) { return keccak.SumValue((*StandaloneTx)(tx)) }

// TypedTx is a type byte and a list.
type TypedTx struct {
	_          wire.Union    `wire:"u8"`
	AccessList *AccessListTx `wire:"case=1"`
	DynamicFee *DynamicFeeTx `wire:"case=2"`
	Blob       *BlobTx       `wire:"case=3"`
	SetCode    *SetCodeTx    `wire:"case=4"`
}

// Uint256 has the low word first, as uint256.Int of github.com/holiman/uint256 has. No number in a transaction may be wider.
type Uint256 [4]uint64

// LegacyTx is the first kind of transaction.
type LegacyTx struct {
	Nonce    uint64
	GasPrice Uint256 `wire:"trimmed"`
	Gas      uint64
	To       *Address `wire:"size=rlpstring,optional=rest"` // nil creates a contract
	Value    Uint256  `wire:"trimmed"`
	Data     []byte
	V, R, S  Uint256 `wire:"trimmed"`
}

// AccessListTx is that of EIP-2930.
type AccessListTx struct {
	Chain    Uint256 `wire:"trimmed"`
	Nonce    uint64
	GasPrice Uint256 `wire:"trimmed"`
	Gas      uint64
	To       *Address `wire:"size=rlpstring,optional=rest"`
	Value    Uint256  `wire:"trimmed"`
	Data     []byte
	Accesses []Access
	V, R, S  Uint256 `wire:"trimmed"`
}

// DynamicFeeTx is that of EIP-1559.
type DynamicFeeTx struct {
	Chain          Uint256 `wire:"trimmed"`
	Nonce          uint64
	TipCap, FeeCap Uint256 `wire:"trimmed"`
	Gas            uint64
	To             *Address `wire:"size=rlpstring,optional=rest"`
	Value          Uint256  `wire:"trimmed"`
	Data           []byte
	Accesses       []Access
	V, R, S        Uint256 `wire:"trimmed"`
}

// BlobTx is that of EIP-4844, without the blobs that travel beside it.
type BlobTx struct {
	Chain          Uint256 `wire:"trimmed"`
	Nonce          uint64
	TipCap, FeeCap Uint256 `wire:"trimmed"`
	Gas            uint64
	To             Address
	Value          Uint256 `wire:"trimmed"`
	Data           []byte
	Accesses       []Access
	BlobFeeCap     Uint256 `wire:"trimmed"`
	BlobHashes     []hashing.Digest
	V, R, S        Uint256 `wire:"trimmed"`
}

// SetCodeTx is that of EIP-7702.
type SetCodeTx struct {
	Chain          Uint256 `wire:"trimmed"`
	Nonce          uint64
	TipCap, FeeCap Uint256 `wire:"trimmed"`
	Gas            uint64
	To             Address
	Value          Uint256 `wire:"trimmed"`
	Data           []byte
	Accesses       []Access
	Authorizations []Authorization
	V, R, S        Uint256 `wire:"trimmed"`
}

// Access is storage that a transaction will touch.
type Access struct {
	Address Address
	Keys    []hashing.Digest
}

// Authorization lets an account run the code at an address.
type Authorization struct {
	Chain   Uint256 `wire:"trimmed"`
	Address Address
	Nonce   uint64
	Parity  uint8
	R, S    Uint256 `wire:"trimmed"`
}
