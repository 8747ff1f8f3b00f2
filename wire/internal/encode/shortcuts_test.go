package encode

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

func notReached(*encoder, mem.Ptr, mem.Ptr) *fault.Fault {
	return fault.Of(errors.New("the general function was called"))
}

func written(t *testing.T, encode encodeFunc, p mem.Ptr) []byte {
	e := newEncoder()
	e.begin(make([]byte, 0, 64), MaxKept, 1)
	require.Nil(t, encode(e, p, mem.Ptr{}))
	return e.Bytes
}

func TestShortcutsWriteCommonValues(t *testing.T) {
	text := planOf[string](t, "u8")
	assert.Equal(t, []byte("\x02hi"), written(t, prefixedText(text, notReached), mem.Of(new("hi"))))
	assert.Equal(t, []byte("\x83dog"), written(t, textFrame(planOf[string](t, "size=rlpstring"), notReached), mem.Of(new("dog"))))
	small := planOf[uint32](t, "size=rlpstring,trimmed").Elem
	assert.Equal(t, []byte{0x82, 4, 0}, written(t, rlpShortcut(small, notReached), mem.Of(new(uint32(1024)))))
	large := planOf[big.Int](t, "size=rlpstring,trimmed").Elem
	assert.Equal(t, []byte{0x82, 4, 0}, written(t, rlpShortcut(large, notReached), mem.Of(big.NewInt(1024))))
}

func TestMostVarintsOfAListAreWrittenTogether(t *testing.T) {
	values := make([]uint64, 30)
	n := planOf[[]uint64](t, "u8,dive,leb128")
	assert.True(t, new(compiler).list(n).areLEB128)
	_, done := n.Elem.AppendLEB128s(make([]byte, 0, 64), mem.Of(&values[0]), len(values))
	assert.Equal(t, 20, done)
}
