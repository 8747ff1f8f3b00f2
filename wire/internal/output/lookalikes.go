package output

import (
	"bytes"
	"cmp"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Bytes must not look like a marker or a terminator that is not there, since decoding would take them for one.

// An openMarker is one that is false, where all that has been written after it is the start of its bytes. The Buffer keeps its bytes
// until more have been, or its frame ends.
type openMarker struct {
	*plan.Plan
	at int // in Bytes
}

// checkMarker looks at the final bytes after a marker that is false, and keeps it open if they do not yet differ from its own.
func (b *Buffer) checkMarker(m openMarker) *fault.Fault {
	switch following := b.Bytes[m.at:]; {
	case bytes.HasPrefix(following, m.Const):
		return fault.New(fault.ErrInvalid, "marker=%x is false, and what follows it would be read as that marker", m.Const)
	case bytes.HasPrefix(m.Const, following):
		b.markers = append(b.markers, m)
		b.Keep++
	}
	return nil
}

// RecheckMarkers looks again at the open markers but the first few. Every placeholder after them has been filled.
func (b *Buffer) RecheckMarkers(first int) *fault.Fault {
	if len(b.markers) == first {
		return nil
	}
	b.Widen(slices.MinFunc(b.markers[first:], byPosition).at)
	open := b.markers[first:]
	b.forgetMarkers(first)
	for _, m := range open {
		if f := b.checkMarker(m); f != nil {
			return f
		}
	}
	return nil
}

// CloseMarkers is like RecheckMarkers where their frame or the encoding ends, which leaves them false.
func (b *Buffer) CloseMarkers(first int) *fault.Fault {
	f := b.RecheckMarkers(first)
	b.forgetMarkers(first)
	return f
}

func (b *Buffer) forgetMarkers(first int) {
	b.Keep -= len(b.markers) - first
	b.markers = b.markers[:first]
}

func byPosition(x, y openMarker) int { return cmp.Compare(x.at, y.at) }

// markersAfter returns the open markers that lie after an index of Bytes, in order. They are the latest.
func (b *Buffer) markersAfter(from int) []openMarker {
	first := len(b.markers)
	for first > 0 && b.markers[first-1].at >= from {
		first--
	}
	slices.SortFunc(b.markers[first:], byPosition)
	return b.markers[first:]
}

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
