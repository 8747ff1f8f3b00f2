package wire_test

import (
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

var tag = wire.Tag

func TestIntegerEncodings(t *testing.T) {
	for encoding, text := range map[string]string{
		"u16le": "0201", "u16be": "0102", "u24le": "020100", "u24be": "000102", "u32le": "02010000", "u32be": "00000102",
		"u64le": "0201000000000000", "u64be": "0000000000000102", "compactsize": "fd0201", "leb128": "8202",
	} {
		roundTrips(t, uint64(0x102), text, tag(encoding))
	}
	for encoding, text := range map[string]string{
		"i8": "fe", "i16le": "feff", "i16be": "fffe", "i32le": "feffffff", "i32be": "fffffffe", "i64le": "feffffffffffffff", "i64be": "fffffffffffffffe",
	} {
		roundTrips(t, int8(-2), text, tag(encoding))
	}
	roundTrips(t, uint64(math.MaxUint64), "ffffffffffffffffff01", tag("leb128"))
	roundTrips(t, uint64(1<<32), "ff0000000001000000", tag("compactsize"))
	roundTrips(t, *big.NewInt(-2), "fe"+strings.Repeat("ff", 15), tag("i128le"))
	roundTrips(t, big.NewInt(0), strings.Repeat("00", 32), tag("u256be"))
	roundTrips(t, float32(1.5), "3fc00000", tag("f32be"))
	roundTrips(t, math.Inf(-1), "000000000000f0ff", tag("f64le"))
}

func TestRareWidthAfterAnotherField(t *testing.T) {
	roundTrips(t, struct {
		A uint8
		B uint32 `wire:"u24be"`
		C uint32 `wire:"u24le"`
	}{1, 0x020304, 0x070605}, "01 020304 050607")
}

func TestIntHas32BitsOnEveryPlatform(t *testing.T) {
	roundTrips(t, math.MaxInt32, "ffffff7f00000000", tag("u64le"))
	refusesBytes[int](t, "0000008000000000", fault{class: wire.ErrOverflow}, tag("u64le"))
	refusesBytes[uint](t, "0000000001000000", fault{class: wire.ErrOverflow}, tag("u64le"))
}

func TestEncodingNeverTruncates(t *testing.T) {
	overflow := fault{class: wire.ErrOverflow}
	refusesValue(t, uint16(256), overflow, tag("u8"))
	refusesValue(t, -1, overflow, tag("u32le"))
	refusesValue(t, uint64(math.MaxUint64), overflow, tag("i64le"))
	refusesValue(t, make([]bool, 256), overflow, tag("u8"))
	refusesValue(t, make([]byte, 256), overflow, tag("size=u8"))
	refusesValue(t, big.NewInt(-1), overflow, tag("u128le"))
	refusesValue(t, new(big.Int).Lsh(big.NewInt(1), 127), overflow, tag("i128le"))
}

func TestEncodingRefusesWhatDecodingWould(t *testing.T) {
	refusesValue(t, "abc", fault{class: wire.ErrLimit}, tag("u8,max=2"))
	refusesValue(t, "\xff", fault{class: wire.ErrInvalid}, tag("u8"))
	refusesValue(t, "a\x00b", fault{class: wire.ErrInvalid}, tag("end=00"))
	refusesValue(t, []byte{0xff}, fault{class: wire.ErrInvalid}, tag("end=ffff"))
	refusesValue(t, []int8{1, -1}, fault{wire.ErrInvalid, "[1]", 1}, tag("end=ffff"))
	refusesValue(t, []int8{2, 1}, fault{wire.ErrNonCanonical, "[1]", 2}, tag("u8,sorted"))
	refusesValue(t, math.NaN(), fault{class: wire.ErrInvalid}, tag("f64le"))
	refusesValue(t, []byte{1}, fault{class: wire.ErrInvalid}, tag("len=2"))
}

func TestMapOrder(t *testing.T) {
	const byValue, byBytes = "u8,dive,keys,u16le,endkeys", "u8,sorted=bytes,dive,keys,u16le,endkeys"
	m := map[uint16]bool{1: true, 256: false}
	roundTrips(t, m, "02 0100 01 0001 00", tag(byValue))
	roundTrips(t, m, "02 0001 00 0100 01", tag(byBytes))
	disorder := fault{wire.ErrNonCanonical, "[1].key", 4}
	refusesBytes[map[uint16]bool](t, "02 0001 00 0100 01", disorder, tag(byValue))
	refusesBytes[map[uint16]bool](t, "02 0100 01 0001 00", disorder, tag(byBytes))
	refusesBytes[map[uint16]bool](t, "02 0100 01 0100 07", disorder, tag(byValue))

	type key struct {
		ID   uint8
		Note int `wire:"-"`
	}
	refusesValue(t, map[key]bool{{1, 1}: true, {1, 2}: true}, fault{wire.ErrNonCanonical, "[1].key", 3}, tag("u8,sorted=bytes"))
}

func TestNamedTypesActAsTheirUnderlyingTypes(t *testing.T) {
	type octet byte
	type amount big.Int
	type named struct {
		Array  [2]octet
		Slice  []octet `wire:"u8"`
		Amount amount  `wire:"u128be"`
	}
	roundTrips(t, named{[2]octet{1, 2}, []octet{3}, amount(*big.NewInt(4))}, "0102 0103"+strings.Repeat("00", 15)+"04")
}

type stamp struct {
	Count uint8
	Time  uint16 `wire:"u16be"`
}

func TestEmbeddedStructsGoInPlace(t *testing.T) {
	type record struct {
		First uint8
		*stamp
		Data []byte `wire:"len=Count"`
	}
	roundTrips(t, record{9, &stamp{1, 2}, []byte{3}}, "09 01 0002 03")
	refusesBytes[record](t, "09 01 00", fault{wire.ErrTruncated, "Time", 2})
	refusesValue(t, record{}, fault{wire.ErrInvalid, "stamp", 1})

	type shadowing struct {
		Time bool
		stamp
	}
	refusesBytes[shadowing](t, "00 01 00", fault{wire.ErrTruncated, "stamp.Time", 2})
}

func TestPathsReachIntoElements(t *testing.T) {
	type variants struct {
		_     wire.Union
		Small *uint8  `wire:"case=1"`
		Large *uint16 `wire:"case=2,u16be"`
	}
	type table struct {
		Width int8       `wire:"min=1"`
		Rows  [][]byte   `wire:"u8,dive,len=Width"`
		Cells []variants `wire:"len=Rows,dive,switch=Width"`
	}
	roundTrips(t, table{2, [][]byte{{1, 2}}, []variants{{Large: new(uint16(3))}}}, "02 01 0102 0003")
	refusesValue(t, table{2, [][]byte{{1}}, nil}, fault{wire.ErrInvalid, "Rows[0]", 2})
	refusesValue(t, table{2, [][]byte{{1, 2}}, []variants{{Small: new(uint8(3))}}}, fault{wire.ErrInvalid, "Cells[0]", 4})

	refusesBytes[struct {
		N    int8
		Data []byte `wire:"len=N"`
	}](t, "ff 00", fault{wire.ErrOverflow, "Data", 1})
}

func TestBlankFields(t *testing.T) {
	type padded struct {
		_ struct{}
		_ bool
		_ [2]uint16 `wire:"dive,u16le"`
		_ big.Int   `wire:"u128le,const=1"`
		_ uint64    `wire:"leb128,const=300"`
	}
	const wide = "01000000000000000000000000000000"
	roundTrips(t, padded{}, "00 00000000"+wide+"ac02")
	refusesBytes[padded](t, "00 00000100"+wide+"ac02", fault{wire.ErrInvalid, "_", 1})
}

func TestFirstFaultInInputOrder(t *testing.T) {
	refusesBytes[[]bool](t, "03 02", fault{class: wire.ErrLimit}, tag("u8,max=2"))
	refusesBytes[[]bool](t, "ff 01 02", fault{wire.ErrInvalid, "[1]", 2}, tag("u8"))
	refusesBytes[[]bool](t, "ff 01 02", fault{class: wire.ErrTruncated}, tag("size=u8"))
	refusesBytes[[]shape](t, "02 0200 01", fault{wire.ErrNonCanonical, "[1]", 3}, tag("u8,sorted"))
	refusesBytes[struct {
		_    uint8 `wire:"lenof=List"`
		Flag bool
		List []byte `wire:"max=2"`
	}](t, "03 07", fault{wire.ErrLimit, "List", 0})
}

func TestTrailingBytes(t *testing.T) {
	var v uint8
	fault{wire.ErrTrailing, "", 1}.check(t, wire.Unmarshal([]byte{7, 8}, &v), "Unmarshal")
	assert.Zero(t, v)
	n, err := wire.UnmarshalPrefix([]byte{7, 8}, &v)
	require.NoError(t, err)
	assert.Equal(t, [2]int{1, 7}, [2]int{n, int(v)})
	refusesBytes[uint8](t, "02 07 08", fault{class: wire.ErrTrailing}, tag("size=u8"))
}

func TestTopLevelOptional(t *testing.T) {
	roundTrips(t, (*uint8)(nil), "00", tag("optional"))
	roundTrips(t, new(uint8(7)), "01 07", tag("optional"))
	roundTrips(t, new((*uint8)(nil)), "00", tag("optional"))
	roundTrips(t, new((*uint8)(nil)), "01 00", tag("optional,optional"))
	roundTrips(t, new(uint8(7)), "02 01 07", tag("size=u8,optional"))
	roundTrips(t, new(uint8(7)), "01 01 07", tag("optional,size=u8"))
}

func TestNilIsAnError(t *testing.T) {
	invalid := fault{class: wire.ErrInvalid}
	refusesValue(t, nil, invalid)
	refusesValue(t, (*stamp)(nil), invalid)
	refusesValue(t, shape{}, invalid)
	refusesValue(t, shape{Point: &struct{}{}, Label: new("")}, invalid)
	refusesValue(t, []*stamp{nil}, fault{wire.ErrInvalid, "[0]", 1}, tag("u8"))
	refusesValue(t, struct {
		_    uint8 `wire:"lenof=List"`
		List *[]byte
	}{}, fault{wire.ErrInvalid, "List", 0})

	for name, decode := range decoders([]byte{0}) {
		invalid.check(t, decode((*bool)(nil)), name)
		assert.ErrorAs(t, decode(nil), new(*wire.TypeError), name)
		assert.ErrorAs(t, decode(false), new(*wire.TypeError), name)
	}
	assert.ErrorIs(t, wire.NewDecoder(nil).Decode(new(bool)), wire.ErrInvalid)
	assert.ErrorIs(t, wire.NewEncoder(nil).Encode(true), wire.ErrInvalid)
}

func TestMessages(t *testing.T) {
	err := wire.Unmarshal(unhex("01 00"), new(stamp))
	assert.EqualError(t, err, "wire: wire_test.stamp: Time at byte 1: needs 2 bytes, and the input has 1 left")

	var e *wire.Error
	require.ErrorAs(t, wire.Unmarshal(unhex(strings.Repeat("01", 500)), new(node)), &e)
	assert.Equal(t, strings.Repeat("Next.", 500)+"Next", e.Path)
	assert.Less(t, len(e.Error()), 200)
}
