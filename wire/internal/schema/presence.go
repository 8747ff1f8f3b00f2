package schema

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A Condition holds if any of its terms does.
type Condition struct {
	Text  string
	Terms []Term
}

// A Term tests an earlier field.
type Term struct {
	Ref    *Ref
	Mask   uint64
	Values Range // of the masked number or the length
	Inside bool  // whether the term holds for Values, or for all others
	Domain Range // all that the masked number or the length can be, unless the term is bare and about something else
	IsBare bool  // it asks only whether the field is zero, and Values is zero
}

// conditional builds if=.
func (b *builder) conditional(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n := b.newNode(If, t, at)
	n.Condition = &Condition{Text: tg.If.Text, Terms: make([]Term, len(tg.If.Terms))}
	for i, written := range tg.If.Terms {
		term := &n.Condition.Terms[i]
		if term.IsBare = written.Mask == nil && written.Number == nil; term.IsBare {
			term.Ref, term.Inside = b.reference("if=", written.Path, anything, at), written.Operator == "!"
			b.later(at, func() error { return term.compare(written) })
			continue
		}
		term.Ref = b.reference("if=", written.Path, integers|bools|lengths, at)
		b.later(at, func() error { return term.compare(written) })
	}
	if n.Carriers = at.sizes; at.count != nil {
		n.Carriers = append(slices.Clip(at.sizes), at.count)
	}
	at.conditional, at.isRequired = true, true
	var err error
	n.Elem, err = b.value(t, tg.Without(tag.If), at)
	return n, err
}

// compare turns a mask and a comparison into a range of values.
func (t *Term) compare(written tag.Term) error {
	source := t.Ref.Source
	all := span(63, false)
	if source.IsInteger() || source.IsBool() {
		all = source.integerSpan()
	}
	if t.Mask = math.MaxUint64; written.Mask != nil {
		if !source.IsInteger() {
			return fmt.Errorf("if=%s: a mask needs an integer", written.Path)
		}
		masks := Interval{Lo: big.NewInt(1), Hi: span(new(big.Int).Sub(all.Hi, all.Lo).BitLen(), false).Hi}
		if err := masks.need("the mask ", written.Mask); err != nil {
			return err
		}
		t.Mask, all = written.Mask.Uint64(), Interval{Lo: new(big.Int), Hi: written.Mask}
	}
	t.Domain = all.toRange()
	if written.Number == nil {
		t.Inside = written.Operator == "!"
		return nil
	}
	v, whole := toBits(written.Number), all.toRange()
	switch written.Operator {
	case "==", "!=":
		t.Values, t.Inside = Range{v, v}, written.Operator == "=="
	case "<=", ">":
		t.Values, t.Inside = Range{whole.Lo, v}, written.Operator == "<="
	default:
		t.Values, t.Inside = Range{v, whole.Hi}, written.Operator == ">="
	}
	return all.need("if="+written.Path+written.Operator, written.Number)
}

// Holds evaluates c for the struct at scope.
func (c *Condition) Holds(scope mem.Ptr, outer *Outer) bool {
	for i := range c.Terms {
		if c.Terms[i].Holds(scope, outer) {
			return true
		}
	}
	return false
}

// Holds evaluates t for the struct at scope.
func (t *Term) Holds(scope mem.Ptr, outer *Outer) bool {
	if t.IsBare {
		p := t.Ref.Locate(scope, outer)
		return (p.IsNil() || t.Ref.Source.decodesAsZero(p, outer)) == t.Inside
	}
	return t.Values.Has(t.Ref.Read(scope, outer)&t.Mask) == t.Inside
}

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
