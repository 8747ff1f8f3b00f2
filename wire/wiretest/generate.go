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
	bound  map[mem.Ptr]bool // integers that a later field already depends on
	plans  map[*schema.Node]*plan.Plan
}

// generate returns up to count valid values, and any more that it takes to hold each hooked and checked type.
// The first is as small as the tags allow.
func generate[T any](root *schema.Node, random *rand.Rand, count int) []T {
	g := generator{random: random, plans: map[*schema.Node]*plan.Plan{}}
	var values []T
	wanted := untestedIn(root)
	for try := 0; try < attempts*count && (len(values) < count || len(wanted) > 0); try++ {
		g.fuel, g.bound = usualFuel, map[mem.Ptr]bool{}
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

func (g *generator) encode(n *schema.Node, p, scope mem.Ptr) ([]byte, bool) {
	if g.plans[n] == nil {
		g.plans[n], _ = plan.Compile(n)
	}
	encoding, f := encode.Part(g.plans[n], p, scope, plan.NewDepth(plan.DefaultMaxDepth), callMarshaler)
	return encoding, f == nil
}

var callMarshaler = encode.CallerWith[wire.Writer]()

func (g *generator) encodes(n *schema.Node, p, scope mem.Ptr) bool {
	_, ok := g.encode(n, p, scope)
	return ok
}

// fill sets the zero value at p to a random one, and reports false if it found none.
func (g *generator) fill(n *schema.Node, p, scope mem.Ptr) bool {
	g.fuel--
	if n.Blank {
		return true
	}
	switch n.Kind {
	case schema.Bool:
		*mem.As[bool](p) = g.random.IntN(2) == 0
	case schema.Int:
		delete(g.bound, p)
		p.SetUint(n.Size, g.integer(n.Allowed))
	case schema.Float:
		p.Value(n.Type).SetFloat(pick(g.random, 0, math.Copysign(0, -1), math.Inf(1), math.MaxFloat32, g.random.NormFloat64()))
	case schema.BigInt:
		mem.As[big.Int](p).Set(g.bigInt(n.Wide.Allowed))
	case schema.ByteArray:
		g.bytes(p.Bytes(n.Len))
		copy(p.Bytes(n.Len), n.Const)
	case schema.Struct:
		for _, f := range n.Fields {
			if !g.fill(f.Node, p.Add(f.Offset), p) {
				return false
			}
		}
	case schema.Union, schema.Switch:
		return g.union(n, p, scope)
	case schema.Optional:
		return g.frugal() || g.random.IntN(3) == 0 || g.pointer(n.Elem, p, scope)
	case schema.Pointer:
		return g.pointer(n.Elem, p, scope)
	default:
		return g.retry(n, p, scope)
	}
	return true
}

// retry fills the kinds that can turn out invalid, so that one bad part does not cost the whole value.
func (g *generator) retry(n *schema.Node, p, scope mem.Ptr) bool {
	for range attempts {
		var filled bool
		switch n.Kind {
		case schema.Hook:
			filled = g.hooked(n, p)
		case schema.Checked:
			filled = g.fill(n.Elem, p, scope)
		case schema.Frame:
			filled = g.frame(n, p, scope)
		default:
			filled = g.list(n, p, scope)
		}
		if filled && g.encodes(n, p, scope) {
			return true
		}
		p.Value(n.Type).SetZero()
		if g.fuel < -ampleFuel { // nested retries multiply
			break
		}
	}
	return false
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
	arm := pick(g.random, union.Fields...)
	for _, other := range union.Fields {
		if g.frugal() && other.Node.MinSize < arm.Node.MinSize {
			arm = other
		}
	}
	if n.Kind == schema.Switch {
		i := union.Arm(g.bind(n.Ref, scope, pick(g.random, arm.Cases...)))
		if i < 0 {
			return false
		}
		arm = union.Fields[i]
	}
	return g.pointer(arm.Node, p.Add(arm.Offset), mem.Ptr{})
}

func (g *generator) frame(n *schema.Node, p, scope mem.Ptr) bool {
	if !g.fill(n.Elem, p, scope) {
		return false
	}
	if n.Rule == schema.Referenced {
		content, _ := g.encode(n.Elem, p, scope)
		g.bind(n.Ref, scope, uint64(len(content)))
	}
	return true
}

// bind makes the earlier field at ref say wanted, if it is free to, and returns what it says.
func (g *generator) bind(ref *schema.Ref, scope mem.Ptr, wanted uint64) uint64 {
	if source, p := ref.Source, ref.Locate(scope); source.Kind == schema.Int && !g.bound[p] && source.Allowed.Has(wanted) {
		p.SetUint(source.Size, wanted)
		g.bound[p] = true
	}
	said, _ := ref.Read(scope)
	return said
}

// hooked has no tags to go by, so it keeps whatever the hook makes of random bytes, or else the zero value.
func (g *generator) hooked(n *schema.Node, p mem.Ptr) bool {
	input := make([]byte, 256)
	for range attempts {
		for i := range input {
			input[i] = pick(g.random, 0, 1, byte(g.random.IntN(8)), byte(g.random.Uint32()))
		}
		if used, err := wire.UnmarshalPrefix(input, p.Pointer(n.Type).Interface()); err == nil {
			g.fuel -= used
			break
		}
	}
	return true
}
