package program

import (
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (c *compiler) decodeValue(n *plan.Plan, at place, next *instruction) *instruction {
	switch n.Kind {
	case schema.Marker:
		return c.add(n, at, next, opMarker)
	case schema.BigInt:
		return c.stateful(n, at, next, opBigInt)
	case schema.Bytes, schema.String:
		return c.decodeText(n, at, next)
	case schema.List, schema.Map:
		return c.decodeList(n, at, next)
	case schema.Pointer, schema.Optional:
		return c.decodePointer(n, at, next)
	case schema.Union, schema.Switch:
		ins := c.union(n, at, next)
		c.needsState = true
		if n.IsPeek {
			ins.form, ins.mustProgress = formPeek, true
		} else if n.Kind == schema.Union {
			c.onWire(ins, n.Enc, none)
		}
		return ins
	case schema.Frame:
		return c.decodeFrame(n, at, next)
	case schema.If:
		return c.conditional(n, at, c.value(n.Elem, at, next), c.unmeasured(n, at, next))
	}
	return c.decodeCarrier(n, at, next)
}

func (c *compiler) decodeFrame(n *plan.Plan, at place, next *instruction) (ins *instruction) {
	if isFilledByText(n) {
		ins = c.decodeText(n.Elem, at, next) // which needs only the frame's size
		ins.plan, ins.source = n, none
	} else if at.frames < frameSlots {
		ins, _ = c.slottedFrame(n, at, next)
	} else {
		ins = c.add(n, at, next, opFrame)
		ins.other = c.chain(n.Elem, at)
	}
	c.decodeLength(ins)
	return ins
}

// isFilledByText leaves out the frames and the bounds that might contradict each other.
func isFilledByText(frame *plan.Plan) bool {
	e := frame.Elem
	return e.IsText() && e.Rule == schema.Rest && !e.Blank && e.Allowed.Lo == 0 && frame.Rule != schema.Exact
}

// decodeLength gives ins the count of its list or the size of its frame.
func (c *compiler) decodeLength(ins *instruction) {
	switch n := ins.plan; {
	case n.Rule == schema.Prefixed:
		c.lengthOnWire(ins, none)
	case n.Rule == schema.Exact:
		ins.source = fromConstant
		ins.allowed = schema.Range{Lo: uint64(n.Len), Hi: uint64(n.Len)}
	case n.Rule == schema.Referenced:
		c.named(ins, n.Ref)
	case n.Rule == schema.Rest && n.Kind != schema.List && n.Settled == nil:
		ins.source, ins.length = fromRest, n.Trailer
	default:
		ins.source, c.needsState = fromPlan, true
	}
}

func (c *compiler) decodeText(n *plan.Plan, at place, next *instruction) *instruction {
	next = c.constant(n.End, next)
	if n.HasContentRule() && !n.Blank {
		next = c.add(n, at, next, opRule)
	}
	ins := c.stateful(n, at, next, textOperation(n))
	if n.Blank {
		ins.op = opRule
	}
	ins.allowed = n.Allowed
	ins.isString = n.Kind == schema.String
	c.decodeLength(ins)
	return ins
}

func (c *compiler) decodeList(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.stateful(n, at, next, opList)
	if n.IsPacked {
		ins.op, ins.allowed = opPacked, n.Allowed
		c.decodeLength(ins)
		return ins
	}
	ins.elem = c.program(n.Elem)
	hasCount := n.Counted() || n.Rule == schema.Rest && (n.Elem.IsFixed || isOneRLPItem(n.Node.Elem)) && !needsLooks(n)
	if needsLooks(n) || !hasCount {
		ins.op = opSequence
	}
	if hasCount {
		ins.allowed = n.Allowed
		c.decodeLength(ins)
	}
	if n.Kind == schema.Map {
		ins.key = c.program(n.Key)
	}
	return ins
}

func (c *compiler) decodePointer(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.stateful(n, at, next, opPointer)
	ins.elem = c.program(n.Elem)
	ins.allowed.Hi = 1
	switch {
	case n.Kind == schema.Pointer:
		ins.source, ins.allowed.Lo = fromConstant, 1
	case n.Rule == schema.Rest:
		ins.source, ins.mustProgress = fromPlan, true
	default:
		c.onWire(ins, n.Enc, none)
	}
	return ins
}

// unmeasured requires that the Count and the Sizes of an absent field leave nothing for it.
func (c *compiler) unmeasured(n *plan.Plan, at place, next *instruction) *instruction {
	if n.Carriers == nil {
		return next
	}
	return c.stateful(n, at, next, opRule)
}

// decodeCarrier reads a Count, a Size or a Sum into its register.
func (c *compiler) decodeCarrier(n *plan.Plan, at place, next *instruction) *instruction {
	hasBounds := n.Elem.Kind == schema.Int && (n.Elem.IsBitField() || !n.Elem.FillsEncoding())
	if n.Kind == schema.Sum && !hasBounds {
		return c.event(&plan.Field{Plan: n}, int(n.MinSize), at, next)
	}
	ins := c.stateful(n, at, next, opCarrier)
	if integer := n.Elem; integer.Kind == schema.Int {
		ins.allowed = integer.Allowed
		c.integerOnWire(ins, integer, integer.Enc, none)
	} else {
		ins.elem = c.program(integer)
	}
	if n.Kind == schema.Sum {
		ins.op = opSum
	}
	return ins
}
