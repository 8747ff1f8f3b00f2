package wire_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// The engine reads and writes each part of a value once, even when it ends in an error.

// A visit counts how often it is read or written.
type visit uint8

var visits int

func (*visit) CheckWire() error {
	visits++
	return nil
}

type (
	plainLevel struct {
		Visit  visit
		IsGood uint8       `wire:"max=1"`
		Inner  *plainLevel `wire:"optional"`
	}
	framedLevel struct {
		Visit  visit
		IsGood uint8        `wire:"max=1"`
		Inner  *framedLevel `wire:"size=u16be,optional=rest"`
	}
	hookedLevel struct {
		Visit  visit
		IsGood uint8 `wire:"max=1"`
		Inner  hookedLink
	}
	hookedLink struct{ to *hookedLevel }
)

func (l *hookedLink) MarshalWire(w *wire.Writer) error   { return w.Value("", &l.to, "optional") }
func (l *hookedLink) UnmarshalWire(r *wire.Reader) error { return r.Value("", &l.to, "optional") }

const levels = 1000

var deepEnough = wire.MaxDepth(3 * levels)

func TestDecodingVisitsEachValueOnce(t *testing.T) {
	flagged := append(bytes.Repeat([]byte{0, 1, 1}, levels), 0, 2, 0)
	framed := []byte{0, 2, 0, 0}
	for range levels {
		framed = slices.Concat([]byte{0, 1}, binary.BigEndian.AppendUint16(nil, uint16(len(framed))), framed)
	}
	for _, c := range []struct {
		data   []byte
		target any
		offset int
	}{{flagged, new(plainLevel), 3*levels + 1}, {framed, new(framedLevel), 4*levels + 1}, {flagged, new(hookedLevel), 3*levels + 1}} {
		for name, decode := range decoders(c.data, deepEnough) {
			visits = 0
			var e *wire.Error
			require.ErrorAs(t, decode(c.target), &e, name)
			assert.ErrorIs(t, e, wire.ErrLimit, name)
			assert.Equal(t, c.offset, e.Offset, name)
			assert.Equal(t, levels+1, visits, "%T by %s", c.target, name)
		}
	}
}

func TestEncodingVisitsEachValueOnce(t *testing.T) {
	plain, framed, hooked := &plainLevel{IsGood: 2}, &framedLevel{IsGood: 2}, &hookedLevel{IsGood: 2}
	for range levels {
		plain, framed, hooked = &plainLevel{Inner: plain}, &framedLevel{Inner: framed}, &hookedLevel{Inner: hookedLink{hooked}}
	}
	for _, v := range []any{plain, framed, hooked} {
		visits = 0
		_, err := wire.Marshal(v, deepEnough)
		assert.ErrorIs(t, err, wire.ErrLimit)
		assert.Equal(t, levels+1, visits, "%T", v)
	}
}

func TestALateErrorDoesNotTurnIntoErrBudget(t *testing.T) {
	type message struct {
		Items [][]byte `wire:"u8,dive,u16be"`
		Last  bool
	}
	const count, size = 100, 10 << 10
	item := append(binary.BigEndian.AppendUint16(nil, size), make([]byte, size)...)
	items := append([]byte{count}, bytes.Repeat(item, count)...)
	roomForOneReading := wire.MaxAlloc(count * size * 3 / 2)
	require.NoError(t, wire.Unmarshal(append(items, 1), new(message), roomForOneReading))
	for name, decode := range decoders(append(items, 2), roomForOneReading) {
		assert.ErrorIs(t, decode(new(message)), wire.ErrInvalid, name)
	}
}
