package reference_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"pgregory.net/rapid"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

var rlpBases = map[string]int{"rlpstring": 0x80, "rlplist": 0xc0}

func rlpPrefix(content []byte, kind string) []byte {
	if kind == "rlpstring" && len(content) == 1 && content[0] < 0x80 {
		return nil
	}
	if len(content) < 56 {
		return []byte{byte(rlpBases[kind] + len(content))}
	}
	digits := big.NewInt(int64(len(content))).Bytes()
	return append([]byte{byte(rlpBases[kind] + 55 + len(digits))}, digits...)
}

func (r *reader) rlpSize(kind string) (*big.Int, *refusal) {
	if r.left() == 0 {
		return nil, r.endsEarly()
	}
	first := int(r.data[r.pos])
	if (first >= 0xc0) != (kind == "rlplist") {
		return nil, refuse(wire.ErrInvalid)
	}
	if first < 0x80 {
		return big.NewInt(1), nil
	}
	r.pos++
	short := first - rlpBases[kind]
	if first == 0x81 && r.left() > 0 && r.data[r.pos] < 0x80 {
		return nil, refuse(wire.ErrNonCanonical)
	}
	if short < 56 {
		return big.NewInt(int64(short)), nil
	}
	digits, bad := r.take(big.NewInt(int64(short - 55)))
	size := new(big.Int).SetBytes(digits)
	if bad == nil && (digits[0] == 0 || size.Cmp(big.NewInt(56)) < 0) {
		bad = refuse(wire.ErrNonCanonical)
	}
	return size, bad
}

// rlpValue returns a shape with its frames written out, and its twin that leaves them to the format.
func (d dice) rlpValue(depth int) twins {
	choices := []func(int) twins{d.rlpNumber, d.rlpNumber, d.rlpBytes}
	if depth > 0 {
		choices = append(choices, d.rlpList, d.rlpList, d.rlpStruct, d.rlpStruct, d.rlpPointer, d.rlpUnion)
	}
	return one(d, choices...)(depth - 1)
}

func inRLP(kind string, s shape, bareType reflect.Type, bareTag string) twins {
	s.tag = join("size="+kind, s.tag)
	return twins{s, bareType, bareTag}
}

func (d dice) rlpNumber(int) twins {
	switch d.upTo(5) {
	case 0:
		own := d.integer()
		return inRLP("rlpstring", own, own.typ, own.tag)
	case 1:
		flag := d.boolean()
		flag.tag = "trimmed"
		return inRLP("rlpstring", flag, flag.typ, "")
	case 2:
		own := d.integerOf(reflect.TypeOf(one[any](d, twoWords{}, fourWords{}, int32(0))), "trimmed")
		return inRLP("rlpstring", own, own.typ, own.tag)
	}
	integer := d.integerOf(reflect.TypeOf(one[any](d, uint8(0), uint16(0), uint64(0), uint64(0), uint(0), big.Int{})), "trimmed")
	return inRLP("rlpstring", integer, integer.typ, strings.TrimPrefix(integer.tag[len("trimmed"):], ","))
}

func (d dice) rlpBytes(int) twins {
	if d.upTo(2) == 0 {
		array := d.byteArray()
		return inRLP("rlpstring", array, array.typ, array.tag)
	}
	bounds := one(d, "", "", "max=3", "min=1")
	content := d.byteString(shape{tag: bounds})
	if content.typ.Kind() == reflect.String {
		content.tag = join(bounds, "binary")
	}
	return inRLP("rlpstring", content, content.typ, bounds)
}

func (d dice) rlpList(depth int) twins {
	elem := d.rlpValue(depth)
	if elem.typ.Kind() == reflect.Uint8 {
		return elem
	}
	own := one(d, "", "", "", "max=3", "sorted=bytes")
	list := shape{typ: reflect.SliceOf(elem.typ), tag: join(own, dive(elem.tag))}
	list.fill = func(d dice, v reflect.Value) { v.Set(d.elements(elem.shape, d.length(list), list.spec())) }
	return inRLP("rlplist", list, reflect.SliceOf(elem.bareType), join(own, dive(elem.bareTag)))
}

// rlpPointer may be one whose own frame is empty if it is nil.
func (d dice) rlpPointer(depth int) twins {
	to := d.rlpValue(depth)
	pointer := twins{shape{typ: reflect.PointerTo(to.typ), tag: to.tag}, reflect.PointerTo(to.bareType), to.bareTag}
	frame, inner, _ := strings.Cut(to.tag, ",")
	mayBeNil := to.typ.Kind() != reflect.Pointer && frame != "" && one(d, true, false)
	if mayBeNil {
		pointer.tag, pointer.bareTag = join(frame, "optional=rest", inner), join(frame, "optional=rest", to.bareTag)
		if kind := to.typ.Kind(); kind == reflect.Slice || kind == reflect.String {
			pointer.tag, pointer.bareTag = join(frame, "optional=rest,rest", inner), join(frame, "optional=rest,rest", to.bareTag)
		}
	}
	pointer.fill = func(d dice, v reflect.Value) {
		if !mayBeNil || one(d, true, false) {
			v.Set(reflect.New(to.typ))
			to.fill(d, v.Elem())
		}
	}
	return pointer
}

func (d dice) rlpStruct(depth int) twins {
	parts := make([]twins, d.upTo(4))
	var whole, bare []reflect.StructField
	for i := range parts {
		parts[i] = d.rlpValue(depth)
		whole = append(whole, declare(fmt.Sprint("F", i), parts[i].typ, parts[i].tag))
		bare = append(bare, declare(fmt.Sprint("F", i), parts[i].bareType, parts[i].bareTag))
	}
	fill := func(d dice, v reflect.Value) {
		for i, p := range parts {
			p.fill(d, v.Field(i))
		}
	}
	return inRLP("rlplist", shape{typ: reflect.StructOf(whole), fill: fill}, reflect.StructOf(bare), "")
}

func (d dice) rlpUnion(depth int) twins {
	variants := []twins{d.rlpStruct(depth), d.rlpBytes(depth)}
	cases := []string{"case=0xc0..0xff", one(d, "case=default", "case=0..0xbf", "case=0x80..0xbf")}
	whole, bare := []reflect.StructField{declare("_", unionType, "peek")}, []reflect.StructField{declare("_", unionType, "peek")}
	for i, variant := range variants {
		whole = append(whole, declare(fmt.Sprint("F", i), reflect.PointerTo(variant.typ), join(cases[i], variant.tag)))
		bare = append(bare, declare(fmt.Sprint("F", i), reflect.PointerTo(variant.bareType), join(cases[i], variant.bareTag)))
	}
	fill := func(d dice, v reflect.Value) {
		i := d.upTo(1)
		v.Field(1 + i).Set(reflect.New(variants[i].typ))
		variants[i].fill(d, v.Field(1+i).Elem())
	}
	return twins{shape{typ: reflect.StructOf(whole), fill: fill}, reflect.StructOf(bare), ""}
}

func TestRandomRLP(t *testing.T) {
	seen := outcomes{}
	rapid.Check(t, func(t *rapid.T) {
		d := dice{t: t}
		item := d.rlpValue(d.upTo(4))
		whole := reflect.StructOf([]reflect.StructField{declare("Item", item.typ, item.tag)})
		bare := reflect.StructOf([]reflect.StructField{declare("Item", item.bareType, item.bareTag)})
		t.Log(whole, bare)
		options := []plan.Option{{Kind: plan.SetFormat, Text: "rlp"}}
		for _, careless := range []bool{false, true} {
			v := reflect.New(whole)
			item.fill(dice{t: t, careless: careless}, v.Elem().Field(0))
			seen.agreeAround(dice{t: t, engineType: bare, options: options, topTag: "size=rlplist"}, v)
		}
	})
	for _, class := range []error{nil, wire.ErrTruncated, wire.ErrTrailing, wire.ErrNonCanonical, wire.ErrOverflow, wire.ErrInvalid} {
		seen.requireMany(t, class)
	}
}

// Each width of a prefix, and each way to make room for one, begins at some size.
func TestRLPFramesOfEverySize(t *testing.T) {
	sizes := []int{4094, 4095, 4096, 4097, 65535, 65536}
	for size := range 260 {
		sizes = append(sizes, size)
	}
	for _, size := range sizes {
		content := append([]byte(nil), counting(size)...)
		wrapped := structOf(content, "rest").Elem().Interface()
		d := dice{t: t, random: rand.New(rand.NewPCG(uint64(size), 0))}
		for _, v := range []reflect.Value{
			structOf(content, "size=rlpstring"), structOf(content, "size=rlplist"), structOf(wrapped, "size=rlpstring"),
			structOf(*new(big.Int).SetBytes(content[:size%300]), "size=rlpstring,trimmed"),
		} {
			if data, ok := agreeOnValue(d, v); assert.True(t, ok) {
				agreeOnInput(t, v.Type().Elem(), data)
			}
		}
	}
}
