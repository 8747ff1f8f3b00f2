package wire_test

import (
	"bytes"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

// These are the words in the less usual places where they may stand.

func TestANullLength(t *testing.T) {
	type nullable struct {
		Null bool   `wire:"marker=ffff"`
		Text string `wire:"if=!Null,i16be"`
	}
	roundTrips(t, []nullable{{Null: true}, {Text: "hi"}, {}}, "03 ffff 00026869 0000", wire.Tag("u8"))
	refusesBytes[nullable](t, "fffe", fault{wire.ErrOverflow, "Text", 0})
	refusesBytes[nullable](t, "ff", fault{wire.ErrTruncated, "Text", 0})
	wiretest.Check[nullable](t)
}

type namedRecords struct {
	Has1 bool  `wire:"marker=01"`
	One  uint8 `wire:"if=Has1,size=bigsize"`
	Has3 bool  `wire:"marker=03"`
	Tri  uint8 `wire:"if=Has3,size=bigsize"`
}

func TestAMarkerIsFalseWhereItsFrameEnds(t *testing.T) {
	roundTrips(t, namedRecords{Has3: true, Tri: 9}, "03 01 09")
	roundTrips(t, namedRecords{Has1: true, One: 7}, "01 01 07")
	roundTrips(t, []namedRecords{{}, {Has1: true}}, "02 00 03010100", wire.Tag("u8,dive,size=u8"))
	assert.ErrorIs(t, wire.Unmarshal(unhex("030109 010107"), new(namedRecords)), wire.ErrTrailing)
	wiretest.Check[namedRecords](t)
}

type openlyMarked struct {
	Data []byte `wire:"size=leb128"`
	Flag bool   `wire:"marker=8001"`
}

func TestBytesAfterAStructCannotCompleteItsMarker(t *testing.T) {
	rest := wire.Tag("rest")
	for length, isValid := range map[int]bool{127: true, 128: false, 129: true, 128 + 2<<7: true, 128 + 40<<7: true} {
		// The size of the next element would be the marker, and is known only later. So is a size before it.
		list := []openlyMarked{{Data: make([]byte, 5000)}, {Data: make([]byte, length)}}
		want, err := wire.Marshal(list, rest)
		assert.Equal(t, isValid, err == nil, "%d: %v", length, err)
		var streamed bytes.Buffer
		err = wire.EncodeEach(wire.NewEncoder(&streamed), "rest", -1, slices.Values(list))
		assert.Equal(t, isValid, err == nil, "%d: %v", length, err)
		assert.True(t, !isValid || bytes.Equal(want, streamed.Bytes()))
	}

	type longer struct {
		Flag struct {
			IsSet bool `wire:"marker=8028"`
		}
		Data []byte `wire:"size=leb128"`
	}
	type twice struct {
		First []byte `wire:"size=leb128"`
		Then  longer
	}
	_, err := wire.Marshal(twice{make([]byte, 5000), longer{Data: make([]byte, 0x28<<7)}})
	assert.ErrorIs(t, err, wire.ErrInvalid)
}

func TestAStreamedListWithOpenMarkersIsWrittenAsItGoes(t *testing.T) {
	list := slices.Repeat([]openlyMarked{{Data: []byte("abc")}}, 50_000)
	var streamed bytes.Buffer
	require.NoError(t, wire.EncodeEach(wire.NewEncoder(&streamed), "rest", -1, func(yield func(openlyMarked) bool) {
		for i, element := range list {
			assert.Less(t, 4*i-streamed.Len(), 64<<10)
			yield(element)
		}
	}))
	assert.Equal(t, strings.Repeat("\x03abc", len(list)), streamed.String())
}

type paddedData struct {
	PadLen  uint8
	Data    string `wire:"rest"`
	Padding []byte `wire:"len=PadLen"`
}

// hidesPaddedData shows that encoding knows where such a struct ends.
type hidesPaddedData struct{ paddedData paddedData }

func (h *hidesPaddedData) MarshalWire(w *wire.Writer) error   { return w.Value("", &h.paddedData, "") }
func (h *hidesPaddedData) UnmarshalWire(r *wire.Reader) error { return r.Value("", &h.paddedData, "") }

func TestFieldsWhoseSizeIsSettledMayFollowRest(t *testing.T) {
	roundTrips(t, paddedData{2, "abc", []byte{0, 0}}, "02 616263 0000")
	refusesBytes[paddedData](t, "03 0000", fault{wire.ErrTruncated, "Padding", 1})
	wiretest.Check[paddedData](t)

	type frame struct {
		_       uint32 `wire:"u24be,sizeof=PadLen..Padding"`
		Flags   uint8
		PadLen  uint8  `wire:"if=Flags&8"`
		Data    string `wire:"rest"`
		Padding []byte `wire:"len=PadLen"`
	}
	roundTrips(t, [2]frame{{Flags: 8, PadLen: 1, Data: "a", Padding: []byte{0}}, {Data: "b"}}, "000003 08 01 61 00  000001 00 62")

	roundTrips(t, hidesPaddedData{paddedData{1, "a", []byte{0}}}, "01 61 00")
	_, err := wire.Marshal([2]hidesPaddedData{})
	assert.ErrorIs(t, err, wire.ErrInvalid)

	assert.Contains(t, typeError(struct {
		Data    []byte `wire:"rest"`
		PadLen  uint8
		Padding []byte `wire:"len=PadLen"`
	}{}).Problem, "no earlier field gives")
}

func TestPackedBits(t *testing.T) {
	const scale = "scalecompact,dive,bits=1,lsb"
	roundTrips(t, []bool{0: true, 2: true, 9: true}, "28 0502", wire.Tag(scale))
	refusesBytes[[]bool](t, "28 0506", fault{wire.ErrInvalid, "", 0}, wire.Tag(scale))
	refusesBytes[[]bool](t, "13 ffffffffffffffff 00", fault{wire.ErrTruncated, "", 0}, wire.Tag(scale))
	roundTrips(t, [3]int16{1, -1, 0x123}, "001fff 1230", wire.Tag("dive,bits=12"))
	refusesBytes[[4]uint8](t, "11 1a", fault{wire.ErrLimit, "[3]", 1}, wire.Tag("dive,bits=4,max=9"))
	refusesValue(t, []uint8{1, 2, 3}, fault{wire.ErrInvalid, "", 0}, wire.Tag("rest,dive,bits=4"))
	wiretest.Of[[]bool](wire.Tag(scale)).Check(t)
}

func TestStructsAscendFieldByField(t *testing.T) {
	type key struct {
		Era  uint16
		Kind uint8
	}
	scale := wire.Format("scale")
	roundTrips(t, map[key]uint8{{1, 0xaa}: 7, {1, 0xbb}: 8}, "08 0100aa 07 0100bb 08", scale)
	roundTrips(t, map[key]uint8{{1, 9}: 7, {256, 0}: 8}, "08 010009 07 000100 08", scale)
	refusesBytes[map[key]uint8](t, "08 000100 08 010009 07", fault{wire.ErrNonCanonical, "[1].key", 5}, scale)
	roundTrips(t, [][2]int8{{-1, 5}, {0, -3}, {0, 2}}, "0c ff05 00fd 0002", scale, wire.Tag("sorted"))
	wiretest.Of[map[key]uint8](scale).Check(t)
}

func TestWords(t *testing.T) {
	roundTrips(t, [4]uint64{1}, strings.Repeat("00", 31)+"01", wire.Tag("u256be"))
	roundTrips(t, [2]uint64{1, 2}, "0100000000000000 0200000000000000", wire.Tag("u128le"))
	roundTrips(t, [4]uint64{1, 2}, "02 0000000000000001", wire.Tag("trimmed"))
	refusesBytes[[2]uint64](t, strings.Repeat("01", 17), fault{wire.ErrOverflow, "", 0}, wire.Tag("trimmed"))
	refusesValue(t, [2]uint64{0, 1}, fault{wire.ErrLimit, "", 0}, wire.Tag("u128be,max=7"))
	wiretest.Of[[4]uint64](wire.Tag("u256le,min=3")).Check(t)
}

type listedValues struct {
	Type   uint8  `wire:"oneof='I'|'T'|1..7|'|'"`
	Name   string `wire:"u8,oneof='a'|'bc'|'a,|'"`
	Ranged uint8  `wire:"if=Type==1|3..6"`
	Others uint8  `wire:"if=Type!=1..2|'I'"`
	Both   uint8  `wire:"if=Type>2,if=Name=='bc'|'a,|'"`
}

func TestSetsInConditionsAndOneOf(t *testing.T) {
	roundTrips(t, listedValues{Type: 'I', Name: "a"}, "49 0161")
	roundTrips(t, listedValues{Type: 1, Name: "bc", Ranged: 7}, "01 026263 07")
	roundTrips(t, listedValues{Type: 4, Name: "bc", Ranged: 7, Others: 8, Both: 9}, "04 026263 07 08 09")
	roundTrips(t, listedValues{Type: '|', Name: "a", Others: 8}, "7c 0161 08")
	refusesBytes[listedValues](t, "4a 0161", fault{wire.ErrInvalid, "Type", 0})
	refusesBytes[listedValues](t, "49 0162", fault{wire.ErrInvalid, "Name", 1})
	refusesValue(t, listedValues{Type: 'I', Name: "b"}, fault{wire.ErrInvalid, "Name", 1})
	wiretest.Check[listedValues](t)
}
