package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

func (c *compiler) pointer(n *plan.Plan) decodeFunc {
	elem := c.compile(n.Elem)
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault { return d.pointee(n.Elem, elem, p, scope) }
}

// pointee allocates a value of n, stores its address at p, and decodes it one level deeper.
func (d *decoder) pointee(n *plan.Plan, decode decodeFunc, p, scope mem.Ptr) (f *fault.Fault) {
	to := d.Cut(n, 1)
	if to.IsNil() {
		if to, f = d.allocate(n, 1, n.MinSize); f != nil {
			return f
		}
	}
	p.SetPtr(to)
	if !d.Descend(n) {
		return d.TooDeep()
	}
	f = decode(d, to, scope)
	d.Ascend(n)
	return f
}

// afford calls take, which reports whether the budget allowed it something for values that take at least evidence more bytes
// of input. The default budget grows with the input, so it sees that input before it refuses.
func (d *decoder) afford(evidence uint64, take func() bool) *fault.Fault {
	if take() {
		return nil
	}
	if d.CanGrow() {
		if f := d.need(evidence); f != nil {
			return f
		}
		d.Learn(d.offset() + int(evidence))
		if take() {
			return nil
		}
	}
	return d.OverBudget()
}

// allocate returns count zeroed values of n.
func (d *decoder) allocate(n *plan.Plan, count int, evidence uint64) (first mem.Ptr, f *fault.Fault) {
	next := d.offset() + int(min(heap.Product(uint64(count), n.MinSize), d.available()))
	f = d.afford(evidence, func() bool {
		first = d.New(n, count, next)
		return !first.IsNil()
	})
	return first, f
}
