package wire_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// wrapping is a linked list whose hooks pass each error through rewrap.
type wrapping struct{ next *wrapping }

var rewrap func(error) error

func wrapped(err error) error {
	if err == nil {
		return nil
	}
	return rewrap(err)
}

func (c *wrapping) MarshalWire(w *wire.Writer) error {
	return wrapped(w.Value("next", c.next, "optional"))
}

func (c *wrapping) UnmarshalWire(r *wire.Reader) error {
	return wrapped(r.Value("next", &c.next, "optional"))
}

type unhashable []error

func (unhashable) Error() string { return "a list of errors" }

func (u unhashable) Unwrap() []error { return u }

func TestErrorsStaySmallThroughManyHooks(t *testing.T) {
	ring := new(wrapping)
	ring.next = ring
	for _, rewrap = range []func(error) error{
		func(err error) error { return fmt.Errorf("%w: %v", errOwn, err) },
		func(err error) error { return fmt.Errorf("%w: %w", errOwn, err) },
		func(err error) error { return errors.Join(err, errOwn, err) },
		func(err error) error { return unhashable{errOwn, err} },
		func(error) error { return errOwn },
	} {
		var decoding, encoding error
		assert.Less(t, allocatedBy(func() {
			decoding = wire.Unmarshal(bytes.Repeat([]byte{1}, 400), new(wrapping))
			_, encoding = wire.Marshal(ring)
		}), 4<<20)
		for err, class := range map[error]error{decoding: wire.ErrTruncated, encoding: wire.ErrBudget} {
			assert.ErrorIs(t, err, class)
			assert.ErrorIs(t, err, errOwn)
			assert.NotErrorIs(t, err, wire.ErrLimit) // a search that fails meets every error
			assert.Less(t, len(err.Error()), 500)
		}
	}
}

func TestAHooksOwnErrorJoinsTheFault(t *testing.T) {
	readScript = func(r *wire.Reader) error { _, _ = r.Bytes(1); return errOwn }
	err := wire.Unmarshal(nil, new(scripted))
	assert.ErrorIs(t, err, errOwn)
	assert.ErrorIs(t, err, wire.ErrTruncated)
	assert.ErrorContains(t, err, "the hook's own error: needs 1 byte")
}

func TestTagsMadeFromInputAreNotKept(t *testing.T) {
	readScript = func(r *wire.Reader) error {
		n, _ := r.Uint("u32le")
		return r.Value("", new([]uint16), fmt.Sprintf("len=%d,dive,u16be", n))
	}
	before := liveHeap()
	for n := range uint32(10_000) {
		require.ErrorIs(t, wire.Unmarshal(binary.LittleEndian.AppendUint32(nil, n+1), new(scripted)), wire.ErrTruncated)
	}
	assert.Less(t, liveHeap()-before, 3<<20)
}

// doubled has two items for each that its first byte counts.
type doubled struct{ items []uint16 }

func (d *doubled) MarshalWire(w *wire.Writer) error {
	_ = w.Uint("u8", uint64(len(d.items)/2))
	return w.List("items", d.items, "max=4,dive,u16be")
}

func (d *doubled) UnmarshalWire(r *wire.Reader) error {
	pairs, _ := r.Uint("u8")
	return r.List("items", &d.items, 2*pairs, "max=4,dive,u16be")
}

func TestList(t *testing.T) {
	roundTrips(t, doubled{[]uint16{1, 2}}, "01 0001 0002")
	roundTrips(t, doubled{}, "00")
	refusesBytes[doubled](t, "01 0001 00", fault{wire.ErrTruncated, "items[1]", 3})
	refusesBytes[doubled](t, "03", fault{wire.ErrLimit, "items", 1})
	refusesValue(t, doubled{make([]uint16, 6)}, fault{wire.ErrLimit, "items", 1})

	var text string
	readScript = func(r *wire.Reader) error { return r.List("", &text, 2, "") }
	require.NoError(t, wire.Unmarshal([]byte("hi"), new(scripted)))
	assert.Equal(t, "hi", text)

	readScript = func(r *wire.Reader) error { return r.List("", new([]uint64), 1<<63, "dive,u64le") }
	staysWithin[scripted](t, 32<<10, make([]byte, 20), truncated)

	for text, v := range map[string]any{"u8": new([]byte), "rest": new(string), "size=u8": new([]byte), "": new(uint8), "optional": new(*[]byte)} {
		readScript = func(r *wire.Reader) error { return r.List("", v, 0, text) }
		writeScript = func(w *wire.Writer) error { return w.List("", v, text) }
		assert.ErrorAs(t, wire.Unmarshal(nil, new(scripted)), new(*wire.TypeError), text)
		assert.NotNil(t, typeError(scripted{}), text)
	}
}

// tail hides rest from the schema.
type tail []byte

func (b *tail) MarshalWire(w *wire.Writer) error   { return w.Value("", []byte(*b), "rest") }
func (b *tail) UnmarshalWire(r *wire.Reader) error { return r.Value("", (*[]byte)(b), "rest") }

func TestNothingFollowsRestInAHook(t *testing.T) {
	two := []tail{{0xaa}, {0xbb}}
	refusesValue(t, two, fault{wire.ErrInvalid, "[1]", 1}, tag("rest"))
	refusesValue(t, two[:1], fault{class: wire.ErrInvalid}, tag("end=00"))
	refusesValue(t, struct {
		Tail  tail
		Later uint8
	}{}, fault{class: wire.ErrInvalid})
	refusesValue(t, struct {
		Tail  tail
		Later []byte `wire:"size=u8"`
	}{}, fault{class: wire.ErrInvalid})
	writeScript = func(w *wire.Writer) error { _ = w.Value("", []bool{}, "rest"); return w.Uint("u8", 0) }
	refusesValue(t, scripted{}, fault{class: wire.ErrInvalid}, tag("size=u8"))

	roundTrips(t, two, "01aa 01bb", tag("rest,dive,size=leb128"))
	roundTrips(t, [2]tail{{0xaa}}, "aa")
}

func TestAPanicBreaksAStream(t *testing.T) {
	readScript = func(r *wire.Reader) error { _, _ = r.Bytes(1); panic("in a hook") }
	dec := wire.NewDecoder(strings.NewReader("abc"))
	require.Panics(t, func() { _ = dec.Decode(new(scripted)) })
	require.Error(t, dec.Err())
	assert.Equal(t, dec.Err(), dec.Decode(new(byte)))

	enc := wire.NewEncoder(writeFunc(func([]byte) (int, error) { panic("in a writer") }))
	require.Panics(t, func() { _ = enc.Encode(true) })
	assert.Error(t, enc.Encode(true))
}

func TestAValueNamedAsAnIndex(t *testing.T) {
	readScript = func(r *wire.Reader) error { return r.Value("[0]", new(bool), "") }
	refusesBytes[struct{ Logs scripted }](t, "02", fault{wire.ErrInvalid, "Logs[0]", 0})
}

func TestReaderOwnsAndOverwrites(t *testing.T) {
	data, got := unhex("01aa"), blob{}
	require.NoError(t, wire.Unmarshal(data, &got))
	clear(data)
	assert.Equal(t, []byte{0xaa}, got.content)

	used := fullBag()
	readScript = func(r *wire.Reader) error { return r.Value("", &used, "") }
	require.NoError(t, wire.Unmarshal(make([]byte, 6), new(scripted)))
	assert.Equal(t, bag{Shape: shape{Point: &struct{}{}}}, used)
}

func TestAHooksValueCountsAsDepth(t *testing.T) {
	for name, path := range map[string]string{"": "", "Flag": "Flag"} {
		readScript = func(r *wire.Reader) error { return r.Value(name, new(bool), "") }
		writeScript = func(w *wire.Writer) error { return w.Value(name, true, "") }
		roundTrips(t, scripted{}, "01", wire.MaxDepth(2))
		refusesBytes[scripted](t, "01", fault{wire.ErrBudget, path, 0}, wire.MaxDepth(1))
		refusesValue(t, scripted{}, fault{wire.ErrBudget, path, 0}, wire.MaxDepth(1))
	}
}

func TestWriterValueGivesItsOwnOffset(t *testing.T) {
	writeScript = func(w *wire.Writer) error { _ = w.Bytes([]byte{1, 2}); return w.Value("Text", "\xff", "u8") }
	refusesValue(t, []scripted{{}}, fault{wire.ErrInvalid, "[0].Text", 3}, tag("u8"))
}
