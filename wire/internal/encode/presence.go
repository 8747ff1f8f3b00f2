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

// optional writes a presence flag, and then the value if there is one.
func (c *compiler) optional(n *plan.Plan) encodeFunc {
	if n.Rule == schema.Rest {
		return c.optionalRest(n)
	}
	if n.HasNull {
		return c.nullableString(n)
	}
	short := n.OneByteValues()
	elem := c.compile(n.Elem)
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		to := p.Deref()
		var flag uint64
		if !to.IsNil() {
			flag = 1
		}
		if !e.OneByte(short, flag) {
			e.Number(n.Enc, flag)
		}
		if flag == 0 {
			return nil
		}
		return e.nested(n.Elem, elem, to, scope)
	}
}

// nullableString compiles a *string with null=.
func (c *compiler) nullableString(n *plan.Plan) encodeFunc {
	elem := c.compile(n.Elem)
	text := n.Unchecked()
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		if n.IsNull(p) {
			e.Number(text.Enc, text.Null)
			return nil
		}
		return e.nested(n.Elem, elem, p.Deref(), scope)
	}
}

// optionalRest writes the value, or else ends the frame.
func (c *compiler) optionalRest(n *plan.Plan) encodeFunc {
	elem := c.compile(n.Elem)
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		to := p.Deref()
		if to.IsNil() {
			e.MustEnd(0)
			return nil
		}
		if e.MustEndAt != output.NoEnd {
			return fault.New(fault.ErrInvalid, "it is set, and an earlier field has ended the frame")
		}
		start := e.Offset()
		if f := e.nested(n.Elem, elem, to, scope); f != nil {
			return f
		}
		return n.CheckProgress(e.Offset() - start)
	}
}

// conditional compiles if=.
func (c *compiler) conditional(n *plan.Plan) encodeFunc {
	elem := c.compile(n.Elem)
	// For a slice or a string, the check below is quicker than a look at its kind.
	isSequence := n.LengthFields == nil && !n.Elem.Blank && n.Elem.IsList() && n.Elem.Kind != schema.Map
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		if n.Holds(scope, &e.outer) {
			return elem(e, p, scope)
		}
		if isSequence && p.Deref().IsNil() {
			return nil
		}
		e.MeasureAbsent(n)
		return n.CheckAbsent(p, scope)
	}
}

func (c *compiler) marker(n *plan.Plan) encodeFunc {
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		if *mem.As[bool](p) {
			e.Write(n.Const)
		} else if !n.IsUnambiguous {
			// The bytes that come next are checked at the end of the struct.
			e.Mark(&n.Node, 0)
		}
		return nil
	}
}

func init() { decode.Reread = Reread }

// Reread returns the value that decoding would make of the bytes of the hooked value at p, or nil if it cannot tell.
// Only its hooks know whether that is Go's zero, and a condition on it asks just that.
func Reread(hooked *schema.Node, p mem.Ptr) mem.Ptr {
	n, err := plan.For(hooked.Type, &plan.Words{Surroundings: hooked.Around})
	if err != nil {
		return mem.Ptr{}
	}
	// This Outer has no Reread, or hooks inside hooks would double the work at each level.
	data, f := Part(n, p, mem.Ptr{}, new(schema.Outer))
	if f != nil {
		return mem.Ptr{}
	}
	decoded := mem.OfValue(reflect.New(n.Type))
	if _, f := decode.Slice(n, decoded, data, &plan.Default, decode.Whole, nil); f != nil {
		return mem.Ptr{}
	}
	return decoded
}

func (c *compiler) pointer(n *plan.Plan) encodeFunc {
	elem := c.compile(n.Elem)
	// Most pointers are to structs, whose fields are then called with nothing in between.
	fields := c.structs[n.Elem]
	return func(e *encoder, p, scope mem.Ptr) (f *fault.Fault) {
		to := p.Deref()
		if to.IsNil() {
			return fault.Nil("pointer")
		}
		if !e.Descend(n.Elem) {
			return e.TooDeep()
		}
		if fields != nil {
			f = fields.encodeAll(e, to, fault.NotAnElement, 1)
		} else {
			f = elem(e, to, scope)
		}
		e.Ascend(n.Elem)
		return f
	}
}
