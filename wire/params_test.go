package wire_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

func TestParameters(t *testing.T) {
	type sized struct {
		Bits []byte `wire:"len=$Size"`
		Slot uint8
	}
	roundTrips(t, sized{unhex("ffff"), 7}, "ffff 07", wire.Param("Size", 2))
	roundTrips(t, sized{unhex("ff"), 7}, "ff 07", wire.Param("Size", 2), wire.Param("Size", 1))

	type forked struct {
		Old uint8
		New uint8 `wire:"if=$Fork>=2"`
	}
	roundTrips(t, forked{7, 9}, "07 09", wire.Param("Fork", 2))
	roundTrips(t, forked{7, 0}, "07", wire.Param("Fork", 1))
	refusesValue(t, forked{7, 9}, fault{wire.ErrInvalid, "New", 1}, wire.Param("Fork", 1))

	type bounded struct {
		_     uint32 `wire:"u32le,const=$Magic"`
		Level int8   `wire:"min=$Least,max=-$Least"`
	}
	mainnet := []wire.Option{wire.Param("Magic", 0xd9b4bef9), wire.Param("Least", -3)}
	roundTrips(t, bounded{Level: -3}, "f9beb4d9 fd", mainnet...)
	refusesBytes[bounded](t, "f9beb4d9 04", fault{wire.ErrLimit, "Level", 4}, mainnet...)
	refusesBytes[bounded](t, "0b110907 00", fault{wire.ErrInvalid, "_", 0}, mainnet...)
	roundTrips(t, "$A", "2441", wire.Tag("len=2,const='$A'"))
}

func TestMistakesWithParameters(t *testing.T) {
	for want, err := range map[string]error{
		`pass the option wire.Param("Size", value)`: errorOf(wire.Compile[[]byte](wire.Tag("len=$Size"), wire.Param("size", 1))),
		"outside the possible range":                errorOf(wire.Compile[[]byte](wire.Tag("len=$Size"), wire.Param("Size", -1))),
		"this takes bytes":                          errorOf(wire.Compile[[1]byte](wire.Tag("const=$Magic"), wire.Param("Magic", 10))),
	} {
		assert.ErrorAs(t, err, new(*wire.TypeError), want)
		assert.ErrorContains(t, err, want)
	}
}

func TestParametersMadeFromInputAreNotKept(t *testing.T) {
	type limited struct {
		Data []byte `wire:"u32le,max=$Most"`
	}
	before := liveHeap()
	for most := range int64(20_000) {
		require.NoError(t, wire.Unmarshal(make([]byte, 4), new(limited), wire.Param("Most", most)))
	}
	assert.Less(t, liveHeap()-before, 4<<20)
}
