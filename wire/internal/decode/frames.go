package decode

import (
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
	if f := d.need(size); f != nil {
		return f
	}
	// The frame is all here, so the window does not move until it is closed.
	outerEnd, wasFramed := len(d.window), d.framed
	d.window, d.framed = d.window[:d.pos+int(size)], true
	d.knownInput = max(d.knownInput, uint64(d.offset())+size)
	f = d.value(n.Elem, p, scope)
	if f == nil && d.available() > 0 {
		f = fault.New(fault.ErrTrailing, "%s left in the frame, from byte %d", fault.Bytes(d.available()), d.offset())
	}
	d.window, d.framed = d.window[:outerEnd], wasFramed
	return f
}

func (d *decoder) frameSize(n *plan.Plan, scope mem.Ptr) (uint64, *fault.Fault) {
	if n.Rule == schema.Referenced {
		return n.Referenced(scope)
	}
	start := d.offset()
	size, f := d.number(n.Enc)
	if f == nil {
		d.noteInt(roleSize, n.Enc, start, size)
	}
	return size, f
}
