package wire_test

import (
	"hash/crc32"
	"math"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

func TestVarints(t *testing.T) {
	// From BOLT 1, RFC 9000 (A.1), SCALE's documentation, Protocol Buffers' and DWARF 5 (7.6).
	roundTrips(t, uint64(65536), "fe00010000", tag("bigsize"))
	roundTrips(t, uint64(151288809941952652), "c2197c5eff14e88c", tag("quicvarint"))
	roundTrips(t, uint16(15293), "7bbd", tag("quicvarint"))
	roundTrips(t, uint16(69), "1501", tag("scalecompact"))
	roundTrips(t, *big.NewInt(100000000000000), "0b00407a10f35a", tag("scalecompact"))
	roundTrips(t, -2, "03", tag("zigzag"))
	roundTrips(t, -129, "ff7e", tag("sleb128"))
	roundTrips(t, int64(math.MinInt64), "808080808080808080 7f", tag("sleb128"))
	roundTrips(t, -2, "feffff", tag("i24le"))
	roundTrips(t, 256, "0100", tag("trimmed"))
	roundTrips(t, 0, "", tag("trimmed"))

	for encoding, text := range map[string]string{
		"bigsize": "fd00fc", "quicvarint": "4025", "scalecompact": "0100", "zigzag": "8000", "sleb128": "ff7f", "trimmed": "0001",
	} {
		refusesBytes[int64](t, text, fault{class: wire.ErrNonCanonical}, tag(encoding))
	}
	refusesBytes[uint64](t, "17 000000000000000001", fault{class: wire.ErrOverflow}, tag("scalecompact"))
	refusesBytes[big.Int](t, "17 000000000000000100", fault{class: wire.ErrNonCanonical}, tag("scalecompact"))
	refusesValue(t, uint64(1<<62), fault{class: wire.ErrOverflow}, tag("quicvarint"))
	refusesBytes[[]byte](t, "ff", fault{class: wire.ErrOverflow}, tag("i8"))
	refusesValue(t, make([]byte, 128), fault{class: wire.ErrOverflow}, tag("size=i8"))
}

func TestBitFields(t *testing.T) {
	type low struct {
		A uint32 `wire:"bits=20,lsb"`
		B uint16 `wire:"bits=12,lsb"`
	}
	roundTrips(t, low{0x12345, 0x678}, "45238167")
	refusesValue(t, low{B: 1 << 12}, fault{wire.ErrOverflow, "B", 2})
	refusesBytes[low](t, "452381", fault{wire.ErrTruncated, "B", 2})

	type whole struct {
		_      uint8 `wire:"sizeof=.."`
		Signed int8  `wire:"bits=3"`
		Last   even  `wire:"bits=5"`
	}
	roundTrips(t, whole{Signed: -1, Last: 2}, "02 e2")
	refusesBytes[whole](t, "02 e3", fault{errOwn, "Last", 1})
}

func TestSizes(t *testing.T) {
	type message struct {
		_    [2]byte `wire:"const=0300"`
		_    uint16  `wire:"u16be,sizeof=.."`
		Body []byte
	}
	roundTrips(t, message{Body: unhex("aabbcc")}, "0300 0007 aabbcc")
	refusesBytes[message](t, "0300 0003", fault{wire.ErrOverflow, "Body", 4})

	type words struct {
		_    uint8 `wire:"sizeof=Body/2-1"`
		Body []byte
	}
	roundTrips(t, words{Body: unhex("aabb")}, "00 aabb")
	refusesValue(t, words{Body: unhex("aabbcc")}, fault{wire.ErrInvalid, "Body", 0})
	refusesValue(t, words{}, fault{wire.ErrOverflow, "Body", 0})

	type trailed struct {
		_    uint8  `wire:"sizeof=.."`
		Body []byte `wire:"rest"`
		End  uint8
	}
	roundTrips(t, []trailed{{Body: unhex("aa"), End: 1}, {End: 2}}, "03aa01 0202", tag("rest"))
}

func TestPadding(t *testing.T) {
	roundTrips(t, "EUR", "45555200000000", tag("size=7,pad"))
	refusesBytes[string](t, "45555200000100", fault{class: wire.ErrInvalid}, tag("size=7,pad"))
	refusesValue(t, "E\x00", fault{class: wire.ErrInvalid}, tag("size=7,pad"))
	refusesValue(t, "EUR", fault{class: wire.ErrOverflow}, tag("size=2,pad"))
	refusesValue(t, struct {
		Size uint64 `wire:"u64be"`
		Text string `wire:"size=Size,pad"`
	}{Size: 1 << 50}, fault{wire.ErrOverflow, "Text", 8})

	roundTrips(t, unhex("aabbcc"), "00000003 aabbcc 00", tag("u32be,align=4"))
	refusesBytes[[]byte](t, "00000003 aabbcc 01", fault{class: wire.ErrInvalid}, tag("u32be,align=4"))

	// A size counts padding, unless the value needs the size to know where the padding starts.
	type chunks struct {
		_      uint8  `wire:"sizeof=Open"`
		_      uint8  `wire:"sizeof=Closed"`
		Open   []byte `wire:"align=2"`
		Closed uint8  `wire:"align=2"`
	}
	roundTrips(t, chunks{Open: unhex("aa"), Closed: 7}, "01 02 aa00 0700")
}

type crc uint32

func (c *crc) SumWire(data []byte) { *c = crc(crc32.ChecksumIEEE(data)) }

// parity is the exclusive or of all nibbles.
type parity uint8

func (p *parity) SumWire(data []byte) {
	for _, b := range data {
		*p ^= parity(b>>4 ^ b&0xf)
	}
}

// fletcher is Fletcher's two sums, modulo 256.
type fletcher struct{ A, B uint8 }

func (f *fletcher) SumWire(data []byte) {
	for _, b := range data {
		f.A += b
		f.B += f.A
	}
}

func TestSums(t *testing.T) {
	type note struct {
		ID   uint16 `wire:"u16be"`
		Text string `wire:"u8"`
		_    crc    `wire:"u32be,sumof=ID..Text"`
	}
	roundTrips(t, note{ID: 1, Text: "hi"}, "0001 026869 e4507c45")
	refusesBytes[note](t, "0001 026868 e4507c45", fault{wire.ErrChecksum, "_", 5})
	assert.ErrorIs(t, wire.ErrChecksum, wire.ErrInvalid)

	type nibbles struct {
		A uint8  `wire:"bits=4"`
		_ parity `wire:"bits=4,sumof=.."`
		B uint8
	}
	roundTrips(t, nibbles{A: 1, B: 0x24}, "17 24")
	refusesBytes[nibbles](t, "16 24", fault{wire.ErrChecksum, "_", 0})

	type first struct {
		_    fletcher `wire:"sumof=Data"`
		Data [2]byte
		Flag bool
	}
	roundTrips(t, first{Data: [2]byte{1, 2}}, "0304 0102 00")
	refusesBytes[first](t, "0305 0102 07", fault{wire.ErrChecksum, "_", 0})
}

func TestUnknownCasesAreKept(t *testing.T) {
	type value struct {
		_     wire.Union
		Port  *uint16 `wire:"case=1,u16be"`
		Other *[]byte `wire:"case=default,rest"`
	}
	type option struct {
		Kind  uint8
		Value value `wire:"size=u8,switch=Kind"`
	}
	list := tag("rest,sorted=Kind")
	roundTrips(t, []option{{1, value{Port: new(uint16(80))}}, {9, value{Other: &[]byte{0xff}}}}, "01 02 0050 09 01 ff", list)
	refusesBytes[option](t, "01 01 00", fault{wire.ErrTruncated, "Value.Port", 2})
	refusesValue(t, option{1, value{Other: &[]byte{0, 80}}}, fault{wire.ErrInvalid, "Value", 1})
	refusesBytes[[]option](t, "09 00 01 02", fault{wire.ErrNonCanonical, "[1]", 2}, list)
}

func TestAnUnknownCasePrintsAsTextOrHex(t *testing.T) {
	var v struct {
		Kind [2]byte
		Body struct {
			_ wire.Union
			A *struct{} `wire:"case='a,'|'|='"`
		} `wire:"switch=Kind"`
	}
	require.NoError(t, wire.Unmarshal([]byte("|="), &v))
	assert.ErrorContains(t, wire.Unmarshal([]byte("ok"), &v), "no variant has case 'ok'")
	assert.ErrorContains(t, wire.Unmarshal([]byte("\x1b["), &v), "no variant has case 1b5b")
}

func TestConditions(t *testing.T) {
	type flagged struct {
		Flags uint8
		Extra uint8 `wire:"if=Flags&0x10"`
	}
	roundTrips(t, flagged{0x11, 9}, "11 09")
	roundTrips(t, flagged{0x01, 0}, "01")
	refusesValue(t, flagged{0x01, 9}, fault{wire.ErrInvalid, "Extra", 1})

	type chained struct {
		First  *uint8 `wire:"optional"`
		Second *uint8 `wire:"if=First"`
		Third  []byte `wire:"if=Second,len=Second+1"`
	}
	roundTrips(t, chained{}, "00")
	roundTrips(t, chained{new(uint8(0)), new(uint8(0)), []byte{7}}, "0100 00 07")
}

func TestMarkers(t *testing.T) {
	type marked struct {
		Long bool `wire:"marker=0001"`
		A, B uint8
	}
	roundTrips(t, marked{true, 0, 1}, "0001 00 01")
	roundTrips(t, marked{false, 0, 2}, "00 02")
	refusesValue(t, marked{false, 0, 1}, fault{wire.ErrInvalid, "Long", 0})
	refusesBytes[marked](t, "00", fault{wire.ErrTruncated, "Long", 0})
}

func TestOuterPaths(t *testing.T) {
	type row struct {
		ID   uint8
		Data []byte `wire:"len=^Width"`
	}
	type table struct {
		Width uint8
		Rows  []row `wire:"u8"`
	}
	roundTrips(t, table{2, []row{{7, unhex("aabb")}}}, "02 01 07 aabb")

	// One type finds a different field in each place.
	type twice struct {
		Width uint16 `wire:"u16be"`
		Inner table
		Row   row
	}
	roundTrips(t, twice{1, table{0, []row{{1, nil}}}, row{2, unhex("cc")}}, "0001 00 01 01 02cc")

	readScript = func(r *wire.Reader) error { return r.Value("", new(row), "") }
	assert.ErrorAs(t, wire.Unmarshal(make([]byte, 2), new(struct {
		Width uint8
		Hook  scripted
	})), new(*wire.TypeError))
}

func TestTrailers(t *testing.T) {
	type trailed struct {
		Body []byte `wire:"rest,max=3"`
		End  uint16 `wire:"u16be"`
	}
	roundTrips(t, trailed{unhex("aabbcc"), 0x1234}, "aabbcc 1234")
	refusesBytes[trailed](t, "12", fault{wire.ErrTruncated, "End", 0})
	fault{wire.ErrLimit, "Body", 0}.check(t, wire.NewDecoder(zeros{}).Decode(new(trailed)), "an endless stream")

	writeScript = func(w *wire.Writer) error { _ = w.Value("", trailed{}, ""); return w.Uint("u8", 0) }
	refusesValue(t, scripted{}, fault{class: wire.ErrInvalid})
}

func TestAnIntegerWithHooksIsAnInteger(t *testing.T) {
	type hooked struct {
		_     inverted `wire:"const=1"`
		_     inverted `wire:"sizeof=Body"`
		_     inverted `wire:"lenof=Text"`
		Count inverted `wire:"max=2"`
		Text  string
		Body  []inverted `wire:"len=Count,sorted"`
	}
	roundTrips(t, hooked{Count: 2, Text: "a", Body: []inverted{1, 2}}, "fe fd fe fd 61 fefd")
	refusesBytes[hooked](t, "ff", fault{wire.ErrInvalid, "_", 0})
	refusesBytes[hooked](t, "fe fd fe fc", fault{wire.ErrLimit, "Count", 3})
	refusesValue(t, hooked{Text: strings.Repeat("a", 256)}, fault{wire.ErrOverflow, "Text", 2})
}

func TestConstantText(t *testing.T) {
	type header struct {
		_    [4]byte `wire:"const='RIFF'"`
		_    string  `wire:"u8,const='a, b'"`
		Kind string  `wire:"end='\n',const='v1'"`
	}
	roundTrips(t, header{Kind: "v1"}, "52494646 04612c2062 76310a")
	refusesValue(t, header{}, fault{wire.ErrInvalid, "Kind", 9})
}
