package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A register is what the encoder knows of a Size, a Sum or a Marker, until the end of its struct.
type register struct {
	place             // of the field's own bytes
	offset     uint64 // of those
	start, end uint64 // of the range
	isPresent  bool
}

func (r *register) mark(at place, offset uint64) { r.place, r.offset, r.isPresent = at, offset, true }

// register returns that of a field of the innermost open struct.
func (e *encoder) register(n *schema.Node) *register {
	return &e.registers[len(e.registers)-1-n.Register]
}

// carriedCount writes a Count.
func (e *encoder) carriedCount(n *plan.Plan, scope mem.Ptr) *fault.Fault {
	if !n.Partner.IsConditional && n.Ref.Locate(scope, nil).IsNil() {
		return fault.Nil("pointer")
	}
	length := n.Ref.Read(scope, nil)
	if f := n.CheckCarried(length); f != nil {
		return f
	}
	stored, f := storedFor(n, length)
	switch {
	case f != nil:
		return f
	case n.Elem.Kind != schema.Int:
		return e.unstored(n.Elem, stored)
	}
	e.raw(n.Elem, stored)
	return nil
}

// storedFor returns what a Count or a Size holds for a length, if it may hold that.
func storedFor(n *plan.Plan, length uint64) (uint64, *fault.Fault) {
	stored, f := n.Stored(length)
	if f != nil {
		return 0, f
	}
	return stored, n.Integer().CheckInt(stored, false)
}

// unstored writes an integer that has methods, and no memory of its own to call them on.
func (e *encoder) unstored(n *plan.Plan, v uint64) *fault.Fault {
	p := e.temps.Push(n.Size)
	p.SetUint(n.Size, v)
	f := e.value(n, p, mem.Ptr{})
	e.temps.Pop(n.Size)
	return f
}

// reserveField leaves zeros for a Size or a Sum.
func (e *encoder) reserveField(n *plan.Plan) {
	var at place
	width := 1
	switch bits := n.BitField(); {
	case bits != nil:
		width = len(e.group(n.Integer()))
		at = e.here()
		at.at -= width
	case n.IsFixed:
		width = int(n.MinSize)
		at = e.hold(width)
	default:
		at = e.holdSlot()
	}
	e.register(&n.Node).mark(at, e.length()-uint64(width))
}

// measured records that the range of a Size ends here, with a field that began at start.
func (e *encoder) measured(size *schema.Node, start uint64) {
	r := e.register(size)
	if r.end = e.length(); size.From == size.To {
		r.start = start
	}
}

// settle finishes a Size, a Sum or a Marker at the end of its struct.
func (e *encoder) settle(n, owner *plan.Plan) (f *fault.Fault) {
	own := e.registers[len(e.registers)-1-owner.Registers:]
	r := e.register(&n.Node)
	switch n.Kind {
	case schema.Size:
		f = e.settleSize(n, r, own)
	case schema.Sum:
		f = e.settleSum(n, r, own)
	default:
		f = e.checkMarker(n, r)
	}
	if f != nil && r.isPresent {
		return f.At(int(r.offset))
	} else if f != nil {
		return f.At(int(r.start))
	}
	return nil
}

func (e *encoder) settleSize(n *plan.Plan, r *register, own []register) *fault.Fault {
	size := r.end - r.start
	if !r.isPresent && size > 0 {
		return fault.New(fault.ErrInvalid, "it takes %s, and its size is absent", fault.Bytes(size))
	} else if !r.isPresent {
		return nil
	}
	stored, f := storedFor(n, size)
	if f != nil {
		return f
	}
	before, integer := e.length(), n.Integer()
	if n.Elem.Kind != schema.Int {
		if f := e.settleWithMethods(n, r, stored); f != nil {
			return f
		}
	}
	switch {
	case integer.Kind == schema.Hook:
	case !integer.IsBitField():
		e.fill(r.place, integer.Enc, stored)
	case e.holds(r.place):
		integer.Enc.PutBits(e.buf[r.at:], integer.Bit, stored)
	}
	if growth := e.length() - before; growth > 0 {
		e.shift(own, r.offset, growth)
	}
	return nil
}

// settleWithMethods runs the hook or the check of a Size's integer, apart from the output.
func (e *encoder) settleWithMethods(n *plan.Plan, r *register, stored uint64) *fault.Fault {
	aside := e.aside()
	if bits := n.BitField(); bits != nil && bits.Bit > 0 {
		aside.zeros(bits.Group)
	}
	f := aside.unstored(n.Elem, stored)
	switch aside.widen(0); {
	case f != nil || n.Integer().Kind != schema.Hook:
	case len(aside.buf) == 0 || aside.mustEndAt != noEnd:
		f = fault.New(fault.ErrInvalid, "its size takes no bytes, or does not end by itself")
	default:
		e.fillWith(r.place, aside.buf)
	}
	aside.release()
	return f
}

// shift moves on what a struct has recorded beyond offset, where a size has grown.
func (e *encoder) shift(own []register, offset, growth uint64) {
	for i := range own {
		for _, recorded := range [...]*uint64{&own[i].offset, &own[i].start, &own[i].end} {
			if *recorded > offset {
				*recorded += growth
			}
		}
	}
	if e.mustEndAt != noEnd {
		e.mustEndAt += growth
	}
}

func (e *encoder) settleSum(n *plan.Plan, r *register, own []register) *fault.Fault {
	if !r.isPresent {
		return nil
	}
	e.widen(own[0].at)
	index := func(offset uint64) int { return len(e.buf) - int(e.length()-offset) }
	for i := range own[1:] {
		own[1+i].at = index(own[1+i].offset)
	}
	return n.PutSum(e.buf[r.at:], e.buf[index(r.start):index(r.end)], &e.temps)
}
