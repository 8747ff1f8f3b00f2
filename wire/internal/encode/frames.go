package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (e *encoder) frame(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	var prefix output.Place
	if n.MayLoseItsPrefix() {
		prefix = e.PlaceAt(len(e.Bytes))
	} else if n.Rule == schema.Prefixed {
		prefix = e.Hold(max(n.Enc.Width, 1))
	}
	frame := e.BeginFrame(prefix)
	if f := e.value(n.Elem, p, scope); f != nil {
		return f
	}
	return e.EndFrame(n, frame, scope, &e.Outer)
}

func (e *encoder) align(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	start := e.Length()
	if f := e.value(n.Elem, p, scope); f != nil {
		return f
	}
	return e.Pad(n.PaddingAfter(e.Length() - start))
}
