package encode

import (
	"cmp"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// union encodes a union with its own discriminant, or one inside a Switch.
func (e *encoder) union(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	set, only := cmp.Or(n.Elem, n).SetArms(p)
	if set != 1 {
		return fault.New(fault.ErrInvalid, "the union must have exactly one arm set")
	}
	arm := &n.Arms[only]
	if n.Kind == schema.Union {
		e.Number(n.Enc, arm.Case)
	} else if selected, f := n.SelectedArm(scope, &e.Outer); f != nil {
		return f
	} else if selected != arm {
		return fault.New(fault.ErrInvalid, "%s selects %s, and %s is set", n.Ref.Path, selected.Name, arm.Name)
	}
	start := e.Offset()
	if f := e.nested(arm.Plan, p.Add(arm.Offset).Deref(), mem.Ptr{}); f != nil {
		return f.In(arm.Segment, start)
	}
	return nil
}
