package heap

import (
	"math"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A piece is room for some of a slice's elements.
type piece struct {
	first  mem.Ptr
	length int
}

// A Slice is one whose length the input does not yet bear out. Its elements go into pieces that are joined at the end.
// Doubling one array would cost more, and would put the densest valid Phantom payload over the default budget.
type Slice struct {
	Length int // so far

	last       piece
	capacity   int // of the last piece
	firstPiece int
}

// NewSlice starts an empty one.
func (h *Heap) NewSlice() Slice { return Slice{firstPiece: len(h.pieces)} }

// Room is how many more elements the last piece holds.
func (s *Slice) Room() int { return s.capacity - s.last.length }

// Take returns the memory of the next count elements, for which there is room.
func (s *Slice) Take(elem *plan.Plan, count int) mem.Ptr {
	s.Length += count
	s.last.length += count
	return elem.Index(s.last.first, s.last.length-count)
}

// AddPiece gives s the array at first, once its last piece is full.
func (h *Heap) AddPiece(s *Slice, first mem.Ptr, capacity int) {
	if s.Length > 0 {
		h.pieces = append(h.pieces, s.last)
	}
	s.last = piece{first: first}
	s.capacity = capacity
}

// NextCapacity is that of the next piece of a list with no count, which can have atMost more elements.
func (s *Slice) NextCapacity(atMost uint64) int {
	const first = 4
	return int(min(uint64(max(s.Length, first)), atMost))
}

// Finish stores s at p, and reports whether the budget allowed that.
func (h *Heap) Finish(s *Slice, elem *plan.Plan, p mem.Ptr, next int) bool {
	if s.last.length == s.Length {
		p.SetSlice(s.last.first, s.Length)
		return true
	}
	whole, at := h.New(elem, s.Length, next), 0
	if whole.IsNil() {
		return false
	}
	h.pieces = append(h.pieces, s.last)
	for _, part := range h.pieces[s.firstPiece:] {
		mem.CopyArray(elem.Type, elem.Index(whole, at), part.first, part.length)
		at += part.length
	}
	h.dropPieces(s.firstPiece)
	p.SetSlice(whole, s.Length)
	return true
}

// NewPacked makes the slice at p for packed elements, which may be more than an int can count, and returns the first.
func (h *Heap) NewPacked(elem *plan.Plan, p mem.Ptr, count uint64, next int) mem.Ptr {
	h.Learn(next)
	if count > math.MaxInt/2 {
		return mem.Ptr{}
	}
	first := h.New(elem, int(count), next)
	if !first.IsNil() {
		p.SetSlice(first, int(count))
	}
	return first
}

// dropPieces forgets all but the first count.
func (h *Heap) dropPieces(count int) {
	if count < len(h.pieces) {
		h.pieces = slices.Delete(h.pieces, count, len(h.pieces))
	}
}

// The runtime does not say what a map allocates, so it is charged for from above: a header and one group of slots at
// first, and for each entry the slots of every table that it will have lived in.
const (
	mapHeaderSize   = 64
	mapGroupSlots   = 8
	mapSlotsAnEntry = 6
)

// slotSize is a key and a value with their padding and control byte.
func slotSize(n *plan.Plan) uint64 {
	return uint64(n.Key.Size) + uint64(n.Elem.Size) + uint64(max(n.Key.Type.Align(), n.Elem.Type.Align())) + 1
}

// SpendOnEmpty charges for an empty slice or map n, and reports whether the budget allowed that.
func (h *Heap) SpendOnEmpty(n *plan.Plan, next int) bool {
	h.Learn(next)
	return n.Kind != schema.Map || h.Spend(mapHeaderSize)
}

// MapSize returns the most that the map n is charged for, with so many entries.
func MapSize(n *plan.Plan, count uint64) uint64 {
	size := mapHeaderSize + mapGroupSlots*slotSize(n)
	if count > mapGroupSlots {
		size += min(Product(count, mapSlotsAnEntry*slotSize(n)), 1<<62)
	}
	return size
}

// A Map is one that is being filled. Each entry is decoded at Key and Value, and then put.
type Map struct {
	Key, Previous, Value mem.Ptr // Previous is the key before this one

	n                    *plan.Plan
	into                 reflect.Value
	key, previous, value reflect.Value
	length, paidFor      int
}

// NewMap makes the map at p, with room for so many entries if the budget allows, so that it need not grow.
func (h *Heap) NewMap(n *plan.Plan, p mem.Ptr, count uint64, next int) (m Map, ok bool) {
	m = Map{Key: h.New(n.Key, 2, next), Value: h.New(n.Elem, 1, next), n: n, into: n.Value(p), paidFor: mapGroupSlots}
	if m.Key.IsNil() || m.Value.IsNil() || !h.Spend(mapHeaderSize+mapGroupSlots*slotSize(n)) {
		return m, false
	}
	if size := Product(count, mapSlotsAnEntry*slotSize(n)); count > mapGroupSlots && size <= h.left() {
		h.spent += size
		m.paidFor = int(count)
	}
	m.into.Set(reflect.MakeMapWithSize(n.Type, m.paidFor))
	m.Previous = n.Key.Index(m.Key, 1)
	m.key = n.KeyHeap.Value(m.Key)
	m.previous = n.KeyHeap.Value(m.Previous)
	m.value = n.ElemHeap.Value(m.Value)
	return m, true
}

// Put adds the entry, and clears the memory for the next one.
func (h *Heap) Put(m *Map) *fault.Fault {
	if m.length >= m.paidFor {
		entries := uint64(1)
		if m.length == mapGroupSlots {
			entries += mapGroupSlots // the first group's entries now move to a table
		}
		if !h.Spend(entries * mapSlotsAnEntry * slotSize(m.n)) {
			return h.OverBudget()
		}
	}
	m.into.SetMapIndex(m.key, m.value)
	if m.length++; m.into.Len() < m.length {
		return fault.New(fault.ErrNonCanonical, "the key is repeated") // a hook has read one key from two encodings
	}
	m.Key, m.Previous, m.key, m.previous = m.Previous, m.Key, m.previous, m.key
	m.n.Key.Zero(m.Key)
	m.n.Elem.Zero(m.Value)
	return nil
}
