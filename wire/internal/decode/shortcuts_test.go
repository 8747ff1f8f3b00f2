package decode

import (
	"errors"
	"math/big"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// The reference codec shows that the shortcuts are right. These tests show that they are reached.

func planOf[T any](t *testing.T, tag string) *plan.Plan {
	n, err := plan.For(reflect.TypeFor[T](), &plan.Words{Tag: tag})
	require.NoError(t, err)
	return n
}

func notReached(*decoder, mem.Ptr, mem.Ptr) *fault.Fault {
	return fault.Of(errors.New("the general function was called"))
}

type row struct {
	ID   uint64 `wire:"u64be"`
	Port uint16 `wire:"u16le"`
	Hash [4]byte
}

type header struct {
	Row     row
	Version uint8  `wire:"bits=4,max=9"`
	Flags   uint8  `wire:"bits=4"`
	Name    string `wire:"u8"`
}

func TestAListTakesOneCall(t *testing.T) {
	c := newCompiler(false)
	assert.NotNil(t, c.list(planOf[[]row](t, "u8")).plain)
	assert.NotNil(t, c.list(planOf[[]header](t, "u8")).fields)
	assert.True(t, c.list(planOf[[]uint32](t, "u8,dive,leb128")).areVarints)
}

func TestPlainFieldsAndBitFieldsShareAStep(t *testing.T) {
	steps := newCompiler(false).structure(planOf[header](t, "")).steps
	require.Len(t, steps, 2)
	assert.Equal(t, 14, steps[0].plain.Size)
}

func TestShortcutsReadCommonValues(t *testing.T) {
	read := func(decode decodeFunc, p mem.Ptr, data ...byte) {
		d := newDecoder(&plan.Default, data, nil)
		require.Nil(t, decode(d, p, mem.Ptr{}))
		require.Zero(t, d.available())
	}
	c := newCompiler(false)
	var small uint32
	read(plainShortcut(planOf[uint32](t, "u32be").Plain, notReached), mem.Of(&small), 0, 0, 1, 2)
	assert.EqualValues(t, 0x102, small)
	read(c.rlpShortcut(planOf[uint32](t, "size=rlpstring,trimmed"), notReached), mem.Of(&small), 0x82, 4, 0)
	assert.EqualValues(t, 1024, small)
	var large big.Int
	read(c.rlpShortcut(planOf[big.Int](t, "size=rlpstring,trimmed"), notReached), mem.Of(&large), 0x82, 4, 0)
	assert.Equal(t, "1024", large.String())
	assert.Equal(t, plan.ByteRange{First: 2, Least: 2, Count: 251}, planOf[[]byte](t, "compactsize,min=2").OneByteLengths())
}
