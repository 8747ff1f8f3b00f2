package reference_test

import (
	"bytes"
	"cmp"
	"math/big"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire"
)

// structReader reads the members of one struct.
type structReader struct {
	*reader
	layout
	starts  []int      // of each member so far
	carried []*big.Int // by each: a length, or the stored sum
}

func (r *reader) structure(v reflect.Value, outer context) *refusal {
	l := layoutOf(v.Type())
	s := structReader{reader: r, layout: l, carried: make([]*big.Int, len(l))}
	for i, m := range l {
		s.starts = append(s.starts, r.pos)
		if bad := s.member(i, v, outer.in(v, m.Index[0])); bad != nil {
			return bad.under("."+m.path, s.starts[i])
		}
		for k, other := range l {
			if other.spec.has("sumof") && max(k, other.to) == i && s.carried[k] != nil && !s.sumHolds(k) {
				return refuse(wire.ErrChecksum).under("._", s.starts[k])
			}
		}
	}
	return nil
}

func (s *structReader) member(i int, v reflect.Value, c context) (bad *refusal) {
	m := s.layout[i]
	s.enclose(i, &c)
	switch {
	case m.Name != "_":
		bad = s.value(v.Field(m.Index[0]), m.spec, c)
		s.complete[v.Field(m.Index[0]).Addr().Interface()] = bad == nil
	case m.spec.has("sumof"):
		stored := reflect.New(m.Type).Elem()
		bad = s.value(stored, m.spec, c)
		s.carried[i] = sumValue(stored)
	case !m.spec.has("lenof") && !m.spec.has("sizeof"):
		bad = s.value(reflect.New(m.Type).Elem(), blankSpec(m.StructField), c)
	case m.spec.has("if") && !c.holds(m.spec.words["if"]):
		s.carried[i] = new(big.Int)
	default:
		s.carried[i], bad = s.carrier(m)
	}
	return bad
}

func (s *structReader) carrier(m member) (length *big.Int, bad *refusal) {
	stored, bad := s.raw(m.Type, m.spec)
	if bad == nil && m.Type == reflect.TypeFor[word]() {
		bad = checkInteger(stored, m.Type, m.spec)
	}
	if bad != nil || stored.Sign() < 0 {
		return nil, cmp.Or(bad, refuse(wire.ErrOverflow))
	}
	_, factor, constant := parseScaled(m.spec.words["lenof"] + m.spec.words["sizeof"])
	length, bad = natural(factor.Mul(factor, constant.Sub(stored, constant)))
	return length, cmp.Or(bad, s.checkCarried(m, length), checkInteger(stored, m.Type, m.spec))
}

func (l layout) checkCarried(m member, length *big.Int) *refusal {
	if list := l[m.to].spec; m.spec.has("lenof") && (length.Sign() > 0 || !list.has("if")) {
		if list.has("optional") {
			list = parseSpec(list.inner)
		}
		return checkBounds(length, list)
	}
	return nil
}

// enclose gives member i the count and the frames that its siblings make for it.
func (s *structReader) enclose(i int, c *context) {
	left := func(k, trailer int) func() (*big.Int, *refusal) {
		return func() (*big.Int, *refusal) {
			return natural(sum(s.carried[k], 1, int64(s.starts[s.layout[k].from]-s.starts[i]-trailer)))
		}
	}
	for k, m := range s.layout[:i] {
		if m.spec.has("lenof") && m.to == i {
			c.carried = s.carried[k]
		} else if m.spec.has("sizeof") && m.to == i {
			c.frames = append(c.frames, left(k, 0))
		}
	}
	m, last := s.layout[i], len(s.layout)-1
	switch k := s.sizeAround(i); {
	case i == last || s.isFramed(i) || !isOpen(m.Type, m.spec) || m.spec.words["optional"] == "rest":
	case m.spec.has("if") && !c.holds(m.spec.words["if"]):
	case k >= 0:
		c.frames = append(c.frames, left(k, s.trailer(i, s.layout[k].to, *c)))
	default:
		c.frames = append(c.frames, func() (*big.Int, *refusal) { return big.NewInt(int64(max(s.left()-s.trailer(i, last, *c), 0))), nil })
	}
}

func (s *structReader) sumHolds(k int) bool {
	m, starts := s.layout[k], append(slices.Clone(s.starts), s.pos)
	data := bytes.Clone(s.data)
	clear(data[starts[k]:starts[k+1]])
	return sumValue(sumOf(m.Type, data[starts[m.from]:starts[m.to+1]])).Cmp(s.carried[k]) == 0
}

func sumOf(t reflect.Type, data []byte) reflect.Value {
	v := reflect.New(t)
	v.Interface().(wire.Summer).SumWire(data)
	return v.Elem()
}

func sumValue(v reflect.Value) *big.Int {
	if v.Kind() == reflect.Array {
		return new(big.Int).SetBytes(bytesOf(v))
	}
	return integerOf(v)
}
