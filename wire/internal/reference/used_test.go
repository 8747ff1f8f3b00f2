package reference_test

import (
	"bytes"
	"io"
	"reflect"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// Callers pass targets that hold an older value, buffers that hold other data, and readers that stop anywhere.

// usedTarget returns a pointer to a t in which nothing that can be set is zero.
func usedTarget(t reflect.Type) reflect.Value {
	v := reflect.New(t)
	scribble(v.Elem())
	return v
}

func scribble(v reflect.Value) {
	switch {
	case !v.CanSet():
	case v.CanInt():
		v.SetInt(-1)
	case v.CanUint():
		v.SetUint(0x77)
	case v.CanFloat():
		v.SetFloat(7)
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	case v.Kind() == reflect.String:
		v.SetString("old")
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 2, 3))
	case v.Kind() == reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
	case v.Kind() == reflect.Interface && v.NumMethod() == 0:
		v.Set(reflect.ValueOf("old"))
	case v.Kind() == reflect.Array:
		for i := range v.Len() {
			scribble(v.Index(i))
		}
	case v.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			scribble(field)
		}
	}
}

// An input up to this long is also read from a stream that is split at each of its bytes.
const longestSplit = 24

func splitAt(data []byte, at int) io.Reader {
	return io.MultiReader(bytes.NewReader(data[:at]), bytes.NewReader(data[at:]))
}

// appendsInPlace requires that Append writes want into a buffer with exact room and with more, and touches nothing else.
func appendsInPlace(t require.TestingT, v any, want []byte, options []wire.Option) {
	const before, after, sentinel = 3, 16, 0xee
	for _, spare := range []int{0, after} {
		buffer := bytes.Repeat([]byte{sentinel}, before+len(want)+after)
		expected := bytes.Clone(buffer)
		copy(expected[before:], want)

		got, err := wire.Append(buffer[:before:before+len(want)+spare], v, options...)
		require.NoError(t, err)
		require.True(t, &got[0] == &buffer[0], "Append moved a slice with room for %d more bytes than it needs", spare)
		require.True(t, len(got) == before+len(want), "Append gave %d bytes, not %d", len(got)-before, len(want))
		require.True(t, bytes.Equal(expected, buffer), "the buffer holds %x, not %x", buffer, expected)
	}
}
