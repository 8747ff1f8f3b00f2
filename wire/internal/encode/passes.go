package encode

import (
	"math"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The runtime panics if it is asked for more than it can address. Slices that share their memory can add up to that.
const longestSlice = 1 << 40

func newEncoder() *encoder {
	e := encoders.Get().(*encoder)
	return e
}

// pass encodes the value at p onto buf. If it may drop bytes, only its length is sure to be complete.
func (e *encoder) pass(n *plan.Plan, p mem.Ptr, c *plan.Config, buf []byte, mayDrop bool) *fault.Fault {
	e.begin(buf, mayDrop, plan.NewDepth(c.MaxDepth))
	f := e.nested(n, p, mem.Ptr{})
	if f == nil {
		f = e.checkEnd()
	}
	if f == nil && e.length() > uint64(math.MaxInt-len(buf)) {
		f = fault.New(fault.ErrOverflow, "the encoding takes %d bytes, more than a slice can hold", e.length())
	}
	if f != nil {
		return f
	}
	if e.pending > 0 && !e.spilled {
		e.widen(0)
	}
	return nil
}

// Size returns the length of the encoding of the n at p.
func Size(n *plan.Plan, p mem.Ptr, c *plan.Config) (int, *fault.Fault) {
	e := newEncoder()
	f := e.pass(n, p, c, e.scrap[:0], true)
	size := e.offset()
	e.release()
	if f != nil {
		return 0, f
	}
	return size, nil
}

// Append appends the encoding of the n at p. With a fault it returns dst.
func Append(dst []byte, n *plan.Plan, p mem.Ptr, c *plan.Config) ([]byte, *fault.Fault) {
	switch at, run := len(dst), n.Whole; {
	case c.MaxDepth <= 1 || mem.Overlaps(dst[at:cap(dst)], p, n.Size):
	case run != nil && run.Size > 0:
		out := dst
		if run.Size > cap(dst)-at {
			out = grow(dst, run.Size)
		}
		if run.Encode.Apply(mem.OfBytes(out).Add(at), p, p) {
			return out[:at+run.Size], nil
		}
	case n.Flat != nil:
		if out, ok := appendFlat(dst, n.Flat, p); ok {
			return out, nil
		}
	}
	e := newEncoder()
	out, f := e.appendTo(dst, n, p, c)
	e.release()
	if f != nil {
		return dst, f
	}
	return out, nil
}

// appendFlat needs no encoder. It only accepts.
func appendFlat(dst []byte, flat *plan.Flat, p mem.Ptr) ([]byte, bool) {
	if cap(dst) > 0 {
		done, size := flat.Put(dst[len(dst):cap(dst)], p, 1)
		return dst[:len(dst)+size], done == 1
	}
	var room [256]byte
	done, size := flat.Put(room[:], p, 1)
	return exactCopy(room[:size]), done == 1
}

// exactCopy skips the clearing and the rounding of append.
func exactCopy(b []byte) []byte {
	out := make([]byte, len(b))
	copy(out, b)
	return out
}

func (e *encoder) appendTo(dst []byte, n *plan.Plan, p mem.Ptr, c *plan.Config) ([]byte, *fault.Fault) {
	buf, inScratch := dst, len(dst) == cap(dst) || mem.Overlaps(dst[len(dst):cap(dst)], p, n.Size)
	if inScratch {
		buf = e.scratch
	}
	if f := e.pass(n, p, c, buf, true); f != nil {
		return nil, f
	}
	size := e.offset()
	if uint64(size) > longestSlice {
		return nil, fault.New(fault.ErrOverflow, "the encoding takes %d bytes, more than a slice can hold", size)
	}
	if inScratch && size > cap(e.scratch) && size <= MaxKept {
		e.scratch = make([]byte, 0, min(size+size/4, MaxKept))
	}
	switch {
	case e.spilled && inScratch && size <= cap(dst)-len(dst): // the room is part of the value
		f := e.pass(n, p, c, make([]byte, 0, size), false)
		return append(dst, e.buf...), f
	case e.spilled:
		f := e.pass(n, p, c, grow(dst, size), false)
		return e.buf, f
	case inScratch && cap(dst) == 0 && size > 0:
		return exactCopy(e.buf), nil
	case inScratch:
		return append(dst, e.buf...), nil
	}
	return e.buf, nil
}

// aside returns a second encoder, for a part whose bytes are needed before their turn.
func (e *encoder) aside() *encoder { return newAside(e.Depth, &e.outer) }

func newAside(depth plan.Depth, outer *schema.Outer) *encoder {
	e := newEncoder()
	e.begin(e.scratch, false, depth)
	e.outer.CopyFrom(outer)
	return e
}

// alone returns a copy of the bytes of the n at p, and releases e.
func (e *encoder) alone(n *plan.Plan, p, scope mem.Ptr) (encoding []byte, f *fault.Fault) {
	if f = e.value(n, p, scope); f == nil {
		e.widen(0)
		encoding = slices.Clone(e.buf)
	}
	e.release()
	return encoding, f
}

// Part returns the bytes of one part of a value by themselves. It may depend on earlier fields, but not on _ fields.
func Part(n *plan.Plan, p, scope mem.Ptr, outer *schema.Outer) ([]byte, *fault.Fault) {
	return newAside(plan.NewDepth(plan.DefaultMaxDepth), outer).alone(n, p, scope)
}

func grow(dst []byte, n int) []byte {
	if cap(dst) == 0 {
		return make([]byte, 0, n) // one allocation under the race detector too, unlike slices.Grow
	}
	return slices.Grow(dst, n)
}
