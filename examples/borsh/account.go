package main

import (
	"math/big"

	"github.com/strictwire/strictwire/wire"
)

// Account is a Borsh struct: integers are little-endian, lengths are u32, and a map is sorted by key.
type Account struct {
	Name       string            `wire:"u32le"`
	Balance    big.Int           `wire:"u128le"`
	Delegate   *[32]byte         `wire:"optional"`
	Memo       *string           `wire:"optional,u32le"`
	Allowances map[string]uint64 `wire:"u32le,dive,keys,u32le,endkeys,u64le"`
	State      State
}

// State is a Borsh enum: the variant's index in one byte, then its fields.
type State struct {
	_      wire.Union `wire:"u8"`
	Active *struct{}  `wire:"case=0"`
	Frozen *Frozen    `wire:"case=1"`
	Closed *string    `wire:"case=2,u32le"`
}

// Frozen is the fields of a variant.
type Frozen struct {
	Until int64 `wire:"i64le"`
	Final bool
}
