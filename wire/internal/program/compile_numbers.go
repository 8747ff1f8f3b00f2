package program

import (
	"math"
	"math/bits"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Where an instruction gets its number, and the tests of that number, in both directions.

// integer moves an Int or a Bool that is in some encoding.
func (c *compiler) integer(n *plan.Plan, enc *number.Encoding, at place, next *instruction) *instruction {
	ins := c.add(n, at, c.listed(n, at, next), none)
	ins.allowed = allowedOf(n)
	ins.width = uint8(n.Size)
	from := fromConstant
	switch {
	case n.Blank:
	case c.purpose == decoding:
		ins.op = opStore
	default:
		from = fromField
		ins.loads(&n.Node)
	}
	c.integerOnWire(ins, n, enc, from)
	return ins
}

// onWire makes the number of ins one in an encoding. Only encoding needs a source for it.
func (c *compiler) onWire(ins *instruction, enc *number.Encoding, from code) {
	ins.enc, ins.form, ins.size = enc, formOdd, enc.Width
	if c.purpose != decoding {
		ins.source = from
	}
	switch width := enc.Width; {
	case enc.Form == number.RLPSize:
		ins.form, ins.size, ins.base = formRLPSize, 1, enc.Base
	case enc.Form == number.RLPTrimmed:
		ins.form, ins.size = formRLPInteger, 1
	case enc.IsVarint() || enc == number.U8:
		ins.form, ins.size, ins.oneByte = formShort, 1, enc.OneByte
	case width == 2 || width == 4 || width == 8:
		ins.form = form16LE + code(2*bits.TrailingZeros(uint(width/2))) + code(toNumber(enc.BigEndian))
		if c.purpose == decoding && enc.Signed {
			ins.sign = 1 << (enc.Bits - 1)
		}
	}
}

// integerOnWire is like onWire for an Int or a Bool, which may be a bit field. The first of a group passes all its bytes.
func (c *compiler) integerOnWire(ins *instruction, n *plan.Plan, enc *number.Encoding, from code) {
	c.onWire(ins, enc, from)
	ins.length, ins.at = n.Group, n.Bit
	if n.IsBitField() && n.Bit == 0 {
		ins.size = n.Group
	}
}

// lengthOnWire is like onWire for a count or a size, which is not negative and fits its encoding.
func (c *compiler) lengthOnWire(ins *instruction, from code) {
	c.onWire(ins, ins.plan.Enc, from)
	ins.allowed.Hi = min(ins.allowed.Hi, ins.plan.Enc.Max())
}

// loads makes ins load the integer or the bool n.
func (ins *instruction) loads(n *schema.Node) {
	ins.width = uint8(n.Size)
	if n.Signed {
		ins.sign = 1 << (8*n.Size - 1)
	}
}

// listed adds the test of oneof=, on a value that is in memory.
func (c *compiler) listed(n *plan.Plan, at place, next *instruction) *instruction {
	if n.OneOf == nil {
		return next
	}
	return c.add(n, at, next, opRule)
}

// allowedOf is the range of the number of an Int or a Bool.
func allowedOf(n *plan.Plan) schema.Range {
	if n.Kind == schema.Bool {
		return schema.Range{Hi: 1}
	}
	return n.Allowed
}

// named gives ins the number that a path names, as the plan would work it out.
func (c *compiler) named(ins *instruction, ref *schema.Ref) {
	ins.source = fromPlan
	c.needsState = c.needsState || ref.IsOuter
	if ref.IsOuter || len(ref.Offsets) != 1 || ins.plan.Scale != tag.Unscaled {
		return
	}
	switch source := ref.Source; {
	case source.IsInteger() || source.IsBool():
		ins.source, ins.at = fromScope, ref.Offsets[0]
		ins.loads(source)
	case source.Kind == schema.List && ins.plan.IsList():
		const wordSize = bits.UintSize / 8 // a slice's length is its second word
		ins.source = fromScope
		ins.at = ref.Offsets[0] + wordSize
		ins.width = wordSize
	}
}

// conditional jumps to present if the condition of n holds, and otherwise to absent.
func (c *compiler) conditional(n *plan.Plan, at place, present, absent *instruction) *instruction {
	for _, clause := range slices.Backward(n.Condition.Clauses) {
		otherwise := absent
		for i := range slices.Backward(clause) {
			otherwise = c.term(n, &clause[i], at, present, otherwise)
		}
		present = otherwise
	}
	return present
}

func (c *compiler) term(n *plan.Plan, term *schema.Term, at place, holds, fails *instruction) *instruction {
	ins := c.add(n, at, holds, opUnless)
	ins.other, ins.test = fails, term.Values
	c.named(ins, term.Ref)
	if ins.source == fromPlan {
		ins.source = fromTerm
		ins.term = term
		ins.test = schema.Range{Lo: 1, Hi: 1}
	} else if !term.Inside {
		ins.next, ins.other = fails, holds
	}
	if ins.source == fromScope && term.Mask != math.MaxUint64 {
		ins.mask, ins.sign = term.Mask, 0
	}
	if ins.source == fromScope && ins.inStruct && ins.width == 1 && ins.sign == 0 {
		ins.source = none
		ins.op = opIfByte
		ins.offset = ins.scope + ins.at
	}
	return ins
}
