package reference_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// Each test here sweeps the edges of one of the engine's operations, against the reference codec.

// structOf returns a pointer to a struct of these values, each followed by its tag.
func structOf(valuesAndTags ...any) reflect.Value {
	var fields []reflect.StructField
	for pair := range slices.Chunk(valuesAndTags, 2) {
		fields = append(fields, declare(fmt.Sprint("F", len(fields)), reflect.TypeOf(pair[0]), pair[1].(string)))
	}
	v := reflect.New(reflect.StructOf(fields))
	for i := range fields {
		v.Elem().Field(i).Set(reflect.ValueOf(valuesAndTags[2*i]))
	}
	return v
}

// repeated returns a pointer to a struct that holds a list of count copies of what v points to.
func repeated(v reflect.Value, count int) reflect.Value {
	list := reflect.MakeSlice(reflect.SliceOf(v.Type().Elem()), count, count)
	for i := range count {
		list.Index(i).Set(v.Elem())
	}
	return structOf(list.Interface(), "u16le")
}

func counting(length int) []byte {
	b := make([]byte, length)
	for i := range b {
		b[i] = byte(1 + i%127)
	}
	return b
}

func countingArray(length int) any {
	return reflect.ValueOf(counting(length)).Convert(reflect.ArrayOf(length, reflect.TypeFor[byte]())).Interface()
}

// agreeAtEdges compares the codecs on v: with rooms that end near the ends of its bytes, and with the bytes there changed.
func agreeAtEdges(t *testing.T, v reflect.Value) {
	const near = 12
	want, bad := encode(v.Elem(), spec{}, context{})
	for room := range len(want) + near {
		if room > near && room < len(want)-near {
			continue
		}
		buffer := bytes.Repeat([]byte{0xee}, len(want)+2*near)
		got, err := wire.Append(buffer[:0:room], v.Interface())
		if requireVerdict(t, bad, err, false); bad == nil {
			untouched := buffer[min(room, len(want)):]
			require.True(t, bytes.Equal(want, got), "%v in a room of %d: got %x, want %x", v.Type(), room, got, want)
			require.Equal(t, len(untouched), bytes.Count(untouched, []byte{0xee}), "%v wrote beyond its bytes", v.Type())
		}
	}
	if bad != nil {
		return
	}
	agreeOnInput(t, v.Type().Elem(), want)
	for at := range want {
		if at < near || at >= len(want)-near {
			agreeOnInput(t, v.Type().Elem(), want[:at])
			agreeOnInput(t, v.Type().Elem(), slices.Concat(want[:at], []byte{want[at] ^ 0x82}, want[at+1:]))
		}
	}
}

func agreeOnInput(t require.TestingT, typ reflect.Type, data []byte) {
	want, got, r := reflect.New(typ), reflect.New(typ), reader{data: data, complete: map[any]bool{}}
	bad := r.top(want.Elem(), spec{})
	n, err := wire.UnmarshalPrefix(slices.Clip(data), got.Interface())
	if requireVerdict(t, bad, err, true); bad == nil {
		require.True(t, n == r.pos && reflect.DeepEqual(want.Interface(), got.Interface()), "%x as %v: got %+v, want %+v", data, typ, got, want)
	}
}

func agreeAloneAndInAList(t *testing.T, v reflect.Value) {
	agreeAtEdges(t, v)
	agreeAtEdges(t, repeated(v, 5))
}

func TestCopiesOfEverySize(t *testing.T) {
	for size := range 132 {
		agreeAloneAndInAList(t, structOf(countingArray(size), "", uint16(0x0102), "u16be"))
		agreeAloneAndInAList(t, structOf(countingArray(size), "", "ab", "u8"))
		agreeAloneAndInAList(t, structOf(countingArray(size), "", []byte{1}, "u8", countingArray(size), ""))
	}
}

func TestRowsWithFieldsThatCanBeInvalid(t *testing.T) {
	row := structOf(uint8(1), "", uint16(0x0203), "u16be", uint32(0x04050607), "u32be", int64(-2), "i64be", countingArray(50), "",
		true, "", uint16(8), "u16le", true, "u32be", uint32(9), "u32le", true, "u32le", uint64(10), "u64le", 1.5, "f64le", uint32(7), "u24be,max=9")
	for _, count := range []int{1, 3, 4, 5, 127, 128, 129, 131, 132, 256, 257} {
		agreeAtEdges(t, repeated(row, count))
		for _, at := range []int{0, min(127, count-1), min(128, count-1), count - 1} {
			rows := repeated(row, count)
			rows.Elem().Field(0).Index(at).Field(11).SetFloat(math.NaN())
			agreeAtEdges(t, rows)
		}
	}
	data, _ := encode(repeated(row, 5).Elem(), spec{}, context{})
	for at := range data {
		for _, b := range []byte{1, 2, 0xff} {
			agreeOnInput(t, repeated(row, 0).Type().Elem(), slices.Concat(data[:at], []byte{b}, data[at+1:]))
		}
	}
}

// Only rows that cannot be invalid are copied by columns. These have gaps in memory, so the two arrays have different strides.
func TestColumnsOfPlainRowsThatDiffer(t *testing.T) {
	row := structOf(uint8(1), "", uint64(2), "u64be", uint16(3), "u16be", uint32(4), "u32be", countingArray(3), "", uint32(5), "u32le")
	for _, count := range []int{255, 256, 257, 513} {
		rows := repeated(row, count)
		for i := range count {
			rows.Elem().Field(0).Index(i).Field(1).SetUint(uint64(i))
		}
		agreeAtEdges(t, rows)
	}
}

func TestStringsOfEveryLengthAndPrefix(t *testing.T) {
	for _, prefix := range []string{"u8", "u16be", "u16le", "u24be", "u32be", "u32le", "u64be", "u64le", "compactsize", "leb128", "quicvarint", "scalecompact"} {
		for _, length := range []int{0, 1, 2, 3, 4, 7, 8, 15, 16, 17, 32, 33, 63, 64, 127, 128, 252, 253, 255, 256, 512, 513} {
			agreeAloneAndInAList(t, structOf(string(counting(length)), prefix, true, ""))
			agreeAtEdges(t, repeated(structOf(counting(length), prefix), 2))
		}
	}
	for length := range 10 {
		for _, words := range []string{"u8,align=3", "u8,align=4", "u32be,align=4", "u16le,align=8", "u8,min=4,max=6", "u32le,min=4,max=6"} {
			agreeAloneAndInAList(t, structOf(string(counting(length)), words, uint8(1), ""))
			agreeAloneAndInAList(t, structOf(counting(length), words))
		}
	}
}

func TestAByteThatIsNotASCIIAtEveryPlace(t *testing.T) {
	for length := range 50 {
		for at := range length {
			for _, odd := range []string{"\xff", "é"} {
				v := structOf(strings.Repeat("a", at)+odd+strings.Repeat("b", length-at-1), "u8")
				want, bad := encode(v.Elem(), spec{}, context{})
				got, err := wire.Marshal(v.Interface())
				requireVerdict(t, bad, err, false)
				require.True(t, bad != nil || bytes.Equal(want, got))
				text := v.Elem().Field(0).String()
				agreeOnInput(t, v.Type().Elem(), append([]byte{byte(len(text))}, text...))
			}
		}
	}
}

func TestVarintsOfEveryLength(t *testing.T) {
	for bits := range 65 {
		for _, v := range []uint64{1<<bits - 1, 1 << bits} {
			for _, words := range []string{"leb128", "compactsize", "leb128,max=16384"} {
				agreeAtEdges(t, structOf(append(slices.Repeat([]uint64{v}, 3), make([]uint64, 9)...), "u8,dive,"+words))
			}
			agreeAtEdges(t, structOf([]int64{int64(v), -int64(v)}, "u8,dive,zigzag"))
		}
	}
	for _, overlong := range []string{"\x80\x00", "\xff\xff\xff\xff\xff\xff\xff\xff\xff\x02", "\xff\xff\xff\xff\xff\xff\xff\xff\x80\x00"} {
		agreeOnInput(t, structOf([]uint64{}, "u8,dive,leb128").Type().Elem(), []byte("\x0c"+overlong+strings.Repeat("\x01", 11)))
	}
}

func TestEveryVariantAndOption(t *testing.T) {
	type pair struct {
		Kind uint16 `wire:"u16be"`
		Text string `wire:"u8,max=3"`
	}
	for _, discriminant := range []string{"u16be", "u32le", "u32be", "u64be", "leb128", "compactsize"} {
		for _, last := range []int{3, 127, 128, 252, 253, 255, 256, math.MaxUint16} {
			union := reflect.StructOf([]reflect.StructField{
				declare("_", reflect.TypeFor[wire.Union](), discriminant),
				declare("Empty", reflect.TypeFor[*struct{}](), "case=0"),
				declare("Number", reflect.TypeFor[*uint32](), "case=1,u32be"),
				declare("Pair", reflect.TypeFor[*pair](), fmt.Sprint("case=", last)),
			})
			variants := []any{new(struct{}), new(uint32(7)), &pair{1, "abc"}}
			for set := range 1 << len(variants) {
				v := reflect.New(union).Elem()
				for i, variant := range variants {
					if set>>i&1 == 1 {
						v.Field(1 + i).Set(reflect.ValueOf(variant))
					}
				}
				agreeAloneAndInAList(t, structOf(v.Interface(), "", uint8(9), ""))
			}
		}
	}
	for _, option := range []*pair{nil, {}, {1, "abc"}, {1, "abcd"}} {
		for _, words := range []string{"optional", "optional=u32be", "optional=u16le"} {
			agreeAloneAndInAList(t, structOf(option, words, option, words))
		}
	}
}

func TestEveryBitOfAGroup(t *testing.T) {
	for _, order := range []string{"bits=1", "bits=1,lsb"} {
		for set := range 16 {
			var fields []any
			for i := range 16 {
				fields = append(fields, i == set, order)
			}
			agreeAloneAndInAList(t, structOf(append(fields, "a", "u8")...))
		}
	}
}

func TestIntegerKeysInOrder(t *testing.T) {
	type keyed struct {
		Other uint8
		Key   int16 `wire:"i16be"`
	}
	edges := []int16{math.MinInt16, -1, 0, 1, math.MaxInt16}
	for _, a := range edges {
		for _, b := range edges {
			agreeAtEdges(t, structOf([]int16{a, b}, "u8,sorted,dive,i16le"))
			agreeAtEdges(t, structOf([]uint16{uint16(a), uint16(b)}, "u8,sorted,dive,u16le"))
			agreeAtEdges(t, structOf([]keyed{{2, a}, {1, b}}, "u8,sorted=Key"))
			table := structOf(map[int16]bool{a: true, b: false}, "u8,dive,keys,i16be,endkeys", uint8(0), "")
			agreeAtEdges(t, table)
			agreeOnInput(t, table.Type().Elem(), []byte{2, byte(a >> 8), byte(a), 1, byte(b >> 8), byte(b), 0, 0})
		}
	}
}

// The reference codec has no budgets. The depth of each value here is counted by hand.
func TestLoopsStopAtMaxDepth(t *testing.T) {
	for depth, values := range map[int][]reflect.Value{
		1: {structOf(uint8(1), ""), structOf("a", "u8")},
		2: {structOf(new(uint8(1)), "optional"), structOf([][]byte{{1}}, "u8,dive,u8")},
		3: {repeated(structOf(new(uint8(1)), "optional"), 2), structOf([][][]byte{{{1}}}, "u8,dive,u8,dive,u8")},
		5: {structOf([][][][][]byte{{{{{1}}}}}, "u8,dive,u8,dive,u8,dive,u8,dive,u8")},
	} {
		for _, v := range values {
			_, err := wire.Append(make([]byte, 0, 64), v.Interface(), wire.MaxDepth(depth-1))
			require.ErrorIs(t, err, wire.ErrBudget, v.Type())
			data, err := wire.Marshal(v.Interface(), wire.MaxDepth(depth))
			require.NoError(t, err, v.Type())
			require.ErrorIs(t, wire.Unmarshal(data, v.Interface(), wire.MaxDepth(depth-1)), wire.ErrBudget, v.Type())
			require.NoError(t, wire.Unmarshal(data, v.Interface(), wire.MaxDepth(depth)), v.Type())
		}
	}
}

func TestAFloatInALongCopy(t *testing.T) {
	agreeOnInput(t, structOf(countingArray(200), "", 0.0, "f64le").Type().Elem(), binary.LittleEndian.AppendUint64(counting(200), math.Float64bits(math.NaN())))
}

func TestACheckInsideAnOption(t *testing.T) {
	agreeAloneAndInAList(t, structOf(&Even{2}, "optional"))
	agreeAloneAndInAList(t, structOf(&Even{3}, "optional"))
}

// A frame's size is also the length of the text that fills it, and the bounds of either may leave the other no room.
func TestBoundsOfEveryTextInAFrame(t *testing.T) {
	for _, frame := range []string{"size=u8", "size=i8", "size=leb128", "size=2", "size=F0"} {
		for _, bounds := range []string{"min=0", "min=2", "min=300", "max=0", "max=1", "max=2", "max=300"} {
			v := structOf(uint8(0), "", []byte(nil), frame+","+bounds)
			_, err := wire.Marshal(v.Interface())
			if _, isRefused := errors.AsType[*wire.TypeError](err); isRefused {
				continue
			}
			for size := range byte(4) {
				agreeOnInput(t, v.Type().Elem(), []byte{size, size, 1, 2, 3})
			}
		}
	}
}

func TestAConstantStringMustBeUTF8(t *testing.T) {
	type constant struct {
		_ string `wire:"u8,const=ff"`
	}
	_, err := wire.Marshal(constant{})
	require.ErrorIs(t, err, wire.ErrInvalid)
}
