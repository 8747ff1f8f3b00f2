package decode

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// count returns the checked count of a counted list.
func (d *decoder) count(n *plan.Plan, scope mem.Ptr) (count uint64, f *fault.Fault) {
	start := d.offset()
	switch n.Rule {
	case schema.Exact:
		return uint64(n.Len), nil
	case schema.Carried:
		count = d.Registers.Of(n.Node.Partner).Length
	case schema.Given:
		count = d.Given
	case schema.Referenced:
		count, f = n.Referenced(scope, &d.Outer)
	default:
		count, f = d.length(n.Enc)
	}
	if f == nil {
		f = n.CheckCount(count)
	}
	if f == nil && n.Rule == schema.Prefixed {
		d.noteInt(roleCount, n, start, count)
	}
	return count, f
}

// another reports whether an element follows the done ones, and otherwise closes the list.
func (d *decoder) another(n *plan.Plan, done, count uint64) (more bool, f *fault.Fault) {
	switch n.Rule {
	case schema.Rest:
		more, f = d.hasMore()
	case schema.Terminated:
		f = d.need(uint64(len(n.End)))
		more = f == nil && !bytes.Equal(d.ahead(len(n.End)), n.End)
	default:
		return done < count, nil
	}
	switch {
	case f != nil:
	case !more:
		if f = n.CheckCount(done); f == nil {
			d.skipTerminator(n)
		}
	case done == n.Allowed.Hi:
		more, f = false, n.Endless()
	}
	return more, f
}

// collection decodes a slice or a map.
func (d *decoder) collection(n *plan.Plan, p, scope mem.Ptr) (f *fault.Fault) {
	if n.IsPacked {
		return d.packed(n, p, scope)
	}
	var count uint64
	if n.Counted() {
		if count, f = d.count(n, scope); f != nil {
			return f
		}
	}
	if n.Rule == schema.Rest && n.Kind == schema.List && n.Elem.IsFixed && d.framed {
		count = min(d.available()/n.ElemMin, n.Allowed.Hi) // so many are sure to come, and need no look between them
	}
	if more, f := d.another(n, 0, count); !more {
		return f
	}
	if f := d.Descend(n.Elem); f != nil {
		return f
	}
	order := ordering{outerPin: d.pinned}
	switch {
	case n.Kind == schema.Map:
		f = d.entries(n, p, scope, count, &order)
	case d.complete() && !d.holds(n, count):
		f = d.firstFault(n, scope, &order)
	default:
		f = d.slice(n, p, scope, count, &order)
	}
	d.pinned = order.outerPin
	d.Ascend(n.Elem)
	return f
}

func (d *decoder) array(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if n.IsPacked {
		return d.packed(n, p, scope)
	}
	order := ordering{outerPin: d.pinned}
	f := d.elements(n, p, 0, n.Len, scope, &order)
	d.pinned = order.outerPin
	return f
}

// holds reports whether the available input could hold count elements.
func (in *input) holds(n *plan.Plan, count uint64) bool {
	return heap.Product(count, n.ElemMin) <= in.available()
}

// slice decodes the elements of a slice that has at least one.
func (d *decoder) slice(n *plan.Plan, p, scope mem.Ptr, count uint64, order *ordering) (f *fault.Fault) {
	s := d.NewSlice()
	for more := true; more; {
		done := s.Length
		if s.Room() == 0 {
			capacity, evidence := d.nextCapacity(n, &s, count)
			first, f := d.allocate(n.Elem, capacity, evidence)
			if f != nil {
				return f
			}
			d.AddPiece(&s, first, capacity)
		}
		sure := 1 // to come, with no look between them
		if uint64(done) < count {
			sure = s.Room()
		}
		if f = d.elements(n, s.Take(n.Elem, sure), done, sure, scope, order); f != nil {
			return f
		}
		if more, f = d.another(n, uint64(s.Length), count); f != nil {
			return f
		}
	}
	return d.afford(0, func() bool { return d.Finish(&s, n.Elem, p, d.offset()) })
}

// nextCapacity trusts a count only as far as the input at hand bears it out, and beyond that at most doubles the room.
// The evidence is the input that the new elements are sure to take.
func (d *decoder) nextCapacity(n *plan.Plan, s *heap.Slice, count uint64) (capacity int, evidence uint64) {
	done := uint64(s.Length)
	atHand := max(d.available()/n.ElemMin, 1)
	if done < count {
		room := min(count-done, max(atHand, done))
		return int(room), heap.Product(min(room, atHand), n.ElemMin)
	}
	atMost := n.Allowed.Hi - done
	if d.complete() || done == 0 {
		atMost = min(atMost, atHand)
	}
	return s.NextCapacity(atMost), n.ElemMin
}

// firstFault reads a list whose count the input cannot hold. It keeps only the elements that ordering needs.
func (d *decoder) firstFault(n *plan.Plan, scope mem.Ptr, order *ordering) *fault.Fault {
	slots := 1
	if n.Order == schema.ByValue {
		slots = 2
	}
	first, f := d.allocate(n.Elem, slots, n.ElemMin)
	for i := 0; f == nil; i++ {
		this := n.Elem.Index(first, i%slots)
		n.Elem.Zero(this)
		if f = d.elements(n, this, i, 1, scope, order); f == nil {
			f = d.afford(0, func() bool { return d.SpendOnClearing(n.Elem) })
		}
	}
	return f
}

// elements decodes count elements, numbered from index, into the array at first.
func (d *decoder) elements(n *plan.Plan, first mem.Ptr, index, count int, scope mem.Ptr, order *ordering) *fault.Fault {
	start := d.offset()
	for i := 0; i < count; {
		this := n.Elem.Index(first, i)
		if batch := d.batch(n, count-i, i, d.offset()-start); batch > 1 && d.attempt(n.Elem, this, scope, batch) {
			i += batch
			continue
		}
		s := fault.Segment{Index: index + i}
		m := d.enter(s)
		f := d.ordered(n, this, scope, order)
		if f == nil {
			f = n.CheckProgress(d.offset() - m.offset)
		}
		if d.leave(m, s, f) != nil {
			return f
		}
		i++
	}
	return nil
}
