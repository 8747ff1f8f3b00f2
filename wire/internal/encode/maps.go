package encode

import (
	"bytes"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// sortedEntries copies the keys and values of the map at p to two arrays, in the order in which they are written.
func (e *encoder) sortedEntries(n *plan.Plan, p, scope mem.Ptr) (keys, values mem.Ptr) {
	m := p.Value(n.Type)
	length := m.Len()
	// The second half of each array takes the entries as they come, and the first half in order.
	keyArray := reflect.MakeSlice(n.Key.Heap.Slice, 2*length, 2*length)
	valueArray := reflect.MakeSlice(n.Elem.Heap.Slice, 2*length, 2*length)
	keys, values = mem.OfValue(keyArray), mem.OfValue(valueArray)
	order := make([]int, 0, length)
	for entry := m.MapRange(); entry.Next(); {
		i := length + len(order)
		keyArray.Index(i).SetIterKey(entry)
		valueArray.Index(i).SetIterValue(entry)
		order = append(order, i)
	}
	if n.Order == schema.ByValue {
		slices.SortFunc(order, func(a, b int) int {
			c, _ := n.CompareHeads(n.Key.Index(keys, a), n.Key.Index(keys, b))
			return c
		})
	} else {
		encoded := e.encodeKeys(n.Key, n.Key.Index(keys, length), length, scope)
		slices.SortFunc(order, func(a, b int) int { return bytes.Compare(encoded[a-length], encoded[b-length]) })
	}
	for to, from := range order {
		keyArray.Index(to).Set(keyArray.Index(from))
		valueArray.Index(to).Set(valueArray.Index(from))
	}
	return keys, values
}

// encodeKeys returns what each key sorts by. A key with no encoding sorts by its error, so that the fault which its
// turn brings does not depend on the map's random order.
func (e *encoder) encodeKeys(n *plan.Plan, keys mem.Ptr, length int, scope mem.Ptr) [][]byte {
	encoded := make([][]byte, length)
	for i := range encoded {
		var f *fault.Fault
		if encoded[i], f = e.aside().part(n, n.Index(keys, i), scope); f != nil {
			encoded[i] = []byte(f.Cause.Error())
		}
	}
	return encoded
}

// mapValue encodes value number i after its key, or places the key's fault.
func (e *encoder) mapValue(n *plan.Plan, values mem.Ptr, i int, scope mem.Ptr, keyStart int, keyFault *fault.Fault) *fault.Fault {
	if keyFault != nil {
		return keyFault.In(fault.Key, keyStart)
	}
	start := e.offset()
	if f := e.value(n.Elem, n.Elem.Index(values, i), scope); f != nil {
		return f.In(fault.Value, start)
	}
	return nil
}
