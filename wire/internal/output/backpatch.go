package output

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A fieldState is what encoding knows of a Size, a Sum or a Marker, until the end of its struct.
type fieldState struct {
	Placeholder        // of the field's own bytes
	offset      uint64 // of those
	start, end  uint64 // of the range
	isPresent   bool
}

// state returns that of a field of the innermost open struct.
func (b *Buffer) state(n *schema.Node) *fieldState { return &b.states[len(b.states)-1-n.StateIndex] }

// statesOf returns all those of the innermost open struct, after one whose placeholder is the start of the struct itself.
func (b *Buffer) statesOf(owner *plan.Plan) []fieldState {
	return b.states[len(b.states)-1-owner.StateCount:]
}

// OpenStruct gives states to a struct that starts here.
func (b *Buffer) OpenStruct(owner *plan.Plan) {
	b.states = append(b.states, fieldState{Placeholder: b.placeholderAt(len(b.Bytes))})
	for range owner.StateCount {
		b.states = append(b.states, fieldState{})
	}
}

// CloseStruct takes them back.
func (b *Buffer) CloseStruct(owner *plan.Plan) {
	b.states = b.states[:len(b.states)-1-owner.StateCount]
}

// BeginRange records that the range of a Size or a Sum starts here.
func (b *Buffer) BeginRange(n *schema.Node) { b.state(n).start = b.Length() }

// EndRange records that it ends here.
func (b *Buffer) EndRange(n *schema.Node) { b.state(n).end = b.Length() }

// measured records that the range of a Size ends here, with a field that began at start.
func (b *Buffer) measured(size *schema.Node, start uint64) {
	s := b.state(size)
	s.end = b.Length()
	if size.From == size.To {
		s.start = start
	}
}

// MeasureAbsent records that the ranges of the Sizes of an absent field end here.
func (b *Buffer) MeasureAbsent(n *plan.Plan) {
	for _, lengthField := range n.LengthFields {
		if lengthField.Kind == schema.Size {
			b.measured(lengthField, b.Length())
		}
	}
}

// Mark records that the last width bytes are a Size or a Sum. A Marker that is not set has a width of 0.
func (b *Buffer) Mark(n *schema.Node, width int) {
	s := b.state(n)
	s.Placeholder = b.placeholderAt(len(b.Bytes) - width)
	s.offset = b.Length() - uint64(width)
	s.isPresent = true
}

// place gives f, which may be nil, the offset of the field.
func (s *fieldState) place(f *fault.Fault) *fault.Fault {
	if f == nil {
		return nil
	}
	return f.At(int(s.offset))
}

// BackpatchSum writes a Sum at the end of its struct.
func (b *Buffer) BackpatchSum(n, owner *plan.Plan, temps *plan.Temps) *fault.Fault {
	s := b.state(&n.Node)
	if !s.isPresent {
		return nil
	}
	b.finalize(owner)
	return s.place(n.PutSum(b.Bytes[s.at:], b.Bytes[b.index(s.start):b.index(s.end)], temps))
}

// CheckMarker requires, at the end of its struct, that a Marker which is not set is not followed by its bytes.
func (b *Buffer) CheckMarker(n, owner *plan.Plan) *fault.Fault {
	s := b.state(&n.Node)
	if !s.isPresent || s.at < len(b.Bytes) && b.Bytes[s.at] != n.Const[0] {
		return nil
	}
	b.finalize(owner)
	return s.place(b.checkMarker(openMarker{n, s.at}))
}

// BackpatchSize writes a Size at the end of its struct. If its integer has a hook or a check, encode must write the integer.
func (b *Buffer) BackpatchSize(n, owner *plan.Plan, encode func(stored uint64) *fault.Fault) *fault.Fault {
	s := b.state(&n.Node)
	size := s.end - s.start
	if !s.isPresent {
		if s.end > s.start {
			return fault.New(fault.ErrInvalid, "it takes %s, and its size is absent", fault.Bytes(size)).At(int(s.start))
		}
		return nil
	}
	stored, f := n.StoredFor(size)
	if f != nil {
		return s.place(f)
	}
	before := b.extra
	if n.Elem.Kind != schema.Int {
		if f := b.sizeWithMethods(n, s, stored, encode); f != nil {
			return s.place(f)
		}
	}
	switch integer := n.Unchecked(); {
	case integer.Kind == schema.Hook:
	case !integer.IsBitField():
		b.fill(s.Placeholder, integer.Enc, stored)
	case b.holds(s.Placeholder):
		integer.Enc.PutBits(b.Bytes[s.at:], integer.Bit, stored)
	}
	if b.extra != before {
		b.shift(owner, s.offset, b.extra-before)
	}
	return nil
}

// sizeWithMethods runs the hook or the check of a Size's integer, and puts in what a hook has written.
func (b *Buffer) sizeWithMethods(n *plan.Plan, s *fieldState, stored uint64, encode func(uint64) *fault.Fault) (f *fault.Fault) {
	form, hasEnded := b.InScratch(func() {
		// A bit field that is not the first of its group expects the group to be there.
		if bits := n.BitField(); bits != nil && bits.Bit > 0 {
			b.Hold(bits.Group)
		}
		f = encode(stored)
	})
	if f != nil || n.Unchecked().Kind != schema.Hook {
		return f
	}
	if len(form) == 0 || hasEnded {
		return fault.New(fault.ErrInvalid, "its size takes no bytes, or does not end by itself")
	}
	b.fillWith(s.Placeholder, form)
	return nil
}

// shift moves on what a struct has recorded beyond offset, where a size has grown.
func (b *Buffer) shift(owner *plan.Plan, offset, more uint64) {
	states := b.statesOf(owner)
	for i := range states {
		for _, recorded := range [...]*uint64{&states[i].offset, &states[i].start, &states[i].end} {
			if *recorded > offset {
				*recorded += more
			}
		}
	}
	if b.MustEndAt != NoEnd {
		b.MustEndAt += more
	}
}

// index returns where in Bytes the byte at an offset is, if no growth is due after it.
func (b *Buffer) index(offset uint64) int { return int(offset - b.extra) }

// finalize widens the bytes of a struct, so that they can be read back.
func (b *Buffer) finalize(owner *plan.Plan) {
	states := b.statesOf(owner)
	before := len(b.Bytes)
	b.Widen(states[0].at)
	if len(b.Bytes) == before {
		return
	}
	for i := 1; i < len(states); i++ {
		states[i].at = b.index(states[i].offset)
	}
}
