package mem_test

import (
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
