package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// ordering is what a sorted list remembers of its previous element.
type ordering struct {
	previous      mem.Ptr // nil before the first
	from, to      int     // its offsets
	outerKeepFrom int
}

func (d *decoder) beginOrder() ordering { return ordering{outerKeepFrom: d.keepFrom} }

// endOrder lets a stream drop the bytes of the last element.
func (d *decoder) endOrder(order *ordering) { d.keepFrom = order.outerKeepFrom }

// sortedHead reads an element or a key of a sorted list, and compares it with the one before.
func (l *listDecoder) sortedHead(d *decoder, this, scope mem.Ptr, order *ordering) (f *fault.Fault) {
	if l.Order == schema.ByEncoding {
		f = l.sortedByEncoding(d, this, scope, order)
	} else {
		f = l.sortedByValue(d, order.previous, this, scope)
	}
	order.previous = this
	return f
}

func (l *listDecoder) sortedByEncoding(d *decoder, this, scope mem.Ptr, order *ordering) *fault.Fault {
	start := d.offset()
	isFirst := order.previous.IsNil()
	if isFirst {
		d.keepFrom = min(order.outerKeepFrom, start)
	}
	if f := l.head(d, this, scope); f != nil {
		return f
	}
	if !isFirst {
		previous := plan.Element{Encoding: d.between(order.from, order.to)}
		if f := l.CheckOrder(previous, plan.Element{Encoding: d.between(start, d.offset())}); f != nil {
			return f
		}
	}
	order.from, order.to = start, d.offset()
	d.keepFrom = min(order.outerKeepFrom, start)
	return nil
}

func (l *listDecoder) sortedByValue(d *decoder, previous, this, scope mem.Ptr) (f *fault.Fault) {
	isKeyRead := false
	if l.SortKey == nil {
		f = l.head(d, this, scope)
	} else {
		outer := d.awaitedKey
		d.awaitedKey = awaitedKey{key: l.SortKey, element: this}
		f = l.head(d, this, scope)
		isKeyRead = d.awaitedKey.isRead
		d.awaitedKey = outer
	}
	// A key or a discriminant that is out of order comes before any fault in the rest of its element.
	if previous.IsNil() || f != nil && !isKeyRead && !l.SortsByCase() {
		return f
	}
	if misplaced := l.CheckOrder(plan.Element{At: previous}, plan.Element{At: this}); misplaced != nil {
		return misplaced
	}
	return f
}

// awaitedKey is the field of sorted=Field, in the element that is being read.
type awaitedKey struct {
	key     *schema.Ref
	element mem.Ptr
	isRead  bool
}

// keyRead compiles the event after a field that some list is sorted by. The field's struct may also stand elsewhere.
//
//go:noinline
func (c *compiler) keyRead(field *plan.Plan) decodeFunc {
	return func(d *decoder, p, _ mem.Ptr) *fault.Fault {
		awaited := &d.awaitedKey
		if awaited.key == nil || awaited.isRead {
			return nil
		}
		n := field
		for ; n.IsWrapper() && !p.IsNil(); n = n.Elem {
			if n.Kind == schema.Pointer {
				p = p.Deref()
			}
		}
		awaited.isRead = awaited.key.Source == n.Source && awaited.key.Locate(awaited.element, nil) == p
		return nil
	}
}
