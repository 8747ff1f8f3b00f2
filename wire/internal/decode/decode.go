// Package decode reads a value from a slice or a stream. It compiles each plan once into a function, starting in compile.go.
// Each construct has a file of its name, as in packages schema and encode.
package decode

import (
	"bytes"
	"math"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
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
		// The input lies inside the target, which is about to be zeroed.
		data = bytes.Clone(data)
	}
	n.Zero(p)
	if plain := n.Plain; plain != nil && plain.Size == len(data) && len(data) <= c.MaxBytes && c.MaxDepth > 0 && trace == nil {
		// Nothing can go wrong, so a small value is spared the cost of a decoder.
		plain.ToMemory.Copy(p, mem.OfBytes(data))
		return len(data), nil
	}
	d := newDecoder(c, data, nil)
	d.trace = trace
	f := d.fromSlice(n, p, whole)
	consumed := d.pos
	d.release()
	if f != nil {
		n.Zero(p)
		return 0, f
	}
	return consumed, nil
}

// A decoder is the state of reading one value.
type decoder struct {
	input
	heap.Heap
	plan.Depth
	hook Hook

	outer      schema.Outer
	temps      plan.Temps
	states     plan.FieldStates
	keepFroms  []int // what input.keepFrom was before each open struct with a sum
	awaitedKey awaitedKey

	trace       *Tracer // nil except in Explain
	zeroCopy    bool
	emptyNotNil bool
	origin      int    // what extents add to an offset, for an element of a list that is streamed
	givenCount  uint64 // of the list that a hook is about to read
}

// Reread is encode.Reread, which that package puts here.
var Reread func(hooked *schema.Node, p mem.Ptr) mem.Ptr

var decoders = sync.Pool{New: func() any {
	d := new(decoder)
	d.hook.d = d
	return d
}}

func newDecoder(c *plan.Config, data []byte, s *Stream) *decoder {
	d := decoders.Get().(*decoder)
	d.input = input{maxBytes: c.MaxBytes, stream: s, keepFrom: keepNothing}
	d.open(data)
	d.Depth = plan.NewDepth(c.MaxDepth)
	d.origin = 0
	// A stream uses its buffer again, so no result may point into that.
	d.zeroCopy = c.Flags.Has(plan.ZeroCopy) && s == nil
	d.emptyNotNil = c.Flags.Has(plan.EmptyNotNil)
	d.outer.Reread = nil
	if c.Flags.Has(plan.EmptyNotNil) {
		// A condition on a hooked value must hold just as it does without the option.
		d.outer.Reread = Reread
	}
	if s == nil {
		d.Begin(c, len(data))
	} else {
		d.Begin(c, math.MaxInt)
	}
	return d
}

// release returns d to the pool, holding nothing of the caller's. It is never deferred, so that a decoder which a hook's
// panic has left midway is not used again.
func (d *decoder) release() {
	d.input = input{}
	d.trace = nil
	d.End()
	// After a fault, the structs around it have not been closed.
	d.states = d.states[:0]
	d.keepFroms = d.keepFroms[:0]
	d.outer.UnbindTo(0)
	decoders.Put(d)
}

func (d *decoder) fromSlice(n *plan.Plan, p mem.Ptr, whole Extent) *fault.Fault {
	if whole {
		if d.isClipped {
			return d.tooLong()
		}
		// All of the slice is this value, so the default budget may count it from the start.
		d.Learn(len(d.window))
	}
	if f := d.value(n, p); f != nil {
		return f
	}
	if whole == Whole && d.available() > 0 {
		return fault.AfterValue(d.available()).At(d.offset())
	}
	if d.trace != nil {
		return d.trace.stopped
	}
	return nil
}

// value decodes a value that has a plan of its own: one at the top level, or one that a hook asks for.
func (d *decoder) value(n *plan.Plan, p mem.Ptr) *fault.Fault {
	return d.nested(n, funcOf(n, d.trace != nil), p, mem.Ptr{})
}

// nested decodes a value one level deeper.
func (d *decoder) nested(n *plan.Plan, decode decodeFunc, p, scope mem.Ptr) *fault.Fault {
	if !d.Descend(n) {
		return d.TooDeep()
	}
	f := decode(d, p, scope)
	d.Ascend(n)
	return f
}
