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

// A Call is the options of one call. It is passed by value, so that the caller's Config can stay on its stack.
type Call struct {
	Program  *Program
	Depth    int // the levels that are left below the top-level value
	MaxAlloc int

	ZeroCopy, EmptyNotNil, Unshared bool
	IsWhole                         bool // the value must take all of the input
}

func (program *Program) call(c *plan.Config) Call {
	return Call{Program: program, Depth: min(c.MaxDepth, program.deepest) - 1}
}

// TryDecode decodes data, or the start of it, into the value at p, and returns how many bytes that took.
func (program *Program) TryDecode(p mem.Ptr, data []byte, c *plan.Config, isWhole bool) (int, bool) {
	root := program.Nodes[0]
	if limit := min(c.MaxBytes, Longest); len(data) > limit {
		// A value that can see the end of its input must not take the limit for that end.
		if isWhole || root.SeesEnd {
			return 0, false
		}
		data = data[:limit]
	}
	if c.MaxDepth == 0 || mem.Overlaps(data, p, root.Size) {
		return 0, false
	}
	call := program.call(c)
	call.MaxAlloc = c.MaxAlloc
	call.ZeroCopy = c.ZeroCopy
	call.EmptyNotNil = c.EmptyNotNil
	call.Unshared = c.Unshared
	call.IsWhole = isWhole
	// Generated code finds its offset from the capacity that is left.
	rest, ok := program.Decode(call, slices.Clip(data), p)
	return len(data) - len(rest), ok && (len(rest) == 0 || !isWhole)
}

// TryAppend appends the encoding of the value at p.
func (program *Program) TryAppend(dst []byte, p mem.Ptr, c *plan.Config) ([]byte, bool) {
	room := dst[len(dst):cap(dst)]
	if c.MaxDepth == 0 || mem.Overlaps(room, p, program.Nodes[0].Size) {
		return dst, false
	}
	if len(room) == 0 {
		return program.appendWithoutRoom(dst, p, c)
	}
	out, ok := program.Append(program.call(c), dst, p)
	return out, ok && len(out)-len(dst) <= Longest
}

// appendWithoutRoom allocates once.
func (program *Program) appendWithoutRoom(dst []byte, p mem.Ptr, c *plan.Config) (out []byte, ok bool) {
	if program.Size == nil {
		ok = program.TryLend(p, c, func(encoding []byte) {
			if cap(dst) == 0 && len(encoding) > 0 {
				out = mem.Clone(encoding)
			} else {
				out = append(dst, encoding...)
			}
		})
		return out, ok
	}
	size, ok := program.TrySize(p, c)
	if !ok {
		return dst, false
	}
	return program.Append(program.call(c), encode.Grow(dst, size), p)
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
