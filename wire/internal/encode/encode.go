// Package encode gives the bytes of a value. It tries the program first, and holds the general code, which finds the fault
// if that is in doubt. Each construct has a file of its name, as in packages schema and decode.
package encode

import (
	"sync"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/program"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// MaxKept is the largest buffer that is kept between calls.
const MaxKept = 4 << 20

// leastScratch is the size of a new encoder's.
const leastScratch = 1 << 10

// encoder runs a plan over one value. It shares its output and its depth with the program.
type encoder struct {
	program.Encoder
	hook Hook

	inProgram bool
	hookFault *fault.Fault // that a hook has met, in a program that is now on its way out

	// Writing here and copying the result once is faster than a pass to learn the size.
	scratch []byte
}

var encoders = sync.Pool{New: func() any {
	e := new(encoder)
	e.hook.e, e.Hooked, e.EachHooked = e, e.hooked, e.eachHooked
	e.scratch = make([]byte, 0, leastScratch)
	return e
}}

func newEncoder() *encoder { return encoders.Get().(*encoder) }

func (e *encoder) begin(buf []byte, mayDrop bool, maxDepth int) {
	e.Begin(buf, mayDrop)
	e.Depth = plan.NewDepth(maxDepth)
	e.inProgram = false
	e.hookFault = nil
	e.Outer.Reread = Reread
	e.Outer.UnbindTo(0)
	e.Temps.Reset()
}

// release is never deferred, so that an encoder which a hook's panic left midway does not go back to the pool.
func (e *encoder) release() {
	e.Outer.UnbindTo(0)
	e.End()
	encoders.Put(e)
}

// value encodes the n at p. Paths in n's tag start from the struct at scope.
func (e *encoder) value(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	switch n.Kind {
	case schema.Struct:
		return e.fields(n.Fields, p)
	case schema.Bool:
		e.raw(n, p.Uint(1))
		return nil
	case schema.Marker:
		e.marker(n, *mem.As[bool](p))
		return nil
	case schema.Size, schema.Sum:
		e.reserveField(n)
		return nil
	case schema.If:
		return e.conditional(n, p, scope)
	case schema.Align:
		return e.align(n, p, scope)
	case schema.Int:
		return e.integer(n, p)
	case schema.Count:
		return e.carriedCount(n, scope)
	case schema.Float:
		e.Number(n.Enc, p.Uint(n.Size))
		return n.CheckFloat(p.Uint(n.Size))
	case schema.BigInt:
		return e.bigInt(n, p)
	case schema.ByteArray:
		return e.byteArray(n, p)
	case schema.Bytes, schema.String:
		return e.byteString(n, p, scope)
	case schema.Array:
		return e.elements(n, plan.Entries{Heads: p}, n.Len, scope)
	case schema.List, schema.Map:
		return e.collection(n, p, scope)
	case schema.Pointer:
		return e.pointer(n, p.Deref(), scope)
	case schema.Optional:
		return e.optional(n, p.Deref(), scope)
	case schema.Union, schema.Switch:
		return e.union(n, p, scope)
	case schema.Frame:
		return e.frame(n, p, scope)
	case schema.Hook:
		return e.hooked(n, p)
	}
	// Fields come first, as in decoding, so that a check never meets a nil pointer or a cycle.
	if f := e.value(n.Elem, p, scope); f != nil {
		return f
	}
	return n.Check(p)
}

// nested encodes a value one level deeper.
func (e *encoder) nested(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if f := e.Descend(n); f != nil {
		return f
	}
	f := e.value(n, p, scope)
	e.Ascend(n)
	return f
}
