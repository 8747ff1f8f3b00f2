package encode

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (e *encoder) optional(n *plan.Plan, to, scope mem.Ptr) *fault.Fault {
	switch {
	case n.Rule == schema.Rest:
		return e.optionalRest(n, to, scope)
	case to.IsNil():
		e.number(n.Enc, 0)
		return nil
	}
	e.number(n.Enc, 1)
	return e.nested(n.Elem, to, scope)
}

func (e *encoder) optionalRest(n *plan.Plan, to, scope mem.Ptr) *fault.Fault {
	if to.IsNil() {
		e.mustEnd(0)
		return nil
	} else if e.mustEndAt != noEnd {
		return fault.New(fault.ErrInvalid, "it is set, and an earlier field has ended the frame")
	}
	start := e.offset()
	if f := e.nested(n.Elem, to, scope); f != nil {
		return f
	}
	return n.CheckProgress(e.offset() - start)
}

func (e *encoder) conditional(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if n.Condition.Holds(scope, &e.outer) {
		return e.value(n.Elem, p, scope)
	}
	for _, carrier := range n.Carriers {
		if carrier.Kind == schema.Size {
			e.measured(carrier, e.length())
		}
	}
	switch core := n.Core(); {
	case core.Kind == schema.Count && core.Ref.Read(scope, nil) > 0:
		return fault.New(fault.ErrInvalid, "it is not empty, and its count is absent, since if=%s does not hold", n.Condition.Text)
	case !core.Blank && !n.IsZero(p):
		return fault.New(fault.ErrInvalid, "it is not zero, and if=%s does not hold", n.Condition.Text)
	}
	return nil
}

func (e *encoder) marker(n *plan.Plan, isSet bool) {
	if isSet {
		e.write(n.Const)
	} else if !n.IsUnambiguous {
		e.register(&n.Node).mark(e.here(), e.length())
	}
}

// checkMarker looks at what follows a marker that is not set.
func (e *encoder) checkMarker(n *plan.Plan, r *register) *fault.Fault {
	if r.isPresent && e.startsWith(r.place, n.Const) {
		return fault.New(fault.ErrInvalid, "it is false, and what follows would be read as its marker %x", n.Const)
	}
	return nil
}

// Reread returns the value that decoding would make of the bytes of the hooked value at p, or nil if it cannot tell.
// Only its hooks know whether that is Go's zero, and a condition on it asks just that.
func Reread(hooked *schema.Node, p mem.Ptr) mem.Ptr {
	n, err := plan.For(hooked.Type, &plan.Words{Format: hooked.Format})
	if err != nil {
		return mem.Ptr{}
	}
	e := newAside(plan.NewDepth(plan.DefaultMaxDepth), new(schema.Outer))
	e.outer.Reread = nil // or hooks inside hooks would double the work at each level
	data, f := e.alone(n, p, mem.Ptr{})
	if f != nil {
		return mem.Ptr{}
	}
	decoded := mem.OfValue(reflect.New(n.Type))
	if _, f := decode.Slice(n, decoded, data, &plan.Default, decode.Whole, nil); f != nil {
		return mem.Ptr{}
	}
	return decoded
}
