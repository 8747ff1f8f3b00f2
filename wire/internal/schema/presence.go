package schema

import (
	"cmp"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

func (b *builder) optional(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	elem, err := b.value(t.Elem(), *tg.Inner, at.pastFlag())
	n := b.wrap(Optional, t, elem, at)
	n.Enc = cmp.Or(tg.Flag, at.defaults.Optional, number.U8)
	if tg.UntilEnd {
		n.Rule, n.Enc = Rest, nil
	}
	return n, err
}

// IsOptionalRest reports whether the field n has optional=rest.
func (n *Node) IsOptionalRest() bool {
	if n.Kind == If {
		n = n.Elem
	}
	return n.Kind == Optional && n.Rule == Rest
}

func (b *builder) marker(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if !at.isField || at.framed || at.aligned {
		return nil, tag.Hinted("put the bool in a struct", "marker= belongs on a bool that is itself a field of a struct, with no frame or padding")
	}
	n := b.newNode(Marker, t, at)
	n.Const = tg.Marker
	return n, only(tg, tag.Marker, "a marker")
}

// placeMarkers works out, for each marker of a struct, how far a decoder may have to look.
func (n *Node) placeMarkers() {
	var later uint64
	for i, f := range slices.Backward(n.Fields) {
		if marker := f.Node.Core(); marker.Kind == Marker {
			size := uint64(len(marker.Const))
			marker.IsSureOfBytes = later >= size
			marker.LooksBeyond = later < size && n.leastAfterFalse(i) < size
			marker.IsUnambiguous = later > 0 && n.Fields[i+1].Node.neverStartsWith(marker.Const[0])
			if !marker.IsUnambiguous {
				marker.StateIndex = n.newState()
			}
		}
		later = plus(later, f.Node.MinSize)
	}
}

// leastAfterFalse is the fewest bytes that follow, in a struct, the marker at index i when that is false.
func (n *Node) leastAfterFalse(i int) (least uint64) {
	holds := func(t Term) bool { return !t.Ref.IsOuter && t.Ref.Field == i && t.HoldsFor(0) }
	mayFail := func(c Clause) bool { return !slices.ContainsFunc(c, holds) }
	for _, f := range n.Fields[i+1:] {
		field := f.Node
		if field.Kind == If && n.Fields[i].Node.Kind == Marker && !slices.ContainsFunc(field.Condition.Clauses, mayFail) {
			field = field.Elem
		}
		least = plus(least, field.MinSize)
	}
	return least
}

// leastByMarkers is for a struct whose fields may each be empty. A marker and what stands in its place are not both.
func (n *Node) leastByMarkers() (least uint64) {
	for i, f := range n.Fields {
		if f.Node.Kind == Marker {
			least = max(least, min(uint64(len(f.Node.Const)), n.leastAfterFalse(i)))
		}
	}
	return least
}

// neverStartsWith is true where n starts with a number, and the byte would be one that its bounds refuse.
func (n *Node) neverStartsWith(b byte) bool {
	isNumber := n.Kind == Int || n.IsList() && n.Rule == Prefixed && !n.HasNull
	return isNumber && uint64(b) < n.Enc.OneByte && !n.Allowed.Has(uint64(b))
}
