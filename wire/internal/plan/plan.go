// Package plan turns a schema into a cached plan, and holds the rules that decoding and encoding share.
package plan

import (
	"math/bits"
	"reflect"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Plan is a schema node with what both directions need to compile it. Once published, only its caches change.
type Plan struct {
	schema.Node
	Source *schema.Node // which Node is a copy of

	// These are the plans of the nodes that Node links to.
	Elem, Key       *Plan
	Fields          []Field // of a struct
	Variants        []Field // of a union, or of the union inside a Switch
	Partner         *Plan
	VariableTrailer []*Plan

	Plain   *Plain // if every value is valid, and its bytes are its memory or that swapped
	ElemMin uint64 // the fewest bytes that an element of a list takes; at least 1
	layers  int    // of calls from here to the next level of depth

	// These stand in for a walk along a path or a search of the cases, where the declaration is simple.
	operand    *operand     // the field that a condition, a length or a Switch reads
	term       *schema.Term // the only one of a condition
	sortKey    *operand     // the integer in each element that a list is sorted by
	smallCases []int32      // the variant of each small discriminant

	Heap              *HeapType
	KeyHeap, ElemHeap *HeapType // of a map, by its own types and not by those that stand in for them
	hasPointers       bool

	Hooks *Hooks

	// These are nil pointers to the type, as the interfaces that it has.
	receiver any
	checker  schema.Checker
	summer   schema.Summer

	// Packages decode and encode keep the functions that they have compiled here.
	Decoder, Tracer, ElementDecoder, Encoder mem.Slot

	// A top-level plan knows what it was made for, and package generated keeps what it has found for that here.
	Request   schema.Request
	Generated mem.Slot

	Copies sync.Pool // addressable copies of values that were passed by value
}

// HeapType is how the decoder allocates a type. All plans of one type share it, and so share chunks.
type HeapType struct {
	SliceType reflect.Type
	Slice     any // a nil pointer to that
	Index     int // among those that have pointers, or else negative
	Align     int
	pointer   any // a nil one, to the type itself
}

var (
	heapTypes    sync.Map // reflect.Type to *HeapType
	heapsIndexed atomic.Int64
)

func heapTypeOf(t reflect.Type) *HeapType {
	h, ok := heapTypes.Load(t)
	if !ok {
		index := -1
		if hasPointers(t) {
			index = int(heapsIndexed.Add(1)) - 1
		}
		// Atomic operations want more alignment, on 32-bit platforms, than Go gives a 64-bit integer.
		h, _ = heapTypes.LoadOrStore(t, &HeapType{
			SliceType: reflect.SliceOf(t),
			Slice:     reflect.Zero(reflect.PointerTo(reflect.SliceOf(t))).Interface(),
			Index:     index,
			Align:     1 << min(bits.TrailingZeros(uint(t.Size())), 3),
			pointer:   reflect.Zero(reflect.PointerTo(t)).Interface(),
		})
	}
	return h.(*HeapType)
}

func hasPointers(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Array:
		return t.Len() > 0 && hasPointers(t.Elem())
	case reflect.Struct:
		return slices.ContainsFunc(slices.Collect(t.Fields()), func(f reflect.StructField) bool { return hasPointers(f.Type) })
	}
	return t.Kind() > reflect.Complex128
}

// Zero clears the value at p.
func (n *Plan) Zero(p mem.Ptr) {
	if n.hasPointers {
		// Pointers need typed stores, for the collector's sake.
		n.Value(p).SetZero()
	} else {
		clear(p.Bytes(n.Size))
	}
}

// Value returns the settable value at p.
func (n *Plan) Value(p mem.Ptr) reflect.Value { return reflect.ValueOf(n.Receiver(p)).Elem() }

// Value returns the settable value of this type at p.
func (h *HeapType) Value(p mem.Ptr) reflect.Value {
	return reflect.ValueOf(mem.Rebind(h.pointer, p)).Elem()
}

// Index returns the address of element i in an array of n.
func (n *Plan) Index(first mem.Ptr, i int) mem.Ptr { return first.Add(i * n.Size) }

// Receiver returns p as a pointer to the type, for its methods to be called on.
func (n *Plan) Receiver(p mem.Ptr) any { return mem.Rebind(n.receiver, p) }

// Unchecked returns Elem, past any check: the integer of a Count or a Size, or the string of an Optional with null=.
func (n *Plan) Unchecked() *Plan {
	if n.Elem.Kind == schema.Checked {
		return n.Elem.Elem
	}
	return n.Elem
}
