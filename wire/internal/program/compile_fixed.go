package program

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The instructions for parts of a fixed size, in both directions.

var isHostBigEndian = binary.NativeEndian.Uint16([]byte{0, 1}) == 1

// transfer moves a number that is as wide in memory as on the wire.
func (c *compiler) transfer(n *plan.Plan, at place, next *instruction) *instruction {
	if n.Size == 1 || n.Enc.BigEndian == isHostBigEndian {
		return c.copy(n.Size, at, next)
	}
	ins := c.add(n, at, next, opSwap2+code(bits.TrailingZeros(uint(n.Size/2))))
	ins.size = n.Size
	return ins
}

// copy takes in the copy that follows it, if that also follows it in memory.
func (c *compiler) copy(length int, at place, next *instruction) *instruction {
	if length == 0 {
		return next
	}
	if next != nil && next.isCopy() && next.offset == at.offset+length {
		length, next = length+next.length, next.next
	}
	ins := c.add(nil, at, next, opCopyAny)
	ins.size, ins.length = length, length
	switch {
	case length <= 8 && length&(length-1) == 0:
		ins.op = opCopy1 + code(bits.TrailingZeros(uint(length)))
	case length >= 4 && length <= 48:
		ins.op = opCopy4To8 + code(bits.Len(uint(length-1))-3)
	case length > 48 && length <= 96:
		ins.op = opCopy48To96
	case c.purpose != decoding:
		ins.size = 0 // it may be too long for the buffer
	}
	return ins
}

func (ins *instruction) isCopy() bool {
	return ins.op >= opCopy1 && ins.op <= opCopy48To96 || ins.op == opCopyAny
}

// notNaN looks at a float in memory. A NaN is what has more than infinity's bits, without its sign.
func (c *compiler) notNaN(n *plan.Plan, at place, next *instruction) *instruction {
	ins := c.add(n, at, next, none)
	ins.source = fromField
	ins.width = uint8(n.Size)
	ins.mask = math.MaxInt64
	ins.allowed.Hi = math.Float64bits(math.Inf(1))
	if n.Size == 4 {
		ins.mask = math.MaxInt32
		ins.allowed.Hi = uint64(math.Float32bits(float32(math.Inf(1))))
	}
	return ins
}

func (c *compiler) byteArray(n *plan.Plan, at place, next *instruction) *instruction {
	switch {
	case n.Blank:
		return c.constant(n.Const, next)
	case n.HasContentRule():
		next = c.add(n, at, next, opRule)
	}
	return c.copy(n.Len, at, next)
}

// constant takes a few bytes as a number, which needs no call.
func (c *compiler) constant(content []byte, next *instruction) *instruction {
	if len(content) == 0 {
		return next
	}
	ins := c.add(nil, place{}, next, opConstant)
	ins.content = content
	if enc := number.Lookup(fmt.Sprint("u", 8*len(content), "le")); enc != nil && enc.Class == number.Integer || len(content) == 1 {
		v := number.Load(content, false)
		ins.op = none
		ins.allowed = schema.Range{Lo: v, Hi: v}
		c.onWire(ins, cmp.Or(enc, number.U8), fromConstant)
	} else if c.purpose == decoding {
		ins.size = len(content)
	}
	return ins
}

// plainGroup returns the last of the fields if they are a whole group of bit fields that one number holds, with nothing but bounds.
func plainGroup(fields []plan.Field) []plan.Field {
	last := fields[len(fields)-1].Bits
	if last == nil || last.Group > 8 || last.Bit+last.Enc.Bits != 8*last.Group {
		return nil
	}
	for i, f := range slices.Backward(fields) {
		if f.Bits == nil || f.Bits != f.Plan || f.Bits.OneOf != nil {
			break
		} else if f.Bits.Bit == 0 {
			return fields[i:]
		}
	}
	return nil
}

func (c *compiler) bitGroup(group []plan.Field, at place, next *instruction) *instruction {
	ins := c.add(group[0].Plan, at, next, opBits)
	ins.size, ins.enc = ins.plan.Group, ins.plan.Enc
	for _, f := range group {
		n := f.Plan
		field := bitField{offset: at.offset + f.Offset, width: n.Size, shift: uint(n.Bit), mask: math.MaxUint64 >> (64 - n.Enc.Bits), allowed: allowedOf(n)}
		if n.Enc.BigEndian {
			field.shift = uint(8*n.Group - n.Bit - n.Enc.Bits)
		}
		switch {
		case n.Signed && c.purpose == decoding:
			field.sign = 1 << (n.Enc.Bits - 1)
		case n.Signed:
			field.sign = 1 << (8*n.Size - 1)
		}
		if n.Blank {
			field.width = 0
		}
		ins.bits = append(ins.bits, field)
	}
	return ins
}
