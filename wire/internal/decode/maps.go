package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

func (c *compiler) mapping(n *plan.Plan) decodeFunc {
	l := c.list(n)
	value := c.part(fault.Value, c.compile(n.Elem))
	return func(d *decoder, p, scope mem.Ptr) (f *fault.Fault) {
		var count uint64
		if l.count != nil {
			if count, f = l.count(d, scope); f != nil || n.IsNullCount(count) {
				return f
			}
		}
		more, f := d.another(n, 0, count)
		if f != nil {
			return f
		}
		if !more {
			return d.empty(n, p)
		}
		d.expect(heap.Product(count, n.ElemMin))
		if !d.Descend(n.Elem) {
			return d.TooDeep()
		}
		order := d.beginOrder()
		f = l.entries(d, value, p, scope, count, &order)
		d.endOrder(&order)
		d.Ascend(n.Elem)
		return f
	}
}

// entries reads a map that has at least one.
func (l *listDecoder) entries(d *decoder, value decodeFunc, p, scope mem.Ptr, count uint64, order *ordering) *fault.Fault {
	var m heap.Map
	f := d.afford(l.ElemMin, func() (ok bool) {
		// A count that the input does not bear out gets no room ahead.
		room := count
		if !d.holds(l.Plan, count) {
			room = 0
		}
		m, ok = d.NewMap(l.Plan, p, room, d.offset())
		return ok
	})
	for i, more := 0, true; more && f == nil; i++ {
		start := d.offset()
		segment := fault.Segment{Index: i}
		outerPath := d.enter(segment)
		if f := l.entry(d, value, &m, scope, order); f != nil {
			return f.In(segment, start)
		}
		d.leave(outerPath)
		more, f = d.another(l.Plan, uint64(i+1), count)
	}
	return f
}

func (l *listDecoder) entry(d *decoder, value decodeFunc, m *heap.Map, scope mem.Ptr, order *ordering) *fault.Fault {
	keyStart := d.offset()
	outerPath := d.enter(fault.Key)
	if f := l.sortedHead(d, m.Key, scope, order); f != nil {
		return f.In(fault.Key, keyStart)
	}
	d.leave(outerPath)
	valueStart := d.offset()
	if f := value(d, m.Value, scope); f != nil {
		return f.In(fault.Value, valueStart)
	}
	if f := l.CheckProgress(d.offset() - keyStart); f != nil {
		return f
	}
	d.Learn(d.offset())
	return d.Put(m)
}
