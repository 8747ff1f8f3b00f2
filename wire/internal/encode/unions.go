package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// A variant is a field of a union, with its compiled function.
type variant struct {
	*plan.Field
	encode encodeFunc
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
		variants[i] = variant{field, c.compile(field.Plan)}
	}
	return variants
}

// union compiles a union with its own discriminant.
func (c *compiler) union(n *plan.Plan) encodeFunc {
	if n.IsPeek {
		return c.peeked(n)
	}
	variants := c.variants(n)
	short := n.OneByteValues()
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		set, i := n.SetVariants(p)
		if set != 1 {
			return noVariant(n, p)
		}
		if discriminant := variants[i].Case; !e.OneByte(short, discriminant) {
			e.Number(n.Enc, discriminant)
		}
		return e.variant(&variants[i], n.VariantAt(p, i))
	}
}

// peeked compiles a union whose discriminant is the first byte of its variant.
func (c *compiler) peeked(n *plan.Plan) encodeFunc {
	variants := c.variants(n)
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		set, i := n.SetVariants(p)
		if set != 1 {
			return noVariant(n, p)
		}
		start, at := e.Offset(), len(e.Bytes)
		e.Keep++
		f := e.variant(&variants[i], n.VariantAt(p, i))
		e.Keep--
		if f != nil {
			return f
		}
		// Even a size that is still to be widened has its first byte in place.
		if f := n.CheckPeeked(i, e.Bytes[at:]); f != nil {
			return f.In(variants[i].Segment, start)
		}
		return nil
	}
}

// switched compiles switch=.
func (c *compiler) switched(n *plan.Plan) encodeFunc {
	union := n.Elem
	variants := c.variants(union)
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		set, i := union.SetVariants(p)
		if set != 1 {
			return noVariant(union, p)
		}
		selected, f := n.SelectedVariant(scope, &e.outer)
		if f != nil {
			return f
		}
		if selected != i {
			return fault.New(fault.ErrInvalid, "%s selects %s, and %s is set", n.Ref.Path, variants[selected].Name, variants[i].Name)
		}
		return e.variant(&variants[i], union.VariantAt(p, i))
	}
}

// variant writes the variant at p. Its tag names no field of the struct around the union.
func (e *encoder) variant(v *variant, p mem.Ptr) *fault.Fault {
	start := e.Offset()
	if !e.Descend(v.Plan) {
		return e.TooDeep().In(v.Segment, start)
	}
	f := v.encode(e, p, mem.Ptr{})
	e.Ascend(v.Plan)
	if f != nil {
		return f.In(v.Segment, start)
	}
	return nil
}

func noVariant(union *plan.Plan, p mem.Ptr) *fault.Fault {
	switch {
	case union.Box == nil:
		return fault.New(fault.ErrInvalid, "the union must have exactly one variant set")
	case union.Value(p).IsNil():
		return fault.Nil("interface")
	case union.Box.VariantOfType(p.Dynamic()) >= 0:
		return fault.Nil(union.Value(p).Elem().Type().String())
	}
	return fault.New(fault.ErrInvalid, "it holds a %s, which is no variant of %s", union.Value(p).Elem().Type(), union.Declaration())
}
