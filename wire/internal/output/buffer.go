// Package output holds an encoding as it is written, and fills in the sizes and sums that are known only later. Both ways
// to encode use it.
package output

import (
	"math"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// A Buffer is where an encoding goes. A first pass may find that it is too small; it then goes on checking and counting but
// drops the bytes, so that the second pass can allocate once.
type Buffer struct {
	Bytes   []byte
	Spilled bool // Bytes is no longer the whole encoding
	Pins    int  // lists and structs that will read their own bytes back, so that none may be dropped

	// MustEndAt is the length at which the current frame must end, since a value has run to the end of it, or else NoEnd.
	MustEndAt uint64

	extra   uint64 // the length of the encoding, less that of Bytes
	drops   int
	mayDrop bool
	padded  uint64

	slots     []slot
	forms     []byte
	registers []register   // of the structs that are open, each after one for the struct itself
	starts    []int        // where the elements of terminated lists begin in Bytes
	markers   []openMarker // that later bytes could still complete
	scrap     []byte       // takes the place of a buffer that was too small
	spare     *Buffer      // see Aside
}

// NoEnd is the MustEndAt of a frame that may go on.
const NoEnd = math.MaxUint64

// Begin starts an encoding at the end of buf.
func (b *Buffer) Begin(buf []byte, mayDrop bool) {
	b.Bytes = buf
	b.extra = -uint64(len(buf))
	b.mayDrop = mayDrop
	b.Spilled = false
	b.Pins = 0
	b.padded = 0
	b.MustEndAt = NoEnd
	b.slots, b.forms, b.registers, b.starts = b.slots[:0], b.forms[:0], b.registers[:0], b.starts[:0]
	b.markers = b.markers[:0]
}

// End lets go of the caller's buffer, and of large records.
func (b *Buffer) End() {
	const maxRecords = 1 << 12
	if cap(b.starts)+cap(b.slots)+cap(b.forms)+cap(b.registers)+cap(b.markers) > maxRecords {
		b.starts, b.slots, b.forms, b.registers, b.markers = nil, nil, nil, nil, nil
	}
	b.Bytes = nil
}

// Length is the size of the encoding so far.
func (b *Buffer) Length() uint64 { return b.LengthAt(len(b.Bytes)) }

// LengthAt is what that would be if Bytes had this length.
func (b *Buffer) LengthAt(length int) uint64 { return b.extra + uint64(length) }

// Offset is the Length, for errors.
func (b *Buffer) Offset() int { return int(b.Length()) }

func (b *Buffer) room() int { return cap(b.Bytes) - len(b.Bytes) }

// drop forgets the bytes so far, and counts some more, unless they may be needed.
func (b *Buffer) drop(more int) bool {
	if !b.mayDrop || b.Pins > 0 {
		return false
	}
	if b.scrap == nil {
		b.scrap = make([]byte, 0, 16<<10)
	}
	b.extra = b.Length() + uint64(more)
	b.Spilled = true
	b.drops++
	b.Bytes, b.slots, b.forms = b.scrap, b.slots[:0], b.forms[:0]
	return true
}

// MakeRoom sees to it that n more bytes fit.
func (b *Buffer) MakeRoom(n int) {
	if n > b.room() && (!b.drop(0) || n > b.room()) {
		b.Bytes = slices.Grow(b.Bytes, max(n, len(b.Bytes)))
	}
}

// Reserve returns the next n bytes to fill in.
func (b *Buffer) Reserve(n int) []byte {
	b.MakeRoom(n)
	end := len(b.Bytes) + n
	b.Bytes = b.Bytes[:end]
	return b.Bytes[end-n:]
}

// Write appends content. A single byte is never dropped, since its frame may depend on it.
func (b *Buffer) Write(content []byte) {
	if len(content) <= max(b.room(), 1) || !b.drop(len(content)) {
		copy(b.Reserve(len(content)), content)
	}
}

// Take returns the bytes that no open marker holds back, if there are at least so many, and forgets them. They must be final.
func (b *Buffer) Take(least int) []byte {
	all, count := b.Bytes, len(b.Bytes)
	for _, m := range b.markers {
		count = min(count, m.at)
	}
	if count < least {
		return nil
	}
	b.Bytes = all[:0]
	b.extra += uint64(count)
	if count < len(all) {
		b.Bytes = append(make([]byte, 0, cap(all)), all[count:]...)
	}
	for i := range b.markers {
		b.markers[i].at -= count
	}
	return all[:count]
}

// Number appends v, which fits.
func (b *Buffer) Number(enc *number.Encoding, v uint64) { enc.Put(b.Reserve(enc.Size(v)), v) }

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

// A few bytes of a value can ask for any amount of padding, so the total is limited. Less than FreePadding is not counted.
const (
	maxPadding  = math.MaxInt32
	FreePadding = 16
)

// Pad appends zeros.
func (b *Buffer) Pad(size uint64) *fault.Fault {
	if size >= FreePadding {
		if size > maxPadding-b.padded {
			return fault.New(fault.ErrOverflow, "%s more would give the value over 2 GiB of padding", fault.Bytes(size))
		}
		b.padded += size
	}
	if n := int(size); n <= max(b.room(), 1) || !b.drop(n) {
		clear(b.Reserve(n))
	}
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

// Aside runs write with b empty, for a part whose bytes are needed before their turn, and then puts b back as it was.
// The bytes are valid until the next call. It also reports whether they ran to the end of their frame.
func (b *Buffer) Aside(write func()) (written []byte, hasEnded bool) {
	if b.spare == nil || cap(b.spare.Bytes) > 1<<16 {
		b.spare = new(Buffer)
	}
	spare := b.spare
	*b, *spare = *spare, *b
	b.Begin(b.Bytes[:0], false)
	write()
	b.Widen(0)
	*b, *spare = *spare, *b
	return spare.Bytes, spare.MustEndAt != NoEnd
}
