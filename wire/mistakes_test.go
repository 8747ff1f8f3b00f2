package wire_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/wire"
)

func TestAdviceFitsTheMistake(t *testing.T) {
	type (
		header     struct{ Kind, Size uint8 }
		allOptions struct {
			A uint8 `wire:"if=^Flag"`
		}
	)
	for _, c := range []struct {
		of        any
		tag, want string
	}{
		{[]byte{}, "len=(Count+7)/8", "no general expressions; for bits that are rounded up to bytes, take a []bool with len=N,dive,bits=1"},
		{[]byte{}, "len=Count+Count", "no general expressions; write a field with at most a factor and a constant"},
		{[]byte{}, "len=Ins[0].Key", "a path cannot go into the elements of a list"},
		{uint8(0), "if=Ins[0].Key==1", "a path cannot go into the elements of a list"},
		{uint8(0), "if=Flag&&Count|Flag", "a condition has no &&; give each its own if=, as in if=A,if=B"},
		{[]byte{}, "len=Later", "move it before this field"},
		{[]byte{}, "len=Nothing", "name one of Count"},
		{[]byte{}, "varint", "leb128 (Protobuf)"},
		{[]byte{}, "shortvec", "leb128,max=0xffff"},
		{[]byte{}, "compact", "scalecompact for SCALE's"},
		{uint32(0), "u32", "u32le or u32be"},
		{[]allOptions{}, "u8", "every field of it has if=; move a condition onto the list"},
		{[][]byte{}, "u8,dive,len=Count", "min=1 after dive"},
		{[]openEnded{}, "u8", "make that a field of its own after the list"},
	} {
		assert.ErrorContains(t, typeError(between(reflect.TypeOf(c.of), fmt.Sprintf("wire:%q", c.tag))), c.want, c.tag)
	}
	assert.ErrorContains(t, typeError(struct {
		Header header
		Body   []byte `wire:"size=Header"`
	}{}), "it names a struct, and not an integer; name a field inside it, such as Header.Kind")
}

func TestTrailingBytesPointToUnmarshalPrefix(t *testing.T) {
	assert.ErrorContains(t, wire.Unmarshal([]byte{1, 2}, new(uint8)), "UnmarshalPrefix")
}
