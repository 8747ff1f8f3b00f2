package plan

import (
	"cmp"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Head returns the plan of what [schema.Node.Head] does.
func (n *Plan) Head() *Plan { return cmp.Or(n.Key, n.Elem) }

// IntKey is an integer in place in each element or key, by which a list is sorted.
type IntKey struct {
	node   *schema.Node
	offset int
	sign   uint64 // flipped, so that unsigned comparison serves
}

// intKeyOf returns the IntKey of the list n, or nil.
func intKeyOf(n *schema.Node) *IntKey {
	if n.Order != schema.ByValue {
		return nil
	}
	key := &IntKey{node: n.Head()}
	if ref := n.SortKey; ref != nil {
		if len(ref.Offsets) != 1 || ref.MayBeAbsent {
			return nil
		}
		key.node, key.offset = ref.Source, ref.Offsets[0]
	}
	if !key.node.IsInteger() {
		return nil
	}
	if key.node.Signed {
		key.sign = 1 << 63
	}
	return key
}

// Rank returns a number that sorts as the element at p does.
func (k *IntKey) Rank(p mem.Ptr) uint64 { return k.node.Load(p.Add(k.offset)) ^ k.sign }

// Ascends reports whether the elements of the array at first are in strictly rising order.
func (k *IntKey) Ascends(elem *Plan, first mem.Ptr, count int) bool {
	for i := 1; i < count; i++ {
		if k.Rank(elem.Index(first, i-1)) >= k.Rank(elem.Index(first, i)) {
			return false
		}
	}
	return true
}

// CheckValueOrder compares two elements or keys of n, if enough of them is there.
func (n *Plan) CheckValueOrder(previous, this mem.Ptr) *fault.Fault {
	if k := n.IntKey; k != nil && k.Rank(previous) < k.Rank(this) {
		return nil
	}
	if order, ok := n.CompareHeads(previous, this); ok {
		return CheckOrder(order)
	}
	return nil
}
