package wire_test

import (
	"errors"
	"fmt"
	"math/big"
	"reflect"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

type (
	switched struct {
		_   wire.Union
		One *uint8 `wire:"case=1"`
	}
	openEnded struct {
		Data []byte `wire:"rest"`
	}
	selfPointer *selfPointer
	selfSlice   []selfSlice
)

// between puts a field with this type and tag after some that a path can name, and before one more.
func between(t reflect.Type, structTag string) any {
	return reflect.New(reflect.StructOf([]reflect.StructField{
		{Name: "Count", Type: reflect.TypeFor[uint8]()},
		{Name: "Flag", Type: reflect.TypeFor[bool]()},
		{Name: "Maybe", Type: reflect.TypeFor[*uint8](), Tag: `wire:"optional"`},
		{Name: "Subject", Type: t, Tag: reflect.StructTag(structTag)},
		{Name: "Later", Type: reflect.TypeFor[uint8](), Tag: `wire:"leb128"`},
	})).Interface()
}

func typeError(v any) *wire.TypeError {
	_, err := wire.Size(v)
	e, _ := errors.AsType[*wire.TypeError](err)
	return e
}

var suggestedTag = regexp.MustCompile(`wire:(".*")$`)

// suggestion returns the tag that a fix names.
func suggestion(t *testing.T, e *wire.TypeError) (text string, ok bool) {
	match := suggestedTag.FindStringSubmatch(e.Fix)
	if match == nil {
		return "", false
	}
	text, err := strconv.Unquote(match[1])
	require.NoError(t, err)
	return text, true
}

// A row suggests nothing if no tag that works says all that was written.
var badTags = []struct {
	of                     any
	tag, problem, suggests string
}{
	{uint32(0), "u32el", `unknown keyword "u32el"`, "u32le"},
	{uint32(0), "U32BE", "unknown keyword", "u32be"},
	{uint32(0), "u32", "unknown keyword", ""},
	{uint32(0), "", "needs an encoding", "u32le"},
	{int16(0), "max=5", "needs an encoding", "max=5,i16le"},
	{uint32(0), "u32le, max=5", "unknown keyword", "u32le,max=5"},
	{uint32(0), "u32le,", "stray comma", "u32le"},
	{uint32(0), "u32le,mxa=5", "unknown keyword", "u32le,max=5"},
	{uint32(0), "u32le,u32be", "two encodings", ""},
	{uint32(0), "u32le,max=1,max=2", "max= is repeated", ""},
	{uint32(0), "u32le,max=", "needs a value", ""},
	{uint32(0), "u32le,max=many", "not an integer", ""},
	{uint32(0), "u32le,min=2,max=1", "above", ""},
	{uint32(0), "u32le,min=1,const=1", "conflicts", ""},
	{uint32(0), "u8,const=256", "outside the possible range", ""},
	{uint32(0), "i32le,min=-1", "outside the possible range", ""},
	{uint32(0), "u32le,-", "whole tag", ""},
	{uint32(0), "f32le", "does not apply", ""},
	{uint32(0), "optional,u32le", "needs a pointer", ""},
	{uint32(0), "u32le,case=1", "variant", ""},
	{uint32(0), "be16", "unknown keyword", "u16be"},
	{int32(0), "int32be", "unknown keyword", "i32be"},
	{[]byte{}, "varint,max=5", "unknown keyword", ""},
	{uint8(0), "switch=Count", "does not apply", ""},
	{false, "max=1", "does not apply to a bool", ""},
	{float64(0), "f32le", "width", ""},
	{big.Int{}, "u64le", "does not apply", ""},
	{new(uint16), "u16le,optional", "must come before", "optional,u16le"},
	{new(uint8), "optional,optional", "needs a pointer", ""},
	{stamp{}, "u8", "does not apply to a struct", ""},
	{inverted(0), "u8", "MarshalWire", ""},
	{[2]uint16{}, "u16be", "does not apply to an array", "dive,u16be"},
	{[2]byte{}, "const=01", "has 1 bytes", ""},
	{"", "", "needs a length rule", "compactsize"},
	{"", "u8,sorted", "does not apply", ""},
	{[]byte{}, "max=9", "needs a length rule", "max=9,compactsize"},
	{[]byte{}, "compactsze", "unknown keyword", "compactsize"},
	{[]byte{}, "u8,len=4", "one length rule", ""},
	{[]byte{}, "u8,max=256", "outside the possible range", ""},
	{[]byte{}, "len=4,max=4", "conflicts", ""},
	{[]byte{}, "len=-1", "outside the possible range", ""},
	{[]byte{}, "len=Cuont", "no earlier field", "len=Count"},
	{[]byte{}, "len=Later", "no earlier field", ""},
	{[]byte{}, "len=Flag", "not an integer", ""},
	{[]byte{}, "len=Maybe", "optional", ""},
	{[]byte{}, "len=Count.Low", "not a plain struct", ""},
	{[]byte{}, "size=u16eb", "no earlier field", "size=u16be"},
	{[]byte{}, "end=f", "hex", ""},
	{[]byte{}, "u8,dive,keys,u8,endkeys", "applies to a map", ""},
	{[]uint32{}, "u8", "the elements: uint32 needs an encoding", "u8,dive,u32le"},
	{[][]byte{}, "u8,dive,len=Count", "can take no bytes", ""},
	{[]openEnded{}, "u8", "the first element would take the bytes of all", ""},
	{[]struct{}{}, "u8", "can take no bytes", ""},
	{[]float32{}, "u8,sorted,dive,f32le", "no order", ""},
	{map[uint16]uint16{}, "u8", "the keys", "u8,dive,keys,u16le,endkeys,u16le"},
	{map[uint16]bool{}, "u8,dive,keys,u16le", "no endkeys", ""},
	{shape{}, "switch=Count", "conflicts", ""},
	{uint32(0), "u32,be", "unknown keyword", "u32be"},
	{uint32(0), "uint32_be,max=7", "unknown keyword", "u32be,max=7"},
	{uint32(0), "u32be,mix=3", "unknown keyword", ""},
	{uint64(0), "u47be", "unknown keyword", ""},
	{uint64(0), "u116be", "unknown keyword", ""},
	{uint8(0), "max = 3", "unknown keyword", "max=3"},
	{[]byte{}, "u8,pad=4", "unknown keyword", ""},
	{[]uint16{}, "u32be,max=3", "needs an encoding", "u32be,max=3,dive,u16be"},
	{[]uint16{}, "dive,u16be", "needs a length rule", "compactsize,dive,u16be"},
	{[4]uint64{}, "u128be", "does not apply", ""},
	{[4]uint64{}, "i256be", "does not apply", ""},
	{[4]byte{}, "u32le", "does not apply", ""},
	{switched{}, "switch=Cuont", "no earlier field", "switch=Count"},
	{switched{}, "switch=Nothing", "no earlier field", ""},
	{[]byte{}, "rest", "another field follows", ""},
	{openEnded{}, "", "another field follows", ""},
	{uint8(0), "trimmed", "another field follows", ""},
	{[]byte{}, "trimmed", "ends by itself", ""},
	{[]byte{}, "size=trimmed", "ends by itself", ""},
	{false, "trimmed", "another field follows", ""},
	{big.Int{}, "leb128", "does not apply", ""},
	{uint8(0), "bits=3", "must end on a byte", ""},
	{[]uint8{}, "end=00,dive,bits=4", "packed bits", ""},
	{uint8(0), "if=Flag,bits=4", "must end on a byte", ""},
	{uint64(0), "bits=65", "outside the possible range", ""},
	{uint8(0), "bits=8,u8", "conflicts", ""},
	{uint8(0), "lsb", "needs bits=", ""},
	{uint8(0), "oneof=1|256", "outside the possible range", ""},
	{uint8(0), "oneof=9..5", "backwards", ""},
	{uint8(0), "oneof=1,const=1", "conflicts", ""},
	{uint8(0), "oneof=7,max=3", "no value", ""},
	{uint8(0), "if=Later", "no earlier field", ""},
	{uint8(0), "if=Flga", "no earlier field", "if=Flag"},
	{uint8(0), "if=Count >= 2", "not a condition", "if=Count>=2"},
	{uint8(0), "if=Count=2", "not a condition", ""},
	{uint8(0), "if=Flag&&Count", "has no &&", "if=Flag,if=Count"},
	{uint8(0), "if=Flag||Count", "not a condition", "if=Flag|Count"},
	{[]byte{}, "uleb128,max=5", "unknown keyword", "leb128,max=5"},
	{uint8(0), "if=Count==256", "outside the possible range", ""},
	{uint8(0), "if=Count&0x100", "outside the possible range", ""},
	{uint8(0), "if=Count&6==8", "outside the possible range", ""},
	{uint8(0), "if=Flag&1", "needs an integer", ""},
	{uint8(0), "if=Maybe>1", "optional", ""},
	{uint8(0), "if=^Count", "no enclosing struct", ""},
	{new(uint8), "optional,if=Flag", "must come before optional", ""},
	{new(uint8), "optional=f32le", "encoding of its flag", ""},
	{new(uint8), "optional=rest", "only optional=rest may follow", ""},
	{false, "size=u8,marker=00", "no frame", ""},
	{false, "marker=00,u8", "does not apply", ""},
	{[]bool{}, "u8,dive,marker=00", "itself a field", ""},
	{uint8(0), "marker=00", "does not apply", ""},
	{uint8(0), "sizeof=Later", "named _", ""},
	{[]byte{}, "len=Count/2", "after *", ""},
	{[]byte{}, "len=Count*0", "outside the possible range", ""},
	{"", "u8,pad", "pad needs", ""},
	{"", "size=u8,pad", "pad needs", ""},
	{[]byte{}, "size=4,pad", "take in the padding", ""},
	{[]byte{}, "rest,align=4", "take in the padding", ""},
	{uint8(0), "align=0", "outside the possible range", ""},
	{uint8(0), "size=2", "cannot take exactly", ""},
	{[]byte{}, "u8,binary", "does not apply", ""},
	{[]stamp{}, "u8,sorted=Missing", "sorted=Missing", ""},
	{[]uint8{}, "u8,sorted=Count", "not a plain struct", ""},
	{switched{}, "switch=Maybe", "optional", ""},
	{make(chan int), "", "no encoding", "-"},
	{complex64(0), "", "no encoding", "-"},
	{uintptr(0), "u64le", "no encoding", "-"},
	{[]any{}, "u8", "no encoding", ""},
	{time.Time{}, "", "unexported", "-"},
	{selfSlice{}, "u8", "length rule", ""},
}

func TestBadTagsAreRefusedWithATagThatWorks(t *testing.T) {
	for _, c := range badTags {
		t.Run(fmt.Sprintf("%T %s", c.of, c.tag), func(t *testing.T) {
			e := typeError(between(reflect.TypeOf(c.of), fmt.Sprintf("wire:%q", c.tag)))
			require.NotNil(t, e)
			assert.Equal(t, "Subject", e.Field)
			assert.Contains(t, e.Problem, c.problem)
			text, ok := suggestion(t, e)
			assert.NotEmpty(t, e.Fix)
			assert.Less(t, len(e.Problem)+len(e.Fix), 260, "two lines at most: %v", e)
			if assert.Equal(t, c.suggests, text); ok {
				assert.Nil(t, typeError(between(reflect.TypeOf(c.of), fmt.Sprintf("wire:%q", text))))
			}
		})
	}
}

func TestAdviceKeepsACase(t *testing.T) {
	assert.NotContains(t, typeError(struct {
		_ wire.Union `wire:"u8"`
		A *[]byte    `wire:"case=7,len=Typo"`
	}{}).Fix, "try")
	assert.Equal(t, `try wire:"case=7,u16le"`, typeError(struct {
		_ wire.Union `wire:"u8"`
		A *uint16    `wire:"case=7"`
	}{}).Fix)
}

func TestAdviceKeepsWhatAMalformedTagSaid(t *testing.T) {
	assert.Equal(t, `try wire:"u32be,max=3"`, typeError(between(reflect.TypeFor[uint32](), `wire: "u32be,max=3"`)).Fix)
	assert.NotContains(t, typeError(between(reflect.TypeFor[uint32](), `wire:"u32be" wire:"max=3"`)).Fix, "try")
}

func TestMalformedStructTags(t *testing.T) {
	for _, structTag := range []string{`wire:max=3`, `wire: "max=3"`, `json:"n",wire:"max=3"`, `wire:"" wire:"max=3"`, `Wire:"max=3"`} {
		require.NotNil(t, typeError(between(reflect.TypeFor[uint8](), structTag)), structTag)
	}
	assert.Nil(t, typeError(between(reflect.TypeFor[uint8](), `doc:"on the wire: one byte" tripwire:"x"`)))
}

type (
	onlyMarshals   struct{ N uint8 }
	onlyUnmarshals struct{ N uint8 }
	decodesToCopy  struct{ N uint8 }
	wrongHooks     struct{ N uint8 }
	wrongCheck     struct{ N uint8 }
	endless        struct{ Next *endless }
	hasBadField    struct{ Bad uint16 }
)

func (onlyMarshals) MarshalWire(*wire.Writer) error      { return nil }
func (*onlyUnmarshals) UnmarshalWire(*wire.Reader) error { return nil }
func (decodesToCopy) MarshalWire(*wire.Writer) error     { return nil }
func (decodesToCopy) UnmarshalWire(*wire.Reader) error   { return nil }
func (*wrongHooks) MarshalWire() ([]byte, error)         { return nil, nil }
func (*wrongHooks) UnmarshalWire([]byte) error           { return nil }
func (wrongCheck) CheckWire() bool                       { return true }

func TestBadDeclarations(t *testing.T) {
	type marker = wire.Union
	for _, c := range []struct {
		v              any
		field, problem string
	}{
		{onlyMarshals{}, "", "only one of the two hooks"},
		{struct{ F *onlyUnmarshals }{}, "F", "only one of the two hooks"},
		{decodesToCopy{}, "", "into a copy"},
		{wrongHooks{}, "", "wrong signature"},
		{wrongCheck{}, "", "wrong signature"},
		{struct {
			blob
			X uint8
		}{}, "blob", "hide the other fields"},
		{struct {
			*interval `wire:"optional"`
		}{}, "interval", "absent"},
		{struct {
			_         marker `wire:"u8"`
			*interval `wire:"case=1"`
		}{}, "interval", "absent"},
		{struct {
			M map[[2]float32]bool `wire:"u8,sorted=bytes,dive,keys,dive,f32le,endkeys"`
		}{}, "M", "compares keys"},
		{struct{ A, b uint8 }{b: 1}, "b", "unexported"},
		{struct{ F func() }{}, "F", "no encoding"},
		{struct{ F selfPointer }{}, "F", "contains itself"},
		{endless{}, "Next", "must contain itself"},
		{struct{ F [1]hasBadField }{}, "Bad", "needs an encoding"},
		{struct {
			M map[float32]bool `wire:"u8"`
		}{}, "M", "compares keys"},
		{struct {
			N uint8 `wire:"lenof=L"`
			L []byte
		}{}, "N", "named _"},
		{struct {
			_ uint8 `wire:"lenof=Missing"`
		}{}, "_", "names no later"},
		{struct {
			_, _ uint8 `wire:"lenof=L"`
			L    []byte
		}{}, "_", "already holds"},
		{struct {
			_ uint8  `wire:"lenof=L"`
			L []byte `wire:"u8"`
		}{}, "L", "one length rule"},
		{struct {
			A []byte `wire:"u8"`
			_ uint8  `wire:"sizeof=A"`
		}{}, "_", "must stand before"},
		{struct {
			_ uint8 `wire:"leb128,sizeof=.."`
			A []byte
		}{}, "_", "fixed width"},
		{struct {
			_    uint8 `wire:"sizeof=B..A"`
			A, B uint8
		}{}, "_", "backwards"},
		{struct {
			_    uint8 `wire:"sizeof=A"`
			A, B uint8 `wire:"bits=4"`
		}{}, "_", "inside a byte"},
		{struct {
			A uint8 `wire:"bits=4"`
			B uint8 `wire:"bits=4,lsb"`
		}{}, "B", "all have lsb"},
		{struct {
			A uint8
			_ uint8 `wire:"sumof=A"`
		}{}, "_", "wire.Summer"},
		{struct {
			A uint8
			_ crc `wire:"leb128,sumof=A"`
		}{}, "_", "fixed size"},
		{struct {
			_, _ crc `wire:"u32be,sumof=.."`
		}{}, "_", "another checksum"},
		{struct {
			_ marker `wire:"u8"`
			A *uint8 `wire:"case=default"`
		}{}, "A", "only under switch="},
		{struct {
			Kind uint8
			Body struct {
				_ marker
				A *uint8 `wire:"case=1..5"`
				B *uint8 `wire:"case=0|5..6"`
			} `wire:"switch=Kind"`
		}{}, "B", "taken by A"},
		{struct {
			Kind [2]byte
			Body struct {
				_ marker
				A *uint8 `wire:"case='abc'"`
			} `wire:"switch=Kind"`
		}{}, "A", "has 3 bytes"},
		{struct {
			_ []byte `wire:"u8"`
		}{}, "_", "must be a number"},
		{struct {
			A uint8
			_ marker
		}{}, "_", "out of place"},
		{switched{}, "_", "switch="},
		{struct {
			_ marker `wire:"u8"`
		}{}, "_", "no variants"},
		{struct {
			_ marker `wire:"u8"`
			A uint8  `wire:"case=1"`
		}{}, "A", "pointer"},
		{struct {
			_ marker `wire:"u8"`
			A *uint8
		}{}, "A", "needs case="},
		{struct {
			_    marker `wire:"u8"`
			A, B *uint8 `wire:"case=1"`
		}{}, "B", "taken by A"},
		{struct {
			_ marker `wire:"u8"`
			A *uint8 `wire:"case=256"`
		}{}, "A", "outside"},
		{struct {
			_ marker `wire:"u8"`
			A *uint8 `wire:"case=1|2"`
		}{}, "A", "only under switch="},
	} {
		for range 2 { // a failed compile publishes nothing
			e := typeError(c.v)
			require.NotNil(t, e, "%T", c.v)
			assert.Equal(t, c.field, e.Field, "%v", e)
			assert.Contains(t, e.Problem, c.problem)
			assert.NotEmpty(t, e.Fix)
		}
	}
}

func TestTypeErrorMessage(t *testing.T) {
	const orDefaults = `, from its tag or from defaults (a field _ wire.Defaults, or an option such as wire.Format("borsh")); `
	assert.EqualError(t, typeError(hasBadField{}), `wire: wire_test.hasBadField.Bad: uint16 needs an encoding`+orDefaults+`try wire:"u16le"`)
	assert.EqualError(t, typeError([]string{}), `wire: []string: []string needs a length rule`+orDefaults+`try wire.Tag("compactsize,dive,compactsize")`)

	target := hasBadField{1}
	assert.ErrorAs(t, wire.Unmarshal(nil, &target), new(*wire.TypeError))
	assert.Zero(t, target)
}

// Any text either is refused with a suggestion that works, or gives a codec with one encoding for each value.
func FuzzTag(f *testing.F) {
	for i, c := range badTags {
		f.Add(uint8(i), c.tag, []byte{1, 0, 0, 1, 1, 1})
		f.Add(uint8(i), c.suggests, []byte{1, 0, 0, 1, 1, 1})
	}
	f.Fuzz(func(t *testing.T, which uint8, text string, data []byte) {
		of := reflect.TypeOf(badTags[int(which)%len(badTags)].of)
		v := between(of, fmt.Sprintf("wire:%q", text))
		if e := typeError(v); e != nil {
			if text, ok := suggestion(t, e); ok && e.Field == "Subject" {
				next := typeError(between(of, fmt.Sprintf("wire:%q", text))) // a type may have a second mistake elsewhere
				require.True(t, next == nil || next.Field != "Subject", "suggested %q, which gives %v", text, next)
			}
		} else if n, err := wire.UnmarshalPrefix(data, v); err == nil {
			again, err := wire.Marshal(v)
			require.NoError(t, err)
			require.Equal(t, data[:n], again)
		}
	})
}
