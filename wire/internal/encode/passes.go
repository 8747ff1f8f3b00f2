package encode

import (
	"math"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/program"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The runtime panics if it is asked for more than it can address. Slices that share their memory can add up to that.
const longestSlice = 1 << 40

// pass encodes the value at p onto buf. If it may drop bytes, only its length is sure to be complete.
func (e *encoder) pass(n *plan.Plan, p mem.Ptr, c *plan.Config, buf []byte, mayDrop bool) *fault.Fault {
	e.begin(buf, mayDrop, c.MaxDepth)
	e.inProgram = true
	if c.Way == plan.GeneralOnly || !e.Run(program.ToEncode(n), p) || e.finish() != nil {
		if c.Way == plan.ProgramOnly {
			return fault.Of(fault.ErrDoubt)
		}
		e.begin(buf, mayDrop, c.MaxDepth)
		if f := e.nested(n, p, mem.Ptr{}); f != nil {
			return f
		}
		if f := e.finish(); f != nil {
			return f
		}
	}
	if e.Length() > uint64(math.MaxInt-len(buf)) {
		return tooLong(e.Length())
	}
	if !e.Spilled {
		e.Widen(0)
	}
	return nil
}

// finish checks what depends on where the encoding ends.
func (e *encoder) finish() *fault.Fault {
	if f := e.CheckEnd(); f != nil {
		return f
	}
	return e.CloseMarkers(0)
}

func tooLong(length uint64) *fault.Fault {
	return fault.New(fault.ErrOverflow, "the encoding takes %d bytes, more than a slice can hold", length)
}

// Size returns the length of the encoding of the n at p.
func Size(n *plan.Plan, p mem.Ptr, c *plan.Config) (int, *fault.Fault) {
	e := newEncoder()
	f := e.pass(n, p, c, e.scratch[:0:leastScratch], true)
	size := e.Offset()
	e.release()
	if f != nil {
		return 0, f
	}
	return size, nil
}

// Append appends the encoding of the n at p. With a fault it returns dst.
func Append(dst []byte, n *plan.Plan, p mem.Ptr, c *plan.Config) ([]byte, *fault.Fault) {
	overlaps := mem.Overlaps(dst[len(dst):cap(dst)], p, n.Size)
	if prog := program.ToEncode(n); prog.StandsAlone && c.Way == plan.ProgramFirst && !overlaps {
		if cap(dst) > 0 {
			if length := prog.AppendAlone(dst, p, c.MaxDepth); length >= 0 {
				return dst[:length], nil
			}
		} else if n.IsFixed && n.MinSize > 0 && n.MinSize <= MaxKept {
			if out := make([]byte, n.MinSize); prog.AppendAlone(out[:0], p, c.MaxDepth) >= 0 {
				return out, nil
			}
		} else if out := marshalShort(prog, p, c); out != nil {
			return out, nil
		}
	}
	e := newEncoder()
	out, f := e.appendTo(dst, n, p, c, overlaps || len(dst) == cap(dst))
	e.release()
	if f != nil {
		return dst, f
	}
	return out, nil
}

// marshalShort returns nil unless the value is valid and takes few bytes. It spares a small record the setting up of a pass.
func marshalShort(prog *program.Program, p mem.Ptr, c *plan.Config) (out []byte) {
	e := newEncoder()
	room := e.scratch[:0:leastScratch]
	if length := prog.AppendAlone(room, p, c.MaxDepth); length > 0 {
		out = mem.Clone(room[:length])
	}
	encoders.Put(e)
	return out
}

func (e *encoder) appendTo(dst []byte, n *plan.Plan, p mem.Ptr, c *plan.Config, inScratch bool) ([]byte, *fault.Fault) {
	buf := dst
	if inScratch {
		buf = e.scratch
	}
	if f := e.pass(n, p, c, buf, true); f != nil {
		return nil, f
	}
	if e.Length() > longestSlice {
		return nil, tooLong(e.Length())
	}
	size := e.Offset()
	if inScratch && size > cap(e.scratch) && size <= MaxKept {
		e.scratch = make([]byte, 0, min(size+size/4, MaxKept))
	}
	switch {
	case e.Spilled && inScratch && size <= cap(dst)-len(dst): // the room is part of the value
		f := e.pass(n, p, c, make([]byte, 0, size), false)
		return append(dst, e.Bytes...), f
	case e.Spilled:
		f := e.pass(n, p, c, grow(dst, size), false)
		return e.Bytes, f
	case inScratch && cap(dst) == 0 && size > 0:
		return mem.Clone(e.Bytes), nil
	case inScratch:
		return append(dst, e.Bytes...), nil
	}
	return e.Bytes, nil
}

func grow(dst []byte, n int) []byte {
	if cap(dst) == 0 {
		return make([]byte, 0, n) // one allocation under the race detector too, unlike slices.Grow
	}
	return slices.Grow(dst, n)
}

// Part returns the bytes of one part of a value by themselves. It may depend on earlier fields, but not on _ fields.
func Part(n *plan.Plan, p, scope mem.Ptr, outer *schema.Outer) (encoding []byte, f *fault.Fault) {
	e := newEncoder()
	e.begin(e.scratch, false, plan.DefaultMaxDepth)
	e.Outer.CopyFrom(outer)
	if f = e.value(n, p, scope); f == nil {
		e.Widen(0)
		encoding = slices.Clone(e.Bytes)
	}
	e.release()
	return encoding, f
}
