// Package encode gives the bytes of a value. It compiles each plan once into a function, starting in compile.go. Each
// construct has a file of its name, as in packages schema and decode.
package encode

import (
	"math"
	"slices"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// MaxKept is the largest buffer that is kept between calls.
const MaxKept = output.MaxKept

// The runtime panics if it is asked for more than it can address. Slices that share their memory can add up to that.
const longestSlice = 1 << 40

// Append appends the encoding of the n at p. With a fault it returns dst.
func Append(dst []byte, n *plan.Plan, p mem.Ptr, c *plan.Config) ([]byte, *fault.Fault) {
	room := dst[len(dst):]
	if mem.Overlaps(room[:cap(room)], p, n.Size) {
		// The room is part of the value, so nothing may be written there until all of the value has been read.
		encoding, f := Append(nil, n, p, c)
		return append(dst, encoding...), f
	}
	if plain := n.Plain; plain != nil && c.MaxDepth > 0 {
		// Nothing can go wrong, so a small value is spared the cost of an encoder.
		out := Grow(dst, plain.Size)[:len(dst)+plain.Size]
		plain.ToWire.Copy(mem.OfBytes(out[len(dst):]), p)
		return out, nil
	}
	e := newEncoder()
	out, f := e.appendTo(dst, n, p, c)
	e.release()
	return out, f
}

// whole encodes a value into e.Bytes, in the room of dst if it fits. It returns dst, which it may have grown.
func (e *encoder) whole(dst []byte, n *plan.Plan, p mem.Ptr, c *plan.Config) ([]byte, *fault.Fault) {
	if f := e.topLevel(n, p, c, dst[len(dst):], MaxKept); f != nil || e.IsWhole() {
		return dst, f
	}
	// The value is too large for the pooled buffer, and has only been measured. It now gets exactly its room.
	if e.Length() > min(longestSlice, uint64(math.MaxInt-len(dst))) {
		return dst, tooLong(e.Length())
	}
	grown := Grow(dst, e.Offset())
	if f := e.topLevel(n, p, c, grown[len(dst):], output.NeverDrop); f != nil {
		return dst, f
	}
	return grown, nil
}

func (e *encoder) appendTo(dst []byte, n *plan.Plan, p mem.Ptr, c *plan.Config) ([]byte, *fault.Fault) {
	dst, f := e.whole(dst, n, p, c)
	switch room := dst[len(dst):]; {
	case f != nil:
		return dst, f
	case cap(room) > 0 && mem.OfBytes(e.Bytes) == mem.OfBytes(room):
		return dst[:len(dst)+len(e.Bytes)], nil
	case cap(dst) == 0 && len(e.Bytes) > 0:
		return mem.Clone(e.Bytes), nil
	}
	return append(dst, e.Bytes...), nil
}

// Grow gives dst room for n more bytes.
func Grow(dst []byte, n int) []byte {
	if cap(dst) == 0 && n > 0 {
		return make([]byte, 0, n) // This is one allocation under the race detector too, unlike slices.Grow.
	}
	return slices.Grow(dst, n)
}

// Lend gives use the encoding of the n at p. That lies in room if it fits, and else in memory that is valid only during the call.
func Lend(room []byte, n *plan.Plan, p mem.Ptr, c *plan.Config, use func([]byte)) *fault.Fault {
	e := newEncoder()
	_, f := e.whole(room, n, p, c)
	if f == nil {
		use(slices.Clip(e.Bytes))
	}
	e.release()
	return f
}

// Size returns the length of the encoding of the n at p.
func Size(n *plan.Plan, p mem.Ptr, c *plan.Config) (int, *fault.Fault) {
	e := newEncoder()
	f := e.topLevel(n, p, c, nil, output.OnlyCount)
	size := e.Length()
	e.release()
	if f != nil {
		return 0, f
	}
	if size > math.MaxInt {
		return 0, tooLong(size)
	}
	return int(size), nil
}

func tooLong(length uint64) *fault.Fault {
	return fault.New(fault.ErrOverflow, "the encoding takes %d bytes, more than a slice can hold", length)
}

// Part returns the bytes of one part of a value by themselves. It may depend on earlier fields, but not on _ fields.
func Part(n *plan.Plan, p, scope mem.Ptr, outer *schema.Outer) (encoding []byte, f *fault.Fault) {
	e := newEncoder()
	e.begin(nil, output.NeverDrop, plan.DefaultMaxDepth)
	e.outer.CopyFrom(outer)
	if f = funcOf(n)(e, p, scope); f == nil {
		e.Widen(0)
		encoding = append([]byte{}, e.Bytes...)
	}
	e.outer.Reread = Reread
	e.release()
	return encoding, f
}

// An encoder is the state of writing one value.
type encoder struct {
	output.Buffer
	plan.Depth
	hook Hook

	outer schema.Outer
	temps plan.Temps
}

var encoders sync.Pool

func newEncoder() *encoder {
	e, ok := encoders.Get().(*encoder)
	if !ok {
		e = new(encoder)
		e.hook.e = e
		e.outer.Reread = Reread
	}
	return e
}

func (e *encoder) begin(room []byte, limit, maxDepth int) {
	e.Begin(room, limit)
	e.Depth = plan.NewDepth(maxDepth)
}

// release returns e to the pool, holding nothing of the caller's. It is never deferred, so that an encoder which a hook's
// panic has left midway is not used again.
func (e *encoder) release() {
	// After a fault, the structs around it have not been closed.
	e.outer.UnbindTo(0)
	e.End()
	encoders.Put(e)
}

// topLevel encodes a whole value. Past the limit, only its length is complete.
func (e *encoder) topLevel(n *plan.Plan, p mem.Ptr, c *plan.Config, room []byte, limit int) *fault.Fault {
	e.begin(room, limit, c.MaxDepth)
	if f := e.value(n, p); f != nil {
		return f
	}
	if f := e.Finish(); f != nil {
		return f
	}
	if e.IsWhole() {
		e.Widen(0)
	}
	return nil
}

// value encodes a value that has a plan of its own: one at the top level, or one that a hook gives.
func (e *encoder) value(n *plan.Plan, p mem.Ptr) *fault.Fault {
	return e.nested(n, funcOf(n), p, mem.Ptr{})
}

// nested encodes a value one level deeper.
func (e *encoder) nested(n *plan.Plan, encode encodeFunc, p, scope mem.Ptr) *fault.Fault {
	if !e.Descend(n) {
		return e.TooDeep()
	}
	f := encode(e, p, scope)
	e.Ascend(n)
	return f
}
