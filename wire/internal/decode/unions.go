package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

func (d *decoder) union(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if n.IsPeek {
		return d.peeked(n, p)
	}
	start := d.offset()
	discriminant, f := d.number(n.Enc)
	if f != nil {
		return f
	}
	i := n.Arm(discriminant)
	if i < 0 {
		return plan.UnknownCase(discriminant, n.Enc.Signed)
	}
	if d.trace != nil {
		d.note(roleCase, n.Enc.Name, start, fault.Int(discriminant, n.Enc.Signed)+" ("+n.Arms[i].Name+")")
	}
	return d.arm(n, i, p)
}

func (d *decoder) peeked(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if f := d.need(1); f != nil {
		return f
	}
	start := d.offset()
	first := uint64(d.window[d.pos])
	i := n.Arm(first)
	if i < 0 {
		return plan.UnknownCase(first, false)
	}
	if f := d.arm(n, i, p); f != nil {
		return f
	}
	if f := n.CheckProgress(d.offset() - start); f != nil {
		return f.In(n.Arms[i].Segment, start)
	}
	return nil
}

func (d *decoder) switched(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	i, f := n.SelectedArm(scope, &d.Outer)
	if f != nil {
		return f
	}
	return d.arm(n.Elem, i, p)
}

func (d *decoder) arm(union *plan.Plan, i int, p mem.Ptr) *fault.Fault {
	arm := &union.Arms[i]
	m := d.enter(arm.Segment)
	slot, isValue := union.Select(p, i)
	if isValue {
		return d.leave(m, arm.Segment, d.nested(arm.Plan, slot, mem.Ptr{}))
	}
	return d.leave(m, arm.Segment, d.pointer(arm.Plan, slot, mem.Ptr{}))
}
