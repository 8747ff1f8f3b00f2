// Package heap hands out the memory of one decoded value, within its budget. Both ways to decode use it.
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
	chunkSize      = 8<<10 - 8 // the runtime adds a header to memory with pointers
	largestShared  = chunkSize / 8
	firstByteChunk = 128
)

// A Heap gives zeroed memory, or nil if the budget does not allow it. Its methods take the offset of the input that is still
// to be read after what they are for, by which they guess how much more will be needed.
type Heap struct {
	Known   uint64 // the value's input is at least this long, and the default budget grows with that
	Spent   uint64
	IsShort bool // the budget refused the latest request

	bytes     []byte // the chunk of all types with no pointers, of which bytesUsed have been handed out
	bytesUsed int
	chunks    []chunk // by the index of their type
	inUse     []int   // those indexes
	allocator mem.Allocator
	pieces    []piece // of the slices that are growing
	aside     []byte
	asidePaid int

	maxAlloc    int
	inputLength int        // or the most that it can be
	dense       *plan.Plan // the latest that takes more memory for each byte of input than the default budget gives
}

// chunk is an array of one type, of which the start has been handed out.
type chunk struct {
	first          mem.Ptr
	used, capacity int
}

// Begin readies h for a value.
func (h *Heap) Begin(maxAlloc, inputLength int) {
	h.maxAlloc, h.inputLength, h.Spent, h.Known = maxAlloc, inputLength, 0, 0
}

// End lets go of all that the value has.
func (h *Heap) End() {
	for _, i := range h.inUse {
		h.chunks[i] = chunk{}
	}
	h.bytes, h.bytesUsed, h.inUse, h.dense, h.asidePaid = nil, 0, h.inUse[:0], nil, 0
	if cap(h.aside) > keptAside {
		h.aside = nil
	}
	h.DropPieces(0)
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
func (h *Heap) Learn(offset int) { h.Known = max(h.Known, uint64(offset)) }

// CanGrow reports whether the budget depends on the input.
func (h *Heap) CanGrow() bool { return h.maxAlloc == plan.AllocByInput }

// Budget is all that the value may take, as far as its input is known.
func (h *Heap) Budget() uint64 {
	if h.CanGrow() {
		return DefaultBudget(h.Known)
	}
	return uint64(h.maxAlloc)
}

func (h *Heap) left() uint64 { return h.Budget() - min(h.Spent, h.Budget()) }

// Spend charges size bytes to the budget, if it has them.
func (h *Heap) Spend(size uint64) bool {
	h.IsShort = size > h.left()
	if !h.IsShort {
		h.Spent += size
	}
	return !h.IsShort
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

// CutBytes returns size bytes from the chunk, or nil if there is no room in it. There must be at least one.
func (h *Heap) CutBytes(size int) mem.Ptr {
	if size > len(h.bytes)-h.bytesUsed {
		return mem.Ptr{}
	}
	h.bytesUsed += size
	return mem.OfBytes(h.bytes).Add(h.bytesUsed - size)
}

// NewBytes returns size bytes at a multiple of align, from a new chunk if they are few.
func (h *Heap) NewBytes(size, align, next int) mem.Ptr {
	total := size
	if size <= largestShared {
		// Guess from this value's own input: a short value at the start of a long buffer gets a short chunk.
		guess := min(max(int(h.Known)-next, next, firstByteChunk), h.inputLength-next)
		total += h.spare(min(guess, chunkSize-size))
	}
	total += -total & (align - 1) // the runtime aligns a small allocation as its size is
	if !h.Spend(uint64(total)) {
		return mem.Ptr{}
	}
	fresh := make([]byte, total)
	h.Spent += rounding(uint64(total))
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
		first = h.NewBytes(count*wordSize, wordSize, next)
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
	case i >= 0 || n.Size > chunkSize || count > chunkSize:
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
		return h.NewBytes(int(size), n.Heap.Align, next)
	}
	capacity := count
	shared := size <= chunkSize/4
	if shared {
		if i >= len(h.chunks) {
			h.chunks = append(h.chunks, make([]chunk, i+1-len(h.chunks))...)
		}
		// A type's first chunk fits exactly and later ones double, so a small value gets small chunks.
		room := min(2*h.chunks[i].capacity*n.Size, chunkSize) - int(size)
		capacity += h.spare(max(room, 0)) / n.Size
		size = uint64(capacity * n.Size)
	}
	if !h.Spend(size) {
		return mem.Ptr{}
	}
	first, granted := h.allocator.Array(n.Heap.Slice, capacity)
	h.Spent += rounding(size)
	if shared {
		if h.chunks[i].capacity == 0 {
			h.inUse = append(h.inUse, i)
		}
		h.chunks[i] = chunk{first, count, granted}
	}
	return first
}

// So much of the memory for sums is free, and so much is kept between calls.
const freeAside, keptAside = 1 << 10, 64 << 10

// Aside returns memory that is used again for each sum, and so is charged for only as it grows. It is not zeroed.
func (h *Heap) Aside(size int) (room []byte, ok bool) {
	if size > max(h.asidePaid, freeAside) {
		more := max(size, 2*h.asidePaid)
		if !h.Spend(uint64(more)) {
			return nil, false
		}
		h.asidePaid = more
	}
	if size > cap(h.aside) {
		h.aside = make([]byte, max(h.asidePaid, freeAside))
	}
	return h.aside[:size], true
}
