package wiretest

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/strictwire/strictwire/wire"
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
	random *rand.Rand
	fuel   int
	depth  int
	plans  map[*schema.Node]*plan.Plan
	outer  schema.Outer
	bound  map[mem.Ptr]bool        // fields that a later one already depends on
	absent map[mem.Ptr]int         // the sizes of fields whose condition is false, which must stay zero
	wishes map[*schema.Node]uint64 // lengths of lists that would fill their frames
}

// generate returns up to count valid values, and any more that it takes to hold each hooked and checked type.
// The first is as small as the tags allow.
func generate[T any](root *schema.Node, random *rand.Rand, count int) []T {
	g := generator{random: random, plans: map[*schema.Node]*plan.Plan{}, outer: schema.Outer{Reread: encode.Reread}}
	var values []T
	wanted := untestedIn(root)
	for try := 0; try < attempts*count && (len(values) < count || len(wanted) > 0); try++ {
		g.fuel, g.bound, g.absent, g.wishes = usualFuel, map[mem.Ptr]bool{}, map[mem.Ptr]int{}, map[*schema.Node]uint64{}
		if try == 0 {
			g.fuel = 0
		} else if try%ampleEvery == 0 {
			g.fuel = ampleFuel
		}
		if v := new(T); g.fill(root, mem.Of(v), mem.Ptr{}) && g.encodes(root, mem.Of(v), mem.Ptr{}) {
			before := len(wanted)
			if wanted.strike(root, mem.Of(v)); len(values) < count || len(wanted) < before {
				values = append(values, *v)
			}
		}
	}
	return values
}

func (g *generator) frugal() bool { return g.fuel <= 0 || g.depth > easyDepth }

func (g *generator) plan(n *schema.Node) *plan.Plan {
	if g.plans[n] == nil {
		g.plans[n], _ = plan.Compile(n)
	}
	return g.plans[n]
}

func (g *generator) encode(n *schema.Node, p, scope mem.Ptr) ([]byte, bool) {
	encoding, f := encode.Part(g.plan(n), p, scope, &g.outer)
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
	switch kind := n.Kind; {
	case n.Core().Blank:
	case n.IsBool():
		*mem.As[bool](p) = g.random.IntN(2) == 0
	case kind == schema.Int:
		p.SetUint(n.Size, g.integer(n))
	case kind == schema.Float:
		p.Value(n.Type).SetFloat(pick(g.random, 0, math.Copysign(0, -1), math.Inf(1), math.MaxFloat32, g.random.NormFloat64()))
	case kind == schema.BigInt:
		mem.As[big.Int](p).Set(g.bigInt(n.Wide))
	case kind == schema.ByteArray:
		g.bytes(p.Bytes(n.Len))
		copy(p.Bytes(n.Len), n.Const)
	case kind == schema.Struct && n.Registers == 0:
		return g.structure(n, p)
	case kind == schema.Union || kind == schema.Switch:
		return g.union(n, p, scope)
	case kind == schema.Optional:
		return g.frugal() || g.random.IntN(3) == 0 || g.pointer(n.Elem, p, scope)
	case kind == schema.Pointer:
		return g.pointer(n.Elem, p, scope)
	case kind == schema.If:
		return g.conditional(n, p, scope)
	case kind == schema.Align || kind == schema.Frame && n.Rule == schema.Carried: // only their struct can judge them
		return g.fill(n.Elem, p, scope)
	default:
		return g.retry(n, p, scope)
	}
	return true
}

// retry fills the kinds that can turn out invalid, so that one bad part does not cost the whole value.
func (g *generator) retry(n *schema.Node, p, scope mem.Ptr) bool {
	for range attempts {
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
		return g.fill(n.Elem, p, scope) && (n.BitField() != nil || g.encodes(n.Elem, p, scope)) && g.plan(n).Check(p) == nil
	case schema.Hook:
		g.hooked(n, p)
		filled = true
	case schema.Struct:
		filled = g.structure(n, p)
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
			defer g.outer.Unbind(name)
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
	i := g.random.IntN(len(union.Fields))
	for k, other := range union.Fields {
		if g.frugal() && other.Node.MinSize < union.Fields[i].Node.MinSize {
			i = k
		}
	}
	if n.Kind == schema.Switch {
		if i = g.selectArm(n, i, scope); i < 0 {
			return false
		}
	}
	return g.pointer(union.Fields[i].Node, p.Add(union.Fields[i].Offset), mem.Ptr{})
}

// hooked has no tags to go by, so it keeps whatever the hook makes of random bytes, or else the zero value.
func (g *generator) hooked(n *schema.Node, p mem.Ptr) {
	if n.IsInteger() && !n.UsesOnly(0) {
		p.SetUint(n.Size, g.integer(n))
		return
	}
	input := make([]byte, 256)
	for range attempts {
		for i := range input {
			input[i] = pick(g.random, 0, 1, byte(g.random.IntN(8)), byte(g.random.Uint32()))
		}
		if used, err := wire.UnmarshalPrefix(input, p.Pointer(n.Type).Interface(), wire.Format(n.Format)); err == nil {
			g.fuel -= used
			break
		}
	}
}
