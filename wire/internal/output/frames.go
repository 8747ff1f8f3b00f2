package output

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Frame is what was so when the content of one began.
type Frame struct {
	prefix          Place
	start, outerEnd uint64
	markers         int
}

// BeginFrame starts the content of a frame, after the place for its size if it has one.
func (b *Buffer) BeginFrame(prefix Place) Frame {
	frame := Frame{prefix, b.Length(), b.MustEndAt, len(b.markers)}
	b.MustEndAt = NoEnd
	return frame
}

// EndFrame finishes it.
func (b *Buffer) EndFrame(n *plan.Plan, frame Frame, scope mem.Ptr, outer *schema.Outer) (f *fault.Fault) {
	if n.Rule == schema.Exact || n.Rule == schema.Referenced {
		f = b.fillStated(n, b.Length()-frame.start, scope, outer)
	}
	if f == nil {
		f = b.CheckEnd()
	}
	if f == nil {
		f = b.CloseMarkers(frame.markers)
	}
	b.MustEndAt = frame.outerEnd
	switch {
	case f != nil:
	case n.MayLoseItsPrefix():
		b.InsertRLPPrefix(frame.prefix, frame.start)
	case n.Rule == schema.Prefixed:
		return b.FillFrame(frame.prefix, n.Enc, frame.start)
	case n.Rule == schema.Carried:
		b.measured(n.Node.Partner, frame.start)
	case n.Rule == schema.Rest && n.Settled == nil: // otherwise its struct says so, with the event RunsOut
		b.MustEnd(n.Trailer)
	}
	return f
}

// fillStated holds the content of a frame to the size that its tag or an earlier field states, with zeros if it has pad.
func (b *Buffer) fillStated(n *plan.Plan, size uint64, scope mem.Ptr, outer *schema.Outer) *fault.Fault {
	if !n.Pad {
		return n.CheckAgrees("size", size, scope, outer)
	}
	stated, f := n.Stated(scope, outer)
	if f != nil {
		return f
	}
	if size > stated {
		return fault.New(fault.ErrOverflow, "%s do not fit a frame of %d", fault.Bytes(size), stated)
	}
	return b.Pad(stated - size)
}
