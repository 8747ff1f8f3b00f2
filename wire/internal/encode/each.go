package encode

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A List encodes the elements of one top-level slice as they come. After a fault it is of no more use.
type List struct {
	e           *encoder
	n           *plan.Plan
	count, done int
	isNull      bool
	previous    decode.Previous
}

// OpenList writes what comes before the elements of n. A negative count is one that is not known, or under null= stands for nil.
func OpenList(n *plan.Plan, count int, c *plan.Config) (*List, *fault.Fault) {
	// The encoder never goes back to the pool, since the caller may still hold its bytes.
	l := &List{e: newEncoder(), n: n, count: count}
	l.e.begin(nil, output.NeverDrop, c.MaxDepth)
	switch {
	case !l.e.Descend(n):
		return nil, l.e.TooDeep()
	case count >= 0:
		return l, l.e.count(n, count, mem.Ptr{})
	case n.HasNull:
		l.e.Number(n.Enc, n.Null)
		l.count = 0
		l.isNull = true
	case n.Counted():
		return nil, fault.New(fault.ErrInvalid, "the count is %d, and this length rule needs it first", count)
	}
	return l, nil
}

// Add encodes the next element.
func (l *List) Add(p mem.Ptr) *fault.Fault {
	switch {
	case l.done == l.count:
		return fault.New(fault.ErrInvalid, "there are more elements than the count of %d", l.count)
	case uint64(l.done) == l.n.Allowed.Hi:
		return l.n.Endless()
	}
	start := l.e.Offset()
	if f := l.element(p); f != nil {
		return f.In(fault.Segment{Index: l.done}, start)
	}
	l.done++
	return nil
}

func (l *List) element(p mem.Ptr) *fault.Fault {
	e, n := l.e, l.n
	at := len(e.Bytes)
	e.StartCountingPadding()
	if f := e.value(n.Elem, p); f != nil {
		return f
	}
	e.Widen(at)
	if f := e.CheckEnd(); f != nil {
		return f
	}
	if f := e.RecheckMarkers(0); f != nil {
		return f
	}
	element := plan.Element{At: p, Encoding: e.Bytes[at:]}
	switch {
	case len(element.Encoding) == 0:
		return n.CheckProgress(0)
	case n.Rule == schema.Terminated && bytes.HasPrefix(element.Encoding, n.End):
		return plan.FalseTerminator(n)
	case n.Order == schema.Unordered:
		return nil
	}
	if l.done > 0 {
		if f := n.CheckOrder(l.previous.Element, element); f != nil {
			return f
		}
	}
	l.previous.Remember(n, element)
	return nil
}

// Close writes what comes after the elements.
func (l *List) Close() *fault.Fault {
	if l.done < l.count {
		return fault.New(fault.ErrInvalid, "there are %d elements, and the count is %d", l.done, l.count)
	}
	if f := l.n.CheckCount(uint64(l.done)); f != nil && !l.isNull {
		return f
	}
	l.e.Write(l.n.End)
	return l.e.Finish()
}

// Take returns the bytes so far if there are at least so many, and forgets them. They are valid until the next call on l.
func (l *List) Take(least int) []byte { return l.e.Take(least) }
