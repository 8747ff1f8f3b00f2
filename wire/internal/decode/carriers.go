package decode

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A register is what the decoder knows of a Count, a Size or a Sum. A _ field has no memory to hold it.
type register struct {
	length     uint64 // that a Count or a Size carries
	start, end int    // of the range
	at         int    // where a Sum is
	isPresent  bool
}

// register returns that of a field of the innermost open struct.
func (d *decoder) register(n *schema.Node) *register {
	return &d.registers[len(d.registers)-1-n.Register]
}

// carrier reads a Count or a Size.
func (d *decoder) carrier(n *plan.Plan) *fault.Fault {
	start, role, integer := d.offset(), roleSize, n.Elem
	if n.Kind == schema.Count {
		role = roleCount
	}
	var stored, length uint64
	var f *fault.Fault
	isPlain, signed := integer.Kind == schema.Int, integer.Core().Signed
	if isPlain {
		signed = integer.Enc.Signed
		stored, f = d.raw(integer)
	} else {
		stored, f = d.unstored(integer, role)
	}
	if f == nil {
		length, f = n.Carried(stored, signed)
	}
	if f == nil {
		f = n.CheckCarried(length)
	}
	if f == nil && isPlain {
		if f = integer.CheckInt(stored, signed); f == nil {
			d.noteInt(role, integer, start, stored)
		}
	}
	d.register(&n.Node).length = length
	return f
}

// unstored reads an integer that has methods, and no memory of its own to call them on.
func (d *decoder) unstored(n *plan.Plan, role string) (uint64, *fault.Fault) {
	if d.trace != nil {
		defer d.trace.recast(role)()
	}
	p := d.temps.Push(n.Size)
	f := d.value(n, p, mem.Ptr{})
	v := n.Core().Load(p)
	d.temps.Pop(n.Size)
	return v, f
}

// sizeLeft is what a Size leaves for the frame that starts here.
func (d *decoder) sizeLeft(size *schema.Node, trailer int) (uint64, *fault.Fault) {
	r, others := d.register(size), uint64(trailer)
	if size.From < size.To {
		others += uint64(d.offset() - r.start)
	}
	if r.length < others {
		return 0, fault.New(fault.ErrOverflow, "the size is %d, and the other fields that it covers take %d", r.length, others)
	}
	return r.length - others, nil
}

// checkUnmeasured requires that the Count and the Sizes of an absent field leave nothing for it.
func (d *decoder) checkUnmeasured(n *plan.Plan) (f *fault.Fault) {
	for _, carrier := range n.Carriers {
		length := d.register(carrier).length
		if carrier.Kind == schema.Size {
			length, f = d.sizeLeft(carrier, 0)
		}
		if length > 0 {
			f = fault.New(fault.ErrInvalid, "its length is given as %d, and if=%s does not hold", length, n.Condition.Text)
		}
		if f != nil {
			break
		}
	}
	return f
}

// sum passes over a Sum, whose bytes stay pinned until they are judged.
func (d *decoder) sum(n *plan.Plan) *fault.Fault {
	r := d.register(&n.Node)
	if r.at, r.isPresent = d.offset(), true; n.Elem.Kind == schema.Int {
		v, f := d.raw(n.Elem)
		if f == nil {
			f = n.Elem.CheckInt(v, n.Elem.Enc.Signed)
		}
		if f == nil {
			d.noteInt(roleSum, n.Elem, r.at, v)
		}
		return f
	}
	b, f := d.take(n.MinSize)
	if f == nil && d.trace != nil {
		d.noteHex(roleSum, b)
	}
	return f
}

func (d *decoder) judge(n *plan.Plan) *fault.Fault {
	r := *d.register(&n.Node)
	if !r.isPresent {
		return nil
	}
	data, stored := d.between(r.start, r.end), d.between(r.at, r.at+n.SumSize())
	room, own := stored, 0
	isInside := r.at >= r.start && r.at < r.end
	if isInside {
		room, own = data, r.at-r.start
	}
	room, f := d.copyAside(room)
	if f != nil {
		return f.At(r.at)
	}
	want := room[own:][:len(stored)]
	if n.Elem.IsBitField() {
		n.Elem.Enc.PutBits(want, n.Elem.Bit, 0)
	} else {
		clear(want)
	}
	if isInside {
		data = room
	}
	if n.PutSum(want, data, &d.temps) != nil {
		f = fault.New(fault.ErrChecksum, "the sum of its %s does not fit its encoding", fault.Bytes(len(data)))
	} else if !bytes.Equal(want, stored) {
		f = fault.NewSumError(r.at, stored, want, len(data))
	} else {
		return nil
	}
	return f.At(r.at + n.Elem.Bit/8)
}

// copyAside copies b to memory that is used again for each sum, and so is charged for only as it grows.
func (d *decoder) copyAside(b []byte) ([]byte, *fault.Fault) {
	if len(b) > max(d.asideCharged, freeAside) {
		d.asideCharged = max(len(b), 2*d.asideCharged)
		if f := d.spend(uint64(d.asideCharged), 0); f != nil {
			return nil, f
		}
		if cap(d.aside) < d.asideCharged {
			d.aside = make([]byte, d.asideCharged)
		}
	}
	d.aside = append(d.aside[:0], b...)
	return d.aside, nil
}

// So much of that memory is free, and so much is kept between calls.
const freeAside, keptAside = 1 << 10, 64 << 10
