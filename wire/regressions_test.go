package wire_test

import (
	"bytes"
	"encoding/binary"
	"io"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

type (
	hookedID   struct{ n uint8 }
	hookedItem struct {
		ID hookedID `wire:"size=u8"`
		OK bool
	}
	hookedItems []hookedItem
	withItems   struct {
		Items hookedItems
		Tail  []byte `wire:"rest"`
	}
)

func (id *hookedID) MarshalWire(w *wire.Writer) error   { return w.Value("", &id.n, "") }
func (id *hookedID) UnmarshalWire(r *wire.Reader) error { return r.Value("", &id.n, "") }

func (items *hookedItems) MarshalWire(w *wire.Writer) error {
	_ = w.Uint("u8", uint64(len(*items)))
	return w.List("", (*[]hookedItem)(items), "")
}

func (items *hookedItems) UnmarshalWire(r *wire.Reader) error {
	count, _ := r.Uint("u8")
	return r.List("", (*[]hookedItem)(items), count, "")
}

func TestAListKeepsItsCountAroundInnerHooks(t *testing.T) {
	refusesBytes[withItems](t, "01 01 05 02", fault{wire.ErrInvalid, "Items[0].OK", 3})

	data := unhex("02 0105 01 0106 00")
	for at := range data {
		var got withItems
		require.NoError(t, wire.NewDecoder(io.MultiReader(bytes.NewReader(data[:at]), bytes.NewReader(data[at:]))).Decode(&got))
		assert.Equal(t, withItems{Items: hookedItems{{hookedID{5}, true}, {hookedID{6}, false}}}, got, "split at %d", at)
	}
}

func TestAnAbsentFieldInAPaddedFrameIsZeroed(t *testing.T) {
	type flagged struct {
		Has bool
		N   uint8 `wire:"if=Has"`
	}
	for name, decode := range decoders(unhex("00 00"), tag("size=2,pad")) {
		target := flagged{true, 7}
		require.NoError(t, decode(&target), name)
		assert.Zero(t, target, name)
	}
}

type bigEndianInside struct {
	_ wire.Defaults `wire:"be"`
	N uint16
}

func (b *bigEndianInside) MarshalWire(w *wire.Writer) error   { return w.Value("N", &b.N, "") }
func (b *bigEndianInside) UnmarshalWire(r *wire.Reader) error { return r.Value("N", &b.N, "") }

type ownStandIn struct {
	_    wire.As[action, actions]
	Step action
}

func (s *ownStandIn) MarshalWire(w *wire.Writer) error   { return w.Value("Step", &s.Step, "") }
func (s *ownStandIn) UnmarshalWire(r *wire.Reader) error { return r.Value("Step", &s.Step, "") }

func TestAHookedStructsOwnSettingsReachItsHooks(t *testing.T) {
	roundTrips(t, bigEndianInside{N: 1}, "0001", wire.Format("borsh"))
	roundTrips(t, bigEndianInside{N: 1}, "0001")
	roundTrips(t, ownStandIn{Step: &send{5}}, "01 0500", wire.Format("borsh"))
}

func TestCheckingOrderAndBoundsAllocatesNothing(t *testing.T) {
	const count, budget = 20_000, 1 << 20
	data := binary.AppendUvarint(nil, count)
	for i := range uint64(count) {
		data = binary.BigEndian.AppendUint64(append(data, make([]byte, 24)...), i)
	}
	type wrapped struct {
		N [4]uint64 `wire:"u256be"`
	}
	type halves struct {
		High, Low [2]uint64 `wire:"u128be"`
	}
	accepted, within := []error{nil}, wire.MaxAlloc(budget*2)
	const allowed = 2*budget + slack
	staysWithin[[][4]uint64](t, allowed, data, accepted, within, tag("leb128,sorted,dive,u256be"))
	staysWithin[[][4]uint64](t, allowed, data, accepted, within, tag("leb128,dive,u256be,max=20000"))
	staysWithin[[]wrapped](t, allowed, data, accepted, within, tag("leb128,sorted"))
	staysWithin[[]wrapped](t, allowed, data, accepted, within, tag("leb128,sorted=N"))
	staysWithin[[]halves](t, allowed, data, accepted, within, tag("leb128,sorted"))
	staysWithin[[][32]byte](t, allowed, data, accepted, within, tag("leb128,sorted"))
	staysWithin[[]big.Int](t, 2*allowed, data, accepted, wire.MaxAlloc(budget*4), tag("leb128,sorted,dive,u256be"))
}

// refusesFrame requires that a frame of most bytes is waited for, and that one of a byte more is refused by its size alone.
func refusesFrame[T any](t *testing.T, words string, most uint32, path string, offset int) {
	t.Helper()
	refusesBytes[T](t, hexOfSize(most), fault{wire.ErrTruncated, path, offset}, tag(words))
	refusesBytes[T](t, hexOfSize(most+1), fault{wire.ErrLimit, path, offset}, tag(words))

	body := &io.LimitedReader{R: zeros{}, N: 1 << 30}
	err := wire.NewDecoder(io.MultiReader(bytes.NewReader(unhex("03000000")), body), tag(words)).Decode(new(T))
	assert.ErrorIs(t, err, wire.ErrLimit)
	assert.EqualValues(t, 1<<30, body.N, "the body was read")
}

func hexOfSize(size uint32) string { return big.NewInt(1<<32 + int64(size)).Text(16)[1:] }

func TestAFrameThatIsTooLargeForItsBoundIsNotRead(t *testing.T) {
	type (
		carried struct {
			_    uint32 `wire:"u32be,sizeof=Body"`
			Body string `wire:"max=16"`
		}
		named struct {
			Size uint32 `wire:"u32be"`
			Body []byte `wire:"size=Size,max=16"`
		}
		record struct {
			Amount uint64  `wire:"leb128"`
			Name   *string `wire:"optional,u8,max=4"`
			Kind   uint8
		}
	)
	refusesFrame[[]byte](t, "size=u32be,max=16", 16, "", 0)
	refusesFrame[*string](t, "size=u32be,optional=rest,rest,max=16", 16, "", 0)
	refusesFrame[[]uint16](t, "size=u32be,max=16,dive,u16be", 32, "", 0)
	refusesFrame[[]bool](t, "size=u32be,max=16,dive,bits=1", 2, "", 0)
	refusesFrame[map[uint8]string](t, "size=u32be,max=2,dive,u8,max=3", 2*(1+1+3), "", 0)
	refusesFrame[[]record](t, "size=u32be,max=2", 2*(10+1+1+4+1), "", 0)
	refusesFrame[record](t, "size=u32be", 64<<10, "", 0)
	refusesFrame[carried](t, "", 16, "Body", 4)
	refusesFrame[named](t, "", 16, "Body", 4)
	refusesBytes[string](t, "ba030000", fault{wire.ErrLimit, "", 0}, asRLP, tag("max=16"))
}

func TestAppendOfASingleByteOfRLP(t *testing.T) {
	for _, v := range []any{[1]byte{5}, []byte{5}, uint8(5), &[1]uint8{5}} {
		for _, room := range []int{1, 3} {
			buffer := []byte{0xee, 0xee, 0xee}
			out, err := wire.Append(buffer[:0:room], v, asRLP)
			require.NoError(t, err)
			assert.Same(t, &buffer[0], &out[0])
			assert.Equal(t, []byte{5, 0xee, 0xee}, buffer)
		}
	}
}
