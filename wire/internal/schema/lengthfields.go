package schema

import (
	"fmt"
	"math"
	"math/bits"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// newState numbers a Count, a Size, a Sum or a Marker of the struct n. The engine keeps state for each until the struct ends.
func (n *Node) newState() int {
	n.StateCount++
	return n.StateCount - 1
}

// lengthField builds a _ field with lenof= or sizeof=.
func (b *builder) lengthField(kind Kind, word tag.Words, t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, word|integerWords&^tag.Const, "a field with "+tg.Spell(word)); err != nil {
		return nil, err
	}
	elem, err := b.value(t, tg.Without(word), at.withinBlank())
	if err != nil {
		return nil, err
	}
	if core := elem.Core(); !isInteger(t) || core.Kind == Int && !core.Enc.CanCount() {
		return nil, tag.Hinted("declare an integer such as _ uint16, with u16be or leb128", "%s needs an integer that ends by itself", tg.Spell(word))
	}
	n := b.wrap(kind, t, elem, at)
	n.Blank = true
	n.StateIndex = at.parent.newState()
	n.IsConditional = at.conditional
	return n, nil
}

func (b *builder) count(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n, err := b.lengthField(Count, tag.LenOf, t, tg, at)
	if err != nil {
		return nil, err
	}
	name, scale, err := tag.Scaled(tg.LenOf, '/')
	if err != nil {
		return nil, fmt.Errorf("lenof=%s: %w", tg.LenOf, err)
	}
	if at.siblings.counts[name] != nil {
		return nil, tag.Hinted("drop one of them", "an earlier field already holds the count of %s", name)
	}
	n.Scale = scale
	n.Ref = &Ref{Path: name}
	at.siblings.counts[name] = n
	at.siblings.measured = name
	b.later(at, func() error {
		if n.Partner == nil {
			return tag.Hinted("name one that comes after it; for the bytes of any other field, write sizeof=", "lenof=%s names no later slice, string or map of this struct", name)
		}
		return n.Ref.resolve(at.parent.Fields[at.earlier:], at.owner, name, lengths)
	})
	return n, nil
}

func (b *builder) size(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n, err := b.lengthField(Size, tag.SizeOf, t, tg, at)
	if err != nil {
		return nil, err
	}
	var text string
	if text, n.Scale, err = tag.Scaled(tg.SizeOf, '/'); err == nil {
		err = at.siblings.cover(n, text)
	}
	switch isVarying := n.Elem.Core().Kind == Hook || n.Elem.Core().Enc.IsVarint(); {
	case err != nil:
		return nil, fmt.Errorf("sizeof=%s: %w", tg.SizeOf, err)
	case n.To <= at.earlier:
		return nil, tag.Hinted("move it, or check a size that comes last in CheckWire", "sizeof=%s must stand before the last field that it measures", tg.SizeOf)
	case isVarying && (n.From <= at.earlier || at.aligned || at.framed):
		return nil, tag.Hinted("write an encoding such as u16be, or start the range after it", "sizeof=%s needs a fixed width, since it is inside its own range or has padding or a frame", tg.SizeOf)
	}
	at.siblings.sizes[n.To] = append(at.siblings.sizes[n.To], n)
	at.siblings.measured = at.siblings.names[n.To]
	return n, nil
}

// Summer is wire.Summer.
type Summer interface{ SumWire(data []byte) }

var summerType = reflect.TypeFor[Summer]()

func (b *builder) sum(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	switch {
	case !reflect.PointerTo(t).Implements(summerType):
		return nil, advise("declare SumWire(data []byte) on a pointer to it", "sumof= needs a wire.Summer, and %s is not one", t)
	case t.Implements(summerType):
		return nil, advise("give it a pointer receiver", "SumWire of %s would set a copy", t)
	}
	elem, err := b.value(t, tg.Without(tag.SumOf), at.withinBlank())
	if err != nil {
		return nil, err
	}
	n := b.wrap(Sum, t, elem, at)
	n.Blank = true
	n.StateIndex = at.parent.newState()
	if err := at.siblings.cover(n, tg.SumOf); err != nil {
		return nil, fmt.Errorf("sumof=%s: %w", tg.SumOf, err)
	}
	b.later(at, func() error {
		if !isPlainSum(elem) && (!elem.IsBitField() || elem.Kind != Int || elem.findTraits() != InBits) {
			return advise("make it an integer with a fixed width, or an array or a struct of those",
				"a checksum has a fixed size and no bounds, checks or hooks")
		}
		for i, f := range at.parent.Fields {
			if other := f.Node.Core(); other.Kind == Sum && other != n && i >= n.From && i <= n.To {
				return tag.Hinted("put the inner checksum and its range in a struct of their own", "the range of sumof=%s holds another checksum", tg.SumOf)
			}
		}
		return nil
	})
	return n, nil
}

func isPlainSum(n *Node) bool {
	switch {
	case n.findTraits() != 0:
		return false
	case n.Kind == Array:
		return isPlainSum(n.Elem)
	case n.Kind == Struct:
		return len(n.Fields) == n.Type.NumField() && !slices.ContainsFunc(n.Fields, func(f Field) bool { return !isPlainSum(f.Node) })
	}
	return n.Kind == ByteArray || n.Kind == Int && n.Enc.Form == number.Fixed
}

// siblings is what the fields of one struct know of each other as they are built.
type siblings struct {
	names    []string // of all that are on the wire
	counts   map[string]*Node
	sizes    map[int][]*Node // by the field that they frame
	measured string          // the name that the current field goes by, if it is a Count or a Size
}

// cover sets the range of n from one name, or from two with .. between, of which either may be left out.
func (s *siblings) cover(n *Node, text string) (err error) {
	find := func(name string, otherwise int) int {
		i := slices.Index(s.names, name)
		if name == "" && text != "" {
			return otherwise
		} else if i < 0 || name == blankName {
			err = tag.Hinted("name a field of this struct; to start or end at a _ field, leave that end of the range out", "no field of this struct on the wire is named %q", name)
		}
		return i
	}
	from, to, isRange := strings.Cut(text, "..")
	if !isRange {
		to = from
	}
	n.From = find(from, 0)
	n.To = find(to, len(s.names)-1)
	if err == nil && n.From > n.To {
		return tag.Hinted("put the earlier field first", "the range runs backwards")
	}
	return err
}

// checkRanges refuses a size or a sum of part of a byte.
func checkRanges(fields []Field) error {
	for _, f := range fields {
		if n := f.Node.Core(); (n.Kind == Size || n.Kind == Sum) && (!startsOnByte(fields, n.From) || !startsOnByte(fields, n.To+1)) {
			return f.site.blame(errRangeInByte())
		}
	}
	return nil
}

func errRangeInByte() error {
	return advise("widen the range", "its range starts or ends inside a byte")
}

// ScaleUp returns the length that the field of len= or size= states. It reports false if that is negative or too large.
func ScaleUp(s tag.Scale, v uint64, signed bool) (length uint64, ok bool) {
	if signed && int64(v) < 0 {
		result := max(int64(v), math.MinInt32)*int64(s.Factor) + int64(s.Offset)
		return uint64(result), result >= 0
	}
	high, low := bits.Mul64(v, uint64(s.Factor))
	length = low + uint64(s.Offset)
	return length, high == 0 && (length < low) == (s.Offset < 0)
}

// BackpatchOrder returns the indexes of the fields that encoding finishes at the end of the struct n, in the order for that. A
// size of varying width lies before its range, so the last of those depends on no other. Sizes of fixed width come next, then
// the sums over them, and then the markers, which look at the final bytes.
func (n *Node) BackpatchOrder() []int {
	var varying, fixed, sums, markers []int
	for i, f := range n.Fields {
		switch core := f.Node.Core(); {
		case core.Kind == Size && !core.IsFixed:
			varying = append(varying, i)
		case core.Kind == Size:
			fixed = append(fixed, i)
		case core.Kind == Sum:
			sums = append(sums, i)
		case core.Kind == Marker && !core.IsUnambiguous:
			markers = append(markers, i)
		}
	}
	slices.Reverse(varying)
	return slices.Concat(varying, fixed, sums, markers)
}
