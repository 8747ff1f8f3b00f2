package encode

import (
	"bytes"
	"encoding/binary"
	"math/bits"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// sortedEntries copies the keys and values of the map at p to two arrays, and finds their order.
func (e *encoder) sortedEntries(n *plan.Plan, p, scope mem.Ptr) entries {
	m := n.Value(p)
	length := m.Len()
	keyArray, valueArray := reflect.MakeSlice(n.Key.Heap.SliceType, length, length), reflect.MakeSlice(n.Elem.Heap.SliceType, length, length)
	es := entries{mem.OfValue(keyArray), mem.OfValue(valueArray), make([]uint64, length)}
	var entry reflect.MapIter
	entry.Reset(m)
	for i := 0; entry.Next(); i++ {
		keyArray.Index(i).SetIterKey(&entry)
		valueArray.Index(i).SetIterValue(&entry)
		es.order[i] = rank(n, n.Key.Index(es.heads, i))
	}
	compare := func(a, b uint64) int {
		order, _ := n.CompareHeads(n.Key.Index(es.heads, int(a)), n.Key.Index(es.heads, int(b)))
		return order
	}
	if n.Order == schema.ByEncoding {
		encoded := e.encodeKeys(n.Key, es.heads, length, scope)
		compare = func(a, b uint64) int { return bytes.Compare(encoded[a], encoded[b]) }
	}
	sortByRank(es.order, compare)
	return es
}

// sortByRank replaces ranks with their indexes in ascending order, and calls compare only where their top bits are equal.
// Plain numbers sort several times as fast as anything that needs a call, so each index takes its rank's low bits.
func sortByRank(ranks []uint64, compare func(a, b uint64) int) {
	least, mask := slices.Min(ranks), uint64(1)<<bits.Len(uint(len(ranks)))-1
	unused := bits.LeadingZeros64(slices.Max(ranks) - least)
	for i, r := range ranks {
		ranks[i] = (r-least)<<unused&^mask | uint64(i)
	}
	slices.Sort(ranks)
	for from, to := 0, 0; from < len(ranks); from = to {
		for top := ranks[from] &^ mask; to < len(ranks) && ranks[to]&^mask == top; to++ {
			ranks[to] &= mask
		}
		if to-from > 1 {
			slices.SortFunc(ranks[from:to], compare)
		}
	}
}

// rank is an integer key's place among its type's values, or the first bytes of a text. For other keys it is 0.
func rank(n *plan.Plan, key mem.Ptr) uint64 {
	switch k := n.Key; {
	case n.Order != schema.ByValue:
	case n.IntKey != nil:
		return n.IntKey.Rank(key)
	case k.IsText():
		var first [8]byte
		copy(first[:], k.View(key))
		return binary.BigEndian.Uint64(first[:])
	}
	return 0
}

// encodeKeys returns what each key sorts by. A key with no encoding sorts by its error, so that the fault which its
// turn brings does not depend on the map's random order.
func (e *encoder) encodeKeys(n *plan.Plan, keys mem.Ptr, length int, scope mem.Ptr) [][]byte {
	encoded := make([][]byte, length)
	for i := range encoded {
		var f *fault.Fault
		if encoded[i], f = e.aside().alone(n, n.Index(keys, i), scope); f != nil {
			encoded[i] = []byte(f.Cause.Error())
		}
	}
	return encoded
}

// mapValue encodes a value after its key, or places the key's fault.
func (e *encoder) mapValue(n *plan.Plan, value, scope mem.Ptr, keyStart int, keyFault *fault.Fault) *fault.Fault {
	if keyFault != nil {
		return keyFault.In(fault.Key, keyStart)
	}
	start := e.offset()
	if f := e.part(n.Elem, value, scope); f != nil {
		return f.In(fault.Value, start)
	}
	return nil
}
