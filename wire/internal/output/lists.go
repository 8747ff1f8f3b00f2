package output

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// NoteElement records that an element of a terminated list starts at this index of Bytes, and is complete.
func (b *Buffer) NoteElement(at int) {
	b.Widen(at)
	b.starts = append(b.starts, at)
}

// Terminate ends a list of so many elements. Only now can they be checked, since later elements or the terminator itself may
// complete a false terminator where a short element starts.
func (b *Buffer) Terminate(n *plan.Plan, count int) *fault.Fault {
	b.Write(n.End)
	first := len(b.starts) - count
	for i, at := range b.starts[first:] {
		if bytes.HasPrefix(b.Bytes[at:], n.End) {
			return plan.FalseTerminator(n).In(fault.Segment{Index: i}, int(b.extra)+at)
		}
	}
	b.starts = b.starts[:first]
	return nil
}
