package wire_test

import (
	"bytes"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

func TestNullTellsNilFromEmpty(t *testing.T) {
	postgres := wire.Tag("i32be,null=-1")
	roundTrips(t, []byte(nil), "ffffffff", postgres)
	roundTrips(t, []byte{}, "00000000", postgres)
	roundTrips(t, []byte{7}, "00000001 07", postgres)
	roundTrips(t, []bool(nil), "ffffffff", postgres)
	roundTrips(t, []bool{}, "00000000", postgres)
	roundTrips(t, map[uint8]bool(nil), "ffffffff", postgres)
	roundTrips(t, map[uint8]bool{}, "00000000", postgres)
	roundTrips(t, (*string)(nil), "ffffffff", postgres)
	roundTrips(t, new(""), "00000000", postgres)
	roundTrips(t, new("hi"), "00000002 6869", postgres)
	roundTrips(t, []bool(nil), "ff", wire.Tag("u8,null=255,dive,bits=1"))
	roundTrips(t, []bool{}, "00", wire.Tag("u8,null=255,dive,bits=1"))
	assert.ErrorIs(t, wire.Unmarshal(unhex("fffffffe"), new([]byte), postgres), wire.ErrOverflow)
}

func TestNullIsNoLengthAndHasNoBounds(t *testing.T) {
	for _, v := range []any{[]byte{1, 2}, []bool{true, true}, new("hi"), map[uint8]bool{1: true, 2: true}} {
		_, err := wire.Marshal(v, wire.Tag("u8,null=2"))
		assert.ErrorIs(t, err, wire.ErrOverflow, "%T", v)
	}
	bounded := wire.Tag("u8,null=255,min=1,max=3")
	roundTrips(t, []byte(nil), "ff", bounded)
	assert.ErrorIs(t, wire.Unmarshal(unhex("00"), new([]byte), bounded), wire.ErrLimit)
}

func TestNullTakesThePlaceOfTheDefaultFlag(t *testing.T) {
	type named struct {
		Name *string `wire:"null=0xffffffff"`
	}
	roundTrips(t, named{}, "ffffffff", wire.Format("borsh"))
	roundTrips(t, named{new("a")}, "01000000 61", wire.Format("borsh"))
}

func TestNullNeedsACountAndANil(t *testing.T) {
	for words, v := range map[string]any{
		"rest,null=0": []byte{}, "len=2,null=0": []byte{}, "size=u8,null=0": []byte{}, "u8,null=256": []byte{}, "u8,null=-1": []byte{},
		"u8,null=0": "", "null=0": [2]byte{}, "u8,null=1": uint8(0),
		"": struct {
			S *string `wire:"optional,u8,null=1"`
		}{},
	} {
		_, err := wire.Marshal(v, wire.Tag(words))
		assert.ErrorAs(t, err, new(*wire.TypeError), words)
	}
}

func TestNullInAStreamedList(t *testing.T) {
	const words = "i8,null=-1,min=1"
	var out bytes.Buffer
	require.NoError(t, wire.EncodeEach(wire.NewEncoder(&out), words, -1, slices.Values([]bool(nil))))
	assert.Equal(t, unhex("ff"), out.Bytes())
	got, err := collect[bool](wire.NewDecoder(&out), words)
	assert.NoError(t, err)
	assert.Empty(t, got)
}

func TestNullIsDescribed(t *testing.T) {
	assert.Contains(t, described[*string](t, wire.Tag("i16be,null=-1")), "i16be count, or -1 for nil, then bytes of UTF-8")
}

// A keptBytes keeps what Reader.Bytes gives it.
type keptBytes struct{ content []byte }

func (b *keptBytes) MarshalWire(w *wire.Writer) error { return w.Value("", b.content, "u8") }

func (b *keptBytes) UnmarshalWire(r *wire.Reader) (err error) {
	length, _ := r.Uint("u8")
	b.content, err = r.Bytes(length)
	return err
}

func TestEmptyNotNil(t *testing.T) {
	type lists struct {
		Bytes  []byte          `wire:"u8"`
		Table  map[uint8]uint8 `wire:"u8"`
		Ended  []bool          `wire:"end=ff"`
		Blob   keptBytes
		Absent []byte `wire:"if=Blob,u8"`
		Rest   []bool `wire:"rest"`
	}
	want := lists{Bytes: []byte{}, Table: map[uint8]uint8{}, Ended: []bool{}, Blob: keptBytes{[]byte{}}, Rest: []bool{}}
	for name, decode := range decoders(unhex("00 00 ff 00"), wire.EmptyNotNil()) {
		var got lists
		require.NoError(t, decode(&got), name)
		assert.True(t, reflect.DeepEqual(want, got), "%s: %#v", name, got)
	}
}

func TestUnsharedLetsAPartBeKeptAlone(t *testing.T) {
	type input struct {
		Script []byte `wire:"u8"`
	}
	type tx struct {
		Inputs []*input `wire:"u8"`
		Memo   string   `wire:"u8"`
	}
	block := slices.Repeat([]*tx{{Inputs: []*input{{make([]byte, 100)}, {make([]byte, 100)}}, Memo: "a memo of some length"}}, 300)
	data, err := wire.Marshal(block, wire.Tag("u16be"))
	require.NoError(t, err)
	kept := make([]*tx, 100)
	before := liveHeap()
	for i := range kept {
		var decoded []*tx
		require.NoError(t, wire.Unmarshal(data, &decoded, wire.Tag("u16be"), wire.Unshared()))
		kept[i] = decoded[150]
	}
	assert.Less(t, (liveHeap()-before)/len(kept), 2000)
	assert.Equal(t, block[0], kept[0])
	runtime.KeepAlive(data)
}
