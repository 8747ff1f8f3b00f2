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
// A short function that makes one, and is called directly, is marked noinline. When Go inlines such a function, it no longer inlines the calls
// inside the closure, which then runs at half the speed.
type decodeFunc func(d *decoder, p, scope mem.Ptr) *fault.Fault

// byKind is the function that compiles each kind of node. It is filled in init, since those functions lead back to it.
var byKind map[schema.Kind]func(*compiler, *plan.Plan) decodeFunc

func init() {
	byKind = map[schema.Kind]func(*compiler, *plan.Plan) decodeFunc{
		schema.Bool:      (*compiler).boolean,
		schema.Int:       (*compiler).integer,
		schema.Float:     (*compiler).float,
		schema.BigInt:    (*compiler).bigInt,
		schema.ByteArray: (*compiler).byteArray,
		schema.Bytes:     (*compiler).byteString,
		schema.String:    (*compiler).byteString,
		schema.Array:     (*compiler).array,
		schema.List:      (*compiler).slice,
		schema.Map:       (*compiler).mapping,
		schema.Struct:    (*compiler).structValue,
		schema.Union:     (*compiler).union,
		schema.Switch:    (*compiler).switched,
		schema.Pointer:   (*compiler).pointer,
		schema.Optional:  (*compiler).optional,
		schema.If:        (*compiler).conditional,
		schema.Marker:    (*compiler).marker,
		schema.Frame:     (*compiler).frame,
		schema.Align:     (*compiler).align,
		schema.Count:     (*compiler).lengthField,
		schema.Size:      (*compiler).lengthField,
		schema.Sum:       (*compiler).sum,
		schema.Hook:      (*compiler).hooked,
		schema.Checked:   (*compiler).checked,
	}
}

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
	general := byKind[n.Kind](c, n)
	if n.Plain == nil || n.Kind == schema.Struct || c.isTracing {
		return general
	}
	return plainShortcut(n.Plain, general)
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
