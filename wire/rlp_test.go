package wire_test

import (
	"encoding/hex"
	"io"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

var asRLP = wire.Format("rlp")

// The values are the examples in Ethereum's documentation of RLP.
func TestRLP(t *testing.T) {
	const lorem = "Lorem ipsum dolor sit amet, consectetur adipisicing elit"
	roundTrips(t, "dog", "83646f67", asRLP)
	roundTrips(t, []string{"cat", "dog"}, "c8 83636174 83646f67", asRLP)
	roundTrips(t, "", "80", asRLP)
	roundTrips(t, []string(nil), "c0", asRLP)
	roundTrips(t, uint64(0), "80", asRLP)
	roundTrips(t, []byte{0}, "00", asRLP)
	roundTrips(t, [1]byte{0x0f}, "0f", asRLP)
	roundTrips(t, uint16(1024), "820400", asRLP)
	roundTrips(t, *big.NewInt(1024), "820400", asRLP)
	roundTrips(t, [2]bool{true, false}, "c2 01 80", asRLP)
	roundTrips(t, lorem, "b838"+hex.EncodeToString([]byte(lorem)), asRLP)
	type set []struct{ Members []struct{} }
	roundTrips(t, set{{}, {[]struct{}{{}}}}, "c5 c1c0 c2c1c0", asRLP)
}

func TestRLPHasOneFormOfEachValue(t *testing.T) {
	refusesBytes[[]byte](t, "8100", fault{wire.ErrNonCanonical, "", 0}, asRLP)
	refusesBytes[[]uint8](t, "b801ff", fault{wire.ErrNonCanonical, "", 0}, asRLP)
	refusesBytes[[]string](t, "f80180", fault{wire.ErrNonCanonical, "", 0}, asRLP)
	refusesBytes[string](t, "b90038"+strings.Repeat("61", 56), fault{wire.ErrNonCanonical, "", 0}, asRLP)
	refusesBytes[uint64](t, "00", fault{wire.ErrNonCanonical, "", 0}, asRLP)
	refusesBytes[big.Int](t, "820001", fault{wire.ErrNonCanonical, "", 0}, asRLP)
	refusesBytes[uint8](t, "820100", fault{wire.ErrOverflow, "", 0}, asRLP)
	refusesBytes[bool](t, "02", fault{wire.ErrInvalid, "", 0}, asRLP)
	refusesBytes[[]string](t, "c1 c0", fault{wire.ErrInvalid, "[0]", 1}, asRLP)
	refusesBytes[[]string](t, "ffffffffffffffffff", fault{wire.ErrTruncated, "", 0}, asRLP)
	refusesBytes[big.Int](t, "b98001 01"+strings.Repeat("00", 32<<10), fault{wire.ErrOverflow, "", 0}, asRLP)
	refusesValue(t, big.NewInt(-1), fault{wire.ErrOverflow, "", 0}, asRLP)

	type grown struct {
		Old    uint8
		New    *uint8 `wire:"optional=rest"`
		Newest *uint8 `wire:"optional=rest"`
	}
	roundTrips(t, grown{Old: 1}, "c101", asRLP)
	roundTrips(t, grown{Old: 1, New: new(uint8)}, "c20180", asRLP)
	refusesValue(t, grown{Old: 1, Newest: new(uint8)}, fault{wire.ErrInvalid, "Newest", 2}, asRLP)
}

func TestAFieldsOwnWordsUnderRLP(t *testing.T) {
	type Embedded struct{ A uint8 }
	type own struct {
		_ wire.Defaults `wire:"rlp"`
		Embedded
		Signed  int16    `wire:"i16be"`
		To      *[2]byte `wire:"size=rlpstring,optional=rest"`
		Wrapped Embedded `wire:"size=rlpstring"`
		Hooked  inverted
		Tail    []uint8 `wire:"rest,dive,size=rlpstring,trimmed"`
	}
	roundTrips(t, own{Embedded: Embedded{1}, Signed: -2, Wrapped: Embedded{3}, Hooked: 0xfe, Tail: []uint8{0, 5}}, "ca c101 82fffe 80 03 01 8005")
	wiretest.Check[own](t)
}

func TestASingleByteLosesItsPrefixWithAnyRoom(t *testing.T) {
	type wrapped struct{ Text []byte }
	items := make([]wrapped, 40_000)
	for i := range items {
		items[i].Text = []byte{byte(i % 0x80)}
	}
	tag := wire.Tag("rest,dive,size=rlpstring")
	data, err := wire.Marshal(items, asRLP, tag)
	require.NoError(t, err)
	assert.Len(t, data, len(items))
	size, err := wire.Size(items, asRLP, tag)
	require.NoError(t, err)
	assert.Equal(t, len(items), size)
}

type selfEncoding struct{ A uint8 }

func (*selfEncoding) EncodeRLP(io.Writer) error { return nil }

func TestWhatGoEthereumWouldWriteOtherwiseIsRefused(t *testing.T) {
	type (
		skipped struct {
			A uint8 `rlp:"-"`
		}
		optional struct {
			A uint8 `rlp:"optional"`
		}
		tail struct {
			A []uint `rlp:"tail"`
		}
		nilAddress struct {
			A *[20]byte `rlp:"nil"`
		}
		spokenFor struct {
			A *[20]byte    `rlp:"nil" wire:"size=rlpstring,optional=rest"`
			B selfEncoding `wire:"size=rlplist"`
		}
	)
	for want, err := range map[string]error{
		`wire:"-"`:                            errorOf(wire.Compile[skipped](asRLP)),
		`a pointer, and add wire:"optional=r`: errorOf(wire.Compile[optional](asRLP)),
		`wire:"rest"`:                         errorOf(wire.Compile[tail](asRLP)),
		`wire:"size=rlpstring,optional=rest"`: errorOf(wire.Compile[nilAddress](asRLP)),
		`has EncodeRLP`:                       errorOf(wire.Compile[struct{ A *selfEncoding }](asRLP)),
		`which is never called`:               errorOf(wire.Compile[[]selfEncoding](asRLP, wire.Tag("max=2"))),
		`int8 needs an encoding`:              errorOf(wire.Compile[int8](asRLP)),
		`float64 needs an encoding`:           errorOf(wire.Compile[float64](asRLP)),
		`RLP has no maps`:                     errorOf(wire.Compile[map[string]bool](asRLP)),
	} {
		assert.ErrorAs(t, err, new(*wire.TypeError), want)
		assert.ErrorContains(t, err, want)
	}
	roundTrips(t, spokenFor{}, "c3 80 c180", asRLP)
	roundTrips(t, skipped{7}, "07")
}

func TestOnlyATagThatSaysTheSameLiftsAGuard(t *testing.T) {
	type (
		skipped struct {
			A uint8 `rlp:"-" wire:"max=9"`
		}
		skippedHook struct {
			A inverted `rlp:"-"`
		}
		optional struct {
			A *uint8 `rlp:"optional" wire:"max=9"`
		}
		tail struct {
			A []uint `rlp:"tail" wire:"max=9"`
		}
		nilAddress struct {
			A *[20]byte `rlp:"nil" wire:"optional=rest"`
		}
		conditional struct {
			Has bool
			A   selfEncoding `wire:"if=Has"`
		}
		variant struct {
			_ wire.Union    `wire:"u8"`
			A *selfEncoding `wire:"case=1"`
		}
	)
	for i, err := range []error{
		errorOf(wire.Compile[skipped](asRLP)),
		errorOf(wire.Compile[skippedHook](asRLP)),
		errorOf(wire.Compile[optional](asRLP)),
		errorOf(wire.Compile[tail](asRLP)),
		errorOf(wire.Compile[nilAddress](asRLP)),
		errorOf(wire.Compile[conditional](asRLP)),
		errorOf(wire.Compile[variant](asRLP)),
		errorOf(wire.Compile[selfEncodingNumber](asRLP, tag("max=9"))),
		errorOf(wire.Compile[[]selfEncodingNumber](asRLP, tag("dive,max=9"))),
		errorOf(wire.Compile[*selfEncoding](asRLP, tag("optional=rest"))),
	} {
		assert.ErrorAs(t, err, new(*wire.TypeError), "case %d", i)
		assert.Regexp(t, "is not read|has EncodeRLP", err, "case %d", i)
	}
	roundTrips(t, selfEncodingNumber(9), "09", asRLP, tag("size=rlpstring,max=9"))
}

type selfEncodingNumber uint8

func (selfEncodingNumber) EncodeRLP(io.Writer) error { return nil }

func TestPeek(t *testing.T) {
	type length struct {
		_     wire.Union `wire:"peek"`
		Short *uint8     `wire:"case=0..0x7f"`
		Long  *uint16    `wire:"case=0x80..0xfe,u16be"`
	}
	roundTrips(t, length{Short: new(uint8(5))}, "05")
	roundTrips(t, length{Long: new(uint16(0x8001))}, "8001")
	refusesBytes[length](t, "ff00", fault{wire.ErrUnknownCase, "", 0})
	refusesValue(t, length{Short: new(uint8(0x80))}, fault{wire.ErrInvalid, "Short", 0})
	refusesValue(t, length{Long: new(uint16(5))}, fault{wire.ErrInvalid, "Long", 0})
	wiretest.Check[length](t)

	assert.Contains(t, typeError(struct {
		_     wire.Union `wire:"peek"`
		Empty *struct{}  `wire:"case=0"`
	}{}).Problem, "takes no bytes")
}
