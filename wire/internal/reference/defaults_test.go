package reference_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// The reference knows defaults by writing them out: it makes a twin of a type, in which every field has its whole tag.

// settings is defaults, as a random type may have them.
type settings struct {
	text                              string
	order, count, variant, flag, sort string
	binary                            bool
	word                              int
}

var someSettings = []settings{
	{text: "borsh", order: "le", count: "u32le", variant: "u8", flag: "u8"},
	{text: "bcs", order: "le", count: "leb128", variant: "leb128", flag: "u8", sort: "sorted=bytes"},
	{text: "scale", order: "le", count: "scalecompact", variant: "u8", flag: "u8"},
	{text: "bincode", order: "le", count: "u64le", variant: "u32le", flag: "u8"},
	{text: "xdr", order: "be", count: "u32be", variant: "i32be", flag: "u32be", binary: true, word: 4},
	{text: "bitcoin,case=bigsize", order: "le", count: "compactsize", variant: "bigsize", binary: true},
	{text: "be,word=2,count=u8,case=zigzag,optional=u16le", order: "be", count: "u8", variant: "zigzag", flag: "u16le", word: 2},
}

// twins is a shape that leaves words to the defaults, and the same with them written out.
type twins struct {
	shape
	bareType reflect.Type
	bareTag  string
}

func (d dice) defaulted(s settings, depth int) twins {
	choices := []func(settings, int) twins{d.defaultedNumber, d.defaultedNumber, d.defaultedBytes}
	if depth > 0 {
		choices = append(choices, d.defaultedList, d.defaultedMap, d.defaultedPointer, d.defaultedStruct, d.defaultedStruct)
	}
	return one(d, choices...)(s, depth-1)
}

func (s settings) encoding(t reflect.Type) string {
	letter := map[bool]string{true: "i", false: "u"}[t.Kind() >= reflect.Int8 && t.Kind() <= reflect.Int64]
	if size := max(int(t.Size()), s.word); size > 1 {
		return fmt.Sprint(letter, 8*size, s.order)
	}
	return letter + "8"
}

func (d dice) defaultedNumber(s settings, _ int) twins {
	switch t := reflect.TypeOf(one[any](d, uint16(0), uint32(0), uint64(0), int8(0), int16(0), int64(0))); d.upTo(5) {
	case 0:
		own := d.integer()
		return twins{own, own.typ, own.tag}
	case 1:
		flag := d.boolean()
		flag.tag = s.encoding(flag.typ)
		return twins{flag, flag.typ, ""}
	case 2:
		float := d.float()
		float.tag = float.tag[:len("f32")] + s.order
		return twins{float, float.typ, ""}
	default:
		integer := d.integerOf(t, s.encoding(t))
		return twins{integer, t, strings.TrimPrefix(integer.tag[len(s.encoding(t)):], ",")}
	}
}

// countRule returns a length rule, and as much of it as is not left to the defaults.
func (d dice) countRule(s settings) (rule shape, own string) {
	if d.upTo(3) == 1 {
		own = one(d, "u16be", "len=2", "size=leb128")
		return shape{tag: own}, own
	}
	own = one(d, "", "max=3")
	return shape{tag: join(s.count, own)}, own
}

func (d dice) defaultedBytes(s settings, _ int) twins {
	rule, own := d.countRule(s)
	content := d.byteString(rule)
	if content.tag = rule.tag; d.upTo(3) == 1 {
		content, own = shape{typ: reflect.TypeFor[[3]byte](), fill: func(d dice, v reflect.Value) { d.bytes(v) }}, ""
	}
	if s.binary && content.typ.Kind() == reflect.String {
		content.tag = join(content.tag, "binary")
	}
	if s.word > 0 {
		content.tag = join(fmt.Sprint("align=", s.word), content.tag)
	}
	return twins{content, content.typ, own}
}

func (d dice) defaultedList(s settings, depth int) twins {
	rule, own := d.countRule(s)
	elem := d.defaulted(s, depth)
	list := shape{typ: reflect.SliceOf(elem.typ), tag: join(rule.tag, diveInto(elem.shape))}
	list.fill = func(d dice, v reflect.Value) { v.Set(d.elements(elem.shape, d.length(rule), spec{})) }
	if elem.bareTag != "" {
		own = join(own, "dive", elem.bareTag)
	}
	if elem.typ.Kind() == reflect.Uint8 && elem.spec().encoding == "u8" {
		return d.defaultedBytes(s, depth)
	}
	return twins{list, reflect.SliceOf(elem.bareType), own}
}

func (d dice) defaultedMap(s settings, depth int) twins {
	key, elem := reflect.TypeFor[int16](), d.defaulted(s, depth)
	m := shape{typ: reflect.MapOf(key, elem.typ), tag: join(s.count, s.sort, "dive,keys", s.encoding(key), "endkeys", elem.tag)}
	m.fill = func(d dice, v reflect.Value) {
		v.Set(reflect.MakeMap(m.typ))
		for range 1 + d.upTo(3) {
			value := reflect.New(elem.typ).Elem()
			elem.fill(d, value)
			v.SetMapIndex(reflect.ValueOf(one[int16](d, -1, 1, 2, 256)), value)
		}
	}
	return twins{m, reflect.MapOf(key, elem.bareType), join("dive", elem.bareTag)}
}

func (d dice) defaultedPointer(s settings, depth int) twins {
	to := d.defaulted(s, depth)
	if s.flag == "" {
		return to
	}
	pointer := shape{typ: reflect.PointerTo(to.typ), tag: join("optional="+s.flag, to.tag), fill: func(d dice, v reflect.Value) {
		if one(d, true, false) {
			v.Set(reflect.New(to.typ))
			to.fill(d, v.Elem())
		}
	}}
	return twins{pointer, reflect.PointerTo(to.bareType), to.bareTag}
}

// defaultedStruct may be a union, and may have defaults of its own.
func (d dice) defaultedStruct(s settings, depth int) twins {
	var whole, bare []reflect.StructField
	isUnion, hasOwn := d.upTo(2) == 1, d.upTo(2) == 1
	if hasOwn {
		s = one(d, someSettings...)
		bare = append(bare, declare("_", reflect.TypeFor[wire.Defaults](), s.text))
	}
	if isUnion {
		whole, bare = append(whole, declare("_", unionType, s.variant)), append(bare, declare("_", unionType, ""))
	}
	parts := make([]twins, 1+d.upTo(3))
	for i := range parts {
		p := d.defaulted(s, depth)
		if parts[i] = p; isUnion {
			p.typ, p.bareType, p.tag = reflect.PointerTo(p.typ), reflect.PointerTo(p.bareType), join(fmt.Sprint("case=", i), p.tag)
		}
		whole, bare = append(whole, declare(fmt.Sprint("F", i), p.typ, p.tag)), append(bare, declare(fmt.Sprint("F", i), p.bareType, p.bareTag))
	}
	fill := func(d dice, v reflect.Value) {
		chosen := d.upTo(len(parts) - 1)
		for i, p := range parts {
			if field := v.FieldByName(fmt.Sprint("F", i)); !isUnion {
				p.fill(d, field)
			} else if i == chosen {
				field.Set(reflect.New(p.typ))
				p.fill(d, field.Elem())
			}
		}
	}
	return twins{shape{typ: reflect.StructOf(whole), fill: fill}, reflect.StructOf(bare), ""}
}

func (seen outcomes) randomDefaults(t *rapid.T) {
	d := dice{t: t}
	s := one(d, someSettings...)
	both := d.defaultedStruct(s, d.upTo(3))
	t.Log(s.text, both.bareType)
	for _, careless := range []bool{false, true} {
		v := reflect.New(both.typ)
		both.fill(dice{t: t, careless: careless}, v.Elem())
		seen.agreeAround(dice{t: t, engineType: both.bareType, options: []plan.Option{{Kind: plan.SetFormat, Text: s.text}}}, v)
	}
}

func TestRandomDefaults(t *testing.T) {
	seen := outcomes{}
	rapid.Check(t, seen.randomDefaults)
	for _, class := range []error{nil, wire.ErrIncomplete, wire.ErrOverflow, wire.ErrInvalid, wire.ErrUnknownCase} {
		seen.requireMany(t, class)
	}
}
