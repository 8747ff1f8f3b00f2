package reference_test

import (
	"reflect"
	"slices"
	"strings"
)

// lengthRule returns a shape with only the tag of a length rule.
func (d dice) lengthRule() shape {
	bounds := one(d, "", "", "", "max=3", "min=1", "min=2,max=200")
	rule := one(d, one(d, countEncodings...), one(d, "u8", "compactsize", "leb128"), "rest", one(d, "end=00", "end=ffff", "end=0505", "end=616261"), "len=2")
	if rule == "len=2" {
		return shape{tag: rule}
	}
	return shape{tag: join(rule, bounds), open: rule == "rest", mayBeEmpty: rule == "rest"}
}

func (d dice) length(s shape, long ...int) int {
	length := one(d, append(long, 0, 1, 2, 2, 3, 5, 9)...)
	if !d.slips() && (s.spec().words["len"] == "2" || checkLength(length, s.spec()) != nil) {
		return 2
	}
	return length
}

func (d dice) byteString(s shape) shape {
	s.typ, s.sortable = reflect.TypeOf(one[any](d, "", []byte{}, []byte{})), true
	if d.upTo(8) == 4 {
		s.typ = reflect.TypeFor[[]octet]()
	}
	if s.typ.Kind() == reflect.String && d.upTo(3) == 1 {
		s.tag = join(s.tag, "binary")
	}
	s.fill = func(d dice, v reflect.Value) {
		length := d.length(s, one(d, 16, 17, 31, 33, 65, 127, 128, 252, 253, 255, 256, 1100))
		switch {
		case v.Kind() == reflect.String && d.slips():
			v.SetString(strings.Repeat("\xe9", length))
		case v.Kind() == reflect.String:
			v.SetString(strings.Repeat(one(d, "é", "ab", "zy"), length/2) + strings.Repeat("x", length%2))
		case length > 0:
			v.Set(reflect.MakeSlice(s.typ, length, length))
			d.bytes(v)
		}
	}
	return s
}

func (d dice) order(of shape) string {
	if of.key != "" && one(d, true, false) {
		return "sorted=" + of.key
	} else if of.sortable {
		return one(d, "", "", "sorted", "sorted=bytes")
	}
	return one(d, "", "", "", "sorted=bytes")
}

func dive(tokens ...string) string {
	if inner := join(tokens...); inner != "" && inner != "u8" {
		return "dive," + inner
	}
	return ""
}

// diveInto leaves out a u8 only where it is the default, so that bytes are spelt as the reference expects them.
func diveInto(elem shape) string {
	if elem.tag == "u8" && elem.typ.Kind() != reflect.Uint8 {
		return "dive,u8"
	}
	return dive(elem.tag)
}

func (d dice) list(s shape, depth int) shape {
	elem := d.element(depth)
	s.typ, s.tag = reflect.SliceOf(elem.typ), join(s.tag, d.order(elem), diveInto(elem))
	s.fill = func(d dice, v reflect.Value) { v.Set(d.elements(elem, d.length(s), s.spec())) }
	return s
}

func (d dice) array(depth int) shape {
	elem, length := d.element(depth), d.upTo(3)
	s := shape{typ: reflect.ArrayOf(length, elem.typ), tag: join(d.order(elem), diveInto(elem)), mayBeEmpty: length == 0}
	s.fill = func(d dice, v reflect.Value) {
		elements := d.elements(elem, length, s.spec())
		for i := range length {
			v.Index(i).Set(elements.Index(min(i, elements.Len()-1)))
		}
	}
	return s
}

// elements returns a slice of up to count values, in order if the list wants that and they all encode.
func (d dice) elements(elem shape, count int, list spec) reflect.Value {
	entries, sorts := make([]entry, count), list.has("sorted") && !d.slips()
	for i := range entries {
		v := reflect.New(elem.typ).Elem()
		elem.fill(d, v)
		encoding, bad := encode(v, elem.spec(), context{})
		entries[i], sorts = entry{v, encoding}, sorts && bad == nil
	}
	if sorts {
		slices.SortFunc(entries, func(a, b entry) int { return compareEntries(a, b, list) })
		entries = slices.CompactFunc(entries, func(a, b entry) bool { return compareEntries(a, b, list) == 0 })
	}
	out := reflect.Zero(reflect.SliceOf(elem.typ))
	for _, e := range entries {
		out = reflect.Append(out, e.value)
	}
	return out
}

func (d dice) mapping(s shape, depth int) shape {
	key := d.integerOf(reflect.TypeOf(one(d, integerSamples...)), one(d, integerEncodings...))
	if d.upTo(2) == 1 {
		key = shape{typ: reflect.TypeFor[string](), tag: one(d, "leb128", "end=00", "size=leb128"), sortable: true}
		key.fill = func(d dice, v reflect.Value) { v.SetString(one(d, "", "a", "b", "ab", strings.Repeat("a", 130))) }
	}
	elem := d.element(depth)
	s.typ, s.tag = reflect.MapOf(key.typ, elem.typ), join(s.tag, d.order(key), dive("keys", key.tag, "endkeys", elem.tag))
	s.fill = func(d dice, v reflect.Value) {
		for range d.length(s) {
			k, e := reflect.New(key.typ).Elem(), reflect.New(elem.typ).Elem()
			key.fill(dice{t: d.t, random: d.random}, k)
			if elem.fill(d, e); v.IsNil() {
				v.Set(reflect.MakeMap(s.typ))
			}
			v.SetMapIndex(k, e)
		}
	}
	return s
}

// nullable is a slice, a map or a *string with null=.
func (d dice) nullable(depth int) shape {
	rule := shape{tag: join(one(d, "i32be,null=-1", "zigzag,null=-1", "u8,null=255", "u8,null=3", "leb128,null=0", "u16le,null=0xffff"), one(d, "", "", "min=1", "max=3"))}
	s := one(d, func() shape { return d.byteString(rule) }, func() shape { return d.list(rule, depth) }, func() shape { return d.mapping(rule, depth) })()
	typ, fill := s.typ, s.fill
	if typ.Kind() == reflect.String {
		s.typ = reflect.PointerTo(typ)
		s.sortable = false
	}
	s.fill = func(d dice, v reflect.Value) {
		if d.upTo(2) == 0 {
			return
		}
		if v.Kind() == reflect.Pointer {
			v.Set(reflect.New(typ))
			v = v.Elem()
		}
		if fill(d, v); v.IsZero() {
			makeEmpty(v)
		}
	}
	return s
}
