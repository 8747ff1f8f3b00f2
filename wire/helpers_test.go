package wire_test

import (
	"bytes"
	"encoding/hex"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

func unhex(text string) []byte {
	b, err := hex.DecodeString(strings.ReplaceAll(text, " ", ""))
	if err != nil {
		panic(err)
	}
	return b
}

// decoders is every way to decode, by name.
func decoders(data []byte, opts ...wire.Option) map[string]func(any) error {
	return map[string]func(any) error{
		"Unmarshal":       func(v any) error { return wire.Unmarshal(data, v, opts...) },
		"UnmarshalPrefix": func(v any) error { _, err := wire.UnmarshalPrefix(data, v, opts...); return err },
		"Explain":         func(v any) error { _, err := wire.Explain(data, v, opts...); return err },
		"Decoder": func(v any) error {
			return wire.NewDecoder(iotest.DataErrReader(bytes.NewReader(data)), opts...).Decode(v)
		},
		"slow Decoder": func(v any) error {
			return wire.NewDecoder(iotest.OneByteReader(bytes.NewReader(data)), opts...).Decode(v)
		},
	}
}

// roundTrips checks that v and the bytes in text are each other's encoding and decoding, by every path.
func roundTrips[T any](t *testing.T, v T, text string, opts ...wire.Option) {
	t.Helper()
	want := unhex(text)
	for _, form := range []any{v, &v} {
		got, err := wire.Marshal(form, opts...)
		require.NoError(t, err)
		assert.Equal(t, hex.EncodeToString(want), hex.EncodeToString(got))
		size, err := wire.Size(form, opts...)
		require.NoError(t, err)
		assert.Equal(t, len(want), size)
		var stream bytes.Buffer
		require.NoError(t, wire.NewEncoder(&stream, opts...).Encode(form))
		assert.True(t, bytes.Equal(want, stream.Bytes()))
	}
	for name, decode := range decoders(want, opts...) {
		var got T
		require.NoError(t, decode(&got), name)
		assert.Equal(t, v, got, name)
	}
}

// fault is what an Error should say.
type fault struct {
	class  error
	path   string
	offset int
}

func (want fault) check(t *testing.T, err error, name string) {
	t.Helper()
	var e *wire.Error
	require.ErrorAs(t, err, &e, name)
	assert.ErrorIs(t, e, want.class, name)
	assert.Equal(t, want.path, e.Path, "%s: %v", name, e)
	assert.Equal(t, want.offset, e.Offset, "%s: %v", name, e)
}

func refusesBytes[T any](t *testing.T, text string, want fault, opts ...wire.Option) {
	t.Helper()
	for name, decode := range decoders(unhex(text), opts...) {
		var got T
		want.check(t, decode(&got), name)
		assert.Zero(t, got, name)
	}
}

func refusesValue(t *testing.T, v any, want fault, opts ...wire.Option) {
	t.Helper()
	out, err := wire.Append(append(make([]byte, 0, 64), "kept"...), v, opts...)
	want.check(t, err, "Append")
	assert.Equal(t, "kept", string(out))
	_, err = wire.Marshal(v, opts...)
	want.check(t, err, "Marshal")
	_, err = wire.Size(v, opts...)
	want.check(t, err, "Size")
	var stream bytes.Buffer
	want.check(t, wire.NewEncoder(&stream, opts...).Encode(v), "Encoder")
	assert.Zero(t, stream.Len(), "an Encoder writes nothing of a value that it refuses")
}

func allocatedBy(run func()) int {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return int(after.TotalAlloc - before.TotalAlloc)
}

func liveHeap() int {
	runtime.GC()
	runtime.GC() // a pool lets go in two steps
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

type node struct {
	Next *node `wire:"optional"`
}

type shape struct {
	_      wire.Union `wire:"u8"`
	Point  *struct{}  `wire:"case=0"`
	Circle *uint16    `wire:"case=1,u16be"`
	Label  *string    `wire:"case=2,u8"`
}
