package wiretest

import (
	"bytes"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// observe reports all that the valid value at p shows.
func observe(root *schema.Node, p mem.Ptr, see func(sight)) {
	o := observer{see: see, outer: schema.Outer{Reread: encode.Reread}}
	o.value(root, p, mem.Ptr{})
}

type observer struct {
	see   func(sight)
	outer schema.Outer
}

func (o *observer) seeIf(holds bool, s sight) {
	if holds {
		o.see(s)
	}
}

func (o *observer) value(n *schema.Node, p, scope mem.Ptr) {
	o.see(sight{n, present, 0})
	switch {
	case n.Kind == schema.If:
		if n.Condition.Holds(scope, &o.outer) {
			o.value(n.Elem, p, scope)
		}
		return
	case n.Blank:
		for inner := n.Elem; inner != nil; inner = inner.Elem {
			o.see(sight{inner, present, 0})
		}
		return
	case n.Kind == schema.Struct:
		o.structure(n, p)
		return
	case n.Kind == schema.Union:
		_, variant := n.SetVariants(p)
		o.see(sight{n, hasVariant, variant})
	case n.Kind == schema.Switch:
		o.labels(n, scope)
	case n.IsInteger():
		o.integer(n, n.Load(p))
	case n.Kind == schema.Hook:
		data, _ := jsonvalue.HookBytes(n, p)
		o.seeIf(areVaried(data), sight{n, varied, 0})
	case n.Kind == schema.BigInt:
		for i, values := range n.Wide.OneOf {
			o.seeIf(values.Has(n.BigInt(p)), sight{n, isListed, i})
		}
	case n.Texts != nil:
		for i, text := range n.Texts {
			o.seeIf(bytes.Equal(text, n.View(p)), sight{n, isListed, i})
		}
	case n.IsList():
		o.seeIf(n.Length(p) > 1, sight{n, several, 0})
	}
	o.seeIf(n.IsNull(p), sight{n, isNull, 0})
	o.seeIf(n.HasNull && !n.IsNull(p) && n.Length(p) == 0, sight{n, isEmpty, 0})
	o.seeIf(!n.IsZero(p), sight{n, notZero, 0})
	n.Parts(p, func(part *schema.Node, at mem.Ptr) { o.value(part, at, scope) })
}

func (o *observer) structure(n *schema.Node, p mem.Ptr) {
	for i, f := range n.Fields {
		at := p.Add(f.Offset)
		o.value(f.Node, at, p)
		o.seeIf(!f.Blank && !f.Node.IsZero(at), sight{n, notZero, i})
		for _, name := range f.Binds {
			o.outer.Bind(name, p)
			defer o.outer.Unbind()
		}
	}
}

func (o *observer) labels(n *schema.Node, scope mem.Ptr) {
	for i, c := range n.Cases {
		if n.Ref.Source.IsText() {
			o.seeIf(bytes.Equal(c.Bytes, n.Ref.View(scope, &o.outer)), sight{n, hasLabel, i})
		} else {
			o.seeIf(c.Values.Has(n.Ref.Read(scope, &o.outer)), sight{n, hasLabel, i})
		}
	}
}

func (o *observer) integer(n *schema.Node, v uint64) {
	for i, values := range n.OneOf {
		o.seeIf(values.Has(v), sight{n, isListed, i})
	}
	o.seeIf(v > 0xff && byte(v) != byte(v>>8) && byte(v) != 0, sight{n, ordered, 0})
}

// areVaried reports whether at least half of some bytes are not zero, and they do not read the same backwards. Zero is zero in
// every unit, so only such bytes show what a hook makes of them.
func areVaried(data []byte) bool {
	backwards := slices.Clone(data)
	slices.Reverse(backwards)
	return len(data) > 0 && 2*bytes.Count(data, []byte{0}) <= len(data) && (len(data) == 1 || !bytes.Equal(data, backwards))
}
