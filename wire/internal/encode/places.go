package encode

import (
	"bytes"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
)

// A place is where in the output a number goes that is not known yet.
type place struct {
	at      int    // in buf
	slot    int    // in slots: its own if its width varies, or else the next
	dropped uint64 // if the output's has changed since, the place is gone
}

// A slot is one byte of buf that stands for a number of varying width. Those that prove to need more are widened
// together, so that nested frames do not each move their content.
type slot struct {
	at          int
	from, width int // its bytes in forms, if it needs more than one
}

func (o *output) here() place { return place{len(o.buf), len(o.slots), o.dropped} }

func (o *output) holds(p place) bool { return p.dropped == o.dropped }

// hold leaves zeros for a number of this width.
func (o *output) hold(width int) place {
	o.keepRoom(width)
	p := o.here()
	o.zeros(width)
	return p
}

// holdSlot leaves a slot for a number of varying width.
func (o *output) holdSlot() place {
	p := o.hold(1)
	o.slots = append(o.slots, slot{at: p.at})
	return p
}

// fill writes v, which fits, at p.
func (o *output) fill(p place, enc *number.Encoding, v uint64) {
	if v < enc.OneByte && enc.Form != number.Fixed && o.holds(p) {
		o.fillByte(p, byte(v))
		return
	}
	var form [number.MaxSize]byte
	if size := enc.Size(v); enc.Form != number.Fixed {
		enc.Put(form[:size], v)
		o.fillWith(p, form[:size])
	} else if o.holds(p) {
		enc.Put(o.buf[p.at:p.at+size], v)
	}
}

// fillWith gives a slot its bytes.
func (o *output) fillWith(p place, form []byte) {
	switch {
	case !o.holds(p):
		o.pending += len(form) - 1 // not added to dropped, which would lose the places that are held now
	case len(form) > 1:
		o.slots[p.slot] = slot{p.at, len(o.forms), len(form)}
		o.forms, o.pending = append(o.forms, form...), o.pending+len(form)-1
	default:
		o.fillByte(p, form[0])
	}
}

func (o *output) fillByte(p place, b byte) {
	if o.buf[p.at] = b; p.slot == len(o.slots)-1 {
		o.slots = o.slots[:p.slot]
	}
}

// widen makes the bytes from index from of buf final. Every slot there has been filled.
func (o *output) widen(from int) {
	keep, growth := len(o.slots), 0
	for ; keep > 0 && o.slots[keep-1].at >= from; keep-- {
		growth += max(o.slots[keep-1].width-1, 0)
	}
	if growth > o.room() && o.canDrop() {
		o.drop(0)
		return
	}
	due, end := o.slots[keep:], len(o.buf)
	if o.slots = o.slots[:keep]; growth == 0 {
		return
	}
	o.buf, o.pending = slices.Grow(o.buf, growth)[:end+growth], o.pending-growth
	for _, s := range slices.Backward(due) {
		if s.width > 0 {
			copy(o.buf[s.at+1+growth:], o.buf[s.at+1:end])
			growth, end = growth-(s.width-1), s.at
			copy(o.buf[s.at+growth:], o.forms[s.from:][:s.width])
		}
	}
}

// startsWith reports whether the output from p on will start with prefix, once it is widened. It is that long.
func (o *output) startsWith(p place, prefix []byte) bool {
	for at, slots := p.at, o.slots[min(p.slot, len(o.slots)):]; len(prefix) > 0; at++ {
		piece := o.buf[at : at+1]
		if len(slots) > 0 && slots[0].at == at {
			if s := slots[0]; s.width > 0 {
				piece = o.forms[s.from:][:min(s.width, len(prefix))]
			}
			slots = slots[1:]
		}
		var found bool
		if prefix, found = bytes.CutPrefix(prefix, piece); !found {
			return false
		}
	}
	return true
}
