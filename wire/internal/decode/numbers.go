package decode

import (
	"math/big"
	"strconv"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// math/big rounds a number's memory up by this many bytes at most.
const bigIntSlack = 32

func (d *decoder) boolean(p mem.Ptr) (f *fault.Fault) {
	*mem.As[bool](p), f = d.flag(roleValue)
	return f
}

// flag reads a byte that must be 0 or 1.
func (d *decoder) flag(role string) (bool, *fault.Fault) {
	v, f := d.number(number.U8)
	switch {
	case f != nil:
		return false, f
	case v > 1 && role == rolePresence:
		return false, fault.New(fault.ErrInvalid, "the presence byte is %d, not 0 or 1", v)
	case v > 1:
		return false, fault.New(fault.ErrInvalid, "the bool is %d, not 0 or 1", v)
	}
	if d.trace != nil {
		d.noteFlag(role, v == 1)
	}
	return v == 1, nil
}

func (d *decoder) integer(n *plan.Plan, p mem.Ptr) *fault.Fault {
	start := d.offset()
	v, f := d.number(n.Enc)
	if f != nil {
		return f
	}
	if n.Kind == schema.Count {
		if f := n.CheckCarried(v); f != nil {
			return f
		}
		d.carried = append(d.carried, carriedCount{n.Partner, v})
		d.noteInt(roleCount, n.Enc, start, v)
		return nil
	}
	if !n.Allowed.Has(v) {
		return n.IntFault(v, n.Enc.Signed)
	}
	if !n.Blank {
		p.SetUint(n.Size, v)
	}
	d.noteInt(roleValue, n.Enc, start, v)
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
		d.note(roleValue, n.Enc.Name, d.offset()-n.Size, strconv.FormatFloat(n.Float(bits), 'g', -1, n.Enc.Bits()))
	}
	return nil
}

func (d *decoder) bigInt(n *plan.Plan, p mem.Ptr) *fault.Fault {
	b, f := d.take(uint64(n.Enc.Width))
	if f == nil {
		f = d.spend(uint64(len(b)+bigIntSlack), 0)
	}
	if f != nil {
		return f
	}
	v := mem.As[big.Int](p)
	n.Enc.SetWide(v, b)
	if f = n.CheckBigInt(v); f == nil && d.trace != nil {
		d.note(roleValue, n.Enc.Name, d.offset()-len(b), v.String())
	}
	return f
}
