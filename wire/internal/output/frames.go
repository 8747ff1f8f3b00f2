package output

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Frame is what was so when the content of a frame began.
type Frame struct {
	prefix          Placeholder
	start, outerEnd uint64
	markers         int
}

// BeginFrame leaves a placeholder for the size of the frame n, if that comes first, and starts its content.
func (b *Buffer) BeginFrame(n *plan.Plan, frame *Frame) {
	if n.MayLoseItsPrefix() {
		// A byte in Bytes might lie past the end of the result, so the prefix is only counted, for the offsets of errors.
		frame.prefix = b.placeholderAt(len(b.Bytes))
		b.extra++
	} else if n.Rule == schema.Prefixed {
		frame.prefix = b.Hold(max(n.Enc.Width, 1))
	}
	frame.start = b.Length()
	frame.outerEnd = b.MustEndAt
	frame.markers = len(b.markers)
	b.MustEndAt = NoEnd
}

// EndFrame finishes the frame.
func (b *Buffer) EndFrame(n *plan.Plan, frame *Frame, scope mem.Ptr, outer *schema.Outer) *fault.Fault {
	size := b.Length() - frame.start
	if n.Rule == schema.Exact || n.Rule == schema.Referenced {
		if f := b.fillStated(n, size, scope, outer); f != nil {
			return f
		}
	}
	if f := b.CheckEnd(); f != nil {
		return f
	}
	if len(b.markers) > frame.markers {
		if f := b.CloseMarkers(frame.markers); f != nil {
			return f
		}
	}
	b.MustEndAt = frame.outerEnd
	switch {
	case n.MayLoseItsPrefix():
		b.extra--
		b.insertRLPPrefix(frame.prefix, size)
	case n.Rule == schema.Prefixed && size < n.Enc.OneByte && b.holds(frame.prefix):
		b.Bytes[frame.prefix.at] = byte(size)
	case n.Rule == schema.Prefixed:
		return b.fillFrame(frame.prefix, n.Enc, size)
	case n.Rule == schema.ByLengthField:
		b.measured(n.Node.Partner, frame.start)
	case n.Rule == schema.Rest && n.VariableTrailer == nil:
		// With a trailer of varying size, the struct says where the end is, at the event TrailerEnd.
		b.MustEnd(n.Trailer)
	}
	return nil
}

// fillStated holds the content of a frame to the size that its tag or an earlier field states, with zeros if it has pad.
func (b *Buffer) fillStated(n *plan.Plan, size uint64, scope mem.Ptr, outer *schema.Outer) *fault.Fault {
	if !n.Pad {
		return n.CheckAgrees("size", size, scope, outer)
	}
	stated, f := n.Stated(scope, outer)
	if f != nil {
		return f
	}
	if size > stated {
		return fault.New(fault.ErrOverflow, "%s do not fit a frame of %d", fault.Bytes(size), stated)
	}
	return b.Pad(stated - size)
}

// A few bytes of a value can ask for any amount of padding, so the total is limited. Less than FreePadding is not counted.
const (
	MaxPadding  = math.MaxInt32
	FreePadding = 16
)

// Pad appends zeros.
func (b *Buffer) Pad(size uint64) *fault.Fault {
	if size >= FreePadding {
		if size > MaxPadding-b.padded {
			return fault.New(fault.ErrOverflow, "%s more would give the value over 2 GiB of padding", fault.Bytes(size))
		}
		b.padded += size
	}
	clear(b.Claim(int(size)))
	return nil
}

// StartCountingPadding gives what follows a limit of its own.
func (b *Buffer) StartCountingPadding() { b.padded = 0 }

// MustEnd records that the frame must end after this many more bytes.
func (b *Buffer) MustEnd(trailer int) { b.MustEndAt = min(b.MustEndAt, b.Length()+uint64(trailer)) }

// CheckEnd refuses bytes after that. Only a hook can hide such a value from the schema.
func (b *Buffer) CheckEnd() *fault.Fault {
	if b.Length() > b.MustEndAt {
		return b.pastEnd()
	}
	return nil
}

func (b *Buffer) pastEnd() *fault.Fault {
	return fault.New(fault.ErrInvalid, "it puts bytes after byte %d, where a value that runs to the end of its frame (rest) has ended", b.MustEndAt)
}

// Finish checks what depends on where the whole encoding ends.
func (b *Buffer) Finish() *fault.Fault {
	if f := b.CheckEnd(); f != nil || len(b.markers) == 0 {
		return f
	}
	return b.CloseMarkers(0)
}
