package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// sum passes over a _ field with sumof=. Its bytes stay in the window until verifySum, since its range may come later.
//
//go:noinline
func (c *compiler) sum(n *plan.Plan) decodeFunc {
	return func(d *decoder, _, _ mem.Ptr) *fault.Fault {
		state := d.states.Of(&n.Node)
		state.At = d.offset()
		state.IsPresent = true
		if n.Elem.Kind != schema.Int {
			b, f := d.take(n.MinSize)
			if f == nil && d.trace != nil {
				d.noteHex(roleSum, b)
			}
			return f
		}
		v, f := d.scalar(n.Elem)
		if f != nil {
			return f
		}
		if f := n.Elem.CheckInt(v, n.Elem.Enc.Signed); f != nil {
			return f
		}
		d.noteInt(roleSum, n.Elem, state.At, v)
		return nil
	}
}

//go:noinline
func (c *compiler) verifySum(n *plan.Plan) decodeFunc {
	return func(d *decoder, _, _ mem.Ptr) *fault.Fault {
		state := d.states.Of(&n.Node)
		if !state.IsPresent {
			return nil
		}
		d.Learn(d.offset())
		scratch, ok := d.Scratch(n.SumScratch(state))
		if !ok {
			return d.OverBudget().At(state.At)
		}
		if f := n.VerifySum(state, d.window, d.base, scratch, &d.temps); f != nil {
			return f.At(state.At + n.Elem.Bit/8)
		}
		return nil
	}
}
