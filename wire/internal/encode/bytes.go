package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

func (e *encoder) byteArray(n *plan.Plan, p mem.Ptr) *fault.Fault {
	e.Write(n.Content(p))
	return n.CheckContent(n.Content(p))
}

func (e *encoder) byteString(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	b := n.Content(p)
	if f := e.count(n, len(b), scope); f != nil {
		return f
	}
	e.Write(b)
	e.Write(n.End)
	e.noteEnd(n)
	if f := n.CheckFindsEnd(b); f != nil {
		return f
	}
	return n.CheckText(b)
}
