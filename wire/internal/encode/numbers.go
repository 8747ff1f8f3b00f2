package encode

import (
	"math/big"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// raw writes the number of an Int or a Bool, which fits.
func (e *encoder) raw(n *plan.Plan, v uint64) {
	if n.IsBitField() {
		n.Enc.PutBits(e.group(n), n.Bit, v)
		return
	}
	if e.number(n.Enc, v); n.Open {
		e.mustEnd(0)
	}
}

// group returns the bytes of a bit field's group, which its first field adds.
func (e *encoder) group(n *plan.Plan) []byte {
	if n.Bit == 0 {
		e.keepRoom(n.Group)
		e.zeros(n.Group)
	}
	return e.buf[len(e.buf)-n.Group:]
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

func (e *encoder) bigInt(n *plan.Plan, v *big.Int) *fault.Fault {
	f := n.CheckBigInt(v)
	if f == nil {
		n.Enc.PutWide(e.reserve(n.Enc.WideSize(v)), v)
	}
	return f
}
