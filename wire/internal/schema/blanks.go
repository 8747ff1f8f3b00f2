package schema

import (
	"math"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// blank builds a _ field: a count, a size, a sum, a constant, or zeros.
func (b *builder) blank(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	switch {
	case tg.Has(tag.SumOf):
		return b.sum(t, tg, at)
	case tg.Has(tag.LenOf):
		return b.count(t, tg, at)
	case tg.Has(tag.SizeOf):
		return b.size(t, tg, at)
	}
	n, err := b.value(t, tg, at.withinBlank())
	switch {
	case err != nil:
		return nil, err
	case tg.Has(tag.Null):
		return nil, tag.Hinted("give the field a name", "null= does not apply to a _ field, which has one value")
	case tg.Has(tag.Min | tag.Max | tag.OneOf):
		return nil, tag.Hinted("write const=, or give the field a name", "min=, max= and oneof= do not apply to a _ field, which has one value")
	case n.Kind == Bool && n.Enc != number.U8:
		n.Kind = Int
		n.Fits = Range{0, math.MaxUint64}
	case n.IsInteger() && !n.IsConst:
		n.Allowed = Range{}
	case n.Kind == BigInt && n.IsConst:
		content := make([]byte, n.Enc.WideSize(n.Wide.Allowed.Lo))
		n.Enc.PutWide(content, n.Wide.Allowed.Lo)
		n = b.constant(t, content, at)
	case !n.IsConst:
		size, ok := zerosSize(n)
		if !ok {
			return nil, tag.Hinted("give the field a name", "a _ field must be a number, a bool or an unconstrained array of them, or have const=")
		}
		n = b.constant(t, make([]byte, size), at)
	}
	n.Blank, n.IsConst = true, true
	return n, nil
}

func (b *builder) constant(t reflect.Type, content []byte, at place) *Node {
	n := b.newNode(ByteArray, t, at)
	n.Len, n.Const = len(content), content
	return n
}

// zerosSize is the size of n's zero value, if that is written as zeros.
func zerosSize(n *Node) (size int, ok bool) {
	switch {
	case n.findTraits() != 0:
	case n.Kind == Bool || n.Kind == Int || n.Kind == Float || n.Kind == BigInt:
		return n.Enc.Size(0), true
	case n.Kind == Array || n.Kind == ByteArray:
		size, ok = zerosSize(n.Elem)
		return size * n.Len, ok
	case n.Kind == Struct:
		return 0, n.Type.NumField() == 0
	}
	return 0, false
}
