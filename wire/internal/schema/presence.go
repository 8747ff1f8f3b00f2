package schema

import (
	"cmp"
	"errors"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

func (b *builder) optional(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	elem, err := b.value(t.Elem(), *tg.Inner, at.inside())
	n := b.wrap(Optional, t, elem, at)
	if n.Enc = cmp.Or(tg.Flag, at.defaults.Optional, number.U8); tg.UntilEnd {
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
		return nil, errors.New("marker= belongs on a bool that is itself a field of a struct, with no frame or padding")
	}
	n := b.newNode(Marker, t, at)
	n.Const = tg.Marker
	return n, only(tg, tag.Marker, "a marker")
}

// checkMarkers sees to it that a decoder can look for each marker of a struct without looking beyond the struct.
func (n *Node) checkMarkers() *Error {
	var later uint64
	for i, f := range slices.Backward(n.Fields) {
		marker := f.Node.Core()
		if marker.Kind == Marker && later < uint64(len(marker.Const)) {
			return f.site.blame(advise("shorten the marker, or give what follows it min=",
				"the marker has %d bytes, and the later fields may take as few as %d", len(marker.Const), later))
		}
		if marker.Kind == Marker {
			if marker.IsUnambiguous = n.Fields[i+1].Node.neverStartsWith(marker.Const[0]); !marker.IsUnambiguous {
				marker.Register = n.newRegister()
			}
		}
		later = plus(later, f.Node.MinSize)
	}
	return nil
}

// neverStartsWith is true where n starts with a number, and the byte would be one that its bounds refuse.
func (n *Node) neverStartsWith(b byte) bool {
	isNumber := n.Kind == Int || n.IsList() && n.Rule == Prefixed
	return isNumber && uint64(b) < n.Enc.OneByte && !n.Allowed.Has(uint64(b))
}
