package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// lengthField compiles a _ field with lenof= or sizeof=. Its length goes into the field's state, for the later field to read.
func (c *compiler) lengthField(n *plan.Plan) decodeFunc {
	role := roleSize
	if n.Kind == schema.Count {
		role = roleCount
	}
	integer := n.Elem
	if integer.Kind != schema.Int {
		return c.lengthFieldWithMethods(n, role)
	}
	return func(d *decoder, _, _ mem.Ptr) *fault.Fault {
		start := d.offset()
		stored, f := d.scalar(integer)
		if f != nil {
			return f
		}
		// The bounds of the list come before those of the integer, so a count that is too large is ErrLimit for any Go type.
		if f := d.setLength(n, stored, integer.Enc.Signed); f != nil {
			return f
		}
		if f := integer.CheckInt(stored, integer.Enc.Signed); f != nil {
			return f
		}
		d.noteInt(role, integer, start, stored)
		return nil
	}
}

// lengthFieldWithMethods compiles one whose integer has hooks or a check. A _ field has no memory to call those on.
func (c *compiler) lengthFieldWithMethods(n *plan.Plan, role string) decodeFunc {
	elem := c.withRole(role, c.compile(n.Elem))
	integer := n.Elem.Core()
	return func(d *decoder, _, _ mem.Ptr) *fault.Fault {
		p := d.temps.Push(n.Size)
		f := elem(d, p, mem.Ptr{})
		stored := integer.Load(p)
		d.temps.Pop(n.Size)
		if f != nil {
			return f
		}
		return d.setLength(n, stored, integer.Signed)
	}
}

func (d *decoder) setLength(n *plan.Plan, stored uint64, signed bool) *fault.Fault {
	length, f := n.LengthFor(stored, signed)
	if f != nil {
		return f
	}
	d.states.Of(&n.Node).Length = length
	return n.CheckLength(length)
}

// sum passes over a _ field with sumof=. Its bytes stay in the window until verifySum, since its range may come later.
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
