package wire_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// These tests are of places where words meet each other, or meet methods.

type (
	Ping struct{ Nonce uint8 }
	Pong struct{}

	pingOrPong struct {
		_ wire.Union
		*Ping
		*Pong
	}
	pingOnly[T any] struct {
		_ wire.Union
		*Ping
		Other *T
	}
)

var errZeroNonce, errNotPing = errors.New("zero nonce"), errors.New("not a ping")

func (p *Ping) CheckWire() error {
	if p.Nonce == 0 {
		return errZeroNonce
	}
	return nil
}

func (u pingOnly[T]) CheckWire() error {
	if u.Ping == nil {
		return errNotPing
	}
	return nil
}

func TestTheCheckOfAnEmbeddedVariantRunsOnThatVariantAlone(t *testing.T) {
	borsh := wire.Format("borsh")
	roundTrips(t, pingOrPong{Pong: &Pong{}}, "01", borsh)
	roundTrips(t, pingOrPong{Ping: &Ping{7}}, "00 07", borsh)
	refusesBytes[pingOrPong](t, "00 00", fault{errZeroNonce, "Ping", 1}, borsh)

	type around struct{ pingOrPong }
	roundTrips(t, around{pingOrPong{Pong: &Pong{}}}, "01", borsh)
	refusesValue(t, around{pingOrPong{Ping: &Ping{}}}, fault{errZeroNonce, "Ping", 1}, borsh)

	refusesBytes[pingOnly[uint8]](t, "01 05", fault{class: errNotPing}, borsh)
}

type appendingSum uint8

func (s *appendingSum) SumWire(data []byte) {
	for _, b := range append(data, 0x32) {
		*s += appendingSum(b)
	}
}

func TestASumThatAppendsChangesNothing(t *testing.T) {
	type before struct {
		_    appendingSum `wire:"sumof=A"`
		A, B uint8
	}
	roundTrips(t, before{A: 7, B: 9}, "39 07 09")
	type inside struct {
		A uint8
		_ appendingSum `wire:"sumof=A..B"`
		B uint8
		C uint8
	}
	roundTrips(t, inside{A: 1, B: 2, C: 3}, "01 35 02 03")
}

type (
	noSum      struct{}
	noBytesSum [0]byte
)

func (*noSum) SumWire([]byte)      {}
func (*noBytesSum) SumWire([]byte) {}

func TestASumOfNoBytes(t *testing.T) {
	type message struct {
		A uint8
		_ noSum      `wire:"sumof=A"`
		_ noBytesSum `wire:"sumof=B"`
		B uint8
	}
	roundTrips(t, message{A: 1, B: 2}, "01 02")
}

// These three differ in what their hooks make of the byte 00.
type (
	nilFlags   struct{ Set []byte }
	madeFlags  struct{ Set []byte }
	wideAmount struct{ N big.Int }

	flagged[Flags any] struct {
		F    Flags
		X    uint8  `wire:"if=F"`
		Tail []byte `wire:"rest"`
	}
)

func (f nilFlags) MarshalWire(w *wire.Writer) error      { return w.Value("", f.Set, "u8") }
func (f *nilFlags) UnmarshalWire(r *wire.Reader) error   { return r.Value("", &f.Set, "u8") }
func (f madeFlags) MarshalWire(w *wire.Writer) error     { return w.Value("", f.Set, "u8") }
func (a *wideAmount) MarshalWire(w *wire.Writer) error   { return w.Value("", &a.N, "scalecompact") }
func (a *wideAmount) UnmarshalWire(r *wire.Reader) error { return r.Value("", &a.N, "scalecompact") }

func (f *madeFlags) UnmarshalWire(r *wire.Reader) error {
	err := r.Value("", &f.Set, "u8")
	f.Set = append([]byte{}, f.Set...)
	return err
}

func TestEncodingJudgesAConditionAsDecodingWill(t *testing.T) {
	computedZero := wideAmount{*new(big.Int).Sub(big.NewInt(5), big.NewInt(5))}
	refusesValue(t, flagged[nilFlags]{nilFlags{[]byte{}}, 7, []byte{9}}, fault{wire.ErrInvalid, "X", 1})
	refusesValue(t, flagged[wideAmount]{computedZero, 7, []byte{9}}, fault{wire.ErrInvalid, "X", 1})
	refusesValue(t, flagged[[1]nilFlags]{[1]nilFlags{{[]byte{}}}, 7, []byte{9}}, fault{wire.ErrInvalid, "X", 1})

	type absent struct {
		On     bool
		Amount wideAmount `wire:"if=On"`
	}
	for v, want := range map[any]string{
		&flagged[nilFlags]{nilFlags{[]byte{}}, 0, []byte{9}}:  "00 09",
		&flagged[nilFlags]{nilFlags{[]byte{1}}, 7, []byte{9}}: "0101 07 09",
		&flagged[wideAmount]{computedZero, 0, []byte{9}}:      "00 09",
		&flagged[madeFlags]{madeFlags{}, 7, []byte{9}}:        "00 07 09",
		&absent{Amount: computedZero}:                         "00",
	} {
		data, err := wire.Marshal(v)
		require.NoError(t, err)
		assert.Equal(t, unhex(want), data)
	}
	roundTrips(t, flagged[madeFlags]{madeFlags{[]byte{}}, 7, []byte{9}}, "00 07 09")
}

func TestPaddingIsLimitedInAll(t *testing.T) {
	type padded struct {
		N uint32 `wire:"u32le"`
		S string `wire:"size=N,pad"`
	}
	for words, list := range map[string]any{
		"u8":                        slices.Repeat([]padded{{N: math.MaxInt32}}, 3),
		"u32le":                     slices.Repeat([]padded{{N: math.MaxInt32}}, 200_000),
		"u32le,dive,align=0x100000": make([]bool, 200_000),
	} {
		assert.Less(t, allocatedBy(func() {
			_, err := wire.Marshal(list, tag(words))
			assert.ErrorIs(t, err, wire.ErrOverflow)
		}), 16<<20)
	}
}

func TestAnEncodingThatNoSliceCouldHold(t *testing.T) {
	shared := slices.Repeat([][]byte{make([]byte, 32<<20)}, 1<<16)
	_, err := wire.Marshal(shared, tag("u32le,dive,u32le"))
	assert.ErrorIs(t, err, wire.ErrOverflow)
}

func TestNoEmptyValueFollowsTheLastOfAStream(t *testing.T) {
	type message struct {
		A *uint8 `wire:"optional=rest"`
	}
	var m message
	dec := wire.NewDecoder(bytes.NewReader([]byte{5}))
	require.NoError(t, dec.Decode(&m))
	assert.Equal(t, message{new(uint8(5))}, m)
	assert.Equal(t, io.EOF, dec.Decode(&m))
	assert.Equal(t, io.EOF, dec.Decode(&m))

	dec = wire.NewDecoder(bytes.NewReader([]byte{5}))
	require.NoError(t, dec.Decode(new(uint8)))
	require.NoError(t, dec.Decode(&m), "an empty body may follow a header")
	assert.Equal(t, io.EOF, dec.Decode(&m))
}

func TestAKeysCaseComesBeforeItsVariant(t *testing.T) {
	type key struct {
		_ wire.Union `wire:"u8"`
		A *bool      `wire:"case=0"`
		B *bool      `wire:"case=1"`
	}
	type entry struct{ K key }
	refusesBytes[[]entry](t, "02 0100 0009", fault{wire.ErrNonCanonical, "[1]", 3}, tag("u8,sorted=K"))
	refusesBytes[[]entry](t, "02 0000 0109", fault{wire.ErrInvalid, "[1].K.B", 4}, tag("u8,sorted=K"))
}

// Each variant has a width of its own, and leads back to the union.
type (
	widths struct {
		_    wire.Union `wire:"u8"`
		Stop *struct{}  `wire:"case=0"`
		A1   *struct {
			W1 uint8
			In struct {
				Data []byte `wire:"len=^W1"`
				Next widths
			}
		} `wire:"case=1"`
		A2 *struct {
			W2 uint8
			In struct {
				Data []byte `wire:"len=^W2"`
				Next widths
			}
		} `wire:"case=2"`
		A3 *struct {
			W3 uint8
			In struct {
				Data []byte `wire:"len=^W3"`
				Next widths
			}
		} `wire:"case=3"`
		A4 *struct {
			W4 uint8
			In struct {
				Data []byte `wire:"len=^W4"`
				Next widths
			}
		} `wire:"case=4"`
	}
)

func TestAUnionIsNotBuiltForEachSetOfWidths(t *testing.T) {
	layout, err := wire.Describe[widths]()
	require.NoError(t, err)
	assert.Equal(t, 1+4*2, strings.Count(layout, "## "), "one table for the union, and two for each variant")
}

func TestCompilingTakesLinearMemory(t *testing.T) {
	allocated := func(count int) int {
		fields := make([]reflect.StructField, count)
		for i := range fields {
			fields[i] = reflect.StructField{Name: fmt.Sprint("F", i), Type: reflect.TypeFor[uint16](), Tag: `wire:"u16be"`}
		}
		v := reflect.New(reflect.StructOf(fields)).Interface()
		return allocatedBy(func() { require.NoError(t, wire.Unmarshal(make([]byte, 2*count), v)) })
	}
	assert.Less(t, allocated(4000), 6*allocated(1000))
}
