package encode

import (
	"bytes"
	"cmp"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A List encodes the elements of one top-level slice as they come. After a fault it is of no more use.
type List struct {
	e           *encoder
	n           *plan.Plan
	count, done int

	// A sorted list keeps an element of its own, since the caller may use the memory of each again.
	previous      mem.Ptr
	previousBytes []byte
}

// OpenList writes what comes before the elements of n. A negative count is one that is not known.
func OpenList(n *plan.Plan, count int, c *plan.Config) (*List, *fault.Fault) {
	l := &List{e: encoders.New().(*encoder), n: n, count: count}
	l.e.begin(l.e.scratch, false, c.MaxDepth)
	l.e.inProgram = true
	switch f := l.e.Descend(n); {
	case f != nil:
		return nil, f
	case count >= 0:
		return l, l.e.count(n, count, mem.Ptr{})
	case n.Counted():
		return nil, fault.New(fault.ErrInvalid, "the count is %d, and this length rule needs it first", count)
	}
	return l, nil
}

// Add encodes the next element.
func (l *List) Add(p mem.Ptr) *fault.Fault {
	e, n := l.e, l.n
	switch {
	case l.done == l.count:
		return fault.New(fault.ErrInvalid, "there are more elements than the count of %d", l.count)
	case uint64(l.done) == n.Allowed.Hi:
		return n.Endless()
	}
	start, at := e.Offset(), len(e.Bytes)
	e.StartCountingPadding()
	f := e.forHook(n.Elem, p)
	if f != nil {
		f.In(fault.Segment{Index: l.done}, 0).Offset += start // it was found apart from the output
		return f
	}
	e.Widen(at)
	if f = cmp.Or(e.CheckEnd(), e.RecheckMarkers(0), l.check(p, e.Bytes[at:])); f != nil {
		return f.In(fault.Segment{Index: l.done}, start)
	}
	l.done++
	return nil
}

func (l *List) check(p mem.Ptr, encoding []byte) (f *fault.Fault) {
	switch n := l.n; {
	case len(encoding) == 0:
		return n.CheckProgress(0)
	case n.Rule == schema.Terminated && bytes.HasPrefix(encoding, n.End):
		return plan.FalseTerminator(n)
	case n.Order == schema.ByEncoding:
		f = plan.CheckOrder(bytes.Compare(l.previousBytes, encoding))
		l.previousBytes = append(l.previousBytes[:0], encoding...)
	case n.Order == schema.ByValue:
		if l.done > 0 {
			f = n.CheckValueOrder(l.previous, p)
		}
		l.previous = decode.Again(n.Elem, l.previous, encoding)
	}
	return f
}

// Close writes what comes after the elements.
func (l *List) Close() *fault.Fault {
	if l.done < l.count {
		return fault.New(fault.ErrInvalid, "there are %d elements, and the count is %d", l.done, l.count)
	}
	l.e.Write(l.n.End)
	return cmp.Or(l.n.CheckCount(uint64(l.done)), l.e.finish())
}

// Take returns the bytes so far if there are at least so many, and forgets them. They are valid until the next call on l.
func (l *List) Take(least int) []byte { return l.e.Take(least) }
