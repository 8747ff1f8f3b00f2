package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// entries decodes the entries of a map that has at least one.
func (d *decoder) entries(n *plan.Plan, p, scope mem.Ptr, count uint64, order *ordering) *fault.Fault {
	var m heap.Map
	f := d.afford(n.ElemMin, func() (ok bool) {
		room := count
		if !d.holds(n, count) {
			room = 0
		}
		m, ok = d.NewMap(n, p, room, d.offset())
		return ok
	})
	for i, more := 0, true; more && f == nil; i++ {
		s := fault.Segment{Index: i}
		entry := d.enter(s)
		if f = d.entry(n, m.Key, m.Value, scope, order); f == nil {
			d.Learn(d.offset())
			f = d.Put(&m)
		}
		if f = d.leave(entry, s, f); f == nil {
			more, f = d.another(n, uint64(i+1), count)
		}
	}
	return f
}

func (d *decoder) entry(n *plan.Plan, key, value, scope mem.Ptr, order *ordering) *fault.Fault {
	whole := d.enter(fault.Key)
	if f := d.leave(whole, fault.Key, d.ordered(n, key, scope, order)); f != nil {
		return f
	}
	part := d.enter(fault.Value)
	if f := d.leave(part, fault.Value, d.part(n.Elem, value, scope)); f != nil {
		return f
	}
	return n.CheckProgress(d.offset() - whole.offset)
}
