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

// heap hands out the memory of one decoded value, within its budget. All types with no pointers share one chunk of bytes.
type heap struct {
	bytes     []byte // a chunk, of which bytesUsed have been handed out
	bytesUsed int
	chunks    []chunk // by the index of their type
	inUse     []int   // those indexes
	allocator mem.Allocator

	maxAlloc    int
	allowed     uint64
	spent       uint64
	dense       *plan.Plan // the latest that takes more memory for each byte of input than the default budget gives
	inputLength int        // of a slice, whatever frame is open
	knownInput  uint64     // the value is at least this long
}

// chunk is an array of one type, of which the start has been handed out.
type chunk struct {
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
	for _, i := range h.inUse {
		h.chunks[i] = chunk{}
	}
	h.bytes, h.bytesUsed, h.inUse, h.dense = nil, 0, h.inUse[:0], nil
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
		kept, f := d.newBytes(n, 1, d.pos, 0)
		copy(kept, b)
		return kept, f
	}
	kept := d.bytes[d.bytesUsed:][:n:n]
	d.bytesUsed += n
	copy(kept, b)
	return kept, nil
}

// keepAt copies bytes of the window that the chunk has no room for. It returns nil if the budget so far is not enough.
func (d *decoder) keepAt(from, length int) mem.Ptr {
	kept, _ := d.newBytes(length, 1, from+length, 0)
	copy(kept, d.window[from:])
	return mem.OfBytes(kept)
}

// newBytes returns size bytes, from a new chunk if they are few. The input from index next on is still to be read.
func (d *decoder) newBytes(size, align, next int, evidence uint64) ([]byte, *fault.Fault) {
	total := size
	if size <= largestShared {
		// Guess from this value's own input: a short value at the start of a long buffer gets a short chunk.
		guess := max(int(d.knownInput)-d.base-next, d.base+next, firstByteChunk)
		if d.stream == nil {
			guess = min(guess, d.inputLength-next)
		}
		total += d.spare(min(guess, chunkSize-size))
	}
	total += -total & (align - 1) // the runtime aligns a small allocation as its size is
	if f := d.spend(uint64(total), evidence); f != nil {
		return nil, f
	}
	fresh := make([]byte, total)
	d.spent += rounding(uint64(total))
	if total-size > len(d.bytes)-d.bytesUsed {
		d.bytes, d.bytesUsed = fresh, size
	}
	return fresh[:size:size], nil
}

// nothing is where values of no size are.
var nothing struct{}

// cut returns count zeroed values of n from a chunk, or nil if there is no room in it. The input at hand bounds count.
func (h *heap) cut(n *plan.Plan, count int) mem.Ptr {
	if i := n.Heap.Index; i >= 0 {
		if i >= len(h.chunks) || count > h.chunks[i].capacity-h.chunks[i].used {
			return mem.Ptr{}
		}
		c := &h.chunks[i]
		c.used += count
		return n.Index(c.first, c.used-count)
	}
	if n.Size == 0 {
		return mem.Of(&nothing)
	}
	start := h.bytesUsed + (-int(mem.OfBytes(h.bytes).Number())-h.bytesUsed)&(n.Heap.Align-1)
	if n.Size > chunkSize || count > chunkSize || count*n.Size > len(h.bytes)-start {
		return mem.Ptr{}
	}
	h.bytesUsed = start + count*n.Size
	return mem.OfBytes(h.bytes).Add(start)
}

// tryAllocate is for shortcuts: it reads nothing, and returns nil if the budget so far is not enough.
func (d *decoder) tryAllocate(n *plan.Plan, count int) mem.Ptr {
	first, _ := d.allocateNew(n, count, 0)
	return first
}

// allocate returns count zeroed values of n, which take at least evidence more bytes of input.
func (d *decoder) allocate(n *plan.Plan, count int, evidence uint64) (mem.Ptr, *fault.Fault) {
	if first := d.cut(n, count); !first.IsNil() {
		return first, nil
	}
	return d.allocateNew(n, count, evidence)
}

func (d *decoder) allocateNew(n *plan.Plan, count int, evidence uint64) (mem.Ptr, *fault.Fault) {
	if uint64(n.Size/allocPerByte) >= max(n.MinSize, 1) {
		d.dense = n
	}
	size, i := product(uint64(count), uint64(n.Size)), n.Heap.Index
	if i < 0 && size <= math.MaxInt/2 {
		fresh, f := d.newBytes(int(size), n.Heap.Align, d.pos+int(min(uint64(count)*n.MinSize, d.available())), evidence)
		return mem.OfBytes(fresh), f
	}
	capacity, shared := count, size <= chunkSize/4
	if shared {
		if i >= len(d.chunks) {
			d.chunks = append(d.chunks, make([]chunk, i+1-len(d.chunks))...)
		}
		// A type's first chunk fits exactly and later ones double, so a small value gets small chunks.
		room := min(2*d.chunks[i].capacity*n.Size, chunkSize) - int(size)
		capacity += d.spare(max(room, 0)) / n.Size
		size = uint64(capacity * n.Size)
	}
	if f := d.spend(size, evidence); f != nil {
		return mem.Ptr{}, f
	}
	first, granted := d.allocator.Array(n.Heap.Slice, capacity)
	if d.spent += rounding(size); shared {
		if d.chunks[i].capacity == 0 {
			d.inUse = append(d.inUse, i)
		}
		d.chunks[i] = chunk{first, count, granted}
	}
	return first, nil
}
