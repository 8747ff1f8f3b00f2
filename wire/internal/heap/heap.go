// Package heap hands out the memory of one decoded value, within its budget.
package heap

import (
	"fmt"
	"math"
	"math/big"
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// The default MaxAlloc is allocBase + allocPerByte × input.
const (
	allocBase    = 1 << 20
	allocPerByte = 64
)

// Small values are cut from shared chunks. Chunks stay this small so that holding one value never holds a whole block.
const (
	ChunkSize      = 8<<10 - 8 // the runtime adds a header to memory with pointers
	LargestShared  = ChunkSize / 8
	firstByteChunk = 128
)

// A Heap gives zeroed memory, or nil if the budget does not allow it. Its methods take the offset of the input that is still
// to be read after what they are for, by which they guess how much more will be needed.
type Heap struct {
	usage

	chunks    []chunk // by the index of their type
	inUse     []int   // those indexes
	pieces    []piece // of the slices that are growing
	scratch   []byte
	allocator mem.Allocator
}

// usage is the part of a Heap that belongs to one value, and is reset as a whole.
type usage struct {
	maxAlloc    int
	share       uint64 // if it is set, the budget is divided by it
	isUnshared  bool   // nothing is cut from a chunk
	inputLength int    // or the most that it can be
	known       uint64 // the value's input is at least this long, and the default budget grows with that
	earlier     int    // the input of the earlier elements of a list that is streamed
	spent       uint64
	scratchPaid int
	dense       *plan.Plan // the latest that takes more memory for each byte of input than the default budget gives

	bytes     []byte // the chunk of all types with no pointers, of which bytesUsed have been handed out
	bytesUsed int
}

// chunk is an array of one type, of which the start has been handed out.
type chunk struct {
	first          mem.Ptr
	used, capacity int
}

// Begin readies h for a value.
func (h *Heap) Begin(c *plan.Config, inputLength int) {
	h.maxAlloc = c.MaxAlloc
	h.isUnshared = c.Flags.Has(plan.Unshared)
	h.inputLength = inputLength
}

// NextElement gives the next element of a streamed list a budget of its own. It may still use what the chunks have left.
func (h *Heap) NextElement(earlierInput int) {
	h.known = 0
	h.spent = 0
	h.earlier = max(earlierInput, 0) // An offset wraps around on a 32-bit platform.
}

// End lets go of all that the value has, so that the next value shares no chunk with it.
func (h *Heap) End() {
	h.usage = usage{}
	for _, i := range h.inUse {
		h.chunks[i] = chunk{}
	}
	h.inUse = h.inUse[:0]
	if cap(h.scratch) > keptScratch {
		h.scratch = nil
	}
	h.dropPieces(0)
}

// Product saturates, so that a huge count stays huge.
func Product(a, b uint64) uint64 {
	if high, low := bits.Mul64(a, b); high == 0 {
		return low
	}
	return math.MaxUint64
}

// DefaultBudget stops short of what a 32-bit platform could be asked for.
func DefaultBudget(input uint64) uint64 { return min(allocBase+allocPerByte*input, math.MaxInt/2) }

// Learn records that the input reaches this offset.
func (h *Heap) Learn(offset int) { h.known = max(h.known, uint64(offset)) }

// CanGrow reports whether the budget depends on the input.
func (h *Heap) CanGrow() bool { return h.maxAlloc == plan.AllocByInput }

// Budget is all that the value may take, as far as its input is known.
func (h *Heap) Budget() uint64 {
	budget := uint64(h.maxAlloc)
	if h.CanGrow() {
		budget = DefaultBudget(h.known)
	}
	if h.share > 0 {
		return budget / h.share
	}
	return budget
}

// Share leaves the value only one of so many parts of its budget.
func (h *Heap) Share(parts int) { h.share = uint64(parts) }

func (h *Heap) left() uint64 { return h.Budget() - min(h.spent, h.Budget()) }

// Spend charges size bytes to the budget, if it has them.
func (h *Heap) Spend(size uint64) bool {
	if size > h.left() {
		return false
	}
	h.spent += size
	return true
}

// SpendOnClearing charges for clearing an n. That takes time as allocating would, so a huge one must not be free.
func (h *Heap) SpendOnClearing(n *plan.Plan) bool { return h.Spend(uint64(n.Size / allocPerByte)) }

// OverBudget is the fault of a refusal. It names a type that is large in memory, since a valid input can be refused for that alone.
func (h *Heap) OverBudget() *fault.Fault {
	if !h.CanGrow() {
		return fault.New(fault.ErrBudget, "the value needs more memory than MaxAlloc %d", h.Budget())
	}
	why := ""
	if n := h.dense; n != nil {
		why = fmt.Sprintf(": a %v takes %d bytes in memory and as few as %d on the wire", n.Type, n.Size, n.MinSize)
	}
	return fault.New(fault.ErrBudget, "the value needs more memory than the default of 1 MiB plus %d times its input, which is %d%s; "+
		"the option wire.MaxAlloc allows more", allocPerByte, h.Budget(), why)
}

// rounding is about the most that the runtime adds to an allocation: up to a size class, or to whole pages.
func rounding(size uint64) uint64 {
	const page, largestClass = 8 << 10, 32 << 10
	if size > largestClass {
		return -size % page
	}
	return min(size/5, 1<<bits.Len64(size-1)-size)
}

// spare is how much of the wanted room, beyond what is needed now, the budget can afford.
func (h *Heap) spare(wanted int) int {
	if h.CanGrow() {
		return wanted
	}
	return int(min(uint64(wanted), h.left()/8))
}

// Clone copies b, which is not empty, with no spare capacity. It returns nil if the budget does not allow that.
func (h *Heap) Clone(b []byte, next int) []byte {
	var clone []byte
	if end := h.bytesUsed + len(b); len(b) <= len(h.bytes)-h.bytesUsed {
		clone = h.bytes[h.bytesUsed:end:end]
		h.bytesUsed = end
	} else {
		h.Learn(next)
		first := h.newBytes(len(b), 1, next)
		if first.IsNil() {
			return nil
		}
		clone = first.Bytes(len(b))
	}
	if mem.IsMedium(len(b)) {
		mem.CopyMedium(mem.OfBytes(clone), mem.OfBytes(b), len(b))
	} else {
		copy(clone, b)
	}
	return clone
}

// newBytes returns size bytes at a multiple of align, from a new chunk if they are few.
func (h *Heap) newBytes(size, align, next int) mem.Ptr {
	total := size
	if size <= LargestShared && !h.isUnshared {
		// Guess from this value's own input: a short value at the start of a long buffer gets a short chunk.
		guess := min(max(int(h.known)-next, next, h.earlier, firstByteChunk), h.inputLength-next)
		total += h.spare(min(guess, ChunkSize-size))
	}
	total += -total & (align - 1) // the runtime aligns a small allocation as its size is
	if !h.Spend(uint64(total)) {
		return mem.Ptr{}
	}
	fresh := make([]byte, total)
	h.spent += rounding(uint64(total))
	if total-size > len(h.bytes)-h.bytesUsed {
		h.bytes, h.bytesUsed = fresh, size
	}
	return mem.OfBytes(fresh)
}

func (h *Heap) cutAligned(size, align int) mem.Ptr {
	start := h.bytesUsed + (-int(mem.OfBytes(h.bytes).Number())-h.bytesUsed)&(align-1)
	if size > len(h.bytes)-start {
		return mem.Ptr{}
	}
	h.bytesUsed = start + size
	return mem.OfBytes(h.bytes).Add(start)
}

// SetWide sets the zero BigInt n at p to the number that is all of b, and reports whether the budget allowed that.
func (h *Heap) SetWide(n *plan.Plan, p mem.Ptr, b []byte, next int) bool {
	if n.IsWords {
		n.Enc.SetWords(n.Words(p), b)
		return true
	}
	if len(b) == 0 {
		return true
	}
	const wordSize = bits.UintSize / 8
	count := number.WideWords(len(b))
	first := h.cutAligned(count*wordSize, wordSize)
	if first.IsNil() {
		h.Learn(next)
		first = h.newBytes(count*wordSize, wordSize, next)
		if first.IsNil() {
			return false
		}
	}
	n.Enc.SetWide(mem.As[big.Int](p), mem.SliceOf[big.Word](first, count), b)
	return true
}

// nothing is where values of no size are.
var nothing struct{}

// Cut returns count values of n from a chunk, or nil if there is no room in it. The input at hand bounds count.
func (h *Heap) Cut(n *plan.Plan, count int) mem.Ptr {
	switch i := n.Heap.Index; {
	case uint(i) < uint(len(h.chunks)) && count <= h.chunks[i].capacity-h.chunks[i].used:
		c := &h.chunks[i]
		c.used += count
		return n.Index(c.first, c.used-count)
	case n.Size == 0:
		return mem.Of(&nothing)
	case i >= 0 || n.Size > ChunkSize || count > ChunkSize:
		return mem.Ptr{}
	}
	return h.cutAligned(count*n.Size, n.Heap.Align)
}

// New returns count values of n.
func (h *Heap) New(n *plan.Plan, count, next int) mem.Ptr {
	if first := h.Cut(n, count); !first.IsNil() {
		return first
	}
	if uint64(n.Size/allocPerByte) >= max(n.MinSize, 1) {
		h.dense = n
	}
	size := Product(uint64(count), uint64(n.Size))
	i := n.Heap.Index
	if i < 0 && size <= math.MaxInt/2 {
		return h.newBytes(int(size), n.Heap.Align, next)
	}
	capacity := count
	shared := size <= ChunkSize/4 && !h.isUnshared
	if shared {
		if i >= len(h.chunks) {
			h.chunks = append(h.chunks, make([]chunk, i+1-len(h.chunks))...)
		}
		// A type's first chunk fits exactly and later ones double, so a small value gets small chunks.
		room := min(2*h.chunks[i].capacity*n.Size, ChunkSize) - int(size)
		capacity += h.spare(max(room, 0)) / n.Size
		size = uint64(capacity * n.Size)
	}
	if !h.Spend(size) {
		return mem.Ptr{}
	}
	first, granted := h.allocator.Array(n.Heap.Slice, capacity)
	h.spent += rounding(size)
	if shared {
		if h.chunks[i].capacity == 0 {
			h.inUse = append(h.inUse, i)
		}
		h.chunks[i] = chunk{first, count, granted}
	}
	return first
}

// FreeScratch is how much of the memory for sums is free, and keptScratch how much is kept between calls.
const FreeScratch, keptScratch = 1 << 10, 64 << 10

// Scratch returns memory that is used again for each sum, and so is charged for only as it grows. It is not zeroed.
func (h *Heap) Scratch(size int) (room []byte, ok bool) {
	if size > max(h.scratchPaid, FreeScratch) {
		more := max(size, 2*h.scratchPaid)
		if !h.Spend(uint64(more)) {
			return nil, false
		}
		h.scratchPaid = more
	}
	if size > cap(h.scratch) {
		h.scratch = make([]byte, max(h.scratchPaid, FreeScratch))
	}
	return h.scratch[:size], true
}
