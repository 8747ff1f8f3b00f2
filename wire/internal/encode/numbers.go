package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// raw writes the number of an Int or a Bool, which fits.
func (e *encoder) raw(n *plan.Plan, v uint64) {
	if n.IsBitField() {
		n.Enc.PutBits(e.Group(n), n.Bit, v)
		return
	}
	if e.Number(n.Enc, v); n.Open {
		e.MustEnd(0)
	}
}

func (e *encoder) integer(n *plan.Plan, p mem.Ptr) *fault.Fault {
	v := n.Allowed.Lo
	if !n.Blank {
		v = n.Load(p)
	}
	f := n.CheckInt(v, n.Signed)
	if f == nil {
		e.raw(n, v)
	}
	return f
}

func (e *encoder) bigInt(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if f := n.CheckWide(p); f != nil {
		return f
	}
	n.PutWide(e.Reserve(n.WideSize(p)), p)
	if n.Open {
		e.MustEnd(0)
	}
	return nil
}
