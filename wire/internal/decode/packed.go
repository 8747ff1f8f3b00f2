package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// packed compiles a list or an array of bit fields. Like a byte string, it is taken whole.
func (c *compiler) packed(n *plan.Plan) decodeFunc {
	packedCount := c.packedCount(n)
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		count, f := packedCount(d, scope)
		if f != nil || n.IsNullCount(count) || count == 0 && n.Kind == schema.Array {
			return f
		}
		if count == 0 {
			return d.empty(n, p)
		}
		start := d.offset()
		b, f := d.take(n.ElementsSize(count, 0))
		if f != nil {
			return f
		}
		first := p
		if n.Kind == schema.List {
			// Nothing nests inside, but the slice counts as a level like any other.
			if !d.Descend(n.Elem) {
				return d.TooDeep()
			}
			d.Ascend(n.Elem)
			if first = d.NewPacked(n.Elem, p, count, d.offset()); first.IsNil() {
				return d.OverBudget()
			}
		}
		if f := n.Unpack(first, int(count), b, start); f != nil {
			return f
		}
		if d.trace != nil {
			d.noteHex(roleValue, b)
		}
		return nil
	}
}

func (c *compiler) packedCount(n *plan.Plan) lengthFunc {
	switch {
	case n.Kind == schema.Array:
		return func(*decoder, mem.Ptr) (uint64, *fault.Fault) { return uint64(n.Len), nil }
	case n.Counted():
		return c.count(n)
	}
	// One element more than the most is enough to refuse the list. No input has 2^55, and their bits do not overflow.
	enough := n.ElementsSize(min(n.Allowed.Hi, 1<<55)+1, 0)
	return func(d *decoder, _ mem.Ptr) (uint64, *fault.Fault) {
		if f := d.reach(enough); f != nil {
			return 0, f
		}
		count := n.PackedCount(d.available())
		if count <= n.Allowed.Hi && n.ElementsSize(count, 0) < d.available() {
			return 0, d.truncated(n.ElementsSize(count+1, 0))
		}
		return count, n.CheckFoundLength(count)
	}
}
