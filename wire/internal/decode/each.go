package decode

import (
	"bytes"
	"io"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A List reads the elements of one top-level slice from a stream, a few at a time. Each has the budgets of a whole value.
type List struct {
	s *Stream
	n *plan.Plan
	c *plan.Config

	count, done uint64
	taken       int64 // bytes of the list so far
	hasEnded    bool
	singly      int // elements that are not to be tried together, since they lie before a doubt

	// A sorted list keeps an element of its own, since the caller may change those that it is given.
	previous      mem.Ptr
	previousBytes []byte
}

// OpenList reads what comes before the elements of n. Its fault is like that of [Stream.Next].
func (s *Stream) OpenList(n *plan.Plan, c *plan.Config) (l *List, f *fault.Fault, lost bool) {
	if s.sawEnd && len(s.unread) == 0 {
		return nil, fault.Bare(io.EOF), false
	}
	l = &List{s: s, n: n, c: c}
	d := newDecoder(c, s.unread, s)
	if f = d.Descend(n); f == nil {
		f = d.need(min(n.MinSize, 1))
	}
	if f == nil && n.Counted() {
		l.count, f = d.count(n, mem.Ptr{})
	}
	if f == nil && n.MinSize == 0 && !n.Counted() && s.previous == n.Type {
		if more, _ := d.hasMore(); !more && s.sawEnd {
			f = fault.Bare(io.EOF) // as in Next
		}
	}
	l.taken = int64(d.offset())
	f, lost = s.finish(d, f)
	s.isInList = f == nil
	return l, f, lost
}

// IsComplete reports whether the whole list has been read.
func (l *List) IsComplete() bool { return l.hasEnded || l.n.Counted() && l.done == l.count }

// Close moves the stream's offset past a complete list.
func (l *List) Close() {
	l.s.offset += l.taken
	l.s.previous = l.n.Type
	l.s.isInList = false
}

// Next decodes up to room elements into the zeroed array at first, and returns how many. It waits for one at most.
func (l *List) Next(first mem.Ptr, room int) (int, *fault.Fault) {
	if got := l.buffered(first, room); got > 0 {
		return got, nil
	}
	d := l.newDecoder(l.c)
	more, f := d.another(l.n, l.done, l.count)
	if more {
		f = d.Descend(l.n.Elem)
	}
	if f != nil || !more {
		l.hasEnded = f == nil
		l.release(d)
		return 0, f
	}
	if f = l.element(d, first); f != nil {
		f.In(fault.Segment{Index: int(l.done)}, 0).Offset += int(l.taken)
		l.release(d)
		return 0, f
	}
	l.done++
	l.release(d)
	return 1, nil
}

// newDecoder returns one whose offsets count from the next element.
func (l *List) newDecoder(c *plan.Config) *decoder {
	d := newDecoder(c, l.s.unread, l.s)
	d.Origin = int(l.taken)
	d.Levels = d.Levels.Below(l.n)
	return d
}

func (l *List) release(d *decoder) {
	l.taken += int64(d.offset())
	l.s.discard(d.pos)
	d.release()
	l.s.shrink()
}

// element gives the verdict on one.
func (l *List) element(d *decoder, this mem.Ptr) (f *fault.Fault) {
	if l.n.Order != schema.Unordered {
		d.pinned = 0
	}
	if l.n.Order == schema.ByValue {
		f = d.ordered(l.n, this, mem.Ptr{}, &ordering{previous: l.previous})
	} else {
		f = d.part(l.n.Elem, this, mem.Ptr{})
	}
	if f == nil && l.n.Order == schema.ByEncoding && l.done > 0 {
		f = plan.CheckOrder(bytes.Compare(l.previousBytes, d.between(0, d.offset())))
	}
	if f == nil {
		f = l.n.CheckProgress(d.offset())
	}
	if f == nil && l.n.Order != schema.Unordered {
		l.remember(d.between(0, d.offset()))
	}
	return f
}

func (l *List) remember(encoding []byte) {
	l.previousBytes = append(l.previousBytes[:0], encoding...)
	if l.n.Order == schema.ByValue {
		l.previous = Again(l.n.Elem, l.previous, l.previousBytes)
	}
}

// Again decodes bytes that are known to be valid, into p or else into new memory, and returns where.
func Again(n *plan.Plan, p mem.Ptr, encoding []byte) mem.Ptr {
	if p.IsNil() {
		p = mem.OfValue(reflect.New(n.Type))
	}
	_, _ = Slice(n, p, encoding, &plan.Unlimited, Whole, nil)
	return p
}

// buffered gives programs the elements that have arrived. Together they stay within the budgets of one. It stops before
// anything that needs a verdict.
func (l *List) buffered(first mem.Ptr, room int) (got int) {
	n, c := l.n, *l.c
	if c.MaxAlloc == plan.AllocByInput {
		c.MaxAlloc = int(heap.DefaultBudget(0))
	}
	d := l.newDecoder(&c)
	previous, previousBytes := l.previous, l.previousBytes
	for isShallow := d.Descend(n.Elem) == nil; isShallow; {
		this := n.Elem.Index(first, min(got, room-1))
		start := d.pos
		count := l.batch(d, room-got)
		if count == 0 {
			break
		}
		isRead := d.attempt(n.Elem, this, mem.Ptr{}, count)
		if !isRead && count > 1 {
			l.singly = count
			continue
		}
		if !isRead || d.pos == start || !l.ascends(previous, this, previousBytes, d.window[start:d.pos]) {
			n.Elem.Zero(this)
			d.pos = start
			break
		}
		previous, previousBytes = this, d.window[start:d.pos]
		got += count
		l.done += uint64(count)
		l.singly = max(l.singly-1, 0)
	}
	if got > 0 && n.Order != schema.Unordered {
		l.remember(previousBytes)
	}
	l.release(d)
	return got
}

// batch returns how many elements are likely to be whole in the buffer, and need no look between them.
func (l *List) batch(d *decoder, room int) int {
	n := l.n
	left := min(uint64(room), n.Allowed.Hi-l.done)
	if n.Counted() {
		left = min(left, l.count-l.done)
	}
	switch {
	case d.available() < max(uint64(len(n.End)), 1), n.Rule == schema.Terminated && bytes.HasPrefix(d.window[d.pos:], n.End):
		return 0
	case n.Order != schema.Unordered || n.Rule == schema.Terminated || n.Elem.MinSize == 0 || l.done == 0 || l.singly > 0:
		return int(min(left, 1))
	}
	const margin = 2
	average := uint64(l.taken+int64(d.pos)) / l.done
	return int(min(left, max(d.available()/average/margin, 1)))
}

func (l *List) ascends(previous, this mem.Ptr, previousBytes, thisBytes []byte) bool {
	switch {
	case l.n.Order == schema.Unordered || l.done == 0:
		return true
	case l.n.Order == schema.ByEncoding:
		return bytes.Compare(previousBytes, thisBytes) < 0
	}
	return l.n.CheckValueOrder(previous, this) == nil
}
