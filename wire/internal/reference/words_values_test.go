package reference_test

import (
	"bytes"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
)

// fillByTags sets the zero value v to a small one that is likely to be valid, going by its tags and by earlier fields.
func (d dice) fillByTags(v reflect.Value, s spec, c context) {
	switch {
	case s.has("if") && !c.holds(s.words["if"]) && !d.slips():
	case d.isFrugal && isValid(v, s, c):
	case s.has("if") && v.Kind() == reflect.Array && d.slips():
		d.fillByTags(v.Index(v.Len()-1), parseSpec(s.inner), c.inner())
	case v.Kind() == reflect.Pointer:
		if s.has("optional") && d.upTo(3) == 0 || d.slips() {
			return
		}
		if s.has("optional") {
			s = parseSpec(s.inner)
		}
		v.Set(reflect.New(v.Type().Elem()))
		d.fillByTags(v.Elem(), s, c)
	case s.has("const") && !d.slips():
		setConstant(v, s)
	case s.has("oneof") && !isInteger(v) && !d.slips():
		setBytes(v, parseBytes(one(d, strings.Split(s.words["oneof"], "|")...)))
	case v.Kind() == reflect.Bool:
		v.SetBool(d.upTo(2) > 0)
	case isInteger(v):
		d.fillInteger(v, s)
	case v.CanFloat():
		v.SetFloat(one(d, 0, 1.5, math.Copysign(0, -1)))
	case v.Type() == reflect.TypeFor[record]():
		v.Set(reflect.ValueOf(*d.record()))
	case isUnion(v.Type()):
		d.fillUnion(v, s, c)
	case v.Kind() == reflect.Struct:
		d.fillStruct(v, c)
	default:
		d.fillList(v, s, c)
	}
}

func isValid(v reflect.Value, s spec, c context) bool {
	_, bad := encode(v, s, c)
	return bad == nil
}

func (d dice) fillInteger(v reflect.Value, s spec) {
	for range 4 {
		n := big.NewInt(one[int64](d, 0, 0, 1, 1, 2, 2, 2, 3, 4, 6, -1, 130))
		if fitsType(n, v.Type()) && (d.slips() || checkInteger(n, v.Type(), s) == nil) {
			setInteger(v, n)
			return
		}
	}
}

func (d dice) fillUnion(v reflect.Value, s spec, c context) {
	i := one(d, 1, 1+d.upTo(v.NumField()-2))
	if s.has("switch") && !d.slips() {
		i = variantFor(v.Type(), c.field(s.words["switch"]))
	}
	if i > 0 {
		variant := v.Type().Field(i)
		v.Field(i).Set(reflect.New(variant.Type.Elem()))
		d.fillByTags(v.Field(i).Elem(), specOf(variant), c.in(v, 0))
	}
}

func (d dice) fillStruct(v reflect.Value, outer context) {
	for _, m := range layoutOf(v.Type()) {
		if m.Name == "_" {
			continue
		}
		c, field := outer.in(v, m.Index[0]), v.Field(m.Index[0])
		d.fillByTags(field, m.spec, c)
		if size := m.spec.words["size"]; size != "" && size[0] < 'a' && parseNumber(size) == nil && !d.slips() {
			content, _ := encode(field, m.spec.without("size").without("align").without("if"), c)
			path, factor, constant := parseScaled(size)
			stated := constant.Div(constant.Sub(big.NewInt(int64(len(content))), constant), factor)
			if source := c.field(path); fitsType(stated, source.Type()) {
				setInteger(source, stated)
			}
		}
	}
}

func (d dice) fillList(v reflect.Value, s spec, c context) {
	length := one(d, 0, 1, 1, 2, 2, 2, 3, 4)
	if d.isFrugal {
		length = 1 + d.upTo(1)
	}
	isText := isByteString(v.Type(), s)
	if isText && !d.isFrugal && d.upTo(4) == 0 {
		length = 126 + d.upTo(4) // around where a varint grows
	}
	if s.has("len") && !d.slips() {
		if stated, bad := c.stated(s.words["len"]); bad == nil && stated.BitLen() <= 9 {
			length = int(stated.Int64())
		}
	}
	if v.Kind() == reflect.Array {
		length = v.Len()
	}
	switch {
	case isText:
		setBytes(v, bytes.Repeat([]byte(one(d, "a", "a", "a", "ab", "ab", "b", "\x00\x01", "\x02", "\x00")), length)[:length])
	case v.Kind() == reflect.Map:
		d.fillMap(v, length, s, c.inner())
	default:
		d.fillElements(v, length, s, c.inner())
	}
}

func (d dice) fillMap(v reflect.Value, length int, s spec, c context) {
	for try := 0; v.Len() < length && try < 12; try++ {
		key, value := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		d.fillByTags(key, parseSpec(s.key), c)
		if !isValid(key, parseSpec(s.key), c) {
			continue
		}
		d.fillByTags(value, parseSpec(s.inner), c)
		if v.IsNil() {
			v.Set(reflect.MakeMap(v.Type()))
		}
		v.SetMapIndex(key, value)
	}
}

// fillElements takes only valid elements, and sorts them if the list wants that, unless it slips.
func (d dice) fillElements(v reflect.Value, length int, s spec, c context) {
	var entries []entry
	isCareful := !d.slips()
	for try := 0; len(entries) < length && try < length+12; try++ {
		this := entry{value: reflect.New(v.Type().Elem()).Elem()}
		d.fillByTags(this.value, parseSpec(s.inner), c)
		var bad *refusal
		this.encoding, bad = encode(this.value, parseSpec(s.inner), c)
		at, isRepeat := len(entries), false
		if bad == nil && isCareful && s.has("sorted") {
			at, isRepeat = slices.BinarySearchFunc(entries, this, func(a, b entry) int { return compareEntries(a, b, s) })
		}
		if !isRepeat && (bad == nil || !isCareful) {
			entries = slices.Insert(entries, at, this)
		}
	}
	for i, e := range entries {
		if v.Kind() == reflect.Slice {
			v.Set(reflect.Append(v, e.value))
		}
		v.Index(i).Set(e.value)
	}
}
