package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// countField compiles a _ field with lenof=.
func (c *compiler) countField(n *plan.Plan) encodeFunc {
	integer := c.compile(n.Elem)
	return func(e *encoder, _, scope mem.Ptr) *fault.Fault {
		stored, f := n.CountIn(scope)
		if f != nil {
			return f
		}
		if n.Elem.Kind == schema.Int {
			e.scalar(n.Elem, stored)
			return nil
		}
		return e.unstored(n.Elem, integer, stored)
	}
}

// unstored writes an integer with hooks or a check, which has no memory of its own to call those on.
func (e *encoder) unstored(n *plan.Plan, encode encodeFunc, v uint64) *fault.Fault {
	p := e.temps.Push(n.Size)
	p.SetUint(n.Size, v)
	f := encode(e, p, mem.Ptr{})
	e.temps.Pop(n.Size)
	return f
}

// placeholder leaves room for a _ field with sizeof= or sumof=, which is backpatched at the end of its struct.
func (c *compiler) placeholder(n *plan.Plan) encodeFunc {
	if n.BitField() != nil {
		return func(e *encoder, _, _ mem.Ptr) *fault.Fault {
			e.Mark(&n.Node, len(e.Group(n.Unchecked())))
			return nil
		}
	}
	width := n.PlaceholderWidth()
	return func(e *encoder, _, _ mem.Ptr) *fault.Fault {
		e.Hold(width)
		e.Mark(&n.Node, width)
		return nil
	}
}

func (c *compiler) backpatch(n, owner *plan.Plan) encodeFunc {
	switch n.Kind {
	case schema.Sum:
		return func(e *encoder, _, _ mem.Ptr) *fault.Fault { return e.BackpatchSum(n, owner, &e.temps) }
	case schema.Marker:
		return func(e *encoder, _, _ mem.Ptr) *fault.Fault { return e.CheckMarker(n, owner) }
	}
	integer := c.compile(n.Elem)
	return func(e *encoder, _, _ mem.Ptr) *fault.Fault {
		return e.BackpatchSize(n, owner, func(stored uint64) *fault.Fault { return e.unstored(n.Elem, integer, stored) })
	}
}
