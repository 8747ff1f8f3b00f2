package plan

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A BitGroup is neighbouring bit fields that fill up to 8 bytes, and so can be read and written as one number.
type BitGroup struct {
	Size        int
	isBigEndian bool
	fields      []groupField
	bounded     []groupField // those that the wire can give a wrong value
}

type groupField struct {
	operand // whose size is 0 for a _ field
	shift   uint
	mask    uint64
	allowed schema.Range
}

// bitGroupPrefix returns the group that some fields of a struct start with, and how many fields it has. It returns nil if
// they start with anything else, or if a field of the group has more than bounds to check.
func bitGroupPrefix(fields []Field) (group *BitGroup, count int) {
	first := fields[0].Bits
	if first == nil || first.Bit != 0 || first.Group > 8 {
		return nil, 0
	}
	group = &BitGroup{Size: first.Group, isBigEndian: first.Enc.BigEndian}
	for i, f := range fields {
		n := f.Bits
		if n == nil || n != f.Plan || n.OneOf != nil || n.Signed {
			break
		}
		group.add(n, f.Offset)
		if n.Bit+n.Enc.Bits == 8*n.Group {
			return group, i + 1
		}
	}
	return nil, 0
}

func (g *BitGroup) add(n *Plan, offset int) {
	field := groupField{shift: uint(n.Bit), mask: math.MaxUint64 >> (64 - n.Enc.Bits), allowed: n.Allowed}
	if g.isBigEndian {
		field.shift = uint(8*g.Size - n.Bit - n.Enc.Bits)
	}
	if n.Kind == schema.Bool {
		field.allowed = schema.Range{Hi: 1}
	}
	if !n.Blank {
		field.operand = operand{offset: offset, size: n.Size}
	}
	g.fields = append(g.fields, field)
	if field.allowed != (schema.Range{Hi: field.mask}) {
		g.bounded = append(g.bounded, field)
	}
}

// Unpack stores the fields in b into the struct at p. If one is out of bounds it stores none, and reports false.
func (g *BitGroup) Unpack(p mem.Ptr, b []byte) bool {
	word := number.Load(b, g.isBigEndian)
	for i := range g.bounded {
		if f := &g.bounded[i]; !f.allowed.Has(word >> (f.shift & 63) & f.mask) {
			return false
		}
	}
	for i := range g.fields {
		if f := &g.fields[i]; f.size > 0 {
			p.Add(f.offset).SetUint(f.size, word>>(f.shift&63)&f.mask)
		}
	}
	return true
}

// Pack returns the fields of the struct at p as a number, with its first byte lowest. It reports false if one is out of bounds.
func (g *BitGroup) Pack(p mem.Ptr) (word uint64, ok bool) {
	for i := range g.fields {
		f := &g.fields[i]
		v := f.allowed.Lo
		if f.size > 0 {
			v = p.Add(f.offset).Uint(f.size)
		}
		if !f.allowed.Has(v) {
			return 0, false
		}
		word |= v << (f.shift & 63)
	}
	if g.isBigEndian {
		return number.Swap(word, g.Size), true
	}
	return word, true
}
