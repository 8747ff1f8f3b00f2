package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// A variant is a field of a union, with its compiled function.
type variant struct {
	*plan.Field
	decode decodeFunc
}

func (c *compiler) variants(union *plan.Plan) []variant {
	if known, ok := c.unions[union]; ok {
		return known
	}
	// A variant may lead back to this union, which then shares the slice before it is filled.
	variants := make([]variant, len(union.Variants))
	c.unions[union] = variants
	for i := range variants {
		field := &union.Variants[i]
		variants[i] = variant{field, c.part(field.Segment, c.compile(field.Plan))}
	}
	return variants
}

// union compiles a union with its own discriminant.
func (c *compiler) union(n *plan.Plan) decodeFunc {
	if n.IsPeek {
		return c.peeked(n)
	}
	variants := c.variants(n)
	short := n.OneByteValues()
	return func(d *decoder, p, _ mem.Ptr) (f *fault.Fault) {
		start := d.offset()
		discriminant, ok := d.oneByte(short)
		if !ok {
			if discriminant, f = d.number(n.Enc); f != nil {
				return f
			}
		}
		i := n.Variant(discriminant)
		if i < 0 {
			return plan.UnknownCase(discriminant, n.Enc.Signed)
		}
		if d.trace != nil {
			d.note(roleCase, n.Enc.Name, start, fault.Int(discriminant, n.Enc.Signed)+" ("+variants[i].Name+")")
		}
		return d.variant(n, i, &variants[i], p)
	}
}

// peeked compiles a union whose discriminant is the first byte of its variant.
func (c *compiler) peeked(n *plan.Plan) decodeFunc {
	variants := c.variants(n)
	return func(d *decoder, p, _ mem.Ptr) *fault.Fault {
		if f := d.need(1); f != nil {
			return f
		}
		start := d.offset()
		first := uint64(d.window[d.pos])
		i := n.Variant(first)
		if i < 0 {
			return plan.UnknownCase(first, false)
		}
		if f := d.variant(n, i, &variants[i], p); f != nil {
			return f
		}
		// A variant that left the byte unread would be chosen by a byte of whatever follows it.
		if f := n.CheckProgress(d.offset() - start); f != nil {
			return f.In(variants[i].Segment, start)
		}
		return nil
	}
}

// switched compiles switch=.
func (c *compiler) switched(n *plan.Plan) decodeFunc {
	variants := c.variants(n.Elem)
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		i, f := n.SelectedVariant(scope, &d.outer)
		if f != nil {
			return f
		}
		return d.variant(n.Elem, i, &variants[i], p)
	}
}

// variant sets variant i of the union at p, and reads it. A variant's tag names no field of the struct around the union.
func (d *decoder) variant(union *plan.Plan, i int, v *variant, p mem.Ptr) (f *fault.Fault) {
	start := d.offset()
	if slot, isValue := union.Select(p, i); isValue {
		f = d.nested(v.Plan, v.decode, slot, mem.Ptr{})
	} else {
		f = d.pointee(v.Plan, v.decode, slot, mem.Ptr{})
	}
	if f != nil {
		return f.In(v.Segment, start)
	}
	return nil
}
