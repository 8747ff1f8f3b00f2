package decode

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
)

// input is the bytes of one value, from a slice or from a stream. Every read goes through need.
type input struct {
	window []byte // what can be read now: it stops at the end of the frame, of MaxBytes, or of what has arrived
	pos    int    // in window
	base   int    // the offset of window[0] in the value

	framed   bool // window stops at the end of a frame
	clipped  bool // there are bytes beyond MaxBytes
	maxBytes int
	stream   *Stream // nil for a slice
	pinned   int     // a stream keeps the bytes from this offset on
}

const nothingPinned = math.MaxInt

func (in *input) offset() int { return in.base + in.pos }

func (in *input) available() uint64 { return uint64(len(in.window) - in.pos) }

// complete reports whether window can grow no further.
func (in *input) complete() bool { return in.framed || in.stream == nil }

// open sets the window to as much of data as MaxBytes allows.
func (in *input) open(data []byte) {
	room := in.maxBytes - in.base
	in.window = data[:min(len(data), room)]
	in.clipped = len(data) > room
}

// between returns bytes that have been read, and are pinned.
func (in *input) between(from, to int) []byte { return in.window[from-in.base : to-in.base] }

// ahead returns the next n bytes, which must be available.
func (in *input) ahead(n int) []byte { return in.window[in.pos : in.pos+n : in.pos+n] }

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
		if !in.framed && in.base+len(in.window) == in.maxBytes && (in.clipped || in.stream != nil) {
			return in.tooLong()
		}
		if grew, f := in.refill(); f != nil {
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
	return in.extend()
}

// reach makes more than n bytes available, or all that there are.
func (in *input) reach(n uint64) (f *fault.Fault) {
	for more := true; more && in.available() <= n; {
		more, f = in.extend()
	}
	return f
}

// extend grows the window, or reports false at the true end of the frame or the input.
func (in *input) extend() (bool, *fault.Fault) {
	for before := in.available(); in.available() == before; {
		if in.clipped && !in.framed {
			return false, in.tooLong()
		}
		if grew, f := in.refill(); !grew {
			return false, f
		}
	}
	return true, nil
}

// refill reads from the stream once, and reports whether anything came.
func (in *input) refill() (bool, *fault.Fault) {
	if in.complete() {
		return false, nil
	}
	done := min(in.pos, in.pinned-in.base)
	in.stream.discard(done)
	in.base, in.pos = in.base+done, in.pos-done
	if in.open(in.stream.unread); len(in.window) > in.stream.maxHeld {
		return false, fault.New(fault.ErrBudget, "the value needs more of the stream in memory at once than MaxAlloc allows")
	}
	grew, err := in.stream.read(in.base)
	in.open(in.stream.unread)
	if err != nil {
		return false, fault.Bare(err)
	}
	return grew, nil
}

func (in *input) truncated(n uint64) *fault.Fault {
	what := "input"
	if in.framed {
		what = "frame"
	}
	return fault.New(fault.ErrTruncated, "needs %s, and the %s has %d left", fault.Bytes(n), what, in.available())
}

func (in *input) tooLong() *fault.Fault {
	return fault.New(fault.ErrBudget, "the input exceeds MaxBytes %d", in.maxBytes)
}

// take consumes n bytes. They are valid until the next read.
func (in *input) take(n uint64) ([]byte, *fault.Fault) {
	if f := in.need(n); f != nil {
		return nil, f
	}
	b := in.ahead(int(n))
	in.pos += len(b)
	return b, nil
}

// number consumes an integer, or the bits of a float.
func (in *input) number(enc *number.Encoding) (uint64, *fault.Fault) {
	if in.pos < len(in.window) && uint64(in.window[in.pos]) < enc.OneByte {
		in.pos++
		return uint64(in.window[in.pos-1]), nil
	}
	if width := enc.Width; width > 0 && width <= len(in.window)-in.pos && !enc.Signed {
		in.pos += width
		return number.Load(in.window[in.pos-width:in.pos], enc.BigEndian), nil
	}
	for {
		v, n, status := enc.Consume(in.window[in.pos:])
		switch status {
		case number.OK:
			in.pos += n
			return v, nil
		case number.LongForm:
			if enc.IsVarint() && enc.Form != number.RLPSize && n < number.MaxSize { // the value of a longer one is not known
				return 0, fault.New(fault.ErrNonCanonical, "%s %s is written in %d bytes, not %d", enc.Name, fault.Int(v, enc.Signed), n, enc.Size(v))
			}
			return 0, longForm(enc, n)
		case number.OtherKind:
			return 0, fault.New(fault.ErrInvalid, "the byte %#02x does not start an %s", in.window[in.pos], enc.Name)
		case number.TooWide:
			return 0, fault.New(fault.ErrOverflow, "%s has more than 64 bits", enc.Name)
		}
		if f := in.await(uint64(n)); f != nil {
			return 0, f
		}
	}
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
