package wire_test

import (
	"bytes"
	"fmt"
	"reflect"
	"runtime"
	"runtime/debug"
	"slices"
	"sync"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

type bag struct {
	Bytes  []byte         `wire:"u8"`
	Text   string         `wire:"u8"`
	Stamps []stamp        `wire:"u8"`
	Table  map[uint8]bool `wire:"u8"`
	Option *uint8         `wire:"optional"`
	Shape  shape
	Cache  int `wire:"-"`
}

func fullBag() bag {
	return bag{[]byte{1}, "a", []stamp{{1, 2}}, map[uint8]bool{1: true}, new(uint8(1)), shape{Label: new("b")}, 1}
}

func TestDecodingOverwritesAndLeavesOldMemoryAlone(t *testing.T) {
	for text, want := range map[string]bag{
		"00 00 00 00 00 00": {Shape: shape{Point: &struct{}{}}},
		"0109 0163 01090009 010900 0109 020164": {
			[]byte{9}, "c", []stamp{{9, 9}}, map[uint8]bool{9: false}, new(uint8(9)), shape{Label: new("d")}, 0,
		},
	} {
		for name, decode := range decoders(unhex(text)) {
			old := fullBag()
			target := old
			require.NoError(t, decode(&target), name)
			assert.Equal(t, want, target, name)
			assert.Equal(t, fullBag(), old, name)
		}
	}
	for name, decode := range decoders(unhex("0109 0163 01")) {
		target := fullBag()
		require.Error(t, decode(&target))
		assert.Zero(t, target, name)
	}
}

func TestResultSharesNoMemory(t *testing.T) {
	const text = "02 0101 0161 01020003 00 00 00 0104 0162 01050006 00 00 00"
	for name := range decoders(nil) {
		data := unhex(text)
		var bags []bag
		require.NoError(t, decoders(data, tag("u8"))[name](&bags))
		clear(data)
		_, _ = append(bags[0].Bytes, 0xff), append(bags[0].Stamps, stamp{})
		again, err := wire.Marshal(bags, tag("u8"))
		require.NoError(t, err)
		assert.Equal(t, unhex(text), again, name)
		assert.Equal(t, []int{2, 1, 1}, []int{cap(bags), cap(bags[0].Bytes), cap(bags[0].Stamps)}, name)
	}
}

func TestZeroCopy(t *testing.T) {
	data := unhex("0101 0161 00 00 00 00")
	var shared, streamed bag
	require.NoError(t, wire.Unmarshal(data, &shared, wire.ZeroCopy()))
	dec := wire.NewDecoder(bytes.NewReader(slices.Concat(data, make([]byte, 60_000))), wire.ZeroCopy())
	require.NoError(t, dec.Decode(&streamed))
	for range 10_000 {
		require.NoError(t, dec.Decode(new(bag)))
	}
	data[1], data[3] = 2, 'b'
	assert.Equal(t, []byte{2}, shared.Bytes)
	assert.Equal(t, 1, cap(shared.Bytes))
	assert.Equal(t, "a", shared.Text)
	assert.Equal(t, []byte{1}, streamed.Bytes)
}

func TestASmallValueHoldsOneSmallChunk(t *testing.T) {
	const blocks, chunk = 50, 8 << 10
	scripts := tag("leb128,dive,u8")
	data, err := wire.Marshal(slices.Repeat([][]byte{make([]byte, 100)}, 2000), scripts)
	require.NoError(t, err)
	for _, name := range []string{"Unmarshal", "Decoder"} {
		kept, before := make([][]byte, blocks), liveHeap()
		for i := range kept {
			var block [][]byte
			require.NoError(t, decoders(data, scripts)[name](&block))
			kept[i] = block[1000]
		}
		assert.Less(t, liveHeap()-before, blocks*chunk*5/4, name)
		runtime.KeepAlive(kept)
	}
}

func TestPoolsHoldNothingOfTheCallers(t *testing.T) {
	var held []weak.Pointer[byte]
	func() {
		input, output, v := unhex("20"+string(bytes.Repeat([]byte("07"), 32))+"00 00 00 00 00"), make([]byte, 64), new(bag)
		require.NoError(t, wire.Unmarshal(input, v))
		_, err := wire.Append(output[:0], *v)
		require.NoError(t, err)
		held = []weak.Pointer[byte]{weak.Make(&input[0]), weak.Make(&output[0]), weak.Make(&v.Bytes[0])}
	}()
	runtime.GC() // one collection does not empty a pool
	for i, p := range held {
		assert.Nil(t, p.Value(), "pointer %d", i)
	}
}

type forest struct {
	Name  string            `wire:"u8"`
	Trees []forest          `wire:"size=leb128"`
	Index map[string]*grove `wire:"u8,dive,keys,u8,endkeys"`
}

type grove struct {
	Owner *forest `wire:"optional"`
	Shape shape
}

func grow(depth int) forest {
	f := forest{Name: fmt.Sprint("level ", depth)}
	if depth > 0 {
		f.Trees = slices.Repeat([]forest{grow(depth - 1)}, 5)
		f.Index = map[string]*grove{"a": {new(grow(depth - 1)), shape{Label: new("leaf")}}}
	}
	return f
}

// Each round's tag makes a new plan, so the goroutines race to compile it, while the collector runs almost without pause.
func TestManyGoroutinesAndForcedCollections(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(5))
	want := []forest{grow(3)}
	var kept [8][10][]forest
	var wg sync.WaitGroup
	for g := range kept {
		wg.Go(func() {
			for round := range kept[g] {
				fresh := tag(fmt.Sprintf("leb128,max=%d", 1000+round))
				data, err := wire.Marshal(want, fresh)
				assert.NoError(t, err)
				assert.NoError(t, decoders(data, fresh)[[]string{"Unmarshal", "Decoder"}[g%2]](&kept[g][round]))
			}
		})
	}
	wg.Wait()
	for range 3 {
		runtime.GC()
		require.NoError(t, wire.Unmarshal(bytes.Repeat([]byte{0}, 30_000), new([]forest), tag("rest"))) // reuses what was freed
	}
	for g := range kept {
		for _, got := range kept[g] {
			require.True(t, reflect.DeepEqual(want, got))
		}
	}
}

func TestZeroCopySlicesHaveNoSpareCapacity(t *testing.T) {
	var v struct {
		Short []byte `wire:"u8"`
		Long  []byte `wire:"u16be"`
		Blob  blob
		Last  uint8
	}
	require.NoError(t, wire.Unmarshal(unhex("01aa 0001bb 01cc 00"), &v, wire.ZeroCopy()))
	assert.Equal(t, []int{1, 1, 1}, []int{cap(v.Short), cap(v.Long), cap(v.Blob.content)})
}

type buffered struct {
	Buf  [8]byte `wire:"-"`
	Flag bool
	Data []byte `wire:"u8"`
}

func TestInputInsideTheTarget(t *testing.T) {
	for _, opts := range [][]wire.Option{nil, {wire.ZeroCopy()}} {
		for _, name := range []string{"Unmarshal", "UnmarshalPrefix", "Explain"} {
			p := buffered{Buf: [8]byte{1, 3, 7, 8, 9}}
			require.NoError(t, decoders(p.Buf[:5], opts...)[name](&p), name)
			assert.Equal(t, buffered{Flag: true, Data: []byte{7, 8, 9}}, p, name)

			p.Buf[0] = 2
			assert.ErrorIs(t, decoders(p.Buf[:2], opts...)[name](&p), wire.ErrInvalid, name)
		}
	}
}

func TestOutputInsideTheValue(t *testing.T) {
	var v struct {
		N   uint16 `wire:"u16be"`
		Buf [4]byte
		Pad [8]byte `wire:"-"`
	}
	v.N, v.Buf = 0x102, [4]byte{3, 4, 5, 6}
	out, err := wire.Append(v.Buf[:0], &v)
	require.NoError(t, err)
	assert.Equal(t, unhex("0102 03040506"), out)
}
