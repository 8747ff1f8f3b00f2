package bench_test

import (
	"math"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
)

// allocations is the fewest of several runs, since pools are emptied by collections, and at random by the race detector.
func allocations(t *testing.T, run func() error) float64 {
	if build, ok := debug.ReadBuildInfo(); ok && strings.Contains(build.String(), "checkptr=2") {
		t.Skip("checkptr=2 moves values to the heap on purpose")
	}
	defer debug.SetGCPercent(debug.SetGCPercent(1000))
	fewest := math.Inf(1)
	for range 25 {
		fewest = min(fewest, testing.AllocsPerRun(1, func() { sample.Must(t, run()) }))
	}
	return fewest
}

func TestBlockAllocations(t *testing.T) {
	block := sample.Block(t)
	data := sample.Encode(t, block)
	buf, into := make([]byte, 0, len(data)), new(panjuha.Block)

	assert.LessOrEqual(t, allocations(t, func() error { return wire.Unmarshal(data, into) }), 400.0)
	assert.Equal(t, 1.0, allocations(t, func() error { _, err := wire.Marshal(block); return err }))
	assert.Zero(t, allocations(t, func() error { _, err := wire.Append(buf, block); return err }))
	assert.Zero(t, allocations(t, func() error { _, err := wire.Size(block); return err }))

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	sample.Must(t, wire.Unmarshal(data, into))
	runtime.ReadMemStats(&after)
	assert.LessOrEqual(t, after.TotalAlloc-before.TotalAlloc, 2*uint64(len(data)))
}

func TestHeaderThroughACodecAllocatesNothing(t *testing.T) {
	codec, header := wire.MustCompile[panjuha.BlockHeader](), sample.Header()
	data := sample.Encode(t, header)
	assert.Zero(t, allocations(t, func() error { return codec.Unmarshal(data, header) }))
}

func TestMarshalAllocatesOnceAtAnySize(t *testing.T) {
	for _, size := range []int{10, 100_000, 5 << 20} { // the last is more than is kept between calls
		var byValue any = struct {
			Inner onion  `wire:"size=leb128"`
			Data  []byte `wire:"size=compactsize"`
		}{onion{Skin: make([]byte, 200)}, make([]byte, size)}
		assert.Equal(t, 1.0, allocations(t, func() error { _, err := wire.Marshal(byValue); return err }), "%d bytes", size)
	}
}

func TestHashingASmallValueAllocatesNothing(t *testing.T) {
	tx := sample.Tx()
	for a := hashing.SHA256; a <= hashing.BLAKE2b256; a++ {
		domain := hashing.Domain{Algorithm: a, Tag: "tag"}
		assert.Zero(t, allocations(t, func() error { _, err := domain.SumValue(tx); return err }), a)
		assert.Zero(t, allocations(t, func() error { _, err := domain.Sum(tx.Inputs[0].ScriptSig); return err }), a)
	}
}
