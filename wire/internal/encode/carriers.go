package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// carriedCount writes a Count.
func (e *encoder) carriedCount(n *plan.Plan, scope mem.Ptr) *fault.Fault {
	stored, f := n.CountIn(scope)
	if f != nil {
		return f
	}
	return e.unstored(n.Elem, stored)
}

// unstored writes an integer that has no memory of its own.
func (e *encoder) unstored(n *plan.Plan, v uint64) *fault.Fault {
	p := e.Temps.Push(n.Size)
	p.SetUint(n.Size, v)
	f := e.value(n, p, mem.Ptr{})
	e.Temps.Pop(n.Size)
	return f
}

// reserveField leaves room for a Size or a Sum.
func (e *encoder) reserveField(n *plan.Plan) {
	width := n.PlaceWidth()
	if n.BitField() != nil {
		width = len(e.Group(n.Integer()))
	} else {
		e.Hold(width)
	}
	e.Mark(&n.Node, len(e.Bytes)-width)
}
