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
// A short function that makes one, and is called directly, is marked noinline. When Go inlines such a function, it no longer inlines the calls
// inside the closure, which then runs at half the speed.
type encodeFunc func(e *encoder, p, scope mem.Ptr) *fault.Fault

// byKind is the function that compiles each kind of node. It is filled in init, since those functions lead back to it.
var byKind map[schema.Kind]func(*compiler, *plan.Plan) encodeFunc

func init() {
	byKind = map[schema.Kind]func(*compiler, *plan.Plan) encodeFunc{
		schema.Bool:      (*compiler).boolean,
		schema.Int:       (*compiler).integer,
		schema.Float:     (*compiler).float,
		schema.BigInt:    (*compiler).bigInt,
		schema.ByteArray: (*compiler).byteArray,
		schema.Bytes:     (*compiler).byteString,
		schema.String:    (*compiler).byteString,
		schema.Array:     (*compiler).array,
		schema.List:      (*compiler).collection,
		schema.Map:       (*compiler).collection,
		schema.Struct:    (*compiler).structValue,
		schema.Union:     (*compiler).union,
		schema.Switch:    (*compiler).switched,
		schema.Pointer:   (*compiler).pointer,
		schema.Optional:  (*compiler).optional,
		schema.If:        (*compiler).conditional,
		schema.Marker:    (*compiler).marker,
		schema.Frame:     (*compiler).frame,
		schema.Align:     (*compiler).align,
		schema.Count:     (*compiler).countField,
		schema.Size:      (*compiler).placeholder,
		schema.Sum:       (*compiler).placeholder,
		schema.Hook:      (*compiler).hooked,
		schema.Checked:   (*compiler).checked,
	}
}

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
	return byKind[n.Kind](c, n)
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
