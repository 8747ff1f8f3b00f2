package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

func (c *compiler) pointer(n *plan.Plan) decodeFunc {
	elem := c.compile(n.Elem)
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault { return d.pointee(n.Elem, elem, p, scope) }
}

// pointee allocates a value of n, stores its address at p, and decodes it one level deeper.
func (d *decoder) pointee(n *plan.Plan, decode decodeFunc, p, scope mem.Ptr) (f *fault.Fault) {
	to := d.Cut(n, 1)
	if to.IsNil() {
		if to, f = d.allocate(n, 1, n.MinSize); f != nil {
			return f
		}
	}
	p.SetPtr(to)
	if !d.Descend(n) {
		return d.TooDeep()
	}
	f = decode(d, to, scope)
	d.Ascend(n)
	return f
}
