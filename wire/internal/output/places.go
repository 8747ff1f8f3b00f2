package output

import (
	"cmp"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
)

// A Place is where in the output a number goes that is not known yet. One of varying width has one byte there.
type Place struct {
	At    int // in Bytes
	drops int // if the Buffer's have changed since, the place is gone
}

// A slot is a Place whose number has proved to need more than its byte. Slots are widened together, so that nested frames
// do not each move their content.
type slot struct {
	at          int
	from, width int // its bytes in forms
}

// PlaceAt returns the Place at an index of Bytes.
func (b *Buffer) PlaceAt(at int) Place { return Place{at, b.drops} }

// Holds reports whether p is still in Bytes.
func (b *Buffer) Holds(p Place) bool { return p.drops == b.drops }

// Hold leaves zeros for a number of this width.
func (b *Buffer) Hold(width int) Place {
	clear(b.Reserve(width))
	return b.PlaceAt(len(b.Bytes) - width)
}

// LongestMoved is the most content that is moved at once to make room for its size, which costs less than a slot.
const LongestMoved = 4 << 10

// FillFrame writes the size of the frame that ends here, and whose content started when the length was start.
func (b *Buffer) FillFrame(p Place, enc *number.Encoding, start uint64) *fault.Fault {
	size := b.Length() - start
	if size > enc.Max() {
		return overflow(enc, "size", size)
	}
	growth := enc.Size(size) - 1
	end := len(b.Bytes)
	if !enc.IsVarint() || !b.Holds(p) || size > LongestMoved || int(size) != end-p.At-1 || growth > b.room() {
		b.fill(p, enc, size)
		return nil
	}
	b.Bytes = b.Bytes[:end+growth]
	if growth > 0 {
		copy(b.Bytes[p.At+1+growth:], b.Bytes[p.At+1:end])
	}
	enc.Put(b.Bytes[p.At:][:1+growth], size)
	return nil
}

// InsertRLPPrefix puts the prefix before a string of RLP that ends here, and for which no room was left at p.
func (b *Buffer) InsertRLPPrefix(p Place, start uint64) {
	size := b.Length() - start
	if size == 0 {
		b.Number(number.RLPString, 0)
		return
	}
	if size == 1 && b.Bytes[len(b.Bytes)-1] < number.RLPStringBase {
		return // The byte stands for itself.
	}
	// The first byte of the content serves as the place, and is written again after the prefix.
	var form [number.MaxSize]byte
	width := number.RLPString.Size(size)
	number.RLPString.Put(form[:width], size)
	if b.Holds(p) {
		form[width] = b.Bytes[p.At]
	}
	b.fillWith(p, form[:width+1])
}

// fill writes v, which fits, at p.
func (b *Buffer) fill(p Place, enc *number.Encoding, v uint64) {
	var form [number.MaxSize]byte
	if size := enc.Size(v); enc.IsVarint() {
		enc.Put(form[:size], v)
		b.fillWith(p, form[:size])
	} else if b.Holds(p) {
		enc.Put(b.Bytes[p.At:][:size], v)
	}
}

// fillWith gives a number of varying width its bytes. The first is in place at once.
func (b *Buffer) fillWith(p Place, form []byte) {
	b.extra += uint64(len(form) - 1)
	if !b.Holds(p) {
		return
	}
	b.Bytes[p.At] = form[0]
	if len(form) > 1 {
		b.slots = append(b.slots, slot{p.At, len(b.forms), len(form)})
		b.forms = append(b.forms, form...)
	}
}

// Widen makes the bytes from an index of Bytes on final. Every Place there has been filled.
func (b *Buffer) Widen(from int) {
	if last := len(b.slots) - 1; last >= 0 && b.slots[last].at >= from {
		b.widen(from)
	}
}

func (b *Buffer) widen(from int) {
	keep, growth := len(b.slots), 0
	for ; keep > 0 && b.slots[keep-1].at >= from; keep-- {
		growth += b.slots[keep-1].width - 1
	}
	if growth > b.room() && b.drop(0) {
		return
	}
	due, end := b.slots[keep:], len(b.Bytes)
	b.slots = b.slots[:keep]
	b.Bytes = slices.Grow(b.Bytes, growth)[:end+growth]
	b.extra -= uint64(growth)
	slices.SortStableFunc(due, func(x, y slot) int { return cmp.Compare(y.at, x.at) })
	markers := b.markersAfter(from)
	for _, s := range due {
		for ; len(markers) > 0 && markers[len(markers)-1].at > s.at; markers = markers[:len(markers)-1] {
			markers[len(markers)-1].at += growth
		}
		copy(b.Bytes[s.at+1+growth:], b.Bytes[s.at+1:max(end, s.at+1)])
		growth, end = growth-(s.width-1), s.at
		copy(b.Bytes[s.at+growth:], b.forms[s.from:][:s.width])
	}
}
