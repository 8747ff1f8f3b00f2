package reference_test

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// declare gives a draft its type and its tag. A bit field may bring neighbours that fill its bytes.
func (g *drafter) declare(f *draft) []reflect.StructField {
	t, words, width := g.spellValue(f)
	wrappers := g.spellWrappers(f)
	if f.traits.has("optional,optional=rest") && g.upTo(1) == 0 {
		wrappers, words = "", join(wrappers, words)
	}
	wrappers = join(g.spellCondition(f), wrappers)
	if f.traits.has("pointer,optional,optional=rest") {
		t = reflect.PointerTo(t)
	}
	switch {
	case f.traits.has("optional=rest"):
		words = join("optional=rest", words)
	case f.traits.has("optional"):
		words = join(one(g.dice, "optional", "optional=u16be", "optional=scalecompact"), words)
	}
	field := declare(f.name, t, join(wrappers, words))
	if f.traits.has(unnamed) {
		field = declare("_", t, join(wrappers, words))
	}
	field.Anonymous = f.traits.has("embedded")
	return g.place(f, g.withNeighbours(f, field, width))
}

func (g *drafter) withNeighbours(f *draft, field reflect.StructField, width int) []reflect.StructField {
	if width%8 == 0 {
		return []reflect.StructField{field}
	}
	neighbour := declare(f.name+"Bits", reflect.TypeFor[uint16](), join(fmt.Sprint("bits=", one(g.dice, 8, 16)-width%8), f.spell("lsb", "lsb")))
	if f.traits.has("framed") || g.upTo(1) == 0 {
		return []reflect.StructField{neighbour, field}
	}
	return []reflect.StructField{field, neighbour}
}

// place puts fields inside whatever their draft says that they stand in.
func (g *drafter) place(f *draft, fields []reflect.StructField) []reflect.StructField {
	t, words := fields[0].Type, fields[0].Tag.Get("wire")
	var outer reflect.StructField
	switch {
	case f.traits.has("element"):
		outer = declare(f.name, one(g.dice, reflect.SliceOf(t), reflect.ArrayOf(2, t), reflect.MapOf(reflect.TypeFor[bool](), t)), "")
		if outer.Type.Kind() != reflect.Array {
			words = join("u8,dive", words)
		} else {
			words = join("dive", words)
		}
		outer = declare(f.name, outer.Type, words)
	case f.traits.has("key"):
		outer = declare(f.name, reflect.MapOf(t, reflect.TypeFor[bool]()), join("u8", one(g.dice, "", "sorted=bytes"), "dive,keys", words, "endkeys"))
	case f.traits.has("variant"):
		outer = declare(f.name, g.unionOf("u8", []string{"1", "0"}, t, words), "")
	case f.traits.has("in struct,in embedded"):
		outer = declare(f.outerName(), reflect.StructOf(fields), "")
		outer.Anonymous = f.traits.has("in embedded")
	default:
		return fields
	}
	return []reflect.StructField{outer}
}

func (g *drafter) unionOf(encoding string, cases []string, t reflect.Type, words string) reflect.Type {
	*g.count++
	return reflect.StructOf([]reflect.StructField{
		declare("_", unionType, encoding),
		declare(fmt.Sprint("Variant", *g.count), reflect.PointerTo(t), join("case="+cases[0], words)),
		declare(fmt.Sprint("Other", *g.count), reflect.TypeFor[*bool](), "case="+cases[1]),
	})
}

// spell returns text if f has the trait.
func (f *draft) spell(trait, text string) string {
	if f.traits.has(trait) {
		return text
	}
	return ""
}

// pathTo returns the path by which the trait of f names its target.
func (f *draft) pathTo(trait string) string {
	if f.targets[trait] == nil {
		return ""
	}
	return f.spell("variant,in struct,in embedded", "^") + f.targets[trait].path()
}

func (g *drafter) spellWrappers(f *draft) string {
	scale := one(g.dice, "", "", "", "*2", "+1", "-1")
	return join(
		f.spell("align", one(g.dice, "align=2", "align=3", "align=4")),
		f.spell("size=ENC", "size="+one(g.dice, "u8", "u16be", "leb128", "leb128", "compactsize", "zigzag")),
		f.spell("size=RLP", one(g.dice, "size=rlpstring", "size=rlpstring", "size=rlplist")),
		f.spell("size=N", "size="+one(g.dice, f.spell("pad", "1")+"2", "1", "2", "4", "8")),
		f.spell("size=Path", "size="+f.pathTo("size=Path")+scale),
		f.spell("pad", "pad"),
	)
}

func (g *drafter) spellCondition(f *draft) string {
	source, path := f.targets["if"], f.pathTo("if")
	if source == nil {
		return ""
	}
	terms := []string{path, path, "!" + path}
	if !source.traits.has("optional,optional=rest") && source.kind&(counters|lists) != 0 {
		terms = append(terms, path+">=1", path+"==2|"+path+"<1", path+"!=1", path+"==0|2..3", path+"!=0|3..4|"+path+">3")
	}
	if !source.traits.has("optional,optional=rest") && source.kind&counters != 0 {
		terms = append(terms, path+"&1")
	}
	if !source.traits.has("optional,optional=rest") && source.kind&texts != 0 {
		terms = append(terms, path+"=='ab'|'aa'", path+"!='ab'")
	}
	return join("if="+one(g.dice, terms...), one(g.dice, "", "", "", "if="+one(g.dice, terms...)))
}

// spellValue returns the type and the words inside any wrappers, and the width of a bit field.
func (g *drafter) spellValue(f *draft) (t reflect.Type, words string, width int) {
	t, inner := g.typeOf(f)
	if f.traits.has("bits") {
		width = one(g.dice, 4, 4, 5, 8, 12)
		if f.traits.has("if,align,size=ENC,size=RLP,size=N,size=Path,optional,optional=rest,element,variant,key") {
			width = one(g.dice, 8, 16, 24)
		}
	}
	constant := "const=" + one(g.dice, "2", "4")
	listed := "oneof=0|2..4|6"
	if f.kind&texts != 0 {
		constant, listed = "const='ab'", "oneof='ab'|0001"
	}
	return t, join(
		g.spellEncoding(f, t),
		f.spell("bits", fmt.Sprint("bits=", width)),
		f.spell("lsb", "lsb"),
		g.spellMarker(f),
		f.spell("len=N", "len=2"),
		f.spell("len=Path", "len="+f.pathTo("len=Path")+one(g.dice, "", "", "", "*2", "+1", "-1")),
		f.spell("rest", "rest"),
		f.spell("end", "end="+one(g.dice, "00", "ff", "0202")),
		f.spell("min", one(g.dice, "min=1", "min=2")),
		f.spell("max", one(g.dice, "max=2", "max=7")),
		f.spell("null", one(g.dice, "null=3", "null=100")),
		f.spell("oneof", listed),
		f.spell("const", constant),
		f.spell("binary", "binary"),
		f.spell("switch", "switch="+f.pathTo("switch")),
		g.spellCarrier(f),
		f.spell("sorted", "sorted"),
		f.spell("sorted=bytes", "sorted=bytes"),
		inner,
	), width
}

// spellMarker prefers bytes that the next field can start with.
func (g *drafter) spellMarker(f *draft) string {
	if !f.traits.has("marker") {
		return ""
	}
	if len(g.later) == 0 {
		return "marker=00"
	}
	next := g.later[0]
	standsAlone := next.Name != "_" && schema.IsValid(schema.Request{Type: next.Type, Tag: next.Tag.Get("wire")})
	if s := specOf(next); standsAlone && g.upTo(3) > 0 {
		v := reflect.New(next.Type).Elem()
		g.fillByTags(v, s, context{})
		if start, bad := encode(v, s, context{}); bad == nil && len(start) > 0 {
			return fmt.Sprintf("marker=%x", start[:min(len(start), one(g.dice, 1, 1, 2))])
		}
	}
	return "marker=" + one(g.dice, "00", "01", "02", "0001", "82")
}

func (g *drafter) spellEncoding(f *draft, t reflect.Type) string {
	switch {
	case f.kind == aFloat:
		return fmt.Sprint("f", t.Bits(), one(g.dice, "le", "be"))
	case isWords(t):
		return f.spell("fixed", fmt.Sprint("u", 64*t.Len(), one(g.dice, "le", "be"))) + f.spell("trimmed", "trimmed")
	case f.kind == aBigInt:
		return f.spell("fixed", one(g.dice, "u128be", "i128le", "u256le")) + f.spell("varint", "scalecompact") + f.spell("trimmed", "trimmed")
	case f.kind == aSum && t.Kind() == reflect.Uint32:
		return one(g.dice, "u32be", "u64le")
	}
	return f.spell("fixed", one(g.dice, "u8", "u8", "i8", "u16be", "u16le", "i24be", "u32le", "u32be", "u64be")) +
		f.spell("varint", one(g.dice, "leb128", "leb128", "leb128", "compactsize", "bigsize", "zigzag", "sleb128", "quicvarint", "scalecompact")) +
		f.spell("trimmed", "trimmed")
}

func (g *drafter) spellCarrier(f *draft) string {
	scale := one(g.dice, "", "", "", "", "+1", "-1", "/2")
	switch {
	case f.traits.has("lenof"):
		return "lenof=" + f.targets["lenof"].name + scale
	case f.traits.has("sumof"):
		at := slices.Index(g.fields, f.targets["sumof"])
		return "sumof=" + g.spellRange(at-g.upTo(at)*g.upTo(1), at+g.upTo(len(g.fields)-1-at)*g.upTo(1))
	case f.targets["range"] != nil:
		at := slices.Index(g.fields, f.targets["range"])
		return "sizeof=" + g.spellRange(at-g.upTo(at)*g.upTo(1), at+1+g.upTo(len(g.fields)-2-at)) + scale
	case f.traits.has("sizeof"):
		at := slices.Index(g.fields, f.targets["sizeof"])
		return "sizeof=" + g.spellRange(at-g.upTo(at)*g.upTo(1)*g.upTo(1), at) + scale
	}
	return ""
}

// spellRange leaves out an end that has no name, and so takes the range on to that end of the struct.
func (g *drafter) spellRange(from, to int) string {
	first, last := g.fields[from].outerName(), g.fields[to].outerName()
	if from == to && first != "_" {
		return first
	}
	return strings.TrimPrefix(first, "_") + ".." + strings.TrimPrefix(last, "_")
}

// typeOf returns the type of a draft inside any pointer, and the words for its elements.
func (g *drafter) typeOf(f *draft) (t reflect.Type, inner string) {
	if f.traits.has("check") {
		t = reflect.TypeOf(map[kind]any{
			anInt: lucky(0), aString: checkedText(""), aList: checkedList{}, aStruct: one[any](g.dice, span{}, embedsCheck{}), aUnion: checkedUnion{},
		}[f.kind])
		return t, map[kind]string{aList: "dive,u16be"}[f.kind]
	}
	if f.traits.has("words") {
		return reflect.TypeOf(one[any](g.dice, twoWords{}, fourWords{})), ""
	}
	switch f.kind {
	case aSum:
		if f.traits.has("bits") {
			return reflect.TypeFor[nibble](), ""
		} else if f.traits.has("fixed") {
			return reflect.TypeOf(one[any](g.dice, nibble(0), adler(0))), ""
		}
		return reflect.TypeOf(one[any](g.dice, digest{}, twoSums{}, adler(0))), ""
	case anInt:
		t = reflect.TypeOf(one(g.dice, integerSamples...))
		if t.Kind() == reflect.Uint8 && f.traits.has("element") { // a list of those is a byte string
			t = reflect.TypeFor[uint16]()
		}
		return t, ""
	case anArray, aList, aMap, aStruct, aUnion, aSwitch:
		return g.containerOf(f)
	}
	return reflect.TypeOf(map[kind]any{
		aBool: false, aHookedInt: word(0), aBigInt: big.Int{}, aFloat: one[any](g.dice, float32(0), 0.0),
		aString: "", someBytes: []byte{}, aByteArray: [2]byte{}, aHook: record{},
	}[f.kind]), ""
}

func (g *drafter) containerOf(f *draft) (t reflect.Type, inner string) {
	elem := one(g.dice,
		shape{typ: reflect.TypeFor[uint16](), tag: "u16be"}, shape{typ: reflect.TypeFor[int32](), tag: "zigzag"},
		shape{typ: reflect.TypeFor[bool]()}, shape{typ: reflect.TypeFor[string](), tag: "size=leb128"},
		shape{typ: reflect.TypeFor[*int16](), tag: "i8"}, shape{typ: reflect.TypeFor[checkedUnion]()})
	if f.traits.has("packed") {
		elem = one(g.dice, shape{typ: reflect.TypeFor[bool](), tag: "bits=1"}, shape{typ: reflect.TypeFor[bool](), tag: "bits=2"},
			shape{typ: reflect.TypeFor[int16](), tag: "bits=4,min=-1"}, shape{typ: reflect.TypeFor[uint8](), tag: "bits=12"})
		elem.tag = join(elem.tag, one(g.dice, "", "lsb"))
	} else if f.kind == aStruct || g.depth == 0 && g.upTo(3) == 0 {
		inside := g.inner()
		inside.add(nil, (1+g.upTo(1))*max(1-g.depth, 0))
		elem = shape{typ: inside.build()}
	}
	switch f.kind {
	case anArray:
		return reflect.ArrayOf(2, elem.typ), dive(elem.tag)
	case aList:
		return reflect.SliceOf(elem.typ), dive(elem.tag)
	case aMap:
		return reflect.MapOf(reflect.TypeFor[int16](), elem.typ), dive("keys,i16le,endkeys", elem.tag)
	case aUnion:
		if f.traits.has("peek") {
			return g.unionOf("peek", []string{one(g.dice, "default", "0|2..0x90"), "1"}, elem.typ, elem.tag), ""
		}
		return g.unionOf(one(g.dice, "u8", "u16be", "leb128"), []string{"2", "0"}, elem.typ, elem.tag), ""
	case aSwitch:
		cases := []string{"1|2..3", one(g.dice, "0", "default")}
		if source := f.targets["switch"]; source.kind&texts != 0 {
			cases = []string{"'ab'|'aa'", "default"}
		} else if source.kind == aBool {
			cases = []string{"1", "0"}
		}
		return g.unionOf("", cases, elem.typ, elem.tag), ""
	}
	return elem.typ, ""
}
