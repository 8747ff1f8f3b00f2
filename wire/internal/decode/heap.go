package decode

import (
	"fmt"
	"math"
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// The default MaxAlloc is allocBase + allocPerByte × input.
const (
	allocBase    = 1 << 20
	allocPerByte = 64
)

// Small values are cut from shared chunks. Chunks stay this small so that holding one value never holds a whole block.
const (
	chunkSize      = 8<<10 - 8 // the runtime adds a header to memory with pointers
	largestShared  = chunkSize / 8
	firstByteChunk = 128
)

// heap hands out the memory of one decoded value, within its budget.
type heap struct {
	bytes     []byte // a chunk, of which bytesUsed have been handed out
	bytesUsed int
	chunks    []chunk
	allocator mem.Allocator

	maxAlloc   int
	allowed    uint64
	spent      uint64
	dense      *plan.Plan // the latest that takes more memory for each byte of input than the default budget gives
	knownInput uint64     // the value is at least this long
}

// chunk is an array of one type, of which the start has been handed out.
type chunk struct {
	of             *plan.HeapType
	first          mem.Ptr
	used, capacity int
}

func (h *heap) resetHeap(maxAlloc int) {
	h.maxAlloc, h.allowed, h.spent, h.knownInput = maxAlloc, allocBase, 0, 0
	if maxAlloc != plan.AllocByInput {
		h.allowed = uint64(maxAlloc)
	}
}

func (h *heap) dropChunks() {
	clear(h.chunks)
	h.bytes, h.bytesUsed, h.chunks, h.dense = nil, 0, h.chunks[:0], nil
}

// product saturates, so that a huge count stays huge.
func product(a, b uint64) uint64 {
	if high, low := bits.Mul64(a, b); high == 0 {
		return low
	}
	return math.MaxUint64
}

// spend charges size bytes to the budget. They are for values that take at least evidence more bytes of input.
func (d *decoder) spend(size, evidence uint64) *fault.Fault {
	if size > d.budgetLeft() && d.maxAlloc == plan.AllocByInput {
		// The default budget grows with the input, so see that input before refusing.
		if f := d.need(evidence); f != nil {
			return f
		}
		d.knownInput = max(d.knownInput, uint64(d.offset())+evidence)
		d.allowed = defaultAlloc(d.knownInput)
	}
	if size > d.budgetLeft() {
		return d.overBudget()
	}
	d.spent += size
	return nil
}

// overBudget names a type that is large in memory, since a valid input can be refused for that alone.
func (h *heap) overBudget() *fault.Fault {
	if h.maxAlloc != plan.AllocByInput {
		return fault.New(fault.ErrBudget, "the value needs more memory than MaxAlloc %d", h.allowed)
	}
	why := ""
	if n := h.dense; n != nil {
		why = fmt.Sprintf(": a %v takes %d bytes in memory and as few as %d on the wire", n.Type, n.Size, n.MinSize)
	}
	return fault.New(fault.ErrBudget, "the value needs more memory than the default of 1 MiB plus %d times its input, which is %d%s; "+
		"the option wire.MaxAlloc allows more", allocPerByte, h.allowed, why)
}

// rounding is about the most that the runtime adds to an allocation: up to a size class, or to whole pages.
func rounding(size uint64) uint64 {
	const page, largestClass = 8 << 10, 32 << 10
	if size > largestClass {
		return -size % page
	}
	return min(size/5, 1<<bits.Len64(size-1)-size)
}

// defaultAlloc stops short of what a 32-bit platform could be asked for.
func defaultAlloc(input uint64) uint64 { return min(allocBase+allocPerByte*input, math.MaxInt/2) }

func (h *heap) budgetLeft() uint64 { return h.allowed - min(h.spent, h.allowed) }

// spare is how much of the wanted room, beyond what is needed now, the budget can afford.
func (d *decoder) spare(wanted int) int {
	if d.maxAlloc == plan.AllocByInput {
		return wanted
	}
	return int(min(uint64(wanted), d.budgetLeft()/8))
}

// keep returns b as the value may hold it: copied unless share is set, with no spare capacity, and nil if empty.
func (d *decoder) keep(b []byte, share bool) ([]byte, *fault.Fault) {
	n := len(b)
	switch {
	case n == 0:
		return nil, nil
	case share:
		return b, nil
	case n > len(d.bytes)-d.bytesUsed:
		return d.keepInNewMemory(b)
	}
	kept := d.bytes[d.bytesUsed:][:n:n]
	d.bytesUsed += n
	copy(kept, b)
	return kept, nil
}

func (d *decoder) keepInNewMemory(b []byte) ([]byte, *fault.Fault) {
	size := len(b)
	if size <= largestShared {
		// Guess from this value's own input: a short value at the start of a long buffer gets a short chunk.
		guess := max(int(d.knownInput)-d.offset(), d.offset(), firstByteChunk)
		if d.stream == nil {
			guess = min(guess, int(d.available()))
		}
		size += d.spare(min(guess, chunkSize-size))
	}
	if f := d.spend(uint64(size), 0); f != nil {
		return nil, f
	}
	kept := make([]byte, size)
	copy(kept, b)
	d.spent += rounding(uint64(size))
	if size-len(b) > len(d.bytes)-d.bytesUsed {
		d.bytes, d.bytesUsed = kept, len(b)
	}
	return kept[:len(b):len(b)], nil
}

// allocate returns count zeroed values of n, which take at least evidence more bytes of input.
func (d *decoder) allocate(n *plan.Plan, count int, evidence uint64) (mem.Ptr, *fault.Fault) {
	var c *chunk
	for i := range d.chunks {
		if c = &d.chunks[i]; c.of == n.Heap {
			if count > c.capacity-c.used {
				return d.allocateNew(n, c, count, evidence)
			}
			c.used += count
			return n.Index(c.first, c.used-count), nil
		}
	}
	d.chunks = append(d.chunks, chunk{of: n.Heap})
	return d.allocateNew(n, &d.chunks[len(d.chunks)-1], count, evidence)
}

func (d *decoder) allocateNew(n *plan.Plan, c *chunk, count int, evidence uint64) (mem.Ptr, *fault.Fault) {
	size := product(uint64(count), uint64(n.Size))
	capacity, shared := count, size <= chunkSize/4 && n.Size > 0
	if shared {
		// A type's first chunk fits exactly and later ones double, so a small value gets small chunks.
		room := min(2*c.capacity*n.Size, chunkSize) - int(size)
		capacity += d.spare(max(room, 0)) / n.Size
		size = uint64(capacity * n.Size)
	}
	if uint64(n.Size/allocPerByte) >= max(n.MinSize, 1) {
		d.dense = n
	}
	if f := d.spend(size, evidence); f != nil {
		return mem.Ptr{}, f
	}
	first, granted := d.allocator.Array(n.Heap.Slice, capacity)
	d.spent += rounding(size)
	if shared {
		c.first, c.used, c.capacity = first, count, granted
	}
	return first, nil
}
