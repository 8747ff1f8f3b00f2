package output

import (
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A register is what encoding knows of a Size, a Sum or a Marker, until the end of its struct.
type register struct {
	Place             // of the field's own bytes
	offset     uint64 // of those
	start, end uint64 // of the range
	isPresent  bool
}

// register returns that of a field of the innermost open struct.
func (b *Buffer) register(n *schema.Node) *register {
	return &b.registers[len(b.registers)-1-n.Register]
}

// own returns all those of the innermost open struct, after the one for the struct itself.
func (b *Buffer) own(owner *plan.Plan) []register {
	return b.registers[len(b.registers)-1-owner.Registers:]
}

// Open gives registers to a struct that starts at an index of Bytes.
func (b *Buffer) Open(owner *plan.Plan, at int) {
	first := len(b.registers)
	b.registers = slices.Grow(b.registers, 1+owner.Registers)[:first+1+owner.Registers]
	b.registers[first].Place = b.PlaceAt(at)
	for i := first + 1; i < len(b.registers); i++ {
		r := &b.registers[i]
		r.offset, r.start, r.end, r.isPresent = 0, 0, 0, false
	}
	if owner.HasSum || owner.HasMarker {
		b.Pins++
	}
}

// Close takes them back.
func (b *Buffer) Close(owner *plan.Plan) {
	b.registers = b.registers[:len(b.registers)-1-owner.Registers]
	if owner.HasSum || owner.HasMarker {
		b.Pins--
	}
}

// BeginRange records that the range of a Size or a Sum starts at this length.
func (b *Buffer) BeginRange(n *schema.Node, length uint64) { b.register(n).start = length }

// EndRange records that it ends there.
func (b *Buffer) EndRange(n *schema.Node, length uint64) { b.register(n).end = length }

// measured records that the range of a Size ends here, with a field that began at start.
func (b *Buffer) measured(size *schema.Node, start uint64) {
	r := b.register(size)
	r.end = b.Length()
	if size.From == size.To {
		r.start = start
	}
}

// MeasureAbsent records that the ranges of the Sizes of an absent field end here.
func (b *Buffer) MeasureAbsent(n *plan.Plan) {
	for _, carrier := range n.Carriers {
		if carrier.Kind == schema.Size {
			b.measured(carrier, b.Length())
		}
	}
}

// Mark records that a Size, a Sum or a Marker that is not set stands at an index of Bytes.
func (b *Buffer) Mark(n *schema.Node, at int) {
	r := b.register(n)
	r.Place = b.PlaceAt(at)
	r.offset = b.LengthAt(at)
	r.isPresent = true
}

// Settle finishes a Size, a Sum or a Marker at the end of its struct. For a Size whose integer has methods, it calls
// encode with that and the number that it is to hold.
func (b *Buffer) Settle(n, owner *plan.Plan, temps *plan.Temps, encode func(integer *plan.Plan, v uint64) *fault.Fault) (f *fault.Fault) {
	r := b.register(&n.Node)
	switch {
	case !r.isPresent && n.Kind == schema.Size && r.end > r.start:
		return fault.New(fault.ErrInvalid, "it takes %s, and its size is absent", fault.Bytes(r.end-r.start)).At(int(r.start))
	case !r.isPresent:
	case n.Kind == schema.Size && n.IsPlainSize && n.Elem.Allowed.Has(r.end-r.start) && b.Holds(r.Place):
		number.Store(b.Bytes[r.At:][:n.MinSize], r.end-r.start, n.Elem.Enc.BigEndian)
	case n.Kind == schema.Size:
		f = b.settleSize(n, owner, r, encode)
	case n.Kind == schema.Sum:
		b.finalize(owner)
		f = n.PutSum(b.Bytes[r.At:], b.Bytes[b.index(r.start):b.index(r.end)], temps)
	case r.At == len(b.Bytes) || b.Bytes[r.At] == n.Const[0]:
		b.finalize(owner)
		f = b.checkMarker(openMarker{n, r.At})
	}
	if f != nil {
		return f.At(int(r.offset))
	}
	return nil
}

func (b *Buffer) settleSize(n, owner *plan.Plan, r *register, encode func(*plan.Plan, uint64) *fault.Fault) *fault.Fault {
	stored, f := n.StoredFor(r.end - r.start)
	if f != nil {
		return f
	}
	before, integer := b.extra, n.Integer()
	if n.Elem.Kind != schema.Int {
		if f := b.settleWithMethods(n, r, func() *fault.Fault { return encode(n.Elem, stored) }); f != nil {
			return f
		}
	}
	switch {
	case integer.Kind == schema.Hook:
	case !integer.IsBitField():
		b.fill(r.Place, integer.Enc, stored)
	case b.Holds(r.Place):
		integer.Enc.PutBits(b.Bytes[r.At:], integer.Bit, stored)
	}
	if b.extra != before {
		b.shift(owner, r.offset, b.extra-before)
	}
	return nil
}

// settleWithMethods runs the hook or the check of a Size's integer, apart from the output.
func (b *Buffer) settleWithMethods(n *plan.Plan, r *register, encode func() *fault.Fault) (f *fault.Fault) {
	form, hasEnded := b.Aside(func() {
		if bits := n.BitField(); bits != nil && bits.Bit > 0 {
			b.Hold(bits.Group)
		}
		f = encode()
	})
	switch {
	case f != nil || n.Integer().Kind != schema.Hook:
		return f
	case len(form) == 0 || hasEnded:
		return fault.New(fault.ErrInvalid, "its size takes no bytes, or does not end by itself")
	}
	b.fillWith(r.Place, form)
	return nil
}

// shift moves on what a struct has recorded beyond offset, where a size has grown.
func (b *Buffer) shift(owner *plan.Plan, offset, growth uint64) {
	own := b.own(owner)
	for i := range own {
		for _, recorded := range [...]*uint64{&own[i].offset, &own[i].start, &own[i].end} {
			if *recorded > offset {
				*recorded += growth
			}
		}
	}
	if b.MustEndAt != NoEnd {
		b.MustEndAt += growth
	}
}

// index returns where in Bytes the byte at an offset is, if no slot lies after it.
func (b *Buffer) index(offset uint64) int { return int(offset - b.extra) }

// finalize widens the bytes of a struct, so that they can be read back.
func (b *Buffer) finalize(owner *plan.Plan) {
	own := b.own(owner)
	before := len(b.Bytes)
	b.Widen(own[0].At)
	if len(b.Bytes) == before {
		return
	}
	for i := 1; i < len(own); i++ {
		own[i].At = b.index(own[i].offset)
	}
}
