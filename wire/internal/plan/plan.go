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

// A Plan is a schema node made ready to run. Once published, only its caches change.
type Plan struct {
	schema.Node
	Source *schema.Node // which that is a copy of

	Elem, Key *Plan
	Fields    []Field // of a struct
	Arms      []Field // of a union, or of a Switch's
	Partner   *Plan   // from a count to its list, and back
	Settled   []*Plan // of a frame

	IntKey *IntKey // of a sorted list, if it has one

	ElemMin           uint64 // the fewest bytes that an element takes; at least 1
	HasPointers       bool
	Heap              *HeapType
	KeyHeap, ElemHeap *HeapType // of a map, by its own types and not by those that stand in for them
	Copies            sync.Pool // addressable stand-ins for values passed by value

	Cost Levels // of going one level deeper, into this

	// Programs holds what package program has made of this plan, for each of its purposes, once that was first needed.
	Programs [3]mem.Slot

	IsPlainSize       bool // it is a Size of a fixed width that holds its length as it is, within bounds at most
	HasSum, HasMarker bool // of a struct, which must then see its own bytes again

	fewPointers []int // the offsets of all its pointers, if they are few
	Hooks       Hooks

	// Nil pointers to the type, as the interfaces that it has.
	receiver any
	checker  schema.Checker
	summer   schema.Summer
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

// appendPointers adds the offsets of the pointers in a t at offset, or reports false if they are many or hard to find.
func appendPointers(offsets []int, t reflect.Type, offset int) (_ []int, ok bool) {
	const many = 8
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.String, reflect.Map:
		return append(offsets, offset), len(offsets) < many
	case reflect.Struct:
		for f := range t.Fields() {
			if offsets, ok = appendPointers(offsets, f.Type, offset+int(f.Offset)); !ok {
				return nil, false
			}
		}
		return offsets, true
	}
	return offsets, !hasPointers(t)
}

// Zero clears the value at p.
func (n *Plan) Zero(p mem.Ptr) {
	if n.HasPointers && n.fewPointers == nil {
		n.Value(p).SetZero()
		return
	}
	for _, offset := range n.fewPointers {
		p.Add(offset).SetPtr(mem.Ptr{})
	}
	clear(p.Bytes(n.Size))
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

// Integer returns the integer of a Count or a Size.
func (n *Plan) Integer() *Plan {
	if n.Elem.Kind == schema.Checked {
		return n.Elem.Elem
	}
	return n.Elem
}

// Hooks calls the MarshalWire or UnmarshalWire method of the value at p, with the address of a wire.Writer or a wire.Reader.
type Hooks struct{ Marshal, Unmarshal func(p, with mem.Ptr) error }

// bindHooks is given a nil pointer to a type with hooks.
var bindHooks func(receiver any) Hooks

// ServeHooks introduces wire.Writer and wire.Reader, which no internal package can import.
func ServeHooks[Writer, Reader any]() {
	bindHooks = func(receiver any) Hooks {
		marshaler := receiver.(interface{ MarshalWire(*Writer) error })
		unmarshaler := receiver.(interface{ UnmarshalWire(*Reader) error })
		return Hooks{
			Marshal:   func(p, w mem.Ptr) error { return mem.Rebind(marshaler, p).MarshalWire(mem.As[Writer](w)) },
			Unmarshal: func(p, r mem.Ptr) error { return mem.Rebind(unmarshaler, p).UnmarshalWire(mem.As[Reader](r)) },
		}
	}
}
