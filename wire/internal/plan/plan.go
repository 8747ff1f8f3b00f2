// Package plan turns a schema into a cached plan, and holds the rules that decoding and encoding share.
package plan

import (
	"reflect"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Plan is a schema node made ready to run. Once published it never changes.
type Plan struct {
	schema.Node

	Elem, Key *Plan
	Fields    []Field // of a struct
	FirstStep *Step   // the same fields, grouped for speed
	Arms      []Field // of a union
	Partner   *Plan   // from a count to its list, and back

	Verbatim bool   // the Go value's memory is its encoding, and any bytes are valid
	ElemMin  uint64 // the fewest bytes that an element takes; at least 1
	Heap     *HeapType
	Copies   sync.Pool // addressable stand-ins for values passed by value

	HasSum, HasMarker bool // of a struct, which must then see its own bytes again

	layers int
	// Nil pointers to the type, as the interfaces that it has.
	receiver any
	checker  schema.Checker
	summer   schema.Summer
}

// HeapType is how the decoder allocates a type. All plans of one type share it, and so share chunks.
type HeapType struct{ Slice reflect.Type }

var heapTypes sync.Map // reflect.Type to *HeapType

func heapTypeOf(t reflect.Type) *HeapType {
	h, ok := heapTypes.Load(t)
	if !ok {
		h, _ = heapTypes.LoadOrStore(t, &HeapType{reflect.SliceOf(t)})
	}
	return h.(*HeapType)
}

// Zero clears the value at p.
func (n *Plan) Zero(p mem.Ptr) { p.Value(n.Type).SetZero() }

// Index returns the address of element i in an array of n.
func (n *Plan) Index(first mem.Ptr, i int) mem.Ptr { return first.Add(i * n.Size) }

// Receiver returns the address of the Hook at p, for its methods to be called on.
func (n *Plan) Receiver(p mem.Ptr) any { return mem.Rebind(n.receiver, p) }

// Integer returns the integer of a Count or a Size.
func (n *Plan) Integer() *Plan {
	if n.Elem.Kind == schema.Checked {
		return n.Elem.Elem
	}
	return n.Elem
}
