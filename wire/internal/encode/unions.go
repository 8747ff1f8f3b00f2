package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// union encodes a union with its own discriminant, or one inside a Switch.
func (e *encoder) union(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	set, only := n.Union().SetArms(p)
	if set != 1 {
		return noArm(n.Union(), p)
	}
	arm := &n.Arms[only]
	if n.IsPeek {
		return e.peeked(n, only, p)
	}
	if n.Kind == schema.Union {
		e.Number(n.Enc, arm.Case)
	} else if selected, f := n.SelectedArm(scope, &e.Outer); f != nil {
		return f
	} else if selected != only {
		return fault.New(fault.ErrInvalid, "%s selects %s, and %s is set", n.Ref.Path, n.Arms[selected].Name, arm.Name)
	}
	start := e.Offset()
	if f := e.nested(arm.Plan, n.Union().ArmAt(p, only), mem.Ptr{}); f != nil {
		return f.In(arm.Segment, start)
	}
	return nil
}

func (e *encoder) peeked(n *plan.Plan, arm int, p mem.Ptr) *fault.Fault {
	start, at := e.Offset(), len(e.Bytes)
	e.Pins++
	f := e.nested(n.Arms[arm].Plan, n.ArmAt(p, arm), mem.Ptr{})
	e.Pins--
	if f == nil {
		f = n.CheckPeeked(arm, e.Bytes[at:])
	}
	if f != nil {
		return f.In(n.Arms[arm].Segment, start)
	}
	return nil
}

func noArm(union *plan.Plan, p mem.Ptr) *fault.Fault {
	switch {
	case union.Box == nil:
		return fault.New(fault.ErrInvalid, "the union must have exactly one arm set")
	case union.Value(p).IsNil():
		return fault.Nil("interface")
	case union.Box.Arm(p.Dynamic()) >= 0:
		return fault.Nil(union.Value(p).Elem().Type().String())
	}
	return fault.New(fault.ErrInvalid, "it holds a %s, which is no arm of %s", union.Value(p).Elem().Type(), union.Declaration())
}
