package decode

import (
	"bytes"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A list with no count starts with room for this many elements.
const firstCapacity = 4

// count returns the checked count of a counted list.
func (d *decoder) count(n *plan.Plan, scope mem.Ptr) (count uint64, f *fault.Fault) {
	start := d.offset()
	switch n.Rule {
	case schema.Exact:
		return uint64(n.Len), nil
	case schema.Carried:
		count = d.register(n.Node.Partner).length
	case schema.Given:
		count = d.given
	case schema.Referenced:
		count, f = n.Referenced(scope, &d.outer)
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
func (d *decoder) another(n *plan.Plan, done int, count uint64) (more bool, f *fault.Fault) {
	switch n.Rule {
	case schema.Rest:
		more, f = d.hasMore()
	case schema.Terminated:
		f = d.need(uint64(len(n.End)))
		more = f == nil && !bytes.Equal(d.ahead(len(n.End)), n.End)
	default:
		return uint64(done) < count, nil
	}
	switch {
	case f != nil:
	case !more:
		if f = n.CheckCount(uint64(done)); f == nil {
			d.skipTerminator(n)
		}
	case uint64(done) == n.Allowed.Hi:
		more, f = false, n.Endless()
	}
	return more, f
}

// collection decodes a slice or a map.
func (d *decoder) collection(n *plan.Plan, p, scope mem.Ptr) (f *fault.Fault) {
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
	order := ordering{outerPin: d.pinned}
	f := d.elements(n, p, 0, n.Len, scope, &order)
	d.pinned = order.outerPin
	return f
}

// holds reports whether the available input could hold count elements.
func (in *input) holds(n *plan.Plan, count uint64) bool {
	return product(count, n.ElemMin) <= in.available()
}

// A piece is room for some of a slice's elements.
type piece struct {
	first  mem.Ptr
	length int
}

// slice decodes the elements of a slice that has at least one. If the input at hand does not bear out their number,
// they go into pieces that are joined at the end, which costs less memory than growing one array.
func (d *decoder) slice(n *plan.Plan, p, scope mem.Ptr, count uint64, order *ordering) *fault.Fault {
	var last piece
	done, capacity, firstPiece := 0, 0, len(d.pieces)
	for more := true; more; {
		var f *fault.Fault
		if last.length == capacity {
			if done > 0 {
				d.pieces = append(d.pieces, last)
			}
			var evidence uint64
			capacity, evidence = d.nextCapacity(n, done, count)
			if last.first, f = d.allocate(n.Elem, capacity, evidence); f != nil {
				return f
			}
			last.length = 0
		}
		batch := 1
		if uint64(done) < count {
			batch = capacity
		}
		if f = d.elements(n, n.Elem.Index(last.first, last.length), done, batch, scope, order); f != nil {
			return f
		}
		done, last.length = done+batch, last.length+batch
		if more, f = d.another(n, done, count); f != nil {
			return f
		}
	}
	if last.length == done {
		p.SetSlice(last.first, done)
		return nil
	}
	d.pieces = append(d.pieces, last)
	return d.join(n.Elem, p, done, firstPiece)
}

// nextCapacity trusts a count only as far as the input at hand bears it out, and beyond that at most doubles the room.
// The evidence is the input that the new elements are sure to take.
func (d *decoder) nextCapacity(n *plan.Plan, done int, count uint64) (capacity int, evidence uint64) {
	atHand := max(d.available()/n.ElemMin, 1)
	if uint64(done) < count {
		room := min(count-uint64(done), max(atHand, uint64(done)))
		return int(room), product(min(room, atHand), n.ElemMin)
	}
	room := min(uint64(max(done, firstCapacity)), n.Allowed.Hi-uint64(done))
	if d.complete() || done == 0 {
		room = min(room, atHand)
	}
	return int(room), n.ElemMin
}

func (d *decoder) join(elem *plan.Plan, p mem.Ptr, length, firstPiece int) *fault.Fault {
	whole, f := d.allocate(elem, length, 0)
	if f != nil {
		return f
	}
	at := 0
	for _, part := range d.pieces[firstPiece:] {
		mem.CopyArray(elem.Type, elem.Index(whole, at), part.first, part.length)
		at += part.length
	}
	d.pieces = slices.Delete(d.pieces, firstPiece, len(d.pieces))
	p.SetSlice(whole, length)
	return nil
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
			// Clearing takes time as allocating would, so a huge element with a tiny encoding must not be free.
			f = d.spend(uint64(n.Elem.Size/allocPerByte), 0)
		}
	}
	return f
}

// elements decodes count elements, numbered from index, into the array at first.
func (d *decoder) elements(n *plan.Plan, first mem.Ptr, index, count int, scope mem.Ptr, order *ordering) *fault.Fault {
	if d.trace == nil && n.UsesOnly(schema.Bounded|schema.Scaled) && n.Elem.MinSize > 0 {
		return d.each(n.Elem, first, scope, index, count)
	}
	for i := range count {
		s := fault.Segment{Index: index + i}
		m := d.enter(s)
		f := d.ordered(n, n.Elem.Index(first, i), scope, order)
		if f == nil {
			f = n.CheckProgress(d.offset() - m.offset)
		}
		if d.leave(m, s, f) != nil {
			return f
		}
	}
	return nil
}
