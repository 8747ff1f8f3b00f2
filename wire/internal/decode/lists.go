package decode

import (
	"bytes"
	"math"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A listDecoder reads an array, a slice or a map.
type listDecoder struct {
	*plan.Plan
	count lengthFunc // nil if the list has no count
	head  decodeFunc // of an element, or of a map's key

	// At most one of these is set, if the elements need no check between them and can be read in one call.
	plain      *plan.Plain
	fields     *structDecoder
	areVarints bool
}

func (c *compiler) list(n *plan.Plan) *listDecoder {
	l := &listDecoder{Plan: n, head: c.stoppable(c.compile(n.Head()))}
	if n.Kind != schema.Array && n.Counted() {
		l.count = c.count(n)
	}
	elem := n.Elem
	switch {
	case c.isTracing || n.Order != schema.Unordered || elem.MinSize == 0:
	case elem.Plain != nil:
		l.plain = elem.Plain
	case elem.Kind == schema.Struct:
		l.fields = c.structure(elem)
	case elem.Kind == schema.Int && elem.Enc.IsVarint():
		l.areVarints = true
	}
	return l
}

func (c *compiler) array(n *plan.Plan) decodeFunc {
	if n.IsPacked {
		return c.packed(n)
	}
	l := c.list(n)
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		order := d.beginOrder()
		f := l.elements(d, p, 0, n.Len, scope, &order)
		d.endOrder(&order)
		return f
	}
}

func (c *compiler) slice(n *plan.Plan) decodeFunc {
	if n.IsPacked {
		return c.packed(n)
	}
	l := c.list(n)
	if !n.Counted() {
		return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
			if n.Rule == schema.Rest && !d.isFramed {
				d.expect(math.MaxUint64)
			}
			more, f := d.another(n, 0, 0)
			if f != nil {
				return f
			}
			if !more {
				return d.empty(n, p)
			}
			return l.nonEmpty(d, p, scope, l.sureToCome(d))
		}
	}
	short := c.short(n.OneByteLengths())
	return func(d *decoder, p, scope mem.Ptr) (f *fault.Fault) {
		count, ok := d.oneByte(short)
		if !ok {
			if count, f = l.count(d, scope); f != nil || n.IsNullCount(count) {
				return f
			}
		}
		if count == 0 {
			return d.empty(n, p)
		}
		return l.nonEmpty(d, p, scope, count)
	}
}

// empty finishes a slice or a map that is on the wire with no elements.
func (d *decoder) empty(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if !d.emptyNotNil && !n.HasNull {
		return nil
	}
	if !d.SpendOnEmpty(n, d.offset()) {
		return d.OverBudget()
	}
	n.SetEmpty(p)
	return nil
}

// sureToCome returns how many elements a list with no count must have, where its frame shows that. It is otherwise 0.
func (l *listDecoder) sureToCome(d *decoder) uint64 {
	switch {
	case l.Rule != schema.Rest || !d.isComplete():
		return 0
	case l.Elem.IsFixed:
		return min(d.available()/l.ElemMin, l.Allowed.Hi)
	case l.Elem.IsOneRLPItem():
		// Going from prefix to prefix is quick, and spares the garbage of a slice that grows.
		return min(number.CountRLPItems(d.window[d.pos:]), d.available()/l.ElemMin, l.Allowed.Hi)
	}
	return 0
}

// nonEmpty reads a slice that has at least one element, and at least count.
func (l *listDecoder) nonEmpty(d *decoder, p, scope mem.Ptr, count uint64) (f *fault.Fault) {
	if !d.Descend(l.Elem) {
		return d.TooDeep()
	}
	order := d.beginOrder()
	switch holds := d.holds(l.Plan, count); {
	case holds && l.count != nil:
		// The input bears the count out, so the slice is allocated at once.
		first := d.Cut(l.Elem, int(count))
		if first.IsNil() {
			if first, f = d.allocate(l.Elem, int(count), count*l.ElemMin); f != nil {
				return f
			}
		}
		p.SetSlice(first, int(count))
		f = l.elements(d, first, 0, int(count), scope, &order)
	case !holds && d.isComplete():
		f = l.firstFault(d, scope, &order)
	default:
		f = l.inPieces(d, p, scope, count, &order)
	}
	d.endOrder(&order)
	d.Ascend(l.Elem)
	return f
}

// holds reports whether the available input could hold count elements.
func (in *input) holds(n *plan.Plan, count uint64) bool {
	return heap.Product(count, n.ElemMin) <= in.available()
}

// another reports whether an element follows the done ones, and otherwise closes the list.
func (d *decoder) another(n *plan.Plan, done, count uint64) (more bool, f *fault.Fault) {
	switch n.Rule {
	case schema.Rest:
		more, f = d.hasMore()
	case schema.Terminated:
		f = d.need(uint64(len(n.End)))
		more = !bytes.HasPrefix(d.window[d.pos:], n.End)
	default:
		return done < count, nil
	}
	switch {
	case f != nil:
		return false, f
	case more && done == n.Allowed.Hi:
		return false, n.Endless()
	case more:
		return true, nil
	}
	if f := n.CheckCount(done); f != nil {
		return false, f
	}
	d.skipTerminator(n)
	return false, nil
}

// inPieces reads a slice whose length the input does not yet bear out.
func (l *listDecoder) inPieces(d *decoder, p, scope mem.Ptr, count uint64, order *ordering) (f *fault.Fault) {
	s := d.NewSlice()
	for more := true; more; {
		done := s.Length
		if s.Room() == 0 {
			d.expect(heap.Product(count-min(count, uint64(done)), l.ElemMin))
			capacity, evidence := l.nextCapacity(d, &s, count)
			first, f := d.allocate(l.Elem, capacity, evidence)
			if f != nil {
				return f
			}
			d.AddPiece(&s, first, capacity)
		}
		// Beyond the count, each element must be looked for before it is read.
		batch := 1
		if uint64(done) < count {
			batch = s.Room()
		}
		if f := l.elements(d, s.Take(l.Elem, batch), done, batch, scope, order); f != nil {
			return f
		}
		if more, f = d.another(l.Plan, uint64(s.Length), count); f != nil {
			return f
		}
	}
	return d.afford(0, func() bool { return d.Finish(&s, l.Elem, p, d.offset()) })
}

// nextCapacity trusts a count only as far as the input at hand bears it out, and beyond that at most doubles the room.
// The evidence is the input that the new elements are sure to take.
func (l *listDecoder) nextCapacity(d *decoder, s *heap.Slice, count uint64) (capacity int, evidence uint64) {
	done := uint64(s.Length)
	atHand := max(d.available()/l.ElemMin, 1)
	if done < count {
		room := min(count-done, max(atHand, done))
		return int(room), heap.Product(min(room, atHand), l.ElemMin)
	}
	atMost := l.Allowed.Hi - done
	if d.isComplete() || done == 0 {
		atMost = min(atMost, atHand)
	}
	return s.NextCapacity(atMost), l.ElemMin
}

// firstFault reads a list whose count the input cannot hold, until an element fails. It keeps only those that the order needs.
func (l *listDecoder) firstFault(d *decoder, scope mem.Ptr, order *ordering) *fault.Fault {
	slots := 1
	if l.Order == schema.ByValue {
		slots = 2
	}
	first, f := d.allocate(l.Elem, slots, l.ElemMin)
	for i := 0; f == nil; i++ {
		this := l.Elem.Index(first, i%slots)
		l.Elem.Zero(this)
		if f := l.elements(d, this, i, 1, scope, order); f != nil {
			return f
		}
		f = d.afford(0, func() bool { return d.SpendOnClearing(l.Elem) })
	}
	return f
}

// elements reads count elements into the array at first. The first of them has an index in the whole list.
func (l *listDecoder) elements(d *decoder, first mem.Ptr, index, count int, scope mem.Ptr, order *ordering) *fault.Fault {
	if l.fields != nil {
		return l.fields.decodeAll(d, first, index, count)
	}
	for i := l.inBulk(d, first, count); i < count; i++ {
		start := d.offset()
		segment := fault.Segment{Index: index + i}
		outerPath := d.enter(segment)
		var f *fault.Fault
		if l.Order == schema.Unordered {
			f = l.head(d, l.Elem.Index(first, i), scope)
		} else {
			f = l.sortedHead(d, l.Elem.Index(first, i), scope, order)
		}
		if f == nil {
			f = l.CheckProgress(d.offset() - start)
		}
		if f != nil {
			return f.In(segment, start)
		}
		d.leave(outerPath)
	}
	return nil
}

// inBulk reads as many of count elements as are at hand and valid, if they are plain or varints, and returns how many.
func (l *listDecoder) inBulk(d *decoder, first mem.Ptr, count int) int {
	switch {
	case l.plain != nil:
		if !d.holds(l.Plan, uint64(count)) || l.Kind == schema.Array {
			count = min(count, int(d.available())/l.plain.Size)
		}
		if count > 0 {
			l.plain.ToMemory.CopyRows(first, d.skip(count*l.plain.Size), l.Elem.Size, l.plain.Size, count)
		}
		return count
	case l.areVarints:
		elem := l.Elem
		for i := range count {
			v, size, status := elem.Enc.Consume(d.window[d.pos:])
			if status != number.OK || !elem.Allowed.Has(v) || elem.OneOf != nil {
				return i
			}
			d.pos += size
			elem.Index(first, i).SetUint(elem.Size, v)
		}
		return count
	}
	return 0
}
