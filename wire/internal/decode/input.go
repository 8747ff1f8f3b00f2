package decode

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/stream"
)

// input is the bytes of one value, from a slice or from a stream. Every read goes through need.
type input struct {
	window []byte // what can be read now: it stops at the end of the frame, of MaxBytes, or of what has arrived
	pos    int    // in window
	base   int    // the offset of window[0] in the value

	isFramed  bool // window stops at the end of a frame
	isBounded bool // that frame, or one around it, has a size that more input would not change
	isClipped bool // there are bytes beyond MaxBytes
	maxBytes  int
	stream    *Stream // nil for a slice
	sureEnd   uint64  // a valid value reaches this offset, so a reader may be asked for that much
	keepFrom  int     // a stream keeps the bytes from this offset on
}

const keepNothing = math.MaxInt

func (in *input) offset() int { return in.base + in.pos }

func (in *input) available() uint64 { return uint64(len(in.window) - in.pos) }

// isComplete reports whether window can grow no further.
func (in *input) isComplete() bool { return in.isFramed || in.stream == nil }

// open sets the window to as much of data as MaxBytes allows.
func (in *input) open(data []byte) {
	room := in.maxBytes - in.base
	in.window = data[:min(len(data), room)]
	in.isClipped = len(data) > room
}

// between returns bytes that have been read, and are kept.
func (in *input) between(from, to int) []byte { return in.window[from-in.base : to-in.base] }

// ahead returns the next n bytes, which must be available.
func (in *input) ahead(n int) []byte { return in.window[in.pos : in.pos+n : in.pos+n] }

// has reports whether n bytes are at hand.
func (in *input) has(n int) bool { return n <= len(in.window)-in.pos }

// next consumes n bytes, which must be available. They are valid until the next read.
func (in *input) next(n int) []byte {
	b := in.ahead(n)
	in.pos += n
	return b
}

// skip is like next, and returns the address of the bytes.
func (in *input) skip(n int) mem.Ptr {
	// Slicing gives no address past the end of the window, even when no bytes are left.
	at := mem.OfBytes(in.window[in.pos:])
	in.pos += n
	return at
}

// need makes n bytes available.
func (in *input) need(n uint64) *fault.Fault {
	if n <= in.available() {
		return nil
	}
	return in.await(n)
}

func (in *input) await(n uint64) *fault.Fault {
	for n > in.available() {
		// A slice is known to end here. A stream is not, and to ask it might be to wait for ever.
		if !in.isFramed && in.base+len(in.window) == in.maxBytes && (in.isClipped || in.stream != nil) {
			return in.tooLong()
		}
		if grew, f := in.refill(n); f != nil {
			return f
		} else if !grew {
			return in.truncated(n)
		}
	}
	return nil
}

// hasMore reports whether the frame or the input goes on.
func (in *input) hasMore() (bool, *fault.Fault) {
	if in.pos < len(in.window) {
		return true, nil
	}
	return in.extend(0)
}

// reach makes more than n bytes available, or all that there are.
func (in *input) reach(n uint64) (f *fault.Fault) {
	for more := true; more && in.available() <= n; {
		more, f = in.extend(n)
	}
	return f
}

// extend grows the window toward more than n bytes, or reports false at the true end of the frame or the input.
func (in *input) extend(n uint64) (bool, *fault.Fault) {
	for before := in.available(); in.available() == before; {
		if in.isClipped && !in.isFramed {
			return false, in.tooLong()
		}
		if grew, f := in.refill(plan.SaturatingSum(n, 1)); !grew {
			return false, f
		}
	}
	return true, nil
}

// expect records that a valid value has at least n more bytes.
func (in *input) expect(n uint64) {
	in.sureEnd = max(in.sureEnd, plan.SaturatingSum(uint64(in.offset()), n))
}

// refill reads from the stream once, toward a window of n bytes, and reports whether anything came.
func (in *input) refill(n uint64) (bool, *fault.Fault) {
	if in.isComplete() {
		return false, nil
	}
	s := in.stream
	done := min(in.pos, in.keepFrom-in.base)
	s.Discard(done)
	in.base += done
	in.pos -= done
	in.open(s.Unread)
	if len(in.window) > s.maxHeld {
		return false, fault.New(fault.ErrBudget, "the value needs more of the stream in memory at once than MaxAlloc allows")
	}
	wantedEnd := max(in.sureEnd, plan.SaturatingSum(uint64(in.offset()), n))
	grew, err := s.Fill(stream.Request{Consumed: in.base, Position: in.pos, Wanted: wantedEnd - uint64(in.base+len(in.window))})
	in.open(s.Unread)
	if err != nil {
		return false, fault.Bare(err)
	}
	return grew, nil
}

func (in *input) truncated(n uint64) *fault.Fault {
	if in.isBounded {
		return fault.New(fault.ErrTruncated, "needs %s, and the frame has %d left", fault.Bytes(n), in.available())
	}
	return fault.New(fault.ErrIncomplete, "needs %s, and the input has %d left", fault.Bytes(n), in.available())
}

func (in *input) tooLong() *fault.Fault {
	return fault.New(fault.ErrBudget, "the input exceeds MaxBytes %d", in.maxBytes)
}

// take consumes n bytes. They are valid until the next read.
func (in *input) take(n uint64) ([]byte, *fault.Fault) {
	if f := in.need(n); f != nil {
		return nil, f
	}
	return in.next(int(n)), nil
}

// number consumes an integer, or the bits of a float.
func (in *input) number(enc *number.Encoding) (uint64, *fault.Fault) {
	if enc.Width > 0 && in.has(enc.Width) {
		v := number.Load(in.next(enc.Width), enc.BigEndian)
		if enc.Signed {
			v = number.SignExtend(v, enc.Bits)
		}
		return v, nil
	}
	v, size, f := in.peekNumber(enc)
	in.pos += size
	return v, f
}

// peekNumber returns the next number and how many bytes it has, and leaves them unread.
func (in *input) peekNumber(enc *number.Encoding) (uint64, int, *fault.Fault) {
	for {
		v, size, status := enc.Consume(in.window[in.pos:])
		if status == number.OK {
			return v, size, nil
		}
		if status != number.Short {
			return 0, 0, in.badNumber(enc, v, size, status)
		}
		if f := in.await(uint64(size)); f != nil {
			return 0, 0, f
		}
	}
}

// badNumber returns the fault for what Consume has reported.
func (in *input) badNumber(enc *number.Encoding, v uint64, size int, status number.Status) *fault.Fault {
	switch {
	case status == number.OtherKind:
		return fault.New(fault.ErrInvalid, "the byte %#02x does not start an %s", in.window[in.pos], enc.Name)
	case status == number.TooWide:
		return fault.New(fault.ErrOverflow, "%s has more than 64 bits", enc.Name)
	case !enc.IsVarint() || enc.Form == number.RLPSize || size >= number.MaxSize:
		// Consume does not give the value of these.
		return longForm(enc, size)
	}
	return fault.New(fault.ErrNonCanonical, "%s %s is written in %d bytes, not %d", enc.Name, fault.Int(v, enc.Signed), size, enc.Size(v))
}

func longForm(enc *number.Encoding, size int) *fault.Fault {
	if enc.Form == number.Trimmed {
		return fault.New(fault.ErrNonCanonical, "the trimmed number starts with a zero byte")
	}
	if enc.Form == number.RLPSize {
		return fault.New(fault.ErrNonCanonical, "the prefix of the %s is not in its shortest form", enc.Name)
	}
	return fault.New(fault.ErrNonCanonical, "the %s is written in %d bytes, and has a shorter form", enc.Name, size)
}
