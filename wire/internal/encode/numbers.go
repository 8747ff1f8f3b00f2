package encode

import (
	"math/big"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

func (e *encoder) flag(set bool) {
	b := e.reserve(1)
	if b[0] = 0; set {
		b[0] = 1
	}
}

func (e *encoder) integer(n *plan.Plan, p mem.Ptr) *fault.Fault {
	v := n.Allowed.Lo
	if !n.Blank {
		v = n.Load(p)
	}
	if !n.Allowed.Has(v) {
		return n.IntFault(v, n.Signed)
	}
	e.number(n.Enc, v)
	return nil
}

func (e *encoder) carriedCount(n *plan.Plan, scope mem.Ptr) *fault.Fault {
	count, ok := n.Ref.Read(scope)
	if !ok {
		return fault.Nil("pointer")
	}
	f := n.CheckCarried(count)
	if f == nil {
		e.number(n.Enc, count)
	}
	return f
}

func (e *encoder) bigInt(n *plan.Plan, v *big.Int) *fault.Fault {
	f := n.CheckBigInt(v)
	if f == nil {
		n.Enc.PutWide(e.reserve(n.Enc.Width), v)
	}
	return f
}
