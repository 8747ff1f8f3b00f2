package reference_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// A shape is a random type with a valid tag, and a way to make values of it.
type shape struct {
	typ        reflect.Type
	tag        string
	fill       func(d dice, v reflect.Value)
	mayBeEmpty bool // it can take no bytes
	open       bool // it runs to the end of its frame
	sortable   bool
	key        string // a field that it can be sorted by
}

func (s shape) spec() spec { return parseSpec(strings.Split(s.tag, ",")) }

func join(tokens ...string) string {
	return strings.Join(slices.DeleteFunc(tokens, func(s string) bool { return s == "" }), ",")
}

type dice struct {
	t        reporter
	random   *rand.Rand // if it is nil, t is rapid's and draws the numbers
	isFrugal bool       // values stay zero where they may
	careless bool       // values may break their tags

	engineType reflect.Type // if it is set, the engine gets this twin of a type, and these options
	options    []plan.Option
	topTag     string                        // what the reference needs to make up for them at the top
	standIns   map[reflect.Type]reflect.Type // the union of each interface in the twin
}

// forEngine returns the pointer v as the engine is to have it.
func (d dice) forEngine(v reflect.Value) reflect.Value {
	if d.engineType == nil {
		return v
	}
	return d.asTwin(v, reflect.PointerTo(d.engineType))
}

func (d dice) config() plan.Config {
	c := plan.Default
	for _, o := range d.options {
		c.Apply(&o)
	}
	return c
}

// publicOptions returns the options as package wire takes them. Its own With cannot be given types that are made at run time.
func (d dice) publicOptions(more ...wire.Option) []wire.Option {
	for _, o := range d.options {
		var public wire.Option
		*mem.Wrapper[wire.Option, plan.Option]().Inside(&public) = o
		more = append(more, public)
	}
	return more
}

type reporter interface {
	require.TestingT
	Logf(format string, args ...any)
}

func (d dice) upTo(n int) int {
	if d.random != nil {
		return d.random.IntN(n + 1)
	}
	return rapid.IntRange(0, n).Draw(d.t.(*rapid.T), "n")
}

// one spreads its choice evenly, where rapid would favour the first few.
func one[T any](d dice, choices ...T) T {
	if d.random != nil {
		return choices[d.random.IntN(len(choices))]
	}
	return choices[(uint64(rapid.Uint16().Draw(d.t.(*rapid.T), "choice"))+1)*0x9e3779b97f4a7c15>>33%uint64(len(choices))]
}

func (d dice) slips() bool { return d.careless && d.upTo(12) == 3 }

var (
	countEncodings = []string{
		"u8", "u16le", "u16be", "u24le", "u24be", "u32le", "u32be", "u64le", "u64be", "compactsize", "leb128", "leb128",
		"u40be", "u56le", "bigsize", "quicvarint", "scalecompact", "zigzag", "sleb128", "i16be",
	}
	integerEncodings = append([]string{"i8", "i16le", "i24le", "i32le", "i32be", "i48be", "i64le", "i64be"}, countEncodings...)
	integerSamples   = []any{uint8(0), uint16(0), uint32(0), uint64(0), uint(0), int8(0), int16(0), int32(0), int64(0), 0}
)

type octet byte

func (d dice) shape(depth int) shape {
	leaves := []func() shape{d.integer, d.integer, d.matchedInteger, d.boolean, d.float, d.byteArray, d.withMethods, d.rarity, func() shape { return d.byteString(d.lengthRule()) }}
	if depth == 0 {
		return one(d, leaves...)()
	}
	s := one(d, append(leaves,
		func() shape { return d.list(d.lengthRule(), depth-1) },
		func() shape { return d.list(d.lengthRule(), depth-1) },
		func() shape { return d.mapping(d.lengthRule(), depth-1) },
		func() shape { return d.array(depth - 1) },
		func() shape { return d.nullable(depth - 1) },
		func() shape { return d.structure(depth - 1) },
		func() shape { return d.structure(depth - 1) },
		func() shape { return d.union(one(d, integerEncodings...), depth-1) },
		func() shape { return d.pointer(d.shape(depth - 1)) },
	)...)()
	switch d.upTo(11) {
	case 2, 3:
		return d.framed(s, one(d, one(d, countEncodings...), one(d, countEncodings...), "rlpstring", "rlplist"))
	case 4:
		return d.aligned(s)
	}
	return s
}

func (d dice) aligned(s shape) shape {
	if !s.open && !s.spec().has("align") {
		s.tag = join(one(d, "align=2", "align=4", "align=5"), s.tag)
	}
	return s
}

// rarity is a leaf whose size comes from its frame.
func (d dice) rarity() shape {
	switch d.upTo(3) {
	case 0:
		s := d.integerOf(reflect.TypeOf(one(d, one(d, integerSamples...), one[any](d, big.Int{}, twoWords{}))), "trimmed")
		s.open, s.mayBeEmpty = true, true
		return s
	case 1:
		s := d.integer()
		s.tag = join("size=80,pad", s.tag)
		return s
	case 2:
		return shape{typ: reflect.TypeFor[[]byte](), tag: "size=2", fill: func(d dice, v reflect.Value) { v.SetBytes([]byte{1, 2, 3}[:d.length(shape{tag: "len=2"})%4]) }}
	}
	return shape{typ: reflect.TypeFor[string](), tag: join("size=4,pad", one(d, "", "max=3", "u8", "binary")), fill: func(d dice, v reflect.Value) {
		if v.SetString(one(d, "", "a", "abc")); d.slips() {
			v.SetString(one(d, "abcd", "abcde", "a\x00", "\xff"))
		}
	}}
}

// framed leaves alone a shape that has a frame at this level already.
func (d dice) framed(s shape, size string) shape {
	if s.spec().has("size") {
		return s
	}
	if rest, implied := strings.CutPrefix(s.tag, "rest"); implied && one(d, true, false) {
		s.tag = strings.TrimPrefix(rest, ",")
	}
	s.tag, s.open, s.mayBeEmpty = join("size="+size, s.tag), false, false
	return s
}

// element is a shape that a list can hold.
func (d dice) element(depth int) shape {
	s := d.shape(depth)
	if s.open || s.mayBeEmpty {
		return d.framed(s, one(d, countEncodings...))
	}
	return s
}

func (d dice) integer() shape {
	if d.upTo(20) == 5 {
		return one(d, d.integerOf(reflect.TypeFor[twoWords](), "u128le"), d.integerOf(reflect.TypeFor[fourWords](), one(d, "u256le", "u256be")))
	}
	if d.upTo(6) == 3 {
		return d.integerOf(bigIntType, one(d, "u128le", "u128be", "i128le", "i128be", "u256le", "u256be", "i256be", "scalecompact"))
	}
	return d.integerOf(reflect.TypeOf(one(d, integerSamples...)), one(d, integerEncodings...))
}

// matchedInteger has the width of its encoding, so neighbours can merge into one copy.
func (d dice) matchedInteger() shape {
	t := reflect.TypeOf(one(d, integerSamples[:4]...))
	if t.Size() == 1 {
		return d.integerOf(t, "")
	}
	return d.integerOf(t, fmt.Sprintf("u%d%s", t.Bits(), one(d, "le", "be")))
}

func (d dice) integerOf(t reflect.Type, encoding string) shape {
	s := shape{typ: t, tag: join(encoding, one(d, "", "", "", "", "min=2", "max=100", "min=1,max=0x7f", "const=5", "oneof=1|4..9|'a'..'z'|0x7f")), sortable: true}
	s.fill = func(d dice, v reflect.Value) {
		n := power(one(d, 0, 1, 2, 3, 5, 6, 7, 8, 13, 14, 15, 16, 24, 30, 31, 32, 62, 63, 64, 127, 128, 256, 536))
		if n.Sub(n, big.NewInt(int64(d.upTo(4)))); d.upTo(3) == 2 {
			n.Neg(n)
		}
		if !fitsType(n, t) || !d.slips() && checkInteger(n, t, s.spec()) != nil {
			n.SetInt64(5)
		}
		setInteger(v, n)
	}
	return s
}

func (d dice) boolean() shape {
	return shape{typ: reflect.TypeFor[bool](), tag: one(d, "", "", "", "u32be", "zigzag", "i8"), fill: func(d dice, v reflect.Value) { v.SetBool(one(d, false, true)) }}
}

func (d dice) float() shape {
	t := reflect.TypeOf(one[any](d, float32(0), float64(0)))
	return shape{typ: t, tag: fmt.Sprintf("f%d%s", t.Bits(), one(d, "le", "be")), fill: func(d dice, v reflect.Value) {
		if v.SetFloat(one(d, 0, math.Copysign(0, -1), 1.5, -1e10, math.Inf(1))); d.slips() {
			v.SetFloat(math.NaN())
		}
	}}
}

func (d dice) byteArray() shape {
	length := one(d, 0, 1, 2, 3, 4, 8, 15, 16, 20, 32, 33, 64, 70)
	s := shape{typ: reflect.ArrayOf(length, reflect.TypeFor[byte]()), mayBeEmpty: length == 0, sortable: true}
	isConst := length > 0 && d.upTo(5) == 2
	if isConst {
		s.tag = "const=" + strings.Repeat("c3", length)
	}
	s.fill = func(d dice, v reflect.Value) {
		if d.bytes(v); isConst && !d.slips() {
			reflect.Copy(v, reflect.ValueOf(s.spec().bytes("const")))
		}
	}
	return s
}

func (d dice) bytes(v reflect.Value) {
	start, step := d.upTo(255), d.upTo(3)
	for i := range v.Len() {
		v.Index(i).SetUint(uint64(byte(start + i*step)))
	}
}

func (d dice) pointer(to shape) shape {
	s := shape{typ: reflect.PointerTo(to.typ), tag: to.tag, mayBeEmpty: to.mayBeEmpty, open: to.open}
	// Without a word of its own, a pointer would take the optional that is meant for the next one.
	optional := one(d, true, false) || to.spec().has("optional")
	if optional {
		s.tag, s.mayBeEmpty = join(one(d, "optional", "optional", "optional=u16be", "optional=scalecompact"), to.tag), false
	}
	s.fill = func(d dice, v reflect.Value) {
		if optional && one(d, true, false, false) || d.slips() {
			return
		}
		v.Set(reflect.New(to.typ))
		to.fill(d, v.Elem())
	}
	return s
}
