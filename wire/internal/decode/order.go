package decode

import (
	"bytes"
	"cmp"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// ordering is what a sorted list remembers of its previous element.
type ordering struct {
	previous mem.Ptr
	from, to int // its offsets
	outerPin int
}

// awaitedKey is the field that the element which is being read is sorted by.
type awaitedKey struct {
	key     *schema.Ref
	element mem.Ptr
	isRead  bool
}

func (a *awaitedKey) isPending() bool { return a.key != nil && !a.isRead }

// keyRead notes that a field, which some list is sorted by, is complete.
func (d *decoder) keyRead(n *plan.Plan, p mem.Ptr) {
	if a := &d.awaited; a.isPending() {
		for ; n.IsWrapper() && !p.IsNil(); n = n.Elem {
			if n.Kind == schema.Pointer {
				p = p.Deref()
			}
		}
		a.isRead = a.key.Source == n.Source && a.key.Locate(a.element, nil) == p
	}
}

// ordered decodes an element or a key of the list n, and compares it with the one before.
func (d *decoder) ordered(n *plan.Plan, this, scope mem.Ptr, order *ordering) (f *fault.Fault) {
	head := n.Head()
	switch n.Order {
	case schema.Unordered:
		return d.part(head, this, scope)
	case schema.ByEncoding:
		f = d.orderedByEncoding(head, this, scope, order)
	default:
		outer := d.awaited
		d.awaited = awaitedKey{}
		if !d.attempt(head, this, scope, 1) {
			d.awaited = awaitedKey{key: n.SortKey, element: this}
			f = d.inDoubt(head, this, scope)
		}
		// A key or a discriminant that is out of order comes before any fault in what follows it.
		if !order.previous.IsNil() && (f == nil || d.awaited.isRead || n.SortsByCase()) {
			f = cmp.Or(n.CheckValueOrder(order.previous, this), f)
		}
		d.awaited = outer
	}
	order.previous = this
	return f
}

func (d *decoder) orderedByEncoding(head *plan.Plan, this, scope mem.Ptr, order *ordering) *fault.Fault {
	start := d.offset()
	isFirst := order.previous.IsNil()
	if isFirst {
		d.pinned = min(order.outerPin, start)
	}
	f := d.part(head, this, scope)
	if f == nil && !isFirst {
		f = plan.CheckOrder(bytes.Compare(d.between(order.from, order.to), d.between(start, d.offset())))
	}
	order.from = start
	order.to = d.offset()
	d.pinned = min(order.outerPin, start)
	return f
}
