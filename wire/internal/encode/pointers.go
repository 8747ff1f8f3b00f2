package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

func (e *encoder) pointer(n *plan.Plan, to, scope mem.Ptr) *fault.Fault {
	if to.IsNil() {
		return fault.Nil("pointer")
	}
	return e.nested(n.Elem, to, scope)
}
