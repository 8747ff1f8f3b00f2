package decode

import (
	"io"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A List reads the elements of one top-level slice from a stream, as they are asked for. Each has the budgets of a whole value.
type List struct {
	list *listDecoder
	s    *Stream
	d    *decoder // whose offsets count from the element that is being read

	count, done uint64
	taken       int64 // bytes of the list so far
	hasEnded    bool
	previous    Previous
}

// OpenList reads what comes before the elements of n. Its fault is like that of [Stream.Next].
func (s *Stream) OpenList(n *plan.Plan, c *plan.Config) (l *List, f *fault.Fault, lost bool) {
	if s.SawEnd && len(s.Unread) == 0 {
		return nil, fault.Bare(io.EOF), false
	}
	l = &List{list: listOf(n), s: s}
	d := newDecoder(c, s.Unread, s)
	f = l.start(d)
	l.taken = int64(d.offset())
	if f, lost = s.finish(d, f); f != nil {
		return nil, f, lost
	}
	s.IsLong = true
	l.d = newDecoder(c, s.Unread, s)
	l.d.Descend(n) // start has seen that this is allowed.
	return l, nil, false
}

func listOf(n *plan.Plan) *listDecoder {
	l := mem.Load[listDecoder](&n.ElementDecoder)
	if l == nil {
		l = newCompiler(false).list(n)
		mem.Store(&n.ElementDecoder, l)
	}
	return l
}

func (l *List) start(d *decoder) (f *fault.Fault) {
	n := l.list
	if !d.Descend(n.Plan) {
		return d.TooDeep()
	}
	if f := d.need(min(n.MinSize, 1)); f != nil {
		return f
	}
	if n.Counted() {
		l.count, f = n.count(d, mem.Ptr{})
		if n.IsNullCount(l.count) {
			l.count = 0
		}
		return f
	}
	if n.MinSize == 0 && l.s.previous == n.Type {
		// As in Next, a list that may be empty does not follow the last of its kind.
		if more, _ := d.hasMore(); !more && l.s.SawEnd {
			return fault.Bare(io.EOF)
		}
	}
	return nil
}

// IsComplete reports whether the whole list has been read.
func (l *List) IsComplete() bool { return l.hasEnded || l.list.count != nil && l.done == l.count }

// Close moves the stream's offset past a complete list.
func (l *List) Close() {
	l.d.release()
	l.s.offset += l.taken
	l.s.previous = l.list.Type
	l.s.IsLong = false
}

// Next decodes up to room elements into the zeroed array at first, and returns how many. It waits for one at most.
func (l *List) Next(first mem.Ptr, room int) (got int, f *fault.Fault) {
	d := l.d
	// Offsets start again with each element.
	d.pos, d.base = 0, 0
	d.keepFrom = keepNothing
	d.open(l.s.Unread)
	d.origin = int(l.taken)
	d.NextElement(d.origin)

	got, f = l.next(first, room)
	l.done += uint64(got)
	l.taken += int64(d.offset())
	l.s.Discard(d.pos)
	l.s.Shrink()
	return got, f
}

func (l *List) next(first mem.Ptr, room int) (got int, f *fault.Fault) {
	d, n := l.d, l.list
	if n.count == nil {
		if more, f := d.another(n.Plan, l.done, 0); !more {
			l.hasEnded = f == nil
			return 0, f
		}
	}
	if !d.Descend(n.Elem) {
		return 0, d.TooDeep()
	}
	if n.count != nil && n.fields == nil {
		// Numbers and rows take no memory of their own, so those that have arrived can be read together.
		got = n.inBulk(d, first, int(min(uint64(room), l.count-l.done)))
	}
	if got == 0 {
		got = 1
		f = l.element(first)
	}
	d.Ascend(n.Elem)
	if f != nil {
		f.In(fault.Segment{Index: int(l.done)}, 0).Offset += int(l.taken)
		return 0, f
	}
	return got, nil
}

func (l *List) element(this mem.Ptr) (f *fault.Fault) {
	d, n := l.d, l.list
	if n.fields != nil {
		return n.fields.decodeAll(d, this, fault.NotAnElement, 1)
	}
	if n.Order != schema.Unordered {
		d.keepFrom = 0
	}
	if n.Order == schema.ByValue {
		f = n.sortedByValue(d, l.previous.At, this, mem.Ptr{})
	} else {
		f = n.head(d, this, mem.Ptr{})
	}
	if f != nil {
		return f
	}
	if n.Order != schema.Unordered {
		element := plan.Element{At: this, Encoding: d.between(0, d.offset())}
		if n.Order == schema.ByEncoding && l.done > 0 {
			if f := n.CheckOrder(l.previous.Element, element); f != nil {
				return f
			}
		}
		l.previous.Remember(n.Plan, element)
	}
	return n.CheckProgress(d.offset())
}

// Previous is a private copy of the latest element of a sorted list that is streamed. The caller may change the original.
type Previous struct{ plan.Element }

// Remember copies a valid element of the list n.
func (p *Previous) Remember(n *plan.Plan, element plan.Element) {
	p.Encoding = append(p.Encoding[:0], element.Encoding...)
	if n.Order != schema.ByValue {
		return
	}
	if p.At.IsNil() {
		p.At = mem.OfValue(reflect.New(n.Elem.Type))
	}
	if n.IsSortedInPlace() {
		n.Elem.Value(p.At).Set(n.Elem.Value(element.At))
		return
	}
	// Decoding is the one way to copy all that an element points to, and these bytes have passed their budgets.
	_, _ = Slice(n.Elem, p.At, p.Encoding, &plan.Unlimited, Whole, nil)
}
