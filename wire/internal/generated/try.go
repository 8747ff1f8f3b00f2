package generated

import (
	"slices"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Longest is the most bytes that generated code handles, so that none of its sums and products can overflow.
const Longest = 1 << 30

// A Call is the options of one call. It is passed by value, in registers, so that the caller's Config can stay on its stack.
type Call struct {
	Program  *Program
	Depth    int // the levels that are left below the top-level value
	MaxAlloc int
	Flags    plan.Flags
}

// Whole is a flag of a Call, beside those of its options: the value must take all of the input.
const Whole = plan.LastFlag << 1

func (program *Program) call(c *plan.Config) Call {
	return Call{program, min(c.MaxDepth, program.deepest) - 1, c.MaxAlloc, c.Flags}
}

// TryDecode decodes data, or the start of it, into the value at p, and returns how many bytes that took.
func (program *Program) TryDecode(p mem.Ptr, data []byte, c *plan.Config, isWhole bool) (int, bool) {
	if limit := min(c.MaxBytes, Longest); len(data) > limit {
		// A value that can see the end of its input must not take the limit for that end.
		if isWhole || program.Nodes[0].SeesEnd {
			return 0, false
		}
		data = data[:limit]
	}
	if c.MaxDepth == 0 || mem.Overlaps(data, p, program.size) {
		return 0, false
	}
	call := program.call(c)
	if isWhole {
		call.Flags |= Whole
	}
	// Generated code finds its offset from the capacity that is left.
	rest, ok := program.Decode(call, slices.Clip(data), p)
	return len(data) - len(rest), ok && (len(rest) == 0 || !isWhole)
}

// TryAppend appends the encoding of the value at p.
func (program *Program) TryAppend(dst []byte, p mem.Ptr, c *plan.Config) ([]byte, bool) {
	if len(dst) == cap(dst) {
		return program.appendWithoutRoom(dst, p, c)
	}
	if c.MaxDepth == 0 || mem.Overlaps(dst[len(dst):cap(dst)], p, program.size) {
		return dst, false
	}
	out, ok := program.Append(program.call(c), dst, p)
	return out, ok && len(out)-len(dst) <= Longest
}

// appendWithoutRoom allocates once. To encode into a pooled buffer and copy that is faster than to measure first.
func (program *Program) appendWithoutRoom(dst []byte, p mem.Ptr, c *plan.Config) (out []byte, ok bool) {
	wasLarge := program.wasLarge.Load()
	if wasLarge && program.Size != nil {
		size, isValid := program.TrySize(p, c)
		if !isValid {
			return dst, false
		}
		out, ok = program.Append(program.call(c), encode.Grow(dst, size), p)
	} else {
		ok = program.TryLend(p, c, func(encoding []byte) {
			if cap(dst) == 0 && len(encoding) > 0 {
				out = mem.Clone(encoding)
			} else {
				out = append(dst, encoding...)
			}
		})
	}
	// A size that grows past what generated code allows also ends here, as a failure.
	if isLarge := !ok || len(out)-len(dst) > encode.MaxKept; isLarge != wasLarge {
		program.wasLarge.Store(isLarge)
	}
	return out, ok
}

// TrySize returns the length of the encoding of the value at p.
func (program *Program) TrySize(p mem.Ptr, c *plan.Config) (length int, ok bool) {
	if program.Size == nil {
		ok = program.TryLend(p, c, func(encoding []byte) { length = len(encoding) })
		return length, ok
	}
	size, ok := program.Size(program.call(c), p)
	return int(size), ok && size <= Longest && c.MaxDepth > 0
}

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// TryLend gives use the encoding of the value at p, in memory that is valid only during that call.
func (program *Program) TryLend(p mem.Ptr, c *plan.Config, use func([]byte)) bool {
	if c.MaxDepth == 0 {
		return false
	}
	buffer := buffers.Get().(*[]byte)
	encoding, ok := program.Append(program.call(c), *buffer, p)
	ok = ok && len(encoding) <= Longest
	if ok {
		use(slices.Clip(encoding))
	}
	if ok && cap(encoding) <= encode.MaxKept {
		*buffer = encoding[:0]
	}
	buffers.Put(buffer)
	return ok
}
