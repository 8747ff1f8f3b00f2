package encode

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

const noEnd = math.MaxUint64

// mustEnd records that the frame must end after this many more bytes, since a value has run to the end of it.
func (e *encoder) mustEnd(trailer int) { e.mustEndAt = min(e.mustEndAt, e.length()+uint64(trailer)) }

// checkEnd refuses bytes after that. Only a hook can hide such a value from the schema.
func (e *encoder) checkEnd() *fault.Fault {
	if e.length() > e.mustEndAt {
		return fault.New(fault.ErrInvalid, "it puts bytes after byte %d, where a value that runs to the end of its frame (rest) has ended", e.mustEndAt)
	}
	return nil
}

func (e *encoder) frame(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	var prefix place
	if n.Rule == schema.Prefixed && n.Enc.IsVarint() {
		prefix = e.holdSlot()
	} else if n.Rule == schema.Prefixed {
		prefix = e.hold(n.Enc.Width)
	}
	start, outerEnd := e.length(), e.mustEndAt
	e.mustEndAt = noEnd
	f := e.part(n.Elem, p, scope)
	if f == nil && (n.Rule == schema.Exact || n.Rule == schema.Referenced) {
		f = e.fillStated(n, e.length()-start, scope)
	}
	if f == nil {
		f = e.checkEnd()
	}
	switch e.mustEndAt = outerEnd; {
	case f != nil:
	case n.Rule == schema.Prefixed && e.length()-start > n.Enc.Max():
		return overflow(n.Enc, "size", e.length()-start)
	case n.Rule == schema.Prefixed:
		e.fill(prefix, n.Enc, e.length()-start)
	case n.Rule == schema.Carried:
		e.measured(n.Node.Partner, start)
	case n.Rule == schema.Rest:
		e.mustEnd(n.Trailer)
	}
	return f
}

// fillStated holds the content of a frame to the size that its tag or an earlier field states, with zeros if it has pad.
func (e *encoder) fillStated(n *plan.Plan, size uint64, scope mem.Ptr) *fault.Fault {
	if !n.Pad {
		return n.CheckAgrees("size", size, scope, &e.outer)
	}
	stated, f := n.Stated(scope, &e.outer)
	switch {
	case f != nil:
		return f
	case size > stated:
		return fault.New(fault.ErrOverflow, "%s do not fit a frame of %d", fault.Bytes(size), stated)
	}
	return e.pad(stated - size)
}

// A few bytes of a value can ask for any amount of padding, so the total is limited.
const maxPadding = math.MaxInt32

func (e *encoder) pad(size uint64) *fault.Fault {
	if size > maxPadding-e.padded {
		return fault.New(fault.ErrOverflow, "%s more would give the value over 2 GiB of padding", fault.Bytes(size))
	}
	e.padded += size
	e.zeros(int(size))
	return nil
}

func (e *encoder) align(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	start := e.length()
	if f := e.part(n.Elem, p, scope); f != nil {
		return f
	}
	return e.pad(n.PaddingAfter(e.length() - start))
}
