package wire_test

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

type theirCommon struct{ Version uint8 }

// theirMessage stands for a type of another package.
type theirMessage struct {
	cache []byte
	Body  []byte
	theirCommon
	Seen  bool
	Where wire.Extent
	Kind  uint16
}

func (*theirMessage) CheckWire() error {
	return errors.New("a stand-in takes the place of the methods too")
}

type messageByName struct {
	_       [1]byte `wire:"const='M'"`
	Kind    uint16  `wire:"u16be"`
	_       uint8   `wire:"lenof=Body"`
	Version uint8
	Body    []byte      `wire:"if=Version"`
	Seen    bool        `wire:"-"`
	Where   wire.Extent `wire:"extentof=Version..Body"`
}

func TestAStandInByName(t *testing.T) {
	with := wire.With[theirMessage, messageByName]()
	want := theirMessage{Body: []byte("hi"), theirCommon: theirCommon{1}, Kind: 7, Where: wire.Extent{Start: 4, End: 7}}
	roundTrips(t, want, "4d 0007 02 01 6869", with)

	used := theirMessage{cache: []byte{1}, Seen: true}
	require.NoError(t, wire.Unmarshal(unhex("4d 0007 02 01 6869"), &used, with))
	assert.Equal(t, want, used)

	type batch struct {
		_     wire.As[theirMessage, messageByName]
		Items []*theirMessage `wire:"u8,sorted=Kind,dive,size=u8"`
	}
	roundTrips(t, batch{Items: []*theirMessage{{Kind: 1, Where: wire.Extent{Start: 6, End: 7}}}}, "01 05 4d 0001 00 00")
	wiretest.Of[theirMessage](with).Check(t, theirMessage{cache: []byte{1}, Seen: true})
	assert.Contains(t, described[batch](t), "## messageByName")
}

func TestAUnionAsAStandInByName(t *testing.T) {
	type theirs struct {
		Large *uint16
		Small *uint8
	}
	type ours struct {
		_     wire.Union `wire:"u8"`
		Small *uint8     `wire:"case=1"`
		Large *uint16    `wire:"case=2,u16be"`
	}
	roundTrips(t, theirs{Large: new(uint16(9))}, "02 0009", wire.With[theirs, ours]())
}

type checkedByName struct{ B, A uint8 }

func (*checkedByName) CheckWire() error { return nil }

func TestMistakesInAStandInByName(t *testing.T) {
	type theirs struct{ A, B uint8 }
	type missing struct{ B uint8 }
	type misspelt struct{ Bee, A uint8 }
	type retyped struct {
		B int8
		A uint8
	}
	for field, with := range map[string]wire.Option{
		"A": wire.With[theirs, missing](), "Bee": wire.With[theirs, misspelt](), "B": wire.With[theirs, retyped](), "": wire.With[theirs, checkedByName](),
	} {
		_, err := wire.Compile[theirs](with)
		var mistake *wire.TypeError
		require.ErrorAs(t, err, &mistake)
		assert.Equal(t, field, mistake.Field, err)
	}
}
