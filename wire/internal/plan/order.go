package plan

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"math/bits"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Head returns the plan of what [schema.Node.Head] does.
func (n *Plan) Head() *Plan {
	if n.Key != nil {
		return n.Key
	}
	return n.Elem
}

// An Element is one of a sorted list, or a key of a map. Its Encoding is needed only under sorted=bytes.
type Element struct {
	At       mem.Ptr
	Encoding []byte
}

// CheckOrder requires that an element of the sorted list n comes after the previous one.
func (n *Plan) CheckOrder(previous, this Element) *fault.Fault {
	var order int
	switch {
	case n.Order == schema.ByEncoding:
		order = bytes.Compare(previous.Encoding, this.Encoding)
	case n.sortKey != nil:
		order = cmp.Compare(n.sortKey.rank(previous.At), n.sortKey.rank(this.At))
	default:
		var ok bool
		order, ok = n.CompareHeads(previous.At, this.At)
		if !ok {
			// A nil pointer or a union with no variant has no place in the order, and is refused for its own sake.
			return nil
		}
	}
	switch {
	case order == 0:
		return fault.New(fault.ErrNonCanonical, "it repeats the one before it")
	case order > 0:
		return fault.New(fault.ErrNonCanonical, "it sorts below the one before it")
	}
	return nil
}

// IsSortedInPlace reports whether the order of n depends on no memory that its elements point to.
func (n *Plan) IsSortedInPlace() bool { return n.sortKey != nil || !n.Head().hasPointers }

// Entries is the elements of a list, or the keys and values of a map with the order in which they are written.
type Entries struct {
	Heads, Values mem.Ptr
	order         []uint64 // of indexes
}

// Index returns where entry number i lies in the arrays.
func (es *Entries) Index(i int) int {
	if es.order == nil {
		return i
	}
	return int(es.order[i])
}

// SortedEntries copies the keys and values of the map at p to two arrays, and finds their order. If that is by their
// encoding, it calls encode for each key.
func (n *Plan) SortedEntries(p mem.Ptr, encode func(key mem.Ptr) []byte) Entries {
	m := n.Value(p)
	length := m.Len()
	keyArray := reflect.MakeSlice(n.KeyHeap.SliceType, length, length)
	valueArray := reflect.MakeSlice(n.ElemHeap.SliceType, length, length)
	es := Entries{mem.OfValue(keyArray), mem.OfValue(valueArray), make([]uint64, length)}
	var encoded [][]byte
	var entry reflect.MapIter
	entry.Reset(m)
	for i := 0; entry.Next(); i++ {
		keyArray.Index(i).SetIterKey(&entry)
		valueArray.Index(i).SetIterValue(&entry)
		switch key := n.Key.Index(es.Heads, i); {
		case n.Order == schema.ByEncoding:
			encoded = append(encoded, encode(key))
			es.order[i] = rankOfBytes(encoded[i])
		case n.sortKey != nil:
			es.order[i] = n.sortKey.rank(key)
		case n.Key.IsText():
			es.order[i] = rankOfBytes(n.Key.View(key))
		}
	}
	sortByRank(es.order, func(a, b uint64) int {
		if encoded != nil {
			return bytes.Compare(encoded[a], encoded[b])
		}
		order, _ := n.CompareHeads(n.Key.Index(es.Heads, int(a)), n.Key.Index(es.Heads, int(b)))
		return order
	})
	return es
}

func rankOfBytes(b []byte) uint64 {
	var first [8]byte
	copy(first[:], b)
	return binary.BigEndian.Uint64(first[:])
}

// sortByRank replaces ranks with their indexes in ascending order, and calls compare only where their top bits are equal.
// Plain numbers sort several times as fast as anything that needs a call, so each index takes its rank's low bits.
func sortByRank(ranks []uint64, compare func(a, b uint64) int) {
	least := slices.Min(ranks)
	mask := uint64(1)<<bits.Len(uint(len(ranks))) - 1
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

// ReadsBack reports whether encoding a list must look at the bytes of its elements again.
func (n *Plan) ReadsBack() bool { return n.Order == schema.ByEncoding || n.Rule == schema.Terminated }
