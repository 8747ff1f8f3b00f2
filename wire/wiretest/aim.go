package wiretest

import (
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The first tries at a goal keep all else as small as they can. The later ones choose more freely, for the sake of checks.
const frugalTries, triesForGoal = 6, 24

// An aim is what a value must have to reach a goal. It is worked out beforehand, since a field is filled before those that
// depend on it.
type aim struct {
	routes   map[*schema.Node]*route
	wanted   map[*schema.Node]bool // to be there, and not zero or empty
	variants map[*schema.Node]int
	tests    map[*schema.Node][]func(uint64) bool // that an integer or a bool is to pass
	hints    map[*schema.Node][]uint64            // values that may pass them
	texts    map[*schema.Node][]byte
	lengths  map[*schema.Node]uint64
	wide     map[*schema.Node]schema.Interval

	varied  *schema.Node // a hook whose bytes are to be so
	longest uint64       // list that the value may have
}

func newAim(g *goal, routes map[*schema.Node]*route, random *rand.Rand) *aim {
	a := &aim{
		routes: routes, wanted: map[*schema.Node]bool{}, variants: map[*schema.Node]int{}, texts: map[*schema.Node][]byte{},
		tests: map[*schema.Node][]func(uint64) bool{}, hints: map[*schema.Node][]uint64{},
		lengths: map[*schema.Node]uint64{}, wide: map[*schema.Node]schema.Interval{},
	}
	a.longest = longestForGoal
	a.want(g.node, random) // first, since a type inside it may have a shorter route through another variant
	switch n := g.node; g.aspect {
	case notZero:
		if n.Kind == schema.Struct {
			n = n.Fields[g.index].Node
		}
		a.wantNonZero(n, random)
	case hasVariant:
		a.wantVariant(g.route, g.index, random)
	case hasLabel:
		a.variants[n.Elem] = n.Cases[g.index].Variant
		a.wantCase(n, n.Cases[g.index], random)
	case isListed:
		switch {
		case n.Kind == schema.BigInt:
			a.wide[n] = n.Wide.OneOf[g.index]
		case n.IsText():
			a.texts[n] = n.Texts[g.index]
		default:
			a.test(n, n.OneOf[g.index].Has, n.OneOf[g.index].Lo, n.Allowed.Lo)
		}
	case isNull:
		a.wanted[n] = false
	case isEmpty:
		a.lengths[n] = 0
	case varied:
		a.varied = n
	case several:
		a.lengths[n] = max(n.MinCount(), 2)
	case ordered:
		a.test(n, func(v uint64) bool { return v == 0x102 }, 0x102)
	}
	return a
}

func (a *aim) test(n *schema.Node, passes func(uint64) bool, hints ...uint64) {
	a.tests[n] = append(a.tests[n], passes)
	a.hints[n] = append(a.hints[n], hints...)
}

// want asks for n and all on the way to it.
func (a *aim) want(n *schema.Node, random *rand.Rand) {
	for r := a.routes[n]; r != nil && !a.wanted[r.node]; r = r.from {
		a.wanted[r.node] = true
		if r.node.Kind == schema.If {
			for _, clause := range r.node.Condition.Clauses {
				if len(clause) > 0 {
					a.wantTerm(pick(random, clause...), random)
				}
			}
		}
		if r.node.IsList() && r.node.Rule == schema.Referenced {
			a.want(r.node.Ref.Source, random)
		}
		if r.from == nil {
			break
		}
		switch parent := r.from.node; parent.Kind {
		case schema.Union:
			a.wantVariant(r.from, r.variant, random)
		case schema.Struct:
			a.wantEarlier(parent.Fields[:r.variant], r.node, random)
		}
	}
}

// wantEarlier asks for the siblings without which a field cannot be there.
func (a *aim) wantEarlier(earlier []schema.Field, field *schema.Node, random *rand.Rand) {
	for _, f := range earlier {
		core := f.Node.Core()
		isItsLength := core.Kind == schema.Count && core.Partner == field.Core() || core.Kind == schema.Size && core.To == len(earlier)
		if isItsLength || field.IsOptionalRest() && f.Node.IsOptionalRest() {
			a.want(core, random)
		}
	}
}

func (a *aim) wantNonZero(n *schema.Node, random *rand.Rand) {
	core := n.Core()
	a.want(core, random)
	switch {
	case core.IsInteger() || core.IsBool():
		if random.IntN(4) > 0 { // otherwise a later field may set it
			a.test(core, func(v uint64) bool { return v != 0 }, 1, 2, 3)
		}
	case core.Kind == schema.Array:
		a.wantNonZero(core.Elem, random)
	case core.Kind == schema.Struct:
		fields := slices.DeleteFunc(slices.Clone(core.Fields), func(f schema.Field) bool { return f.Blank || a.wanted[f.Node] })
		if len(fields) > 0 {
			a.wantNonZero(pick(random, fields...).Node, random)
		}
	}
}

func (a *aim) wantTerm(t schema.Term, random *rand.Rand) {
	source := t.Ref.Source
	if t.Texts != nil {
		a.want(source, random)
		if t.Inside {
			a.texts[source] = pick(random, t.Texts...)
		}
		return
	}
	holds := t.HoldsFor
	hints := []uint64{t.Values.Lo, t.Values.Hi + 1, t.Values.Hi, t.Values.Lo - 1, t.Mask}
	if !holds(0) {
		a.want(source, random)
	}
	switch {
	case source.IsInteger() || source.IsBool():
		a.test(source, holds, hints...)
	case source.IsList():
		if i := slices.IndexFunc(hints, holds); i >= 0 {
			a.lengths[source] = hints[i]
		}
	case !holds(0):
		a.wantNonZero(source, random)
	}
}

func (a *aim) wantVariant(union *route, variant int, random *rand.Rand) {
	if _, isChosen := a.variants[union.node]; isChosen {
		return
	}
	a.variants[union.node] = variant
	if union.from == nil || union.from.node.Kind != schema.Switch {
		return
	}
	n := union.from.node
	cases := slices.DeleteFunc(slices.Clone(n.Cases), func(c schema.Case) bool { return c.Variant != variant })
	if len(cases) > 0 {
		a.wantCase(n, pick(random, cases...), random)
	} else if !n.Ref.Source.IsText() {
		a.want(n.Ref.Source, random)
		a.test(n.Ref.Source, func(v uint64) bool { return n.VariantOfNumber(v) == variant })
	}
}

func (a *aim) wantCase(n *schema.Node, c schema.Case, random *rand.Rand) {
	source := n.Ref.Source
	a.want(source, random)
	if source.IsText() {
		a.texts[source] = c.Bytes
	} else {
		a.test(source, c.Values.Has, c.Values.Lo, c.Values.Hi)
	}
}

// fillAimed fills a number or a text of which the aim asks something, and reports whether it has.
func (g *generator) fillAimed(n *schema.Node, p mem.Ptr) bool {
	if text, ok := g.aim.texts[n]; ok {
		setText(n, p, text)
	} else if values, ok := g.aim.wide[n]; ok {
		n.SetBigInt(p, values.Lo)
	} else if v, ok := g.passing(n); ok {
		p.SetUint(n.Size, v)
	} else {
		return false
	}
	g.bound[p] = true
	return true
}

// passing looks for a value of n that passes all the aim's tests.
func (g *generator) passing(n *schema.Node) (uint64, bool) {
	tests, hints := g.aim.tests[n], g.aim.hints[n]
	if tests == nil || n.Blank {
		return 0, false
	}
	candidates := slices.Clone(hints)
	if !g.frugal() {
		g.random.Shuffle(len(candidates), reflect.Swapper(candidates))
	}
	hints = append(hints, 0)
	for range attempts * attempts {
		var combined uint64
		for range 3 {
			combined |= pick(g.random, hints...)
		}
		candidates = append(candidates, combined, g.random.Uint64N(2))
		if n.IsInteger() {
			candidates = append(candidates, g.integer(n))
		}
	}
	for _, v := range candidates {
		isValid := n.IsBool() && v <= 1 || n.IsInteger() && g.plans[n].CheckInt(v, n.Signed) == nil
		if isValid && !slices.ContainsFunc(tests, func(passes func(uint64) bool) bool { return !passes(v) }) {
			return v, true
		}
	}
	return 0, false
}

// aimAtFirstByte asks the number that starts a variant of a union with peek, if one does, to select that variant. It returns how to undo that.
func (g *generator) aimAtFirstByte(union *schema.Node, variant int) (undo func()) {
	first := union.Fields[variant].Node
	for first.Kind == schema.Checked || first.Kind == schema.Pointer || first.Kind == schema.Struct && len(first.Fields) > 0 {
		if first.Kind == schema.Struct {
			first = first.Fields[0].Node
		} else {
			first = first.Elem
		}
	}
	if first.Kind != schema.Int || first.IsBitField() {
		return func() {}
	}
	outer, own := g.aim, *g.aim
	own.tests = map[*schema.Node][]func(uint64) bool{}
	own.hints = map[*schema.Node][]uint64{}
	maps.Copy(own.tests, outer.tests)
	maps.Copy(own.hints, outer.hints)
	var hints []uint64
	for b := range uint64(1 << 8) {
		if union.VariantOfNumber(b) == variant {
			hints = append(hints, b, b<<(8*max(first.Enc.Width-1, 0)))
		}
	}
	g.aim = &own
	own.test(first, func(v uint64) bool {
		encoding := make([]byte, first.Enc.Size(v))
		first.Enc.Put(encoding, v)
		return g.plans[union].CheckPeeked(variant, encoding) == nil
	}, hints...)
	return func() { g.aim = outer }
}
