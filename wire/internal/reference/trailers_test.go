package reference_test

import (
	"cmp"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// trailerSize is that of the members from first to last, which those that have been read are taken to settle.
func (s *structReader) trailerSize(first, last int, c context) (int, *refusal) {
	const huge = 1 << 24
	bits := 0
	for i := first; i <= last; i++ {
		m := s.layout[i]
		if m.sharesBytes() {
			bits += m.spec.int("bits")
			continue
		}
		size, bad := s.memberSize(i, c.inner())
		if bad != nil {
			return 0, bad
		}
		if size.BitLen() > 24 {
			size.SetInt64(huge)
		}
		bits += 8 * int(size.Int64())
	}
	return bits / 8, nil
}

func (s *structReader) memberSize(i int, c context) (*big.Int, *refusal) {
	m := s.layout[i]
	if m.spec.has("if") && !c.holds(m.spec.words["if"]) {
		return new(big.Int), nil
	}
	own := m.spec.without("if")
	for k, carrier := range s.layout[:i] {
		switch {
		case carrier.to != i:
		case carrier.spec.has("lenof") && s.lengths != nil:
			c.carried = s.lengths[k]
		case !carrier.spec.has("sizeof") || carrier.from < i || isFixed(m.Type, own):
		case s.alignsFrames(i):
			return roundUp(s.lengths[k], own.int("align")), nil
		default:
			return sum(s.lengths[k], 1, 0), nil
		}
	}
	return settledSize(m.Type, own, c)
}

func roundUp(n *big.Int, multiple int) *big.Int {
	return sum(new(big.Int).Div(sum(n, 1, int64(multiple-1)), big.NewInt(int64(multiple))), int64(multiple), 0)
}

func settledSize(t reflect.Type, s spec, c context) (size *big.Int, bad *refusal) {
	switch frame := s.words["size"]; {
	case isFixed(t, s):
		return big.NewInt(int64(fixedSize(t, s))), nil
	case s.has("align"):
		size, bad = settledSize(t, s.without("align"), c)
		return roundUp(size, s.int("align")), bad
	case frame >= "a":
		size, bad = settledSize(t, s.without("size"), c)
		return sum(size, 1, int64(bitsOf(frame)/8)), bad
	case frame != "":
		return c.stated(frame)
	case t.Kind() == reflect.Pointer:
		return settledSize(t.Elem(), s, c)
	case isUnion(t):
		variant := variantFor(t, c.field(s.words["switch"]))
		if variant < 0 {
			return new(big.Int), refuse(wire.ErrUnknownCase)
		}
		return settledSize(t.Field(variant).Type, specOf(t.Field(variant)), c)
	}
	return settledElements(t, s, c)
}

func settledElements(t reflect.Type, s spec, c context) (count *big.Int, bad *refusal) {
	switch {
	case t.Kind() == reflect.Array:
		count = big.NewInt(int64(t.Len()))
	case c.carried != nil:
		count = sum(c.carried, 1, 0)
	default:
		count, bad = c.stated(s.words["len"])
	}
	switch {
	case bad != nil || count.Sign() == 0 || isByteString(t, s):
		return count, bad
	case isPacked(t, s):
		return count.Rsh(sum(count, int64(parseSpec(s.inner).int("bits")), 7), 3), nil
	}
	each, bad := settledSize(t.Elem(), parseSpec(s.inner), c.inner())
	if t.Kind() == reflect.Map {
		each = sum(each, 1, int64(fixedSize(t.Key(), parseSpec(s.key))))
	}
	return count.Mul(count, each), bad
}

func isFixed(t reflect.Type, s spec) bool {
	switch frame := s.words["size"]; {
	case s.has("if"):
		return false
	case parseNumber(frame) != nil:
		return true
	case frame != "":
		inner := s.without("size").without("align")
		return !s.has("pad") && !slices.Contains(varints, frame) && isFixed(t, inner) && (frame != "rlpstring" || fixedSize(t, inner) != 1)
	case s.has("optional") || s.has("marker") || t.Kind() == reflect.Map || t == reflect.TypeFor[record]():
		return false
	case t.Kind() == reflect.Pointer:
		return isFixed(t.Elem(), s)
	case t.Kind() == reflect.String || t.Kind() == reflect.Slice:
		return parseNumber(s.words["len"]) != nil && (t.Kind() == reflect.String || isFixed(t.Elem(), parseSpec(s.inner)))
	case t.Kind() == reflect.Array && !isWide(t):
		return isFixed(t.Elem(), parseSpec(s.inner))
	case isUnion(t):
		return isFixedUnion(t)
	case t.Kind() == reflect.Struct && !isWide(t):
		return !slices.ContainsFunc(layoutOf(t), func(m member) bool { return !isFixed(m.Type, m.spec) })
	}
	return !slices.Contains(varints, encodingOf(t, s))
}

func isFixedUnion(t reflect.Type) bool {
	variants := layoutOf(t)[1:]
	return !slices.Contains(varints, specOf(t.Field(0)).encoding) && !slices.ContainsFunc(variants, func(variant member) bool {
		return !isFixed(variant.Type, variant.spec) || fixedSize(variant.Type, variant.spec) != fixedSize(variants[0].Type, variants[0].spec)
	})
}

func fixedSize(t reflect.Type, s spec) int {
	switch size := s.words["size"]; {
	case s.has("align"):
		multiple := s.int("align")
		return (fixedSize(t, s.without("align")) + multiple - 1) / multiple * multiple
	case parseNumber(size) != nil:
		return s.int("size")
	case rlpBases[size] > 0:
		content := fixedSize(t, s.without("size"))
		return len(rlpPrefix(make([]byte, content), "rlplist")) + content
	case size >= "a":
		return bitsOf(size)/8 + fixedSize(t, s.without("size"))
	case t.Kind() == reflect.Pointer:
		return fixedSize(t.Elem(), s)
	case t.Kind() == reflect.String:
		return s.int("len")
	case isWide(t):
	case t.Kind() == reflect.Slice || t.Kind() == reflect.Array:
		return fixedElements(t, s)
	case isUnion(t):
		return bitsOf(cmp.Or(specOf(t.Field(0)).encoding, "u0"))/8 + fixedSize(t.Field(1).Type, specOf(t.Field(1)))
	case t.Kind() == reflect.Struct:
		size, _ := (&structReader{layout: layoutOf(t)}).trailerSize(0, len(layoutOf(t))-1, context{})
		return size
	}
	return bitsOf(encodingOf(t, s)) / 8
}

func fixedElements(t reflect.Type, s spec) int {
	var count int
	if t.Kind() == reflect.Array {
		count = t.Len()
	} else {
		count = s.int("len")
	}
	if isPacked(t, s) {
		return (count*parseSpec(s.inner).int("bits") + 7) / 8
	}
	return count * fixedSize(t.Elem(), parseSpec(s.inner))
}

// Random structs seldom put the field that settles a trailer before the rest, so this puts each kind of trailer there.
// typesWithTrailers returns a struct for each kind of trailer whose size earlier fields give.
func typesWithTrailers() (types []reflect.Type) {
	variants := reflect.StructOf([]reflect.StructField{
		declare("_", unionType, ""), declare("A", reflect.TypeFor[*uint8](), "case=0"), declare("B", reflect.TypeFor[*[3]byte](), "case=1..3"),
	})
	for _, trailer := range []struct {
		of           reflect.Type
		tag, carrier string
	}{
		{reflect.TypeFor[string](), "len=N*2+1", ""},
		{reflect.TypeFor[[]uint16](), "len=N,dive,u16be", ""},
		{reflect.TypeFor[[]bool](), "len=N*3,dive,bits=1", ""},
		{reflect.TypeFor[[2][]byte](), "dive,len=N", ""},
		{reflect.TypeFor[map[int8]bool](), "len=N", ""},
		{reflect.TypeFor[*string](), "size=u16be,len=N", ""},
		{reflect.TypeFor[string](), "size=N+4,pad", ""},
		{reflect.TypeFor[string](), "", "lenof=Trailer"},
		{reflect.TypeFor[[]uint16](), "dive,leb128", "sizeof=Trailer"},
		{reflect.TypeFor[string](), "len=N", "sizeof=Body..Trailer"},
		{variants, "switch=N", ""},
	} {
		for _, wrapper := range []string{"", "align=4", "if=N==1|2"} {
			typ := reflect.StructOf([]reflect.StructField{
				declare("N", reflect.TypeFor[uint8](), ""), declare("_", reflect.TypeFor[uint8](), trailer.carrier),
				declare("Body", reflect.TypeFor[[]byte](), "rest"), declare("Trailer", trailer.of, join(wrapper, trailer.tag)),
			})
			types = append(types, typ)
		}
	}
	return types
}

func TestEveryKindOfVariableTrailer(t *testing.T) {
	d, seen := dice{t: t, random: rand.New(rand.NewPCG(1, 0))}, outcomes{}
	for _, typ := range typesWithTrailers() {
		before := seen[nil]
		for range 12 {
			v := reflect.New(typ)
			d.fillByTags(v.Elem(), spec{}, context{})
			seen.agreeAround(d, v)
		}
		require.Greater(t, seen[nil], before, "%v", typ)
	}
}
