package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/mem"
)

// The runtime does not say what a map allocates, so it is charged for from above: a header and one group of slots at
// first, and for each entry the slots of every table that it will have lived in.
const (
	mapHeaderSize   = 64
	mapGroupSlots   = 8
	mapSlotsAnEntry = 6
)

// entries decodes the entries of a map that has at least one.
func (d *decoder) entries(n *plan, p, scope mem.Ptr, count uint64, order *ordering) *fault {
	keys, f := d.allocate(n.key, 2, n.elemMin)
	if f != nil {
		return f
	}
	value, f := d.allocate(n.elem, 1, n.elemMin)
	if f != nil {
		return f
	}
	if f := d.spend(mapHeaderSize+mapGroupSlots*n.slotSize(), n.elemMin); f != nil {
		return f
	}
	m := p.Value(n.Type)
	m.Set(reflect.MakeMap(n.Type))
	for i, more := 0, true; more; i++ {
		s, key := segment{index: i}, n.key.index(keys, i%2)
		n.key.zero(key)
		entry := d.enter(s)
		part := d.enter(keySegment)
		if f = d.leave(part, keySegment, d.ordered(n.Order, n.key, key, scope, order)); f == nil {
			part = d.enter(valueSegment)
			f = d.leave(part, valueSegment, d.value(n.elem, value, scope))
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

func (d *decoder) insert(n *plan, m reflect.Value, key, value mem.Ptr, wireSize int) *fault {
	if f := n.checkProgress(wireSize); f != nil {
		return f
	}
	before := m.Len()
	if before >= mapGroupSlots {
		entries := uint64(1)
		if before == mapGroupSlots {
			entries += mapGroupSlots // the first group's entries now move to a table
		}
		if f := d.spend(entries*mapSlotsAnEntry*n.slotSize(), 0); f != nil {
			return f
		}
	}
	m.SetMapIndex(key.Value(n.key.Type), value.Value(n.elem.Type))
	n.elem.zero(value)
	if m.Len() == before {
		return faultf(ErrNonCanonical, "the key is repeated") // a hook has read one key from two encodings
	}
	return nil
}

// slotSize is a key and a value with their padding and control byte.
func (n *plan) slotSize() uint64 {
	return uint64(n.key.Size) + uint64(n.elem.Size) + uint64(max(n.key.Type.Align(), n.elem.Type.Align())) + 1
}
