package reference_test

import (
	"cmp"
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"
)

func declare(name string, t reflect.Type, tag string) reflect.StructField {
	f := reflect.StructField{Name: name, Type: t, Tag: reflect.StructTag(fmt.Sprintf("wire:%q", tag))}
	if name == "_" {
		f.PkgPath = ownPath
	}
	return f
}

// union has no discriminant of its own if encoding is empty.
func (d dice) union(encoding string, depth int) shape {
	s := shape{sortable: encoding != "", mayBeEmpty: encoding == ""}
	fields, variants := []reflect.StructField{declare("_", unionType, encoding)}, []shape{{}}
	for i, c := range []int{5, 0, 127}[:1+d.upTo(2)] {
		variant, cases := d.shape(depth), fmt.Sprintf("case=%d", c)
		if encoding == "" && c == 5 {
			cases += one(d, "|6", "|6..8")
		} else if encoding == "" && c == 127 {
			cases = one(d, cases, "case=default")
		} else if c == 127 && encoding != "" && isSigned(encoding) {
			cases = "case=-1"
		}
		fields = append(fields, declare(fmt.Sprint("Variant", i), reflect.PointerTo(variant.typ), join(cases, variant.tag)))
		variants, s.open = append(variants, variant), s.open || variant.open
	}
	s.typ = reflect.StructOf(fields)
	s.fill = func(d dice, v reflect.Value) {
		count := 1
		if d.slips() {
			count = one(d, 0, 2)
		}
		for range count {
			i := 1 + d.upTo(len(variants)-2)
			v.Field(i).Set(reflect.New(variants[i].typ))
			variants[i].fill(d, v.Field(i).Elem())
		}
	}
	return s
}

// A part is one or more fields of a struct, and any earlier field that they depend on.
type part struct {
	fields []reflect.StructField
	source *reflect.StructField
	fill   func(d dice, v reflect.Value) // of the struct

	mayBeEmpty, open bool
	key              string
}

func partOf(name string, s shape) part {
	p := part{fields: []reflect.StructField{declare(name, s.typ, s.tag)}, mayBeEmpty: s.mayBeEmpty, open: s.open}
	if p.fill = func(dice, reflect.Value) {}; name != "_" {
		p.fill = func(d dice, v reflect.Value) { s.fill(d, v.FieldByName(name)) }
	}
	return p
}

func (p part) then(more func(d dice, v reflect.Value)) part {
	first := p.fill
	p.fill = func(d dice, v reflect.Value) { first(d, v); more(d, v) }
	return p
}

func (d dice) anyList(rule string, depth int) shape {
	s := shape{tag: join(rule, one(d, "", "max=3")), mayBeEmpty: true}
	return one(d, func() shape { return d.byteString(s) }, func() shape { return d.list(s, depth) }, func() shape { return d.mapping(s, depth) })()
}

// closed frames s if it needs that to be followed.
func (d dice) closed(s shape) shape {
	if s.open {
		return d.framed(s, "u16be")
	}
	return s
}

func (d dice) part(name string, depth int) part {
	switch one(d, "plain", "plain", "plain", "plain", "stated", "stated", "carried", "carried", "other", "other", "blank") {
	case "stated":
		return d.stated(name, depth)
	case "carried":
		return d.carried(name, depth)
	case "other":
		return one(d, d.bitFields, d.conditional, d.conditional, d.marked, d.textSwitch, d.outward)(name, depth)
	case "blank":
		constant := shape{typ: d.sourceType(), tag: join(one(d, countEncodings...), one(d, "", "const=7"))}
		if d.upTo(2) == 0 {
			return partOf(name, shape{typ: reflect.TypeFor[chan int](), tag: "-", mayBeEmpty: true, fill: func(dice, reflect.Value) {}})
		}
		return partOf("_", one(d, d.byteArray(), constant, d.aligned(constant), shape{typ: reflect.TypeFor[word](), tag: "const=300"}))
	}
	s := d.closed(d.shape(depth))
	p := partOf(name, s)
	if s.sortable && !isUnion(s.typ) {
		p.key = name
	}
	return p
}

func (d dice) sourceType() reflect.Type {
	return reflect.TypeOf(one[any](d, uint8(0), uint16(0), uint64(0), int32(0)))
}

// source is an integer that something later depends on, and its tag.
func (d dice) source() (reflect.Type, string) {
	if d.upTo(5) == 2 {
		return reflect.TypeFor[word](), ""
	}
	return d.sourceType(), one(d, countEncodings...)
}

// stated is a value whose length, size or variant an earlier named field gives.
func (d dice) stated(name string, depth int) part {
	t, tag := d.source()
	source, path := declare(name+"Source", t, tag), name+"Source"
	if one(d, true, false) {
		source, path = declare(source.Name, reflect.StructOf([]reflect.StructField{source}), ""), path+"."+path
	}
	scaled := path + one(d, "", "", "", "*2", "-1", "*3+1")
	_, factor, constant := parseScaled(scaled)
	unscale := func(length int) int64 {
		return (int64(length) - constant.Int64() + factor.Int64() - 1) / factor.Int64()
	}
	var s shape
	var states func(v reflect.Value) int64
	switch d.upTo(2) {
	case 0:
		s, states = d.anyList("len="+scaled, depth), func(v reflect.Value) int64 { return unscale(v.Len()) }
	case 1:
		content := d.shape(depth)
		if s = d.framed(content, scaled); s.tag != content.tag && !content.open && one(d, true, false) {
			s.tag = join("pad", s.tag)
		}
		s.mayBeEmpty, states = true, func(v reflect.Value) int64 {
			b, _ := encode(v, content.spec().without("align"), context{})
			return unscale(len(b))
		}
	default:
		s = d.union("", depth)
		s.tag, states = "switch="+path, func(v reflect.Value) int64 { return []int64{6, 0, 127, 9}[append(setVariants(v), 4)[0]-1] }
	}
	p := partOf(name, d.closed(s)).then(func(d dice, v reflect.Value) {
		if !d.slips() {
			setInteger(context{}.in(v, 0).field(path), big.NewInt(max(states(v.FieldByName(name)), 0)))
		}
	})
	p.source = &source
	return p
}

// carried is a value whose length or size an earlier _ field carries.
func (d dice) carried(name string, depth int) part {
	t, tag := d.source()
	s, word := d.anyList("", depth), "lenof="
	if one(d, true, false) {
		s, word = d.shape(depth), "sizeof="
		s.tag, s.open = strings.TrimPrefix(s.tag, one(d, "rest,", "-")), false
	}
	p := partOf(name, s)
	p.source = new(declare("_", t, join(tag, word+name+one(d, "", "", "", "", "+2", "-1", "/2"), one(d, "", "", "", "max=100"))))
	return p
}

func (d dice) structure(depth int) shape {
	var parts []part
	for i := range one(d, 0, 1, 2, 2, 3, 3, 4, 6) {
		parts = append(parts, d.part(fmt.Sprint("F", i), depth))
	}
	if d.upTo(3) == 1 {
		parts = append(parts, d.ending(depth))
	}
	s := shape{mayBeEmpty: true}
	var groups [][]reflect.StructField // nothing may come between the fields of one
	for _, p := range parts {
		if p.source != nil {
			groups = slices.Insert(groups, d.upTo(len(groups)), []reflect.StructField{*p.source})
		}
		groups = append(groups, p.fields)
		s.open, s.mayBeEmpty, s.key = p.open, s.mayBeEmpty && p.mayBeEmpty && p.source == nil, cmp.Or(p.key, s.key)
	}
	s.typ = reflect.StructOf(slices.Concat(d.withExtent(d.measured(groups, &s))...))
	s.fill = func(d dice, v reflect.Value) {
		for _, p := range parts {
			p.fill(d, v)
		}
	}
	return s
}
