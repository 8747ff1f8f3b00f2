package decode

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (d *decoder) frame(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	size, f := d.frameSize(n, scope)
	if f != nil {
		return f
	}
	if f := n.CheckFrameSize(size); f != nil {
		return f
	}
	if f := d.need(size); f != nil {
		return f
	}
	// The frame is all here, so the window does not move until it is closed.
	outerEnd := len(d.window)
	wasFramed := d.framed
	d.window = d.window[:d.pos+int(size)]
	d.framed = true
	d.Learn(d.offset() + int(size))
	switch f = d.part(n.Elem, p, scope); {
	case f != nil || d.available() == 0:
	case n.Pad:
		f = d.padding(d.available())
	default:
		f = fault.New(fault.ErrTrailing, "%s left in the frame, from byte %d", fault.Bytes(d.available()), d.offset())
	}
	d.window, d.framed = d.window[:outerEnd], wasFramed
	return f
}

func (d *decoder) frameSize(n *plan.Plan, scope mem.Ptr) (uint64, *fault.Fault) {
	switch n.Rule {
	case schema.Exact, schema.Referenced:
		return n.Stated(scope, &d.Outer)
	case schema.Carried, schema.Rest:
		trailer, f := d.Registers.TrailerSize(n, scope, &d.Outer)
		if f != nil {
			return 0, f
		}
		if n.Rule == schema.Rest {
			return d.beforeTrailer(n, trailer)
		}
		return d.Registers.SizeLeft(n.Node.Partner, d.offset(), trailer)
	}
	start := d.offset()
	size, f := d.length(n.Enc)
	if f == nil {
		d.noteInt(roleSize, n, start, size)
	}
	return size, f
}

// beforeTrailer is all that is left but the trailer. A stream is not read further than the content's max= allows.
func (d *decoder) beforeTrailer(n *plan.Plan, trailer uint64) (uint64, *fault.Fault) {
	enough := min(n.MaxContent, math.MaxUint64-trailer) + trailer
	f := d.reach(enough)
	return d.available() - min(trailer, d.available()), f
}

func (d *decoder) align(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	start := d.offset()
	if f := d.part(n.Elem, p, scope); f != nil {
		return f
	}
	return d.padding(n.PaddingAfter(uint64(d.offset() - start)))
}

func (d *decoder) padding(size uint64) *fault.Fault {
	b, f := d.take(size)
	for i, c := range b {
		if c != 0 {
			return fault.New(fault.ErrInvalid, "byte %d is padding, and is %#02x", d.offset()-len(b)+i, c)
		}
	}
	if f == nil && d.trace != nil {
		d.noteHex(rolePadding, b)
	}
	return f
}
