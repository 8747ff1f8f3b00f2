package encode

import (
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
	pins    int  // lists and structs that will read their own bytes back

	slots   []slot // in the order of their places
	forms   []byte
	pending int // bytes that have been counted and are not in buf yet

	scrap [1 << 10]byte // takes the place of a buffer that was too small
}

func (o *output) reset(buf []byte, mayDrop bool) {
	o.buf, o.start, o.mayDrop, o.spilled = buf, len(buf), mayDrop, false
	o.dropped, o.pins, o.slots, o.forms, o.pending = 0, 0, o.slots[:0], o.forms[:0], 0
}

// length is the size of the encoding so far.
func (o *output) length() uint64 { return o.dropped + uint64(len(o.buf)-o.start+o.pending) }

func (o *output) offset() int { return int(o.length()) }

// offsetAt is what the offset is while buf has this length.
func (o *output) offsetAt(length int) int { return int(o.dropped) + length - o.start + o.pending }

func (o *output) room() int { return cap(o.buf) - len(o.buf) }

func (o *output) canDrop() bool { return o.mayDrop && o.pins == 0 }

// drop forgets the bytes so far, and counts extra more.
func (o *output) drop(extra int) {
	o.dropped, o.spilled = o.length()+uint64(extra), true
	o.buf, o.start, o.slots, o.forms, o.pending = o.scrap[:0], 0, o.slots[:0], o.forms[:0], 0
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

// keepRoom sees to it that the next n bytes are not dropped as they are written.
func (o *output) keepRoom(n int) {
	if n > o.room() {
		o.makeRoom(n)
		o.buf = slices.Grow(o.buf, n)
	}
}

func (o *output) zeros(n int) {
	if n > o.room() && o.canDrop() {
		o.drop(n)
		return
	}
	o.keepRoom(n)
	clear(o.reserve(n))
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
	if v > enc.Max() {
		return overflow(enc, what, v)
	}
	o.number(enc, v)
	return nil
}

func overflow(enc *number.Encoding, what string, v uint64) *fault.Fault {
	return fault.New(fault.ErrOverflow, "%s %d does not fit %s", what, v, enc.Name)
}
