package jormungandr

import (
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// OldTransaction declares outputs under the old address scheme (type 1).
type OldTransaction struct {
	Outputs []OldOutput `wire:"u8,max=254"`
}

// OldOutput is a value at an old address.
type OldOutput struct {
	Value   uint64 `wire:"u64be"`
	Address []byte `wire:"u16be"`
}

// Transaction is a transfer with a witness for each input (type 2).
type Transaction struct {
	Transfer  TokenTransfer
	Witnesses []Witness `wire:"len=Transfer.Inputs"`
}

// TokenTransfer moves value from inputs to outputs.
type TokenTransfer struct {
	_       uint8 `wire:"lenof=Inputs"`
	_       uint8 `wire:"lenof=Outputs"`
	Inputs  []Input
	Outputs []Output `wire:"max=254"` // ff is reserved
}

// Input spends from an earlier output or from an account.
type Input struct {
	Index   uint8    // of the output, or [AccountIndex]
	Pointer [32]byte // the hash of the earlier transfer, or the account's key
	Value   uint64   `wire:"u64be"`
}

// AccountIndex is the index of an [Input] that spends from an account.
const AccountIndex = 0xff

// Output is a value at an address.
type Output struct {
	Address Address
	Value   uint64 `wire:"u64be"`
}

// Address is a kind and the keys of that kind.
type Address struct {
	Kind AddressKind
	Keys AddressKeys `wire:"switch=Kind"`
}

// AddressKind says which [AddressKeys] an address has, and on which network.
type AddressKind uint8

// The kinds. On a test network, add TestNetwork with |.
const (
	SingleAddress     AddressKind = 3
	DelegationAddress AddressKind = 4
	AccountAddress    AddressKind = 5
	TestNetwork       AddressKind = 0x80
)

// AddressKeys is a union of the keys that an address can have.
type AddressKeys struct {
	_          wire.Union
	Single     *PublicKey      `wire:"case=3|0x83"`
	Delegation *DelegationKeys `wire:"case=4|0x84"`
	Account    *PublicKey      `wire:"case=5|0x85"`
}

// DelegationKeys is a key that spends and a key that stakes.
type DelegationKeys struct {
	Spending, Staking PublicKey
}

// Witness is a union of the ways to approve an input.
type Witness struct {
	_       wire.Union      `wire:"u8"`
	Old     *OldWitness     `wire:"case=1"`
	New     *[64]byte       `wire:"case=2"` // a signature
	Account *AccountWitness `wire:"case=3"`
}

// OldWitness approves an input from an old address.
type OldWitness struct {
	Key       ExtendedPublicKey
	Signature [64]byte
}

// AccountWitness approves an input from an account.
type AccountWitness struct {
	Counter   uint32 `wire:"u32be"`
	Signature [64]byte
}

// Hash returns the hash of the counts, inputs and outputs.
func (t *TokenTransfer) Hash() (hashing.Digest, error) { return hash.SumValue(t) }

// SigningBytes returns the message that each witness signs: the transfer.
func (tx *Transaction) SigningBytes() ([]byte, error) { return wire.Marshal(&tx.Transfer) }
