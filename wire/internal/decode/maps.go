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
	m := p.Value(n.Type)
	m.Set(reflect.MakeMap(n.Type))
	for i, more := 0, true; more; i++ {
		s, key := fault.Segment{Index: i}, n.Key.Index(keys, i%2)
		n.Key.Zero(key)
		entry := d.enter(s)
		part := d.enter(fault.Key)
		if f = d.leave(part, fault.Key, d.ordered(n, key, scope, order)); f == nil {
			part = d.enter(fault.Value)
			f = d.leave(part, fault.Value, d.value(n.Elem, value, scope))
		}
		if f == nil {
			f = d.insert(n, m, key, value, d.offset()-entry.offset)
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

func (d *decoder) insert(n *plan.Plan, m reflect.Value, key, value mem.Ptr, wireSize int) *fault.Fault {
	if f := n.CheckProgress(wireSize); f != nil {
		return f
	}
	before := m.Len()
	if before >= mapGroupSlots {
		entries := uint64(1)
		if before == mapGroupSlots {
			entries += mapGroupSlots // the first group's entries now move to a table
		}
		if f := d.spend(entries*mapSlotsAnEntry*slotSize(n), 0); f != nil {
			return f
		}
	}
	m.SetMapIndex(key.Value(n.Key.Type), value.Value(n.Elem.Type))
	n.Elem.Zero(value)
	if m.Len() == before {
		return fault.New(fault.ErrNonCanonical, "the key is repeated") // a hook has read one key from two encodings
	}
	return nil
}

// slotSize is a key and a value with their padding and control byte.
func slotSize(n *plan.Plan) uint64 {
	return uint64(n.Key.Size) + uint64(n.Elem.Size) + uint64(max(n.Key.Type.Align(), n.Elem.Type.Align())) + 1
}
