package output

import (
	"cmp"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
)

// A Placeholder is where in the output a number goes that is not known yet. A number of varying width has one byte there.
type Placeholder struct {
	at    int // in Bytes
	drops int // if the Buffer has dropped bytes since, the placeholder is gone
}

// A growth is a placeholder whose number has proved to need more than its byte. Widen makes room for many at once, so that
// nested frames do not each move their content.
type growth struct {
	at          int
	from, width int // its bytes in forms
}

func (b *Buffer) placeholderAt(at int) Placeholder { return Placeholder{at, b.drops} }

// holds reports whether p is still in Bytes.
func (b *Buffer) holds(p Placeholder) bool { return p.drops == b.drops }

// Hold leaves zeros for a number of this width.
func (b *Buffer) Hold(width int) Placeholder {
	if width == 1 && b.Fits(1) {
		b.Extend(1)[0] = 0
	} else {
		clear(b.Reserve(width))
	}
	return b.placeholderAt(len(b.Bytes) - width)
}

// LongestMoved is the most content that is moved at once to make room for its size, which costs less than a growth.
const LongestMoved = 4 << 10

// fillFrame writes the size of the frame that ends here.
func (b *Buffer) fillFrame(p Placeholder, enc *number.Encoding, size uint64) *fault.Fault {
	if size > enc.Max() {
		return overflow(enc, "size", size)
	}
	if !enc.IsVarint() {
		b.fill(p, enc, size)
		return nil
	}
	if width := enc.Size(size); b.moveContent(p, 1, size, width-1) {
		enc.Put(b.Bytes[p.at:][:width], size)
	} else {
		b.fill(p, enc, size)
	}
	return nil
}

// moveContent moves the content of a frame on by more bytes, if it is short and final, and reports whether it did. The content
// starts after the held bytes at p.
func (b *Buffer) moveContent(p Placeholder, held int, size uint64, more int) bool {
	start, end := p.at+held, len(b.Bytes)
	// The content is shorter in Bytes than its size if a growth inside it is still due.
	if !b.holds(p) || size != uint64(end-start) || size > LongestMoved || !b.Fits(more) {
		return false
	}
	if more > 0 {
		b.Extend(more)
		copy(b.Bytes[start+more:], b.Bytes[start:end])
	}
	return true
}

// insertRLPPrefix puts the prefix before a string of RLP that ends here, and for which no room was left at p.
func (b *Buffer) insertRLPPrefix(p Placeholder, size uint64) {
	if size == 0 {
		b.Number(number.RLPString, 0)
		return
	}
	if size == 1 && b.Bytes[len(b.Bytes)-1] < number.RLPStringBase {
		return // The byte stands for itself.
	}
	width := number.RLPString.Size(size)
	if b.moveContent(p, 0, size, width) {
		number.RLPString.Put(b.Bytes[p.at:][:width], size)
		return
	}
	// The first byte of the content serves as the placeholder, and is written again after the prefix.
	var form [number.MaxSize]byte
	number.RLPString.Put(form[:width], size)
	if b.holds(p) {
		form[width] = b.Bytes[p.at]
	}
	b.fillWith(p, form[:width+1])
}

// fill writes v, which fits, at p.
func (b *Buffer) fill(p Placeholder, enc *number.Encoding, v uint64) {
	if enc.IsVarint() {
		var form [number.MaxSize]byte
		size := enc.Size(v)
		enc.Put(form[:size], v)
		b.fillWith(p, form[:size])
	} else if b.holds(p) {
		number.Store(b.Bytes[p.at:][:enc.Width], v, enc.BigEndian)
	}
}

// fillWith gives a number of varying width its bytes. The first is in place at once.
func (b *Buffer) fillWith(p Placeholder, form []byte) {
	b.extra += uint64(len(form) - 1)
	if !b.holds(p) {
		return
	}
	b.Bytes[p.at] = form[0]
	if len(form) > 1 {
		b.growths = append(b.growths, growth{p.at, len(b.forms), len(form)})
		b.forms = append(b.forms, form...)
	}
}

// Widen makes the bytes from an index of Bytes on final. Every placeholder there has been filled.
func (b *Buffer) Widen(from int) {
	if last := len(b.growths) - 1; last >= 0 && b.growths[last].at >= from {
		b.widen(from)
	}
}

func (b *Buffer) widen(from int) {
	first, more := len(b.growths), 0
	for first > 0 && b.growths[first-1].at >= from {
		first--
		more += b.growths[first].width - 1
	}
	if !b.Fits(more) && b.dropFor(more) {
		return
	}
	due := b.growths[first:]
	b.growths = b.growths[:first]
	end := len(b.Bytes)
	b.grow(more)
	b.Extend(more)
	b.extra -= uint64(more)

	// Going from the last placeholder to the first moves each byte once.
	// Of two growths at one place, the later is that of the outer frame.
	slices.SortFunc(due, func(x, y growth) int { return cmp.Or(y.at-x.at, x.from-y.from) })
	markers := b.markersAfter(from)
	for _, g := range due {
		for ; len(markers) > 0 && markers[len(markers)-1].at > g.at; markers = markers[:len(markers)-1] {
			markers[len(markers)-1].at += more
		}
		copy(b.Bytes[g.at+1+more:], b.Bytes[g.at+1:max(end, g.at+1)])
		more -= g.width - 1
		end = g.at
		copy(b.Bytes[g.at+more:], b.forms[g.from:][:g.width])
	}
}
