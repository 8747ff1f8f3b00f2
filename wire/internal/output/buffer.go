// Package output holds an encoding as it is written, and fills in the sizes and sums that are known only later.
package output

import (
	"encoding/binary"
	"math"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// MaxKept is the largest buffer that is kept between calls.
const MaxKept = 4 << 20

// A Buffer is where an encoding goes. It starts in the room that it is given, and moves to memory of its own if that is too
// small. Past a limit it only counts the bytes and drops them. So Size needs little memory, and a huge value is measured
// before it is given any.
type Buffer struct {
	Bytes []byte
	progress

	own     []byte  // kept between encodings
	scratch *Buffer // see InScratch

	growths []growth
	forms   []byte       // the bytes of the growths
	states  []fieldState // of the structs that are open
	starts  []int        // where the elements of terminated lists begin in Bytes
	markers []openMarker // that later bytes could still complete
}

// progress is the part of a Buffer that belongs to one encoding, and is reset as a whole.
type progress struct {
	// Keep counts the open lists and structs that will read their own bytes back. While there are any, no byte is dropped.
	Keep int

	// MustEndAt is the length at which the current frame must end, since a value has run to the end of it, or else NoEnd.
	MustEndAt uint64

	limit  int    // of the memory that Bytes may move to before bytes are dropped
	extra  uint64 // the length of the encoding, less that of Bytes
	drops  int
	padded uint64
}

// NoEnd is the MustEndAt of a frame that may go on.
const NoEnd = math.MaxUint64

// The limits that an encoding can begin with.
const (
	OnlyCount = 16 << 10
	NeverDrop = math.MaxInt
)

// Begin starts an encoding in the capacity of room, which is empty. If room has none, it starts in the Buffer's own memory.
func (b *Buffer) Begin(room []byte, limit int) {
	if cap(room) == 0 {
		room = b.own[:0:min(cap(b.own), limit)]
	}
	b.Bytes = room
	b.progress = progress{}
	b.MustEndAt = NoEnd
	b.limit = limit
	b.growths = b.growths[:0]
	b.forms = b.forms[:0]
	b.states = b.states[:0]
	b.starts = b.starts[:0]
	b.markers = b.markers[:0]
}

// End lets go of the caller's room, and of what a large value needed.
func (b *Buffer) End() {
	const maxRecords = 1 << 12
	if cap(b.starts)+cap(b.growths)+cap(b.forms)+cap(b.states)+cap(b.markers) > maxRecords {
		*b = Buffer{own: b.own}
	}
	if cap(b.own) > MaxKept {
		b.own = nil
	}
	b.Bytes = nil
}

// IsWhole reports whether Bytes is the whole encoding, since nothing has been dropped.
func (b *Buffer) IsWhole() bool { return b.drops == 0 }

// Length is the size of the encoding so far.
func (b *Buffer) Length() uint64 { return b.extra + uint64(len(b.Bytes)) }

// Offset is the Length, for errors.
func (b *Buffer) Offset() int { return int(b.Length()) }

// Fits reports whether there is room for n more bytes.
func (b *Buffer) Fits(n int) bool { return n <= cap(b.Bytes)-len(b.Bytes) }

// Extend returns the next n bytes to fill in, which must fit.
func (b *Buffer) Extend(n int) []byte {
	start := len(b.Bytes)
	b.Bytes = b.Bytes[:start+n]
	return b.Bytes[start:]
}

// Next is like Extend for at least one byte, and returns its address.
func (b *Buffer) Next(n int) mem.Ptr {
	start := len(b.Bytes)
	b.Bytes = b.Bytes[:start+n]
	return mem.OfBytes(b.Bytes).Add(start)
}

// Reserve is like Extend, and makes the room.
func (b *Buffer) Reserve(n int) []byte {
	if !b.Fits(n) {
		b.dropFor(n)
		b.grow(n)
	}
	return b.Extend(n)
}

// Claim is like Reserve, for bytes that need no check. It returns nil if they have only been counted.
func (b *Buffer) Claim(n int) []byte {
	// A single byte is never dropped, since the prefix of an RLP string depends on it.
	if !b.Fits(n) && n > 1 && b.dropFor(n) {
		b.extra += uint64(n)
		return nil
	}
	return b.Reserve(n)
}

// dropFor forgets the bytes so far if n more would pass the limit, unless they are to be kept. It reports whether it did.
func (b *Buffer) dropFor(n int) bool {
	if n <= b.limit-len(b.Bytes) || b.Keep > 0 {
		return false
	}
	b.extra = b.Length()
	b.drops++
	// From here on the bytes are of no use, so they go to little memory, which stays in the processor's cache.
	b.limit = OnlyCount
	b.Bytes = b.own[:0:min(cap(b.own), b.limit)]
	b.growths = b.growths[:0]
	b.forms = b.forms[:0]
	return true
}

// grow moves Bytes to the Buffer's own memory, unless n more bytes fit.
func (b *Buffer) grow(n int) {
	if b.Fits(n) {
		return
	}
	if needed := len(b.Bytes) + n; needed > cap(b.own) {
		const least = 1 << 10
		size := max(needed, 2*cap(b.Bytes), least)
		if needed <= MaxKept {
			size = min(size, MaxKept)
		}
		b.own = make([]byte, 0, size)
	}
	b.Bytes = append(b.own, b.Bytes...)
}

// Write appends content.
func (b *Buffer) Write(content []byte) {
	if b.Fits(len(content)) {
		copy(b.Extend(len(content)), content)
		return
	}
	copy(b.Claim(len(content)), content)
}

// OneByte appends v and reports true, if v is in r and there is room. It is short enough to be inlined.
func (b *Buffer) OneByte(r plan.ByteRange, v uint64) bool {
	end := len(b.Bytes)
	if v-r.Least >= r.Count || end == cap(b.Bytes) {
		return false
	}
	b.Bytes = b.Bytes[:end+1]
	b.Bytes[end] = byte(v - r.Least + r.First)
	return true
}

// Number appends v, which fits.
func (b *Buffer) Number(enc *number.Encoding, v uint64) {
	if enc.Width > 0 && b.Fits(enc.Width) {
		number.Store(b.Extend(enc.Width), v, enc.BigEndian)
		return
	}
	if enc.Form == number.LEB128 && b.Fits(number.SizeLEB128(v)) {
		b.Bytes = binary.AppendUvarint(b.Bytes, v)
		return
	}
	enc.Put(b.Reserve(enc.Size(v)), v)
}

// Unsigned appends a count, or another number that may not fit its encoding.
func (b *Buffer) Unsigned(enc *number.Encoding, what string, v uint64) *fault.Fault {
	if v > enc.Max() {
		return overflow(enc, what, v)
	}
	b.Number(enc, v)
	return nil
}

func overflow(enc *number.Encoding, what string, v uint64) *fault.Fault {
	return fault.New(fault.ErrOverflow, "%s %d does not fit %s", what, v, enc.Name)
}

// Group returns the bytes of a bit field's group, which its first field adds.
func (b *Buffer) Group(n *plan.Plan) []byte {
	if n.Bit == 0 {
		clear(b.Reserve(n.Group))
	}
	return b.Bytes[len(b.Bytes)-n.Group:]
}

// Take returns the bytes that no open marker holds back, if there are at least so many, and forgets them. They must be final.
func (b *Buffer) Take(least int) []byte {
	all := b.Bytes
	count := len(all)
	for _, m := range b.markers {
		count = min(count, m.at)
	}
	if count < least {
		return nil
	}
	b.Bytes = all[:0]
	b.extra += uint64(count)
	if count < len(all) {
		// The caller still needs the start of this memory, so the bytes that are held back move to new memory.
		b.own = make([]byte, 0, cap(all))
		b.Bytes = append(b.own, all[count:]...)
	}
	for i := range b.markers {
		b.markers[i].at -= count
	}
	return all[:count]
}

// InScratch runs write with b empty, for a part whose bytes are needed before their turn, and then puts b back as it was.
// The bytes are valid until the next call. It also reports whether they ran to the end of their frame.
func (b *Buffer) InScratch(write func()) (written []byte, hasEnded bool) {
	if b.scratch == nil || cap(b.scratch.own) > 1<<16 {
		b.scratch = new(Buffer)
	}
	scratch := b.scratch
	*b, *scratch = *scratch, *b
	b.Begin(nil, NeverDrop)
	write()
	b.Widen(0)
	*b, *scratch = *scratch, *b
	return scratch.Bytes, scratch.MustEndAt != NoEnd
}

// Continue goes on after the output that generated code has so far. The memory that it moves to becomes that code's.
func (b *Buffer) Continue(output []byte, limit int) {
	b.Bytes = output
	b.own = nil
	b.limit = limit
}

// IsSettled reports whether Bytes is whole and final, and asks nothing of later bytes.
func (b *Buffer) IsSettled() bool {
	return b.drops == 0 && len(b.growths) == 0 && len(b.markers) == 0 && b.MustEndAt == NoEnd
}

// Settle makes Bytes final and hands on the open markers. It reports whether the frame has ended, and whether Bytes is whole.
func (b *Buffer) Settle(open func(at int, marker []byte)) (hasEnded, isWhole bool) {
	b.Widen(0)
	for _, m := range b.markersAfter(0) {
		open(m.at, m.Const)
	}
	b.forgetMarkers(0)
	hasEnded = b.MustEndAt != NoEnd
	b.MustEndAt = NoEnd
	b.forms = b.forms[:0]
	return hasEnded, b.IsWhole()
}
