package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// An encodeFunc writes the value at p. Paths in the value's tag start from the struct at scope.
//
// Some functions have a shortcut for the common case, such as "the count is one byte and there is room". A shortcut decides
// before it has any effect, and otherwise calls the general function, which alone gives errors.
//
// The short functions that make one are marked noinline. When Go inlines such a function, it no longer inlines the calls
// inside the closure, which then runs at half the speed.
type encodeFunc func(e *encoder, p, scope mem.Ptr) *fault.Fault

// A compiler makes the functions for one top-level plan.
type compiler struct {
	// A recursive type leads back to one of these while it is still being compiled.
	structs map[*plan.Plan]*structEncoder
	unions  map[*plan.Plan][]variant
}

// Prepare compiles n ahead of its first use.
func Prepare(n *plan.Plan) { funcOf(n) }

func funcOf(n *plan.Plan) encodeFunc {
	if known := mem.Load[encodeFunc](&n.Encoder); known != nil {
		return *known
	}
	return publish(n)
}

// publish compiles in private first, so no goroutine sees half of the result.
func publish(n *plan.Plan) encodeFunc {
	c := compiler{structs: map[*plan.Plan]*structEncoder{}, unions: map[*plan.Plan][]variant{}}
	compiled := c.compile(n)
	mem.Store(&n.Encoder, &compiled)
	return compiled
}

func (c *compiler) compile(n *plan.Plan) encodeFunc {
	if n.Plain != nil {
		return c.plain(n.Plain)
	}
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
	case schema.List, schema.Map:
		return c.collection(n)
	case schema.Struct:
		return c.structure(n).encode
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
	case schema.Count:
		return c.countField(n)
	case schema.Size, schema.Sum:
		return c.placeholder(n)
	case schema.Hook:
		return c.hooked(n)
	case schema.Checked:
		return c.checked(n)
	}
	panic("encode: the schema has a kind with no encoder")
}

// plain compiles a value that cannot be invalid.
//
//go:noinline
func (c *compiler) plain(plain *plan.Plain) encodeFunc {
	return func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		if e.Fits(plain.Size) {
			plain.ToWire.Copy(mem.OfBytes(e.Extend(plain.Size)), p)
		} else {
			e.plain(plain, p)
		}
		return nil
	}
}

// plain copies such a value, for which there may be no room.
func (e *encoder) plain(plain *plan.Plain, p mem.Ptr) {
	if out := e.Claim(plain.Size); out != nil {
		plain.ToWire.Copy(mem.OfBytes(out), p)
	}
}
