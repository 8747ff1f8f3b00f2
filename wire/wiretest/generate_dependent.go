package wiretest

import (
	"bytes"
	"math"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// An earlier field is filled at random, and then changed by the first later one that depends on it.

// claim returns the address of the field at ref, and whether it may still be changed. After this it may not.
func (g *generator) claim(ref *schema.Ref, scope mem.Ptr) (p mem.Ptr, isFree bool) {
	p = ref.Locate(scope, &g.outer)
	if p.IsNil() || g.bound[p] {
		return p, false
	}
	g.bound[p] = true
	for at, size := range g.absent {
		if ref.MayBeAbsent() && p.IsWithin(at, size) {
			return p, false
		}
	}
	return p, true
}

// bind makes the earlier field at ref say wanted, if it is free to, and returns what it says.
func (g *generator) bind(ref *schema.Ref, scope mem.Ptr, wanted uint64) uint64 {
	source := ref.Source
	p, isFree := g.claim(ref, scope)
	if isFree && (source.IsBool() && wanted <= 1 || source.IsInteger() && g.plans[source].CheckInt(wanted, source.Signed) == nil) {
		p.SetUint(source.Size, wanted)
	}
	return ref.Read(scope, &g.outer)
}

// bindLength is like bind, for the least length from wanted up that n's scale allows.
func (g *generator) bindLength(n *schema.Node, scope mem.Ptr, wanted uint64) uint64 {
	factor := int64(n.Scale.Factor)
	said := g.bind(n.Ref, scope, uint64(max(int64(wanted)-int64(n.Scale.Offset)+factor-1, 0)/factor))
	length, _ := schema.ScaleUp(n.Scale, said, n.Ref.Source.Signed)
	return length
}

func (g *generator) conditional(n *schema.Node, p, scope mem.Ptr) bool {
	delete(g.absent, p)
	wanted := g.aim.wanted[n] || !g.frugal() && g.random.IntN(3) > 0
	for _, term := range slices.Concat(n.Condition.Clauses...) {
		if term.Texts != nil {
			if source, isFree := g.claim(term.Ref, scope); isFree && term.Inside == wanted {
				setText(term.Ref.Source, source, pick(g.random, term.Texts...))
			}
			continue
		}
		inside := term.Values.Hi
		if term.Values.Has(0) {
			inside = 0
		}
		if term.Inside == wanted {
			g.bind(term.Ref, scope, pick(g.random, inside, term.Values.Lo))
		} else if term.Values.Has(term.Values.Hi+1) || term.Mask != math.MaxUint64 && !term.IsBare {
			g.bind(term.Ref, scope, pick(g.random, 0, term.Mask))
		} else {
			g.bind(term.Ref, scope, pick(g.random, term.Values.Hi+1, term.Values.Hi+1, term.Values.Lo-1))
		}
	}
	if !n.Condition.Holds(scope, &g.outer) {
		g.absent[p] = n.Size
		return true
	}
	return g.fill(n.Elem, p, scope)
}

// selectVariant tries to make the discriminant of a Switch select the wanted variant, and returns the one that it selects.
func (g *generator) selectVariant(n *schema.Node, wanted int, scope mem.Ptr) int {
	cases := slices.DeleteFunc(slices.Clone(n.Cases), func(c schema.Case) bool { return c.Variant != wanted })
	source := n.Ref.Source
	if source.IsText() {
		if p, isFree := g.claim(n.Ref, scope); isFree && len(cases) > 0 {
			setText(source, p, pick(g.random, cases...).Bytes)
		}
		return n.VariantOfText(n.Ref.View(scope, &g.outer))
	}
	discriminant := n.Ref.Read(scope, &g.outer) // the default variant takes its chance
	if len(cases) > 0 {
		discriminant = g.within(pick(g.random, cases...).Values)
	}
	return n.VariantOfNumber(g.bind(n.Ref, scope, discriminant))
}

func setText(n *schema.Node, p mem.Ptr, text []byte) {
	switch n.Kind {
	case schema.String:
		*mem.As[string](p) = string(text)
	case schema.Bytes:
		*mem.As[[]byte](p) = bytes.Clone(text)
	default:
		copy(p.Bytes(n.Len), text)
	}
}

func (g *generator) frame(n *schema.Node, p, scope mem.Ptr) bool {
	if n.Rule == schema.Exact || n.Rule == schema.Referenced && n.Scale != tag.Unscaled {
		size := uint64(n.Len)
		if n.Rule == schema.Referenced {
			size = g.bindLength(n, scope, n.Elem.MinSize+g.random.Uint64N(20))
		}
		if n.Pad {
			size -= pick(g.random, 0, size, g.random.Uint64N(size+1))
		}
		g.wish(n.Elem, size)
	}
	if !g.fill(n.Elem, p, scope) {
		return false
	}
	if n.Rule == schema.Referenced {
		content, _ := g.encode(n.Elem, p, scope)
		g.bindLength(n, scope, uint64(len(content)))
	}
	return true
}

// wishForSizes asks field i of a struct for a size that the Size which frames it can state.
func (g *generator) wishForSizes(n *schema.Node, i int) {
	for _, f := range n.Fields[:i] {
		size := f.Node.Core()
		if size.Kind != schema.Size || size.To != i || size.Scale == tag.Unscaled && size.Elem.Core().UsesOnly(0) {
			continue
		}
		var others uint64
		for _, other := range n.Fields[size.From:i] {
			others += other.Node.MinSize
			if !other.Node.IsFixed {
				others += g.random.Uint64N(uint64(size.Scale.Factor)) // a guess, since it may yet change
			}
		}
		if total := g.storableLength(size, others+n.Fields[i].Node.MinSize); total >= others {
			g.wish(n.Fields[i].Node, total-others)
		}
	}
}

// storableLength returns a length, from least up if it finds one, that a Count or a Size can state.
func (g *generator) storableLength(lengthField *schema.Node, least uint64) uint64 {
	integer := lengthField.Elem.Core()
	factor := uint64(lengthField.Scale.Factor)
	near := uint64(max(int64((least+factor-1)/factor)+int64(lengthField.Scale.Offset), 0))
	for range attempts * attempts {
		stored := pick(g.random, near, near+g.random.Uint64N(4), g.integer(integer))
		length, f := g.plans[lengthField].LengthFor(stored, integer.Signed)
		if f == nil && length >= least && length <= max(least, usualFuel) && g.plans[integer].CheckInt(stored, false) == nil {
			return length
		}
	}
	return least
}

// wish asks the last list in n for the length that would give n this size.
func (g *generator) wish(n *schema.Node, size uint64) {
	core := n.Core()
	spare := size - min(size, core.MinSize)
	if core.IsList() {
		g.wishes[core] = core.MinCount() + spare/max(core.ElemMinSize(), 1)
	}
	for _, f := range slices.Backward(core.Fields) {
		if core.Kind == schema.Struct && !f.Node.IsFixed && f.Node.Core().Kind != schema.Struct {
			g.wish(f.Node, f.Node.Core().MinSize+spare)
			return
		}
	}
}
