package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// packed decodes a list or an array of bit fields. Like a byte string, it is taken whole.
func (d *decoder) packed(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	count, f := d.packedCount(n, scope)
	if f != nil || count == 0 {
		return f
	}
	start := d.offset()
	b, f := d.take(n.ElementsSize(count, 0))
	if f != nil {
		return f
	}
	first := p
	if n.Kind == schema.List {
		if f := d.Descend(n.Elem); f != nil {
			return f
		}
		d.Ascend(n.Elem)
		first = d.NewPacked(n.Elem, p, count, d.offset())
		if first.IsNil() {
			return d.OverBudget()
		}
	}
	if f = n.Unpack(first, int(count), b, start); f == nil {
		d.noteBytes(b, false)
	}
	return f
}

func (d *decoder) packedCount(n *plan.Plan, scope mem.Ptr) (uint64, *fault.Fault) {
	switch {
	case n.Kind == schema.Array:
		return uint64(n.Len), nil
	case n.Counted():
		return d.count(n, scope)
	}
	if f := d.reach(n.ElementsSize(min(n.Allowed.Hi, 1<<55)+1, 0)); f != nil {
		return 0, f
	}
	count := n.PackedCount(d.available())
	switch {
	case count > n.Allowed.Hi:
		return 0, n.Endless()
	case n.ElementsSize(count, 0) < d.available():
		return 0, fault.New(fault.ErrTruncated, "its last element needs more bits than are left")
	}
	return count, n.CheckCount(count)
}
