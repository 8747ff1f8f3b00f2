package decode

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// The runtime does not say what a map allocates, so it is charged for from above: a header and one group of slots at
// first, and for each entry the slots of every table that it will have lived in.
const (
	mapHeaderSize   = 64
	mapGroupSlots   = 8
	mapSlotsAnEntry = 6
)

// entries decodes the entries of a map that has at least one.
func (d *decoder) entries(n *plan.Plan, p, scope mem.Ptr, count uint64, order *ordering) *fault.Fault {
	keys, f := d.allocate(n.Key, 2, n.ElemMin)
	if f != nil {
		return f
	}
	value, f := d.allocate(n.Elem, 1, n.ElemMin)
	if f != nil {
		return f
	}
	if f := d.spend(mapHeaderSize+mapGroupSlots*slotSize(n), n.ElemMin); f != nil {
		return f
	}
	// A map with room for all its entries need not grow.
	paidFor := mapGroupSlots
	if count > mapGroupSlots && d.holds(n, count) && d.spend(product(count, mapSlotsAnEntry*slotSize(n)), 0) == nil {
		paidFor = int(count)
	}
	m := n.Value(p)
	m.Set(reflect.MakeMapWithSize(n.Type, paidFor))
	keyValues, valueValue := [2]reflect.Value{n.Key.Value(keys), n.Key.Value(n.Key.Index(keys, 1))}, n.Elem.Value(value)
	for i, more := 0, true; more; i++ {
		s := fault.Segment{Index: i}
		entry := d.enter(s)
		if f = d.entry(n, n.Key.Index(keys, i%2), value, scope, order); f == nil && i >= paidFor {
			f = d.payForEntry(n, i)
		}
		if f == nil {
			m.SetMapIndex(keyValues[i%2], valueValue)
			if n.Elem.Zero(value); m.Len() == i {
				f = fault.New(fault.ErrNonCanonical, "the key is repeated") // a hook has read one key from two encodings
			}
		}
		if f = d.leave(entry, s, f); f == nil {
			more, f = d.another(n, i+1, count)
		}
		if f != nil {
			return f
		}
	}
	return nil
}

func (d *decoder) entry(n *plan.Plan, key, value, scope mem.Ptr, order *ordering) *fault.Fault {
	if d.fixedEntry(n, key, value, order) {
		return nil
	}
	n.Key.Zero(key)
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

func (d *decoder) payForEntry(n *plan.Plan, i int) *fault.Fault {
	entries := uint64(1)
	if i == mapGroupSlots {
		entries += mapGroupSlots // the first group's entries now move to a table
	}
	return d.spend(entries*mapSlotsAnEntry*slotSize(n), 0)
}

// slotSize is a key and a value with their padding and control byte.
func slotSize(n *plan.Plan) uint64 {
	return uint64(n.Key.Size) + uint64(n.Elem.Size) + uint64(max(n.Key.Type.Align(), n.Elem.Type.Align())) + 1
}

// fixedEntry is a shortcut for an integer key and a value of fixed sizes.
func (d *decoder) fixedEntry(n *plan.Plan, key, value mem.Ptr, order *ordering) bool {
	first, second := n.Key.Whole, n.Elem.Whole
	if n.IntKey == nil || first == nil || second == nil || d.trace != nil || uint64(first.Size)+uint64(second.Size) >= d.available() {
		return false
	}
	wire := mem.OfBytes(d.window).Add(d.pos)
	if !first.Decode.Apply(key, wire, key) || !second.Decode.Apply(value, wire.Add(first.Size), value) ||
		!order.previous.IsNil() && n.IntKey.Rank(order.previous) >= n.IntKey.Rank(key) {
		return false
	}
	d.pos, order.previous = d.pos+first.Size+second.Size, key
	return true
}
