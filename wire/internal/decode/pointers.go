package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// pointer allocates a value of n, stores its address at p, and decodes it.
func (d *decoder) pointer(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	to, f := d.allocate(n, 1, n.MinSize)
	if f != nil {
		return f
	}
	p.SetPtr(to)
	return d.nested(n, to, scope)
}
