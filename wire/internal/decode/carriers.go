package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// carrier reads a Count or a Size.
func (d *decoder) carrier(n *plan.Plan) *fault.Fault {
	start := d.offset()
	role := roleSize
	integer := n.Elem
	if n.Kind == schema.Count {
		role = roleCount
	}
	var stored, length uint64
	var f *fault.Fault
	isPlain := integer.Kind == schema.Int
	signed := integer.Core().Signed
	if isPlain {
		signed = integer.Enc.Signed
		stored, f = d.raw(integer)
	} else {
		stored, f = d.unstored(integer, role)
	}
	if f == nil {
		length, f = n.Carried(stored, signed)
	}
	if f == nil {
		f = n.CheckCarried(length)
	}
	if f == nil && isPlain {
		if f = integer.CheckInt(stored, signed); f == nil {
			d.noteInt(role, integer, start, stored)
		}
	}
	d.Registers.Of(&n.Node).Length = length
	return f
}

// unstored reads an integer that has methods, and no memory of its own to call them on.
func (d *decoder) unstored(n *plan.Plan, role string) (uint64, *fault.Fault) {
	if d.trace != nil {
		defer d.trace.recast(role)()
	}
	p := d.Temps.Push(n.Size)
	f := d.value(n, p, mem.Ptr{})
	v := n.Core().Load(p)
	d.Temps.Pop(n.Size)
	return v, f
}

// sum passes over a Sum, whose bytes stay pinned until they are judged.
func (d *decoder) sum(n *plan.Plan) *fault.Fault {
	r := d.Registers.Of(&n.Node)
	r.At, r.IsPresent = d.offset(), true
	if n.Elem.Kind == schema.Int {
		v, f := d.raw(n.Elem)
		if f == nil {
			f = n.Elem.CheckInt(v, n.Elem.Enc.Signed)
		}
		if f == nil {
			d.noteInt(roleSum, n.Elem, r.At, v)
		}
		return f
	}
	b, f := d.take(n.MinSize)
	if f == nil && d.trace != nil {
		d.noteHex(roleSum, b)
	}
	return f
}

func (d *decoder) judge(n *plan.Plan) *fault.Fault {
	r := d.Registers.Of(&n.Node)
	if !r.IsPresent {
		return nil
	}
	d.Learn(d.offset())
	room, ok := d.Aside(n.SumRoom(r))
	if !ok {
		return d.OverBudget().At(r.At)
	}
	if f := n.JudgeSum(r, d.window, d.base, room, &d.Temps); f != nil {
		return f.At(r.At + n.Elem.Bit/8)
	}
	return nil
}
