package mem_test

import (
	"bytes"
	"math"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/wire/internal/mem"
)

func TestOverlaps(t *testing.T) {
	var b [8]byte
	middle := mem.Of(&b[2])
	assert.Equal(t, []bool{false, true, true, false}, []bool{
		mem.Overlaps(b[:2], middle, 4), mem.Overlaps(b[:3], middle, 4), mem.Overlaps(b[5:], middle, 4), mem.Overlaps(b[6:], middle, 4),
	})
}

func TestWrapperChecksTheLayout(t *testing.T) {
	type outer struct{ N int }
	assert.Equal(t, 7, *mem.Wrapper[outer, int]().Inside(&outer{7}))
	assert.Panics(t, func() { mem.Wrapper[outer, uint8]() })
}

func TestShortNumbersTouchOnlyTheirBytes(t *testing.T) {
	const v = 0x0807060504030201
	for size := 1; size <= 8; size++ {
		store, load := mem.Ptr.StoreFew, mem.Ptr.LoadFew
		if size >= 4 {
			store, load = mem.Ptr.StoreSeveral, mem.Ptr.LoadSeveral
		}
		got, want := bytes.Repeat([]byte{0xff}, 10), bytes.Repeat([]byte{0xff}, 10)
		copy(want[1:], []byte{1, 2, 3, 4, 5, 6, 7, 8}[:size])
		store(mem.OfBytes(got[1:]), size, v)
		assert.Equal(t, want, got)
		assert.Equal(t, uint64(v)&(math.MaxUint64>>(64-8*size)), load(mem.OfBytes(want[1:]), size))
	}
}
