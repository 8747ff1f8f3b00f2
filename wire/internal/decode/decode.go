// Package decode reads a value from a slice or a stream. It holds the general code, which hands whatever is whole in memory
// to a program, and alone gives verdicts. Each construct has a file of its name, as in packages schema and encode.
package decode

import (
	"bytes"
	"math"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/program"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Extent is how much of a slice a value must take.
type Extent bool

// The extents.
const (
	Whole  Extent = true
	Prefix Extent = false
)

// Slice decodes data into the n at p, and returns how many bytes that took. The tracer may be nil.
func Slice(n *plan.Plan, p mem.Ptr, data []byte, c *plan.Config, whole Extent, trace *Tracer) (int, *fault.Fault) {
	if mem.Overlaps(data, p, n.Size) {
		data = bytes.Clone(data)
	}
	if prog := program.ToDecode(n); prog.StandsAlone && len(data) <= c.MaxBytes && trace == nil && c.Way == plan.ProgramFirst {
		if taken := prog.DecodeAlone(data, p, c.MaxDepth); taken == len(data) || taken >= 0 && whole == Prefix {
			return taken, nil
		}
	}
	n.Zero(p)
	d := newDecoder(c, data, nil)
	if trace != nil {
		d.trace, d.way = trace, plan.GeneralOnly
	}
	var f *fault.Fault
	if whole {
		f = d.all(n, p)
	} else {
		f = d.top(n, p)
	}
	if f == nil && trace != nil && trace.stopped != nil {
		n.Zero(p)
		f = trace.stopped
	}
	consumed := d.pos
	d.release()
	if f != nil {
		return 0, f
	}
	return consumed, nil
}

// decoder runs a plan over one value's input. It always writes to zeroed memory, and shares its heap, its depth and its
// registers with the program.
type decoder struct {
	input
	program.Decoder
	attempts
	awaited awaitedKey
	trace   *Tracer // nil except in Explain
	hook    Hook
}

var decoders = sync.Pool{New: func() any {
	d := new(decoder)
	d.hook.d, d.Hooked = d, d.hookInProgram
	return d
}}

func newDecoder(c *plan.Config, data []byte, s *Stream) *decoder {
	d := decoders.Get().(*decoder)
	d.pos, d.base, d.Origin, d.framed, d.pinned = 0, 0, 0, false, nothingPinned
	d.maxBytes, d.stream = c.MaxBytes, s
	d.Depth = plan.NewDepth(c.MaxDepth)
	d.way, d.doubts, d.doubtUntil, d.wasted = c.Way, 0, 0, 0
	d.open(data)
	if s == nil {
		d.ZeroCopy = c.ZeroCopy
		d.Begin(c.MaxAlloc, len(data))
	} else {
		d.ZeroCopy = false // the buffer is used again
		d.Begin(c.MaxAlloc, math.MaxInt)
	}
	return d
}

// release returns d to the pool, holding nothing of the caller's.
func (d *decoder) release() {
	d.window = nil
	d.stream = nil
	d.trace = nil
	d.awaited = awaitedKey{}
	d.Registers = d.Registers[:0]
	d.hookFault = nil
	d.Outer.UnbindTo(0)
	d.Temps.Reset()
	d.End()
	decoders.Put(d)
}

// top decodes a top-level value.
func (d *decoder) top(n *plan.Plan, p mem.Ptr) *fault.Fault {
	f := d.nested(n, p, mem.Ptr{})
	if f != nil {
		n.Zero(p)
	}
	return f
}

// all decodes a top-level value that must use the whole slice.
func (d *decoder) all(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if d.clipped {
		return d.tooLong()
	}
	d.Learn(len(d.window))
	f := d.top(n, p)
	if f == nil && d.available() > 0 {
		n.Zero(p)
		f = fault.AfterValue(d.available())
		f.Offset = d.offset()
	}
	return f
}

// value decodes n into p. Paths in n's tag start from the struct at scope.
func (d *decoder) value(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	switch n.Kind {
	case schema.Struct:
		return d.fields(n.Fields, p)
	case schema.Bool:
		return d.boolean(n, p)
	case schema.Marker:
		return d.marker(n, p)
	case schema.Int:
		return d.integer(n, p)
	case schema.Count, schema.Size:
		return d.carrier(n)
	case schema.Sum:
		return d.sum(n)
	case schema.If:
		return d.conditional(n, p, scope)
	case schema.Align:
		return d.align(n, p, scope)
	case schema.Float:
		return d.float(n, p)
	case schema.BigInt:
		return d.bigInt(n, p)
	case schema.ByteArray:
		return d.byteArray(n, p)
	case schema.Bytes, schema.String:
		return d.byteString(n, p, scope)
	case schema.Array:
		return d.array(n, p, scope)
	case schema.List, schema.Map:
		return d.collection(n, p, scope)
	case schema.Pointer:
		return d.pointer(n.Elem, p, scope)
	case schema.Optional:
		return d.optional(n, p, scope)
	case schema.Union:
		return d.union(n, p)
	case schema.Switch:
		return d.switched(n, p, scope)
	case schema.Frame:
		return d.frame(n, p, scope)
	case schema.Hook:
		return d.hooked(n, p)
	}
	if f := d.part(n.Elem, p, scope); f != nil {
		return f
	}
	return n.Check(p)
}

// mark is where a part of a value began.
type mark struct{ offset, pathLen int }

func (d *decoder) enter(s fault.Segment) mark {
	m := mark{offset: d.offset()}
	if d.trace != nil {
		m.pathLen = d.trace.push(s)
	}
	return m
}

func (d *decoder) leave(m mark, s fault.Segment, f *fault.Fault) *fault.Fault {
	if f != nil {
		return f.In(s, m.offset)
	}
	if d.trace != nil {
		d.trace.path = d.trace.path[:m.pathLen]
	}
	return nil
}

// nested decodes a value one level deeper.
func (d *decoder) nested(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if f := d.Descend(n); f != nil {
		return f
	}
	f := d.part(n, p, scope)
	d.Ascend(n)
	return f
}
