package output

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Order is where the element before this one lies in Bytes.
type Order struct{ from, to int }

// CheckOrder compares element or key number i of a list, which has just been written from an index of Bytes on, with the one before.
func (b *Buffer) CheckOrder(n *plan.Plan, es *plan.Entries, i, at int, previous *Order) (f *fault.Fault) {
	switch {
	case n.Order == schema.ByValue && i > 0:
		f = n.CheckValueOrder(n.Head().Index(es.Heads, es.Index(i-1)), n.Head().Index(es.Heads, es.Index(i)))
	case n.Order == schema.ByEncoding:
		b.Widen(at)
		if i > 0 {
			f = plan.CheckOrder(bytes.Compare(b.Bytes[previous.from:previous.to], b.Bytes[at:]))
		}
		previous.from = at
		previous.to = len(b.Bytes)
	}
	return f
}

// NoteElement records that an element of a terminated list starts at this index of Bytes, and is complete.
func (b *Buffer) NoteElement(at int) {
	b.Widen(at)
	b.starts = append(b.starts, at)
}

// Terminate ends a list of so many elements. With later elements, the terminator may complete a false one where one starts.
func (b *Buffer) Terminate(n *plan.Plan, count int) *fault.Fault {
	b.Write(n.End)
	first := len(b.starts) - count
	for i, at := range b.starts[first:] {
		if bytes.HasPrefix(b.Bytes[at:], n.End) {
			return plan.FalseTerminator(n).In(fault.Segment{Index: i}, int(b.LengthAt(at)))
		}
	}
	b.starts = b.starts[:first]
	return nil
}
