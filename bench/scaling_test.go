package bench_test

import (
	"bytes"
	"fmt"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
)

// Time and memory are linear if MB/s stays level and B/op grows with the size.
func BenchmarkScaleWithSize(b *testing.B) {
	one := sample.Block(b)
	for _, copies := range []int{1, 3, 11} {
		block := &panjuha.Block{Txs: slices.Repeat(one.Txs, copies)}
		data := sample.Encode(b, block)
		size := fmt.Sprintf("-%.0fMB", float64(len(data))/1e6)
		sample.MeasureDecoder(b, "Unmarshal"+size, data, sample.Unmarshal[panjuha.Block])
		sample.MeasureDecoder(b, "Decoder"+size, data, sample.DecodeStream[panjuha.Block])
		sample.MeasureEncoder(b, "Marshal"+size, block, sample.Marshal)
	}
}

// A C string that arrives a byte at a time must not be searched from its start for each.
func BenchmarkScaleByteByByte(b *testing.B) {
	for _, megabytes := range []int{1, 10} {
		data := append(bytes.Repeat([]byte{'a'}, megabytes*1e6), 0)
		sample.MeasureDecoder(b, fmt.Sprintf("Decoder-%dMB", megabytes), data, func(data []byte, into *string) error {
			return wire.NewDecoder(iotest.OneByteReader(bytes.NewReader(data)), wire.Tag("end=00")).Decode(into)
		})
	}
}

type onion struct {
	Inner *onion `wire:"optional,size=leb128"`
	Skin  []byte `wire:"leb128"`
}

type shell struct {
	Marked bool   `wire:"marker=00"`
	_      uint32 `wire:"leb128,sizeof=Inner..Skin"`
	Inner  *shell `wire:"optional"`
	Skin   []byte
}

// Every level holds 1 KB. Sizing or moving the content once for each level would make the time quadratic.
func BenchmarkScaleWithDepth(b *testing.B) {
	for _, depth := range []int{10, 100, 1000} {
		var v *onion
		for range depth {
			v = &onion{v, make([]byte, 1000)}
		}
		data, suffix := sample.Encode(b, v), fmt.Sprint("-", depth)
		sample.MeasureDecoder(b, "Unmarshal"+suffix, data, sample.Unmarshal[onion])
		sample.MeasureEncoder(b, "Marshal"+suffix, v, sample.Marshal)
		var s *shell
		for range depth {
			s = &shell{Inner: s, Skin: make([]byte, 1000)}
		}
		sample.MeasureEncoder(b, "Marshal-sizeof"+suffix, s, sample.Marshal)
	}
}
