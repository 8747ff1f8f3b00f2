package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (e *encoder) frame(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if n.Rule == schema.Prefixed {
		frame := e.beginFrame(n.Enc)
		if f := e.content(n.Elem, p, scope); f != nil {
			return f
		}
		return e.endFrame(n.Enc, frame)
	}
	start := e.length()
	if f := e.content(n.Elem, p, scope); f != nil {
		return f
	}
	return n.CheckAgrees("size", e.length()-start, scope)
}

// content encodes what fills a frame.
func (e *encoder) content(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	outer := e.mustEndAt
	e.mustEndAt = noEnd
	f := e.value(n, p, scope)
	if f == nil {
		f = e.checkEnd()
	}
	e.mustEndAt = outer
	return f
}

// checkEnd refuses bytes after a value that runs to the end of its frame. Only a hook can hide one from the schema.
func (e *encoder) checkEnd() *fault.Fault {
	if e.length() > e.mustEndAt {
		return fault.New(fault.ErrInvalid, "it puts bytes after byte %d, where a value that runs to the end of its frame (rest) has ended", e.mustEndAt)
	}
	return nil
}

// noteEnd lets no byte follow, in this frame, a list that runs to the end of it.
func (e *encoder) noteEnd(n *plan.Plan) {
	if n.Rule == schema.Rest {
		e.mustEndAt = min(e.mustEndAt, e.length())
	}
}
