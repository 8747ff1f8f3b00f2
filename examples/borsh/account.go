package main

import (
	"math/big"

	"github.com/strictwire/strictwire/wire"
)

var borsh = wire.Format("borsh")

// Account is a Borsh struct. Only a big.Int needs a tag, since it has no width of its own.
type Account struct {
	Name       string
	Balance    big.Int `wire:"u128le"`
	Delegate   *[32]byte
	Memo       *string
	Allowances map[string]uint64
	State      State
}

// State is a Borsh enum: one variant is set.
type State struct {
	_      wire.Union
	Active *struct{}
	Frozen *Frozen
	Closed *string
}

// Frozen is the fields of a variant.
type Frozen struct {
	Until int64
	Final bool
}
