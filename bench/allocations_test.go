package bench_test

import (
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
)

// AllocsPerRun rounds down, so over this many runs a pool that is emptied now and then does not count.
const runs = 50

func TestBlockAllocations(t *testing.T) {
	block := sample.Block(t)
	data := sample.Encode(t, block)
	buf, into := make([]byte, 0, len(data)), new(panjuha.Block)
	allocations := func(run func() error) float64 { return testing.AllocsPerRun(runs, func() { sample.Must(t, run()) }) }

	assert.LessOrEqual(t, allocations(func() error { return wire.Unmarshal(data, into) }), 400.0)
	assert.Equal(t, 1.0, allocations(func() error { _, err := wire.Marshal(block); return err }))
	assert.Zero(t, allocations(func() error { _, err := wire.Append(buf, block); return err }))
	assert.Zero(t, allocations(func() error { _, err := wire.Size(block); return err }))

	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	sample.Must(t, wire.Unmarshal(data, into))
	runtime.ReadMemStats(&after)
	assert.LessOrEqual(t, after.TotalAlloc-before.TotalAlloc, 2*uint64(len(data)))
}

func TestHeaderThroughACodecAllocatesNothing(t *testing.T) {
	codec, header := wire.MustCompile[panjuha.BlockHeader](), sample.Header()
	data := sample.Encode(t, header)
	assert.Zero(t, testing.AllocsPerRun(runs, func() { sample.Must(t, codec.Unmarshal(data, header)) }))
}
