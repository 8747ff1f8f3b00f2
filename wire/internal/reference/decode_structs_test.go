package reference_test

import (
	"bytes"
	"cmp"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

// structReader reads the members of one struct.
type structReader struct {
	*reader
	layout
	starts  []int           // of each member so far, in bits
	lengths []*big.Int      // that each count or size carries
	sums    []reflect.Value // that each sum holds, if it is there
}

func (r *reader) structure(v reflect.Value, outer context) *refusal {
	l := layoutOf(v.Type())
	s := structReader{reader: r, layout: l, lengths: make([]*big.Int, len(l)), sums: make([]reflect.Value, len(l))}
	for i, m := range l {
		s.starts = append(s.starts, 8*r.pos+r.bit)
		if bad := s.member(i, v, outer.in(v, m.Index[0])); bad != nil {
			return m.refusal(bad, s.starts[i]/8)
		}
		for k, other := range l {
			if s.sums[k].IsValid() && max(k, other.to) == i && !s.sumHolds(k) {
				return refuse(wire.ErrChecksum).under("._", s.starts[k]/8)
			}
		}
	}
	s.recordExtents(v)
	return nil
}

var extentType = reflect.TypeFor[wire.Extent]()

func (s *structReader) recordExtents(v reflect.Value) {
	starts := append(s.starts, 8*s.pos+s.bit)
	for f, field := range v.Fields() {
		if f.Type == extentType {
			from, to, _ := strings.Cut(specOf(f).words["extentof"], "..")
			field.Set(reflect.ValueOf(wire.Extent{Start: starts[s.index(from, 0)] / 8, End: starts[s.index(to, len(s.layout)-1)+1] / 8}))
		}
	}
}

func (s *structReader) member(i int, v reflect.Value, c context) (bad *refusal) {
	m := s.layout[i]
	s.enclose(i, &c)
	unstored := reflect.New(m.Type).Elem()
	switch {
	case m.Name != "_":
		bad = s.value(v.Field(m.Index[0]), m.spec, c)
		s.complete[v.Field(m.Index[0]).Addr().Interface()] = bad == nil
		return bad
	case m.spec.has("sumof"):
		if !m.spec.has("if") || c.holds(m.spec.words["if"]) {
			s.sums[i] = unstored
		}
		if m.Type.Kind() == reflect.Struct {
			c.leaf = func(r *reader) *refusal { // a sum is taken whole
				return r.frame(big.NewInt(int64(fixedSize(m.Type, spec{}))), true, unstored, spec{}, context{})
			}
		}
	case m.spec.has("lenof") || m.spec.has("sizeof"):
		s.lengths[i] = new(big.Int)
		c.leaf = func(r *reader) (bad *refusal) {
			s.lengths[i], bad = s.carrier(r, m)
			return bad
		}
	default:
		m.spec = blankSpec(m.StructField)
	}
	return s.value(unstored, m.spec, c)
}

func (l layout) carrier(r *reader, m member) (length *big.Int, bad *refusal) {
	stored, bad := r.raw(m.Type, m.spec)
	if bad == nil && reflect.PointerTo(m.Type).NumMethod() > 0 {
		bad = checkStored(stored, m)
	}
	if bad != nil || stored.Sign() < 0 {
		return nil, cmp.Or(bad, refuse(wire.ErrOverflow))
	}
	_, factor, constant := parseScaled(m.spec.words["lenof"] + m.spec.words["sizeof"])
	length, bad = natural(factor.Mul(factor, constant.Sub(stored, constant)))
	return length, cmp.Or(bad, l.checkCarried(m, length), checkStored(stored, m))
}

// checkStored holds the number of a count or a size to its own tag and check.
func checkStored(stored *big.Int, m member) *refusal {
	if bad := checkInteger(stored, m.Type, m.spec); bad != nil {
		return bad
	}
	v := reflect.New(m.Type).Elem()
	setInteger(v, stored)
	return checkWire(v)
}

func (l layout) checkCarried(m member, length *big.Int) *refusal {
	if list := l[m.to].spec; m.spec.has("lenof") && (length.Sign() > 0 || !list.has("if")) {
		return checkBounds(length, list)
	}
	return nil
}

// enclose gives member i the count and the frames that its siblings make for it.
func (s *structReader) enclose(i int, c *context) {
	first := i // of the bit fields that share bytes with it
	for s.starts[first]%8 != 0 {
		first--
	}
	passed := int64(s.starts[i]/8 - s.starts[first]/8)
	scopes := c.inner()
	left := func(k int) func() (*big.Int, *refusal) {
		return func() (*big.Int, *refusal) {
			trailer, bad := s.trailerSize(i+1, s.layout[k].to, scopes)
			if bad != nil {
				return nil, bad
			}
			size, bad := natural(sum(s.lengths[k], 1, int64(s.starts[s.layout[k].from]/8-s.starts[first]/8-trailer)))
			return sum(size, 1, -min(passed, size.Int64()&math.MaxInt64)), bad
		}
	}
	for k, m := range s.layout[:i] {
		if m.spec.has("lenof") && m.to == i {
			c.carried = s.lengths[k]
		} else if m.spec.has("sizeof") && m.to == i {
			c.frames = append(c.frames, left(k))
		}
	}
	c.alignsFrames = s.alignsFrames(i)
	m, last := s.layout[i], len(s.layout)-1
	switch k := s.sizeAround(i); {
	case i == last || s.isFramed(i) || !isOpen(m.Type, m.spec) || m.spec.words["optional"] == "rest":
	case m.spec.has("if") && !c.holds(m.spec.words["if"]):
	case k >= 0:
		c.frames = append(c.frames, left(k))
	default:
		c.endsWithInput = true
		c.frames = append(c.frames, func() (*big.Int, *refusal) {
			trailer, bad := s.trailerSize(i+1, last, scopes)
			return big.NewInt(int64(max(s.left()-trailer, 0))), bad
		})
	}
}

func (s *structReader) sumHolds(k int) bool {
	m, starts := s.layout[k], append(slices.Clone(s.starts), 8*s.pos+s.bit)
	data := bytes.Clone(s.data)
	for bit := starts[k]; bit < starts[k+1]; bit++ {
		inByte := bit % 8
		if !m.spec.has("lsb") {
			inByte = 7 - inByte
		}
		data[bit/8] &^= 1 << inByte
	}
	return sumOf(m.Type, data[starts[m.from]/8:starts[m.to+1]/8]).Equal(s.sums[k])
}

func sumOf(t reflect.Type, data []byte) reflect.Value {
	v := reflect.New(t)
	v.Interface().(wire.Summer).SumWire(data)
	return v.Elem()
}
