// Package encode runs a plan over a value, and gives its bytes. Each construct has a file of its name, as in packages
// schema and decode.
package encode

import (
	"math/big"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// MaxKept is the largest buffer that is kept between calls.
const MaxKept = 4 << 20

// encoder runs a plan over one value.
type encoder struct {
	output
	plan.Depth
	hook      Hook
	mustEndAt uint64     // the length at which the current frame must end, or noEnd
	padded    uint64     // zeros so far, of pad and align=
	registers []register // of the structs that are open, each after one for the struct itself
	outer     schema.Outer
	temps     plan.Temps
	starts    []int // where the elements of terminated lists begin in buf

	// Writing here and copying the result once is faster than a pass to learn the size.
	scratch []byte
}

var encoders = sync.Pool{New: func() any {
	e := new(encoder)
	e.hook.e, e.scratch = e, e.scrap[:0]
	return e
}}

func (e *encoder) begin(buf []byte, mayDrop bool, depth plan.Depth) {
	e.reset(buf, mayDrop)
	e.padded, e.outer.Reread = 0, Reread
	e.Depth, e.starts, e.registers, e.mustEndAt = depth, e.starts[:0], e.registers[:0], noEnd
}

// release is never deferred, so that an encoder which a hook's panic left midway does not go back to the pool.
func (e *encoder) release() {
	const maxRecords = 1 << 12
	if cap(e.starts) > maxRecords || cap(e.slots) > maxRecords || cap(e.forms) > maxRecords || cap(e.registers) > maxRecords {
		e.starts, e.slots, e.forms, e.registers = nil, nil, nil, nil
	}
	e.outer.Reset()
	e.buf = nil
	encoders.Put(e)
}

// value encodes the n at p. Paths in n's tag start from the struct at scope.
func (e *encoder) value(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	switch n.Kind {
	case schema.Struct:
		return e.part(n, p, scope)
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
		e.number(n.Enc, p.Uint(n.Size))
		return n.CheckFloat(p.Uint(n.Size))
	case schema.BigInt:
		return e.bigInt(n, mem.As[big.Int](p))
	case schema.ByteArray:
		return e.byteArray(n, p)
	case schema.Bytes, schema.String:
		return e.byteString(n, p, scope)
	case schema.Array:
		return e.elements(n, p, n.Len, scope)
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
	if f := e.part(n.Elem, p, scope); f != nil {
		return f
	}
	return n.Check(p)
}

// nested encodes a value one level deeper.
func (e *encoder) nested(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if f := e.Descend(n); f != nil {
		return f
	}
	f := e.part(n, p, scope)
	e.Ascend(n)
	return f
}
