package reference_test

import (
	"math/big"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire"
)

func isPacked(t reflect.Type, s spec) bool {
	inner := parseSpec(s.inner)
	return t.Kind() != reflect.Map && s.has("dive") && inner.has("bits") && inner.int("bits")%8 != 0
}

// packed is given no count for a list that runs to the end of its frame.
func (r *reader) packed(v reflect.Value, count *big.Int, s spec) *refusal {
	inner := parseSpec(s.inner)
	width := inner.int("bits")
	if count == nil {
		count = big.NewInt(int64(8 * r.left() / width))
		if bad := checkBounds(count, s.without("min")); bad != nil {
			return bad
		} else if 8*r.left()%width >= 8 {
			return r.endsEarly()
		} else if bad := checkBounds(count, s); bad != nil {
			return bad
		}
	}
	if sum(count, int64(width), 0).Cmp(big.NewInt(int64(8*r.left()))) > 0 {
		return r.endsEarly()
	}
	var previous entry
	for i := range int(count.Int64()) {
		start := r.pos
		if bad := r.element(v, i, s, context{}, &previous); bad != nil {
			return bad.under(index(i), start)
		}
	}
	for r.bit != 0 {
		spare := spec{words: map[string]string{"bits": "1"}}
		if inner.has("lsb") {
			spare.words["lsb"] = ""
		}
		if isSet, _ := r.flag(reflect.TypeFor[bool](), spare); isSet {
			return refuse(wire.ErrInvalid)
		}
	}
	return nil
}

func encodePacked(v reflect.Value, s spec, c context) ([]byte, *refusal) {
	inner := parseSpec(s.inner)
	hasCount := v.Kind() == reflect.Array || c.carried != nil || s.encoding != "" || s.has("len")
	if spare := -v.Len() * inner.int("bits") & 7; !hasCount && spare >= inner.int("bits") {
		return nil, refuse(wire.ErrInvalid)
	}
	elements, bad := encodeElements(v, s, context{sharesBytes: true})
	var all bitWriter
	all.add(slices.Concat(elements...), inner)
	return all.out, bad
}
