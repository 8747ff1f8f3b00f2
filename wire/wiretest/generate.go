package wiretest

import (
	"math"
	"math/rand/v2"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

const (
	attempts  = 8   // at a value that a rule may refuse
	easyDepth = 8   // below this, every choice is the smallest
	hardDepth = 200 // below this, the attempt is given up

	// Fuel is roughly bytes of encoding. Now and then a value gets enough to reach a large max.
	usualFuel  = 1 << 10
	ampleFuel  = 1 << 17
	ampleEvery = 16
)

type generator struct {
	root   *schema.Node
	plans  map[*schema.Node]*plan.Plan
	routes map[*schema.Node]*route
	outer  schema.Outer

	random *rand.Rand
	aim    *aim
	fuel   int
	depth  int
	open   map[*schema.Node]bool   // the nodes that are being filled
	bound  map[mem.Ptr]bool        // fields that a later one already depends on
	absent map[mem.Ptr]int         // the sizes of fields whose condition is false, which must stay zero
	wishes map[*schema.Node]uint64 // lengths of lists that would fill their frames
}

func newGenerator(root *schema.Node) *generator {
	g := &generator{root: root, plans: plan.Compile(root), routes: map[*schema.Node]*route{}, outer: schema.Outer{Reread: encode.Reread}}
	for _, r := range routesFrom(root) {
		g.routes[r.node] = r
	}
	return g
}

// fillAtRandom sets the zero value at p to one that is likely to be valid, and reports false if it found none.
func (g *generator) fillAtRandom(p mem.Ptr, random *rand.Rand, try int) bool {
	fuel := usualFuel
	if try%ampleEvery == 1 {
		fuel = ampleFuel
	}
	return g.start(p, random, new(aim), fuel)
}

// fillFor is like fillAtRandom, for a small value that is likely to reach a goal.
func (g *generator) fillFor(target *goal, p mem.Ptr, random *rand.Rand, try int) bool {
	const fuelForEachTry = 4
	return g.start(p, random, newAim(target, g.routes, random), max(try-frugalTries, 0)*fuelForEachTry)
}

// fillWithLength is like fillFor, for a value in which a list has this length.
func (g *generator) fillWithLength(list *route, length uint64, p mem.Ptr, random *rand.Rand) bool {
	a := newAim(&goal{sight: sight{list.node, present, 0}, route: list}, g.routes, random)
	a.lengths[list.node] = length
	a.longest = max(a.longest, length)
	return g.start(p, random, a, 0)
}

func (g *generator) start(p mem.Ptr, random *rand.Rand, a *aim, fuel int) bool {
	g.random, g.aim, g.fuel = random, a, fuel
	g.open = map[*schema.Node]bool{}
	g.bound = map[mem.Ptr]bool{}
	g.absent = map[mem.Ptr]int{}
	g.wishes = map[*schema.Node]uint64{}
	return g.fill(g.root, p, mem.Ptr{})
}

func (g *generator) frugal() bool { return g.fuel <= 0 || g.depth > easyDepth }

func (g *generator) encode(n *schema.Node, p, scope mem.Ptr) ([]byte, bool) {
	encoding, f := encode.Part(g.plans[n], p, scope, &g.outer)
	return encoding, f == nil
}

func (g *generator) encodes(n *schema.Node, p, scope mem.Ptr) bool {
	_, ok := g.encode(n, p, scope)
	return ok
}

// fill sets the zero value at p to a random one, and reports false if it found none.
func (g *generator) fill(n *schema.Node, p, scope mem.Ptr) bool {
	g.fuel--
	delete(g.bound, p)
	if g.open[n] {
		defer func(outer *aim) { g.aim = outer }(g.aim)
		g.aim = &aim{routes: g.aim.routes, longest: g.aim.longest} // the aim is for the outermost level of a recursive type
	} else {
		g.open[n] = true
		defer delete(g.open, n)
	}
	switch kind := n.Kind; {
	case n.Core().Blank:
	case g.fillAimed(n, p):
	case n.IsBool():
		*mem.As[bool](p) = g.random.IntN(2) == 0
	case kind == schema.Int:
		p.SetUint(n.Size, g.integer(n))
	case kind == schema.Float:
		p.Value(n.Type).SetFloat(pick(g.random, 0, math.Copysign(0, -1), math.Inf(1), math.MaxFloat32, g.random.NormFloat64()))
	case kind == schema.BigInt:
		n.SetBigInt(p, g.bigInt(n.Wide))
	case n.Texts != nil:
		setText(n, p, pick(g.random, n.Texts...))
		if n.Rule == schema.Referenced {
			g.bindLength(n, scope, uint64(n.Length(p)))
		}
	case kind == schema.ByteArray:
		g.bytes(p.Bytes(n.Len))
		if g.aim.wanted[n] && n.Len > 0 {
			p.Bytes(n.Len)[0] |= 1
		}
		copy(p.Bytes(n.Len), n.Const)
	case kind == schema.Struct && n.StateCount == 0:
		return g.structure(n, p)
	case kind == schema.Union && !n.IsPeek || kind == schema.Switch:
		return g.union(n, p, scope)
	case kind == schema.Optional:
		if !g.aim.wanted[n] && (g.frugal() || g.random.IntN(3) == 0) {
			return true
		}
		return g.pointer(n.Elem, p, scope)
	case kind == schema.Pointer:
		return g.pointer(n.Elem, p, scope)
	case kind == schema.If:
		return g.conditional(n, p, scope)
	case kind == schema.Align || kind == schema.Frame && n.Rule == schema.ByLengthField: // only their struct can judge them
		return g.fill(n.Elem, p, scope)
	default:
		return g.retry(n, p, scope)
	}
	return true
}

// retry fills the kinds that can turn out invalid, so that one bad part does not cost the whole value.
func (g *generator) retry(n *schema.Node, p, scope mem.Ptr) bool {
	for try := range attempts {
		if try == attempts/2 && g.fuel <= 0 && g.fuel > -usualFuel && g.depth < easyDepth {
			g.fuel = attempts // the smallest choices may be the ones that a check refuses
		}
		if g.attempt(n, p, scope) {
			return true
		}
		p.Value(n.Type).SetZero()
		if g.fuel < -ampleFuel { // nested retries multiply
			break
		}
	}
	return false
}

func (g *generator) attempt(n *schema.Node, p, scope mem.Ptr) (filled bool) {
	switch n.Kind {
	case schema.Checked:
		return g.fill(n.Elem, p, scope) && (n.BitField() != nil || g.encodes(n.Elem, p, scope)) && g.plans[n].Check(p) == nil
	case schema.Hook:
		g.hooked(n, p)
		filled = true
	case schema.Struct:
		filled = g.structure(n, p)
	case schema.Union:
		filled = g.union(n, p, scope)
	case schema.Frame:
		filled = g.frame(n, p, scope)
	default:
		filled = g.list(n, p, scope)
	}
	return filled && g.encodes(n, p, scope)
}

func (g *generator) structure(n *schema.Node, p mem.Ptr) bool {
	for i, f := range n.Fields {
		if g.wishForSizes(n, i); !g.fill(f.Node, p.Add(f.Offset), p) {
			return false
		}
		if f.Node.IsOptionalRest() && p.Add(f.Offset).Deref().IsNil() {
			break // the others must be nil too
		}
		for _, name := range f.Binds {
			g.outer.Bind(name, p)
			defer g.outer.Unbind()
		}
	}
	return true
}

func (g *generator) pointer(n *schema.Node, p, scope mem.Ptr) bool {
	g.depth++
	defer func() { g.depth-- }()
	p.SetPtr(newArray(n, 1))
	return g.depth < hardDepth && g.fill(n, p.Deref(), scope)
}

func (g *generator) union(n *schema.Node, p, scope mem.Ptr) bool {
	union := n
	if n.Kind == schema.Switch {
		union = n.Elem
	}
	i, isAimed := g.aim.variants[union]
	if !isAimed {
		i = g.anyVariant(union)
	}
	if n.Kind == schema.Switch {
		i = g.selectVariant(n, i, scope)
		if i < 0 {
			return false
		}
	}
	if union.IsPeek {
		defer g.aimAtFirstByte(union, i)()
	}
	slot, isValue := union.Select(p, i)
	if isValue {
		return g.fill(union.Fields[i].Node, slot, mem.Ptr{})
	}
	return g.pointer(union.Fields[i].Node, slot, mem.Ptr{})
}

// anyVariant chooses at random, or else the first of the smallest, which a new variant seldom changes.
func (g *generator) anyVariant(union *schema.Node) int {
	if !g.frugal() {
		return g.random.IntN(len(union.Fields))
	}
	smallest := 0
	for i, variant := range union.Fields {
		if variant.Node.MinSize < union.Fields[smallest].Node.MinSize {
			smallest = i
		}
	}
	return smallest
}

// hooked has no tags to go by, so it keeps whatever the hook makes of a guess, or else the zero value.
func (g *generator) hooked(n *schema.Node, p mem.Ptr) {
	if n.IsInteger() && !n.UsesOnly(0) {
		p.SetUint(n.Size, g.integer(n))
		return
	}
	for try := range attempts * attempts {
		data := guess(g.random)
		if g.aim.varied == n {
			// The first bytes stay small, since they may be a count or a kind.
			for i := try % min(len(data), attempts); i < len(data); i++ {
				data[i] = byte(1 + g.random.IntN(0x7e))
			}
		}
		used, f := decode.Slice(g.plans[n], p, data, &plan.Default, decode.Prefix, nil)
		if f == nil && (!g.aim.wanted[n] || !n.IsZero(p)) && (g.aim.varied != n || areVaried(data[:used])) {
			g.fuel -= used
			return
		}
	}
}
