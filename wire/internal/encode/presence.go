package encode

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (e *encoder) optional(n *plan.Plan, to, scope mem.Ptr) *fault.Fault {
	switch {
	case n.Rule == schema.Rest:
		return e.optionalRest(n, to, scope)
	case to.IsNil():
		e.Number(n.Enc, 0)
		return nil
	}
	e.Number(n.Enc, 1)
	return e.nested(n.Elem, to, scope)
}

func (e *encoder) optionalRest(n *plan.Plan, to, scope mem.Ptr) *fault.Fault {
	if to.IsNil() {
		e.MustEnd(0)
		return nil
	} else if e.MustEndAt != output.NoEnd {
		return fault.New(fault.ErrInvalid, "it is set, and an earlier field has ended the frame")
	}
	start := e.Offset()
	if f := e.nested(n.Elem, to, scope); f != nil {
		return f
	}
	return n.CheckProgress(e.Offset() - start)
}

func (e *encoder) conditional(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if n.Condition.Holds(scope, &e.Outer) {
		return e.value(n.Elem, p, scope)
	}
	e.MeasureAbsent(n)
	return n.CheckAbsent(p, scope)
}

func (e *encoder) marker(n *plan.Plan, isSet bool) {
	if isSet {
		e.Write(n.Const)
	} else if !n.IsUnambiguous {
		e.Mark(&n.Node, len(e.Bytes))
	}
}

// Reread returns the value that decoding would make of the bytes of the hooked value at p, or nil if it cannot tell.
// Only its hooks know whether that is Go's zero, and a condition on it asks just that.
func Reread(hooked *schema.Node, p mem.Ptr) mem.Ptr {
	n, err := plan.For(hooked.Type, &plan.Words{Surroundings: hooked.Around})
	if err != nil {
		return mem.Ptr{}
	}
	data, f := Part(n, p, mem.Ptr{}, new(schema.Outer)) // with no Reread, or hooks inside hooks would double the work at each level
	if f != nil {
		return mem.Ptr{}
	}
	decoded := mem.OfValue(reflect.New(n.Type))
	if _, f := decode.Slice(n, decoded, data, &plan.Default, decode.Whole, nil); f != nil {
		return mem.Ptr{}
	}
	return decoded
}
