package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A decodeFunc reads one value into the zeroed memory at p. Paths in the value's tag start from the struct at scope.
//
// Some functions have a shortcut for the common case, such as "all these bytes are at hand". A shortcut decides before it has
// any effect, and otherwise calls the general function, which alone waits for input and gives errors.
//
// The short functions that make one are marked noinline. When Go inlines such a function, it no longer inlines the calls
// inside the closure, which then runs at half the speed.
type decodeFunc func(d *decoder, p, scope mem.Ptr) *fault.Fault

// A compiler makes the functions for one top-level plan.
type compiler struct {
	// isTracing is true for Explain, whose functions record spans and take no shortcuts.
	isTracing bool

	// A recursive type leads back to one of these while it is still being compiled.
	structs map[*plan.Plan]*structDecoder
	unions  map[*plan.Plan][]variant
}

func newCompiler(isTracing bool) *compiler {
	return &compiler{isTracing: isTracing, structs: map[*plan.Plan]*structDecoder{}, unions: map[*plan.Plan][]variant{}}
}

// Prepare compiles n ahead of its first use.
func Prepare(n *plan.Plan) { funcOf(n, false) }

func funcOf(n *plan.Plan, isTracing bool) decodeFunc {
	slot := &n.Decoder
	if isTracing {
		slot = &n.Tracer
	}
	if known := mem.Load[decodeFunc](slot); known != nil {
		return *known
	}
	return publish(slot, n, isTracing)
}

// publish compiles in private first, so no goroutine sees half of the result.
func publish(slot *mem.Slot, n *plan.Plan, isTracing bool) decodeFunc {
	compiled := newCompiler(isTracing).compile(n)
	mem.Store(slot, &compiled)
	return compiled
}

func (c *compiler) compile(n *plan.Plan) decodeFunc {
	general := c.byKind(n)
	if n.Plain == nil || n.Kind == schema.Struct || c.isTracing {
		return general
	}
	return plainShortcut(n.Plain, general)
}

func (c *compiler) byKind(n *plan.Plan) decodeFunc {
	switch n.Kind {
	case schema.Bool:
		return c.boolean(n)
	case schema.Int:
		return c.integer(n)
	case schema.Float:
		return c.float(n)
	case schema.BigInt:
		return c.bigInt(n)
	case schema.ByteArray:
		return c.byteArray(n)
	case schema.Bytes, schema.String:
		return c.byteString(n)
	case schema.Array:
		return c.array(n)
	case schema.List:
		return c.slice(n)
	case schema.Map:
		return c.mapping(n)
	case schema.Struct:
		return c.structure(n).decode
	case schema.Union:
		return c.union(n)
	case schema.Switch:
		return c.switched(n)
	case schema.Pointer:
		return c.pointer(n)
	case schema.Optional:
		return c.optional(n)
	case schema.If:
		return c.conditional(n)
	case schema.Marker:
		return c.marker(n)
	case schema.Frame:
		return c.frame(n)
	case schema.Align:
		return c.align(n)
	case schema.Count, schema.Size:
		return c.lengthField(n)
	case schema.Sum:
		return c.sum(n)
	case schema.Hook:
		return c.hooked(n)
	case schema.Checked:
		return c.checked(n)
	}
	panic("decode: the schema has a kind with no decoder")
}

// plainShortcut copies a plain value if all its bytes are at hand.
//
//go:noinline
func plainShortcut(plain *plan.Plain, general decodeFunc) decodeFunc {
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		if !d.has(plain.Size) {
			return general(d, p, scope)
		}
		plain.ToMemory.Copy(p, d.skip(plain.Size))
		return nil
	}
}
