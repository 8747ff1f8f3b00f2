package program

import (
	"slices"

	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

func (c *compiler) encodeValue(n *plan.Plan, at place, next *instruction) *instruction {
	if n.Kind == schema.BigInt || n.IsList() {
		next = c.ended(n, at, next)
	}
	switch n.Kind {
	case schema.Marker:
		return c.encodeMarker(n, at, next)
	case schema.BigInt:
		return c.add(n, at, next, opBigInt)
	case schema.Bytes, schema.String:
		return c.encodeText(n, at, next)
	case schema.List, schema.Map:
		return c.encodeList(n, at, next)
	case schema.Pointer, schema.Optional:
		return c.encodePointer(n, at, next)
	case schema.Union, schema.Switch:
		return c.encodeUnion(n, at, next)
	case schema.Frame:
		return c.encodeFrame(n, at, next)
	case schema.If:
		return c.conditional(n, at, c.value(n.Elem, at, next), c.encodeAbsent(n, at, next))
	}
	return c.encodeCarrier(n, at, next)
}

func (c *compiler) encodeUnion(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.union(n, at, next)
	switch {
	case n.Kind == schema.Switch:
	case n.IsPeek && (ins.box != nil || !alwaysSelectsItsArm(n)):
		ins.op, c.needsState = opPeeked, true
	case n.IsPeek:
		ins.source = fromArm
	case ins.box != nil:
		c.onWire(ins, n.Enc, fromInterface)
	default:
		c.onWire(ins, n.Enc, fromArm)
	}
	return ins
}

func (c *compiler) encodeMarker(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.add(n, at, c.constant(n.Const, next), opIfByte)
	ins.test = schema.Range{Lo: 1, Hi: 1}
	ins.other = next
	if !n.IsUnambiguous {
		ins.other = c.stateful(n, at, next, opMarker)
	}
	return ins
}

// encodeLength makes ins check the length of its list, and write it if it goes first. It returns the first instruction.
func (c *compiler) encodeLength(ins *instruction, at place, from code) *instruction {
	n := ins.plan
	ins.source, ins.allowed = from, n.Allowed
	switch n.Rule {
	case schema.Prefixed:
		c.lengthOnWire(ins, from)
	case schema.Exact:
		ins.allowed = schema.Range{Lo: uint64(n.Len), Hi: uint64(n.Len)}
	case schema.Referenced:
		agrees := c.add(n, at, ins, opAgrees)
		if from == fromPlan {
			agrees.op = opAgreesByPlan
		}
		c.named(agrees, n.Ref)
		return agrees
	}
	return ins
}

func (c *compiler) encodeText(n *plan.Plan, at place, next *instruction) *instruction {
	next = c.constant(n.End, next)
	if n.HasContentRule() || !n.Counted() && n.Rule != schema.Rest {
		next = c.add(n, at, next, opRule)
	}
	if n.Blank {
		return c.encodeLength(c.add(n, at, c.constant(n.Const, next), none), at, fromPlan)
	}
	return c.encodeLength(c.add(n, at, next, textOperation(n)), at, fromLength)
}

func (c *compiler) encodeList(n *plan.Plan, at place, next *instruction) *instruction {
	if n.IsPacked {
		return c.encodeLength(c.stateful(n, at, next, opPacked), at, fromLength)
	}
	ins := c.add(n, at, next, opList)
	ins.elem = c.program(n.Elem)
	if needsLooks(n) {
		ins.op, c.needsState = opSequence, true
	}
	if n.Kind == schema.Map {
		ins.key = c.program(n.Key)
		return c.encodeLength(ins, at, fromPlan)
	}
	return c.encodeLength(ins, at, fromLength)
}

func (c *compiler) encodePointer(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.add(n, at, next, opPointer)
	ins.source = fromPointer
	ins.elem = c.program(n.Elem)
	switch {
	case n.Kind == schema.Pointer:
		ins.allowed.Lo = 1
	case n.Rule != schema.Rest:
		c.onWire(ins, n.Enc, fromPointer)
	case c.tracksEnds:
		ins.op = opLastPointer
	case n.Elem.MinSize == 0:
		ins.mustProgress, c.needsState = true, true
	}
	return ins
}

// nilAfterNil follows the first of some fields. If that has optional=rest and is nil, it requires that the next is nil too.
func (c *compiler) nilAfterNil(fields []plan.Field, at place, next *instruction) *instruction {
	if c.purpose == decoding || c.tracksEnds || !fields[0].Plan.IsOptionalRest() {
		return next
	}
	i := 1 + slices.IndexFunc(fields[1:], func(f plan.Field) bool { return f.Event == plan.NoEvent })
	if i == 0 {
		return next
	}
	isNil := c.add(nil, place{offset: at.offset + fields[i].Offset}, next, none)
	isNil.source = fromPointer
	isNil.allowed = schema.Range{}
	ins := c.add(nil, place{offset: at.offset + fields[0].Offset}, isNil, opUnless)
	ins.source, ins.other = fromPointer, next
	return ins
}

func (c *compiler) encodeFrame(n *plan.Plan, at place, next *instruction) *instruction {
	switch {
	case c.tracksEnds:
	case n.Rule == schema.Rest:
		return c.value(n.Elem, at, next)
	case n.Rule == schema.Carried:
		size := n.Partner
		next = c.value(n.Elem, at, c.event(&plan.Field{Event: plan.End, Plan: size}, 0, at, next))
		if size.From < size.To {
			return next
		}
		return c.event(&plan.Field{Event: plan.Begin, Plan: size}, 0, at, next)
	}
	if n.Rule == schema.Prefixed && !c.tracksEnds && at.frames < frameSlots && !n.MayLoseItsPrefix() {
		opening, closing := c.slottedFrame(n, at, next)
		opening.size = max(n.Enc.Width, 1)
		closing.enc = n.Enc
		closing.oneByte = n.Enc.OneByte
		closing.allowed.Hi = n.Enc.Max()
		closing.length = n.Enc.Width
		closing.base = n.Enc.Base
		c.needsState = c.needsState || n.Enc.IsVarint()
		return opening
	}
	ins := c.stateful(n, at, next, opFrame)
	ins.other = c.chain(n.Elem, at)
	if n.Rule == schema.Prefixed && !n.MayLoseItsPrefix() {
		ins.size = max(n.Enc.Width, 1)
	}
	return ins
}

// encodeAbsent requires that a field whose condition is false is zero.
func (c *compiler) encodeAbsent(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.add(n, at, next, opRule)
	switch e := n.Elem; {
	case n.Carriers != nil || n.Core().Blank:
		c.needsState = true
	case e.Kind == schema.Int || e.Kind == schema.Bool:
		ins.op = none
		ins.source = fromField
		ins.width = uint8(e.Size)
		ins.allowed = schema.Range{}
	case e.Kind == schema.List || e.Kind == schema.Bytes || e.Kind == schema.String:
		ins.op = none
		ins.source = fromLength
		ins.allowed = schema.Range{}
	}
	return ins
}

// encodeCount leaves the bounds of a plain list to that list's own instruction.
func (c *compiler) encodeCount(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.add(n, at, next, none)
	integer := n.Elem
	c.integerOnWire(ins, integer, integer.Enc, fromPlan)
	isInPlace := len(n.Ref.Offsets) == 1 && n.Ref.Source.Kind != schema.Map && at.inStruct
	if isInPlace && n.Scale == tag.Unscaled && integer.OneOf == nil {
		ins.source = fromLength
		ins.offset = at.scope + n.Ref.Offsets[0]
		ins.allowed = integer.Allowed
	}
	return ins
}

// encodeCarrier writes a Count, or leaves room for a Size or a Sum.
func (c *compiler) encodeCarrier(n *plan.Plan, at place, next *instruction) *instruction {
	if n.Kind == schema.Count && n.Elem.Kind == schema.Int {
		return c.encodeCount(n, at, next)
	}
	if n.Kind != schema.Count && n.BitField() == nil {
		return c.event(&plan.Field{Plan: n}, n.PlaceWidth(), at, next)
	}
	ins := c.stateful(n, at, next, opCarrier)
	ins.source = fromPlan
	if n.Kind != schema.Count {
		ins.op = opPlace
		ins.allowed = schema.Range{}
		c.integerOnWire(ins, n.Integer(), n.Integer().Enc, fromConstant)
	}
	return ins
}
