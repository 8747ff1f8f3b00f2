package decode

import (
	"strconv"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// scalar reads the number of an Int or a Bool.
func (d *decoder) scalar(n *plan.Plan) (uint64, *fault.Fault) {
	switch n.Enc.Form {
	case number.BitField:
		return d.bitField(n)
	case number.Trimmed:
		// A trimmed number is all that is left of its frame. A ninth byte is enough to refuse it.
		if f := d.reach(8); f != nil {
			return 0, f
		}
	}
	return d.number(n.Enc)
}

// bitField leaves the input at the start of the group until the group's last field has been read.
func (d *decoder) bitField(n *plan.Plan) (uint64, *fault.Fault) {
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

func (c *compiler) integer(n *plan.Plan) decodeFunc {
	short := c.short(n.OneByteValues())
	return func(d *decoder, p, _ mem.Ptr) *fault.Fault {
		v, ok := d.oneByte(short)
		if !ok {
			start := d.offset()
			var f *fault.Fault
			if v, f = d.scalar(n); f != nil {
				return f
			}
			if f := n.CheckInt(v, n.Enc.Signed); f != nil {
				return f
			}
			d.noteInt(roleValue, n, start, v)
		}
		if !n.Blank {
			p.SetUint(n.Size, v)
		}
		return nil
	}
}

func (c *compiler) boolean(n *plan.Plan) decodeFunc {
	short := c.short(n.OneByteValues())
	return func(d *decoder, p, _ mem.Ptr) (f *fault.Fault) {
		v, ok := d.oneByte(short)
		if !ok {
			v, f = d.flag(n, roleValue)
		}
		*mem.As[bool](p) = v == 1
		return f
	}
}

// flag reads the number of a Bool or an Optional, which must be 0 or 1.
func (d *decoder) flag(n *plan.Plan, role string) (uint64, *fault.Fault) {
	start := d.offset()
	v, f := d.scalar(n)
	switch {
	case f != nil:
		return 0, f
	case v > 1 && n.Kind == schema.Optional:
		return 0, fault.New(fault.ErrInvalid, "the presence flag is %s, not 0 or 1", fault.Int(v, n.Enc.Signed))
	case v > 1:
		return 0, plan.NotABool(v, n.Enc.Signed)
	}
	if d.trace != nil {
		d.noteFlag(role, n, start, v == 1)
	}
	return v, nil
}

func (c *compiler) float(n *plan.Plan) decodeFunc {
	return func(d *decoder, p, _ mem.Ptr) *fault.Fault {
		bits, f := d.number(n.Enc)
		if f != nil {
			return f
		}
		if f := n.CheckFloat(bits); f != nil {
			return f
		}
		p.SetUint(n.Size, bits)
		if d.trace != nil {
			d.note(roleValue, n.Enc.Name, d.offset()-n.Size, strconv.FormatFloat(n.Float(bits), 'g', -1, n.Enc.Bits))
		}
		return nil
	}
}

func (c *compiler) bigInt(n *plan.Plan) decodeFunc {
	// With no bounds, the Go type holds every number that has the right form.
	hasBounds := !n.UsesOnly(schema.ToEnd)
	return func(d *decoder, p, _ mem.Ptr) *fault.Fault {
		size, f := d.wideSize(n)
		if f != nil {
			return f
		}
		b := d.next(size)
		if !d.SetWide(n, p, b, d.offset()) {
			return d.OverBudget()
		}
		if hasBounds {
			if f := n.CheckWide(p); f != nil {
				return f
			}
		}
		if d.trace != nil {
			d.note(roleValue, n.Enc.Name, d.offset()-size, n.BigInt(p).String())
		}
		return nil
	}
}

// wideSize makes the bytes of a BigInt available and returns how many they are, if their form is right.
func (d *decoder) wideSize(n *plan.Plan) (int, *fault.Fault) {
	if n.Open {
		if f := d.reach(n.LongestTrimmed()); f != nil {
			return 0, f
		}
	}
	size, status := n.Enc.MeasureWide(d.window[d.pos:])
	for status == number.Short {
		if f := d.await(uint64(size)); f != nil {
			return 0, f
		}
		size, status = n.Enc.MeasureWide(d.window[d.pos:])
	}
	switch {
	case status != number.OK:
		return 0, longForm(n.Enc, size)
	case n.Open && uint64(size) > n.LongestTrimmed():
		return 0, fault.New(fault.ErrOverflow, "the trimmed number has more than %d bits", 8*n.LongestTrimmed())
	}
	return size, nil
}
