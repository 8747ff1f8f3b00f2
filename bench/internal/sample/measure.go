package sample

import (
	"bytes"
	"flag"
	"sync"
	"testing"

	"github.com/strictwire/strictwire/wire"
)

// With almost no live heap, most of the time for a large block is the kernel mapping fresh pages. Programs that read blocks
// have a heap, so every contender is measured beside one.
var (
	noHeap = flag.Bool("noheap", false, "measure without 64 MiB of live heap")
	live   [][]byte
)

var holdHeap = sync.OnceFunc(func() {
	if *noHeap {
		return
	}
	const pieces, pieceSize, rounds = 64, 1 << 20, 6
	live = make([][]byte, pieces)
	// Each round makes garbage of the one before, so the heap reaches its steady size, and its pages have been touched.
	for i := range rounds * pieces {
		live[i%pieces] = bytes.Repeat([]byte{1}, pieceSize)
	}
})

// Measure runs one contender as a sub-benchmark. Each call handles size bytes.
func Measure(b *testing.B, name string, size int, run func() error) {
	holdHeap()
	b.Run(name, func(b *testing.B) {
		b.SetBytes(int64(size))
		b.ReportAllocs()
		for b.Loop() {
			if err := run(); err != nil {
				b.Fatal(err)
			}
		}
	})
}

// MeasureDecoder measures decoding data into a new T.
func MeasureDecoder[T any](b *testing.B, name string, data []byte, decode func([]byte, *T) error) {
	into := new(T)
	Measure(b, name, len(data), func() error {
		var zero T
		*into = zero // no contender may reuse the memory of the last result
		return decode(data, into)
	})
}

// MeasureEncoder measures encoding v into a new slice.
func MeasureEncoder[T any](b *testing.B, name string, v *T, encode func(*T) ([]byte, error)) {
	data, err := encode(v)
	Must(b, err)
	Measure(b, name, len(data), func() error { _, err := encode(v); return err })
}

// Unmarshal is wire.Unmarshal in the form that [MeasureDecoder] takes.
func Unmarshal[T any](data []byte, into *T) error { return wire.Unmarshal(data, into) }

// Marshal is wire.Marshal in the form that [MeasureEncoder] takes.
func Marshal[T any](v *T) ([]byte, error) { return wire.Marshal(v) }

// DecodeStream decodes through a new wire.Decoder.
func DecodeStream[T any](data []byte, into *T) error {
	return wire.NewDecoder(bytes.NewReader(data)).Decode(into)
}

// WithCode has the bytes of a T. The benchmarks generate code for it, and so can measure a T both with that and without.
type WithCode[T any] struct{ Value T }
