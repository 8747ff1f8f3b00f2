package wire

import (
	"encoding/binary"
	"reflect"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A plan is a schema node made ready to run. Once published it never changes.
type plan struct {
	schema.Node

	elem, key *plan
	fields    []field // of a struct
	firstStep *step   // the same fields, grouped for speed
	arms      []field // of a union
	partner   *plan   // from a count to its list, and back

	verbatim bool   // the Go value's memory is its encoding, and any bytes are valid
	elemMin  uint64 // the fewest bytes that an element takes; at least 1
	heap     *heapType
	layers   int // see [layers]

	copies sync.Pool // addressable stand-ins for values passed by value
}

// A field is a part of a struct or union. Plain structs inside a struct are dissolved into their fields.
type field struct {
	segment
	plan   *plan
	offset int
	scope  int // offset of the struct that declares the field, where its paths start
}

// heapType is how the decoder allocates a type. All plans of one type share it, and so share chunks.
type heapType struct{ slice reflect.Type }

var heapTypes sync.Map // reflect.Type to *heapType

func heapTypeOf(t reflect.Type) *heapType {
	h, ok := heapTypes.Load(t)
	if !ok {
		h, _ = heapTypes.LoadOrStore(t, &heapType{reflect.SliceOf(t)})
	}
	return h.(*heapType)
}

var littleEndianHost = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

type compiler struct {
	plans map[*schema.Node]*plan
	order []*plan
}

// compile also returns how many nodes the plan has.
func compile(root *schema.Node) (*plan, int) {
	c := compiler{plans: map[*schema.Node]*plan{}}
	top := c.link(root)
	// Steps look into other plans, which in a cycle are complete only now.
	for _, n := range c.order {
		if n.Kind == schema.Struct {
			n.fields = c.flatten(nil, &n.Node, "", 0)
			n.firstStep = planSteps(n.fields)
		}
	}
	return top, len(c.order)
}

func (c *compiler) link(node *schema.Node) *plan {
	if node == nil {
		return nil
	}
	if n, ok := c.plans[node]; ok {
		return n
	}
	n := &plan{Node: *node, verbatim: isVerbatim(node), heap: heapTypeOf(node.Type), layers: layers(node)}
	c.plans[node], c.order = n, append(c.order, n)
	n.elem, n.key, n.partner = c.link(node.Elem), c.link(node.Key), c.link(node.Partner)
	if node.IsList() {
		n.elemMin = max(node.ElemMinSize(), 1)
	}
	for _, f := range node.Fields {
		linked := c.link(f.Node)
		if n.Kind == schema.Union {
			n.arms = append(n.arms, field{segment: segment{name: f.Name}, plan: linked, offset: f.Offset})
		}
	}
	return n
}

func (c *compiler) flatten(fields []field, node *schema.Node, prefix string, base int) []field {
	for _, f := range node.Fields {
		s := segment{name: f.Name}
		if prefix != "" {
			s.name = prefix + "." + f.Name
		}
		if f.Promoted {
			s.promoted = len(s.name) - len(prefix)
		}
		if f.Node.Kind == schema.Struct {
			fields = c.flatten(fields, f.Node, s.name[:len(s.name)-s.promoted], base+f.Offset)
		} else {
			fields = append(fields, field{s, c.plans[f.Node], base + f.Offset, base})
		}
	}
	return fields
}

func isVerbatim(n *schema.Node) bool {
	switch n.Kind {
	case schema.Int:
		return !n.Blank && n.Allowed == n.Fits && n.Enc.Width == n.Size &&
			(n.Size == 1 || n.Enc.BigEndian != littleEndianHost) && n.Fits.Hi-n.Fits.Lo == n.Enc.MaxCount()
	case schema.ByteArray:
		return !n.IsConst
	case schema.Array:
		return n.Order == schema.Unordered && isVerbatim(n.Elem)
	case schema.Struct:
		size := 0
		for _, f := range n.Fields {
			if f.Offset != size || !isVerbatim(f.Node) {
				return false
			}
			size += f.Node.Size
		}
		return size == n.Size
	}
	return false
}

// isFlat reports whether the elements of a list or array are structs that need no check between one and the next, and so
// can run in the loop of their steps.
func (n *plan) isFlat() bool {
	return n.elem.Kind == schema.Struct && n.Order == schema.Unordered && n.elem.MinSize > 0
}

// zero clears the value at p.
func (n *plan) zero(p mem.Ptr) { p.Value(n.Type).SetZero() }

// index returns the address of element i in an array of n.
func (n *plan) index(first mem.Ptr, i int) mem.Ptr { return first.Add(i * n.Size) }
