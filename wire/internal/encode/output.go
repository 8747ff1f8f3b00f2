package encode

import (
	"cmp"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
)

// output is where an encoding goes. A first pass may find that its buffer is too small; it then goes on checking and
// counting but drops the bytes, so that the second pass can allocate once.
type output struct {
	buf     []byte
	start   int    // where the value starts in buf
	dropped uint64 // bytes that were counted and not kept
	mayDrop bool
	spilled bool // buf is no longer the whole encoding
	pins    int  // lists that will read their own bytes back

	// A varint frame size gets one byte at first. Those that need more are widened together, so that nested frames do
	// not each move their content.
	widenings []widening
	widenBy   int

	scrap [1 << 10]byte // takes the place of a buffer that was too small
}

type widening struct {
	at   int // of the one byte, in buf
	enc  *number.Encoding
	size uint64
}

func (o *output) reset(buf []byte, mayDrop bool) {
	o.buf, o.start, o.mayDrop, o.spilled = buf, len(buf), mayDrop, false
	o.dropped, o.pins, o.widenings, o.widenBy = 0, 0, o.widenings[:0], 0
}

// length is the size of the encoding so far.
func (o *output) length() uint64 { return o.dropped + uint64(len(o.buf)-o.start+o.widenBy) }

func (o *output) offset() int { return int(o.length()) }

func (o *output) room() int { return cap(o.buf) - len(o.buf) }

func (o *output) canDrop() bool { return o.mayDrop && o.pins == 0 }

// drop forgets the bytes so far, and counts extra more.
func (o *output) drop(extra int) {
	o.dropped, o.spilled = o.length()+uint64(extra), true
	o.buf, o.start, o.widenings, o.widenBy = o.scrap[:0], 0, o.widenings[:0], 0
}

// reserve returns the next n bytes to fill in. n is small.
func (o *output) reserve(n int) []byte {
	if n > o.room() {
		o.makeRoom(n)
	}
	end := len(o.buf) + n
	o.buf = o.buf[:end]
	return o.buf[end-n:]
}

func (o *output) makeRoom(n int) {
	if o.canDrop() {
		o.drop(0)
	} else {
		o.buf = slices.Grow(o.buf, max(n, len(o.buf)))
	}
}

func (o *output) write(b []byte) {
	if len(b) > o.room() {
		if o.canDrop() {
			o.drop(len(b))
			return
		}
		o.makeRoom(len(b))
	}
	o.buf = append(o.buf, b...)
}

func (o *output) number(enc *number.Encoding, v uint64) { enc.Put(o.reserve(enc.Size(v)), v) }

// unsigned writes a count, or another number that may not fit its encoding.
func (o *output) unsigned(enc *number.Encoding, what string, v uint64) *fault.Fault {
	if v > enc.MaxCount() {
		return overflow(enc, what, v)
	}
	o.number(enc, v)
	return nil
}

func overflow(enc *number.Encoding, what string, v uint64) *fault.Fault {
	return fault.New(fault.ErrOverflow, "%s %d does not fit %s", what, v, enc.Name)
}

// openFrame is a frame whose size has a place and no value yet.
type openFrame struct {
	at      int
	dropped uint64
	content uint64 // the length of the output where the content starts
}

func (o *output) beginFrame(enc *number.Encoding) openFrame {
	width := len(o.reserve(enc.Size(0)))
	return openFrame{len(o.buf) - width, o.dropped, o.length()}
}

func (o *output) endFrame(enc *number.Encoding, frame openFrame) *fault.Fault {
	size := o.length() - frame.content
	if size > enc.MaxCount() {
		return overflow(enc, "size", size)
	}
	switch width := enc.Size(size); {
	case frame.dropped != o.dropped:
		o.dropped += uint64(width - enc.Size(0))
	case width == enc.Size(0):
		enc.Put(o.buf[frame.at:frame.at+width], size)
	default:
		o.widenings = append(o.widenings, widening{frame.at, enc, size})
		o.widenBy += width - 1
	}
	return nil
}

// widen makes the bytes from index from of buf final. Every frame that began there has ended.
func (o *output) widen(from int) {
	keep, growth := len(o.widenings), 0
	for ; keep > 0 && o.widenings[keep-1].at >= from; keep-- {
		w := o.widenings[keep-1]
		growth += w.enc.Size(w.size) - 1
	}
	if growth == 0 {
		return
	}
	if growth > o.room() && o.canDrop() {
		o.drop(0)
		return
	}
	due, end := o.widenings[keep:], len(o.buf)
	slices.SortFunc(due, func(a, b widening) int { return cmp.Compare(b.at, a.at) })
	o.buf = slices.Grow(o.buf, growth)[:end+growth]
	o.widenings, o.widenBy = o.widenings[:keep], o.widenBy-growth
	for _, w := range due {
		copy(o.buf[w.at+1+growth:], o.buf[w.at+1:end])
		width := w.enc.Size(w.size)
		growth -= width - 1
		w.enc.Put(o.buf[w.at+growth:][:width], w.size)
		end = w.at
	}
}
