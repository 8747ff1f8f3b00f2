package wire

import (
	"bytes"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// sortedEntries copies the keys and values of the map at p to two arrays, in the order in which they are written.
func (e *encoder) sortedEntries(n *plan, p, scope mem.Ptr) (keys, values mem.Ptr) {
	m := p.Value(n.Type)
	length := m.Len()
	// The second half of each array takes the entries as they come, and the first half in order.
	keyArray := reflect.MakeSlice(n.key.heap.slice, 2*length, 2*length)
	valueArray := reflect.MakeSlice(n.elem.heap.slice, 2*length, 2*length)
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
			c, _ := n.key.Compare(n.key.index(keys, a), n.key.index(keys, b))
			return c
		})
	} else {
		encoded := e.encodeKeys(n.key, n.key.index(keys, length), length, scope)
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
func (e *encoder) encodeKeys(n *plan, keys mem.Ptr, length int, scope mem.Ptr) [][]byte {
	encoded := make([][]byte, length)
	for i := range encoded {
		var f *fault
		if encoded[i], f = encodeAside(n, n.index(keys, i), scope, e.depthBudget); f != nil {
			encoded[i] = []byte(f.cause.Error())
		}
	}
	return encoded
}

// mapValue encodes value number i after its key, or places the key's fault.
func (e *encoder) mapValue(n *plan, values mem.Ptr, i int, scope mem.Ptr, keyStart int, keyFault *fault) *fault {
	if keyFault != nil {
		return keyFault.in(keySegment, keyStart)
	}
	start := e.offset()
	if f := e.value(n.elem, n.elem.index(values, i), scope); f != nil {
		return f.in(valueSegment, start)
	}
	return nil
}
