package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (e *encoder) pointer(n *plan.Plan, to, scope mem.Ptr) *fault.Fault {
	switch {
	case n.Kind == schema.Optional:
		if e.flag(!to.IsNil()); to.IsNil() {
			return nil
		}
	case to.IsNil():
		return fault.Nil("pointer")
	}
	return e.nested(n.Elem, to, scope)
}
