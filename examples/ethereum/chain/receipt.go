package chain

import (
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// Receipt is one inside a list. Like a transaction, a typed one is wrapped in a string.
type Receipt struct {
	_      wire.Defaults `wire:"rlp"`
	_      wire.Union    `wire:"peek"`
	Legacy *Outcome      `wire:"case=0xc0..0xff"`
	Typed  *TypedReceipt `wire:"case=0x80..0xbf,size=rlpstring"`
}

// TypedReceipt has the type of its transaction first.
type TypedReceipt struct {
	Type    uint8 `wire:"size=1,u8,oneof=1..4"`
	Outcome Outcome
}

// Outcome is what a transaction did.
type Outcome struct {
	Status        Status
	CumulativeGas uint64
	Bloom         Bloom
	Logs          []Log
}

// Status is a bool since EIP-658, and was the root of the state before.
type Status struct {
	_         wire.Union      `wire:"peek"`
	Succeeded *bool           `wire:"case=0x01|0x80"`
	StateRoot *hashing.Digest `wire:"case=0xa0"`
}

// Log is an event of a contract.
type Log struct {
	Address Address
	Topics  []hashing.Digest
	Data    []byte
}
