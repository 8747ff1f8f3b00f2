package decode

import (
	"strconv"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// raw reads the number of an Int or a Bool.
func (d *decoder) raw(n *plan.Plan) (uint64, *fault.Fault) {
	switch n.Enc.Form {
	case number.BitField:
		return d.bits(n)
	case number.Trimmed:
		if f := d.reach(8); f != nil {
			return 0, f
		}
	}
	return d.number(n.Enc)
}

// bits reads a bit field. The input stays at the start of the group until its last field.
func (d *decoder) bits(n *plan.Plan) (uint64, *fault.Fault) {
	end := n.Bit + n.Enc.Bits
	if f := d.need(uint64(end+7) / 8); f != nil {
		return 0, f
	}
	v := n.Enc.GetBits(d.window[d.pos:], n.Bit)
	if end == 8*n.Group {
		d.pos += n.Group
	}
	return v, nil
}

// length reads a count or a size.
func (d *decoder) length(enc *number.Encoding) (uint64, *fault.Fault) {
	v, f := d.number(enc)
	if enc.Signed && int64(v) < 0 {
		return 0, plan.NotALength(enc.Name, v, true)
	}
	return v, f
}

func (d *decoder) boolean(n *plan.Plan, p mem.Ptr) (f *fault.Fault) {
	*mem.As[bool](p), f = d.flag(n, roleValue)
	return f
}

// flag reads the number of a Bool or an Optional, which must be 0 or 1.
func (d *decoder) flag(n *plan.Plan, role string) (bool, *fault.Fault) {
	start := d.offset()
	v, f := d.raw(n)
	switch {
	case f != nil:
		return false, f
	case v > 1 && role == rolePresence:
		return false, fault.New(fault.ErrInvalid, "the presence flag is %s, not 0 or 1", fault.Int(v, n.Enc.Signed))
	case v > 1:
		return false, plan.NotABool(v, n.Enc.Signed)
	}
	if d.trace != nil {
		d.noteFlag(role, n, start, v == 1)
	}
	return v == 1, nil
}

func (d *decoder) integer(n *plan.Plan, p mem.Ptr) *fault.Fault {
	start := d.offset()
	v, f := d.raw(n)
	if f == nil {
		f = n.CheckInt(v, n.Enc.Signed)
	}
	if f != nil {
		return f
	}
	if !n.Blank {
		p.SetUint(n.Size, v)
	}
	d.noteInt(roleValue, n, start, v)
	return nil
}

func (d *decoder) float(n *plan.Plan, p mem.Ptr) *fault.Fault {
	bits, f := d.number(n.Enc)
	if f == nil {
		f = n.CheckFloat(bits)
	}
	if f != nil {
		return f
	}
	p.SetUint(n.Size, bits)
	if d.trace != nil {
		d.note(roleValue, n.Enc.Name, d.offset()-n.Size, strconv.FormatFloat(n.Float(bits), 'g', -1, n.Enc.Bits))
	}
	return nil
}

func (d *decoder) bigInt(n *plan.Plan, p mem.Ptr) *fault.Fault {
	size, f := d.wideSize(n)
	if f != nil {
		return f
	}
	b, f := d.take(uint64(size))
	if f != nil {
		return f
	}
	if !d.SetWide(n, p, b, d.offset()) {
		return d.OverBudget()
	}
	if f = n.CheckWide(p); f == nil && d.trace != nil {
		d.note(roleValue, n.Enc.Name, d.offset()-size, n.BigInt(p).String())
	}
	return f
}

// wideSize returns how many bytes a BigInt takes, if its form is right.
func (d *decoder) wideSize(n *plan.Plan) (int, *fault.Fault) {
	if n.Open {
		if f := d.reach(n.LongestTrimmed()); f != nil {
			return 0, f
		}
	}
	size, status := n.Enc.MeasureWide(d.window[d.pos:])
	for ; status == number.Short; size, status = n.Enc.MeasureWide(d.window[d.pos:]) {
		if f := d.await(uint64(size)); f != nil {
			return 0, f
		}
	}
	switch {
	case status != number.OK:
		return 0, longForm(n.Enc, size)
	case n.Open && uint64(size) > n.LongestTrimmed():
		return 0, fault.New(fault.ErrOverflow, "the trimmed number has more than %d bits", 8*n.LongestTrimmed())
	}
	return size, nil
}
