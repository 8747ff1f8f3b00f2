package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

func (c *compiler) pointer(n *plan.Plan) encodeFunc {
	elem := c.compile(n.Elem)
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		to := p.Deref()
		if to.IsNil() {
			return fault.Nil("pointer")
		}
		return e.nested(n.Elem, elem, to, scope)
	}
}
