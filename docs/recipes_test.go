package docs_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

// Varint is one of RFC 9000 in any of its widths.
type Varint struct {
	Width uint8  `wire:"bits=2"`
	High  uint8  `wire:"bits=6"`
	Low   Widths `wire:"switch=Width"`
}

type Widths struct {
	_     wire.Union
	One   *struct{} `wire:"case=0"`
	Two   *uint8    `wire:"case=1"`
	Four  *uint32   `wire:"case=2,u24be"`
	Eight *uint64   `wire:"case=3,u56be"`
}

// RFC 9000, A.1, has 37 in both of these forms.
func TestAVarintKeepsItsWidth(t *testing.T) {
	for form, want := range map[string]Varint{"\x25": {0, 37, Widths{One: &struct{}{}}}, "\x40\x25": {1, 0, Widths{Two: new(uint8(37))}}} {
		var v Varint
		require.NoError(t, wire.Unmarshal([]byte(form), &v))
		assert.Equal(t, want, v)
	}
	wiretest.Check[Varint](t)
}

// Groups is LEB128 with any padding, as WebAssembly allows.
type Groups struct {
	More bool    `wire:"bits=1"`
	Low  uint8   `wire:"bits=7"`
	Next *Groups `wire:"if=More"`
}

func TestLEB128KeepsItsPadding(t *testing.T) {
	var g Groups
	require.NoError(t, wire.Unmarshal([]byte{0x83, 0}, &g))
	assert.Equal(t, Groups{true, 3, &Groups{}}, g)
	wiretest.Check[Groups](t)
}

type Label struct {
	Text string `wire:"end=00"`
	Junk []byte `wire:"rest"`
}

func TestPaddingKeepsItsJunk(t *testing.T) {
	var l Label
	require.NoError(t, wire.Unmarshal([]byte("ab\x00xy"), &l, wire.Tag("size=5")))
	assert.Equal(t, Label{"ab", []byte("xy")}, l)
}
