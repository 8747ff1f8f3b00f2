package wire_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// inverted is a byte that is written with its bits flipped.
type inverted byte

func (b *inverted) MarshalWire(w *wire.Writer) error { return w.Uint("u8", uint64(^*b)) }

func (b *inverted) UnmarshalWire(r *wire.Reader) error {
	v, err := r.Uint("u8")
	*b = ^inverted(v)
	return err
}

type blob struct{ content []byte }

func (b blob) MarshalWire(w *wire.Writer) error {
	_ = w.Uint("compactsize", uint64(len(b.content)))
	return w.Bytes(b.content)
}

func (b *blob) UnmarshalWire(r *wire.Reader) (err error) {
	length, _ := r.Uint("compactsize")
	b.content, err = r.Bytes(length)
	return err
}

type hookedChain struct{ next *hookedChain }

func (c *hookedChain) MarshalWire(w *wire.Writer) error { return w.Value("next", c.next, "optional") }
func (c *hookedChain) UnmarshalWire(r *wire.Reader) error {
	return r.Value("next", &c.next, "optional")
}

func TestHooksRunEverywhere(t *testing.T) {
	type variants struct {
		_       wire.Union `wire:"u8"`
		Variant *inverted  `wire:"case=9"`
	}
	type everywhere struct {
		Field    inverted
		Array    [1]inverted
		Slice    []inverted            `wire:"u8"`
		Map      map[inverted]inverted `wire:"u8,sorted=bytes"`
		Optional *inverted             `wire:"optional"`
		Framed   blob                  `wire:"size=u8"`
		Union    variants
	}
	roundTrips(t, inverted(1), "fe")
	roundTrips(t, hookedChain{&hookedChain{}}, "01 00")
	roundTrips(t, everywhere{
		1, [1]inverted{2}, []inverted{3}, map[inverted]inverted{4: 5, 6: 7}, new(inverted(8)), blob{[]byte{9}}, variants{Variant: new(inverted(10))},
	}, "fe fd 01fc 02f9f8fbfa 01f7 020109 09f5")
}

func TestPathsOffsetsAndFramesCarryThroughHooks(t *testing.T) {
	type outer struct {
		First  uint8
		Chains []hookedChain `wire:"u8"`
		Framed blob          `wire:"size=u8"`
	}
	refusesBytes[outer](t, "00 02 00 01 02", fault{wire.ErrInvalid, "Chains[1].next.next", 4})
	refusesBytes[outer](t, "00 00 02 02 aa bb", fault{wire.ErrTruncated, "Framed", 2})
	refusesBytes[outer](t, "00 00 03 fd0100", fault{wire.ErrNonCanonical, "Framed", 2})
}

// scripted does whatever the test says.
type scripted struct{}

var (
	readScript  func(*wire.Reader) error
	writeScript func(*wire.Writer) error
	errOwn      = errors.New("the hook's own error")
)

func (scripted) MarshalWire(w *wire.Writer) error   { return writeScript(w) }
func (scripted) UnmarshalWire(r *wire.Reader) error { return readScript(r) }

func TestAHookCannotPassOverAFault(t *testing.T) {
	for _, handle := range []func(error) error{
		func(error) error { return nil },
		func(error) error { return errOwn },
		func(err error) error { return fmt.Errorf("%w: %w", errOwn, err) },
	} {
		readScript = func(r *wire.Reader) error {
			err := r.Value("Flag", new(bool), "")
			_, errUint := r.Uint("u8")
			_, errBytes := r.Bytes(0)
			_, errPeek := r.Peek(0)
			_, errMore := r.More()
			assert.Equal(t, []error{err, err, err, err, err}, []error{errUint, errBytes, errPeek, errMore, r.Value("", new(bool), "")})
			return handle(err)
		}
		refusesBytes[scripted](t, "02 00 00", fault{wire.ErrInvalid, "Flag", 0})
		writeScript = func(w *wire.Writer) error {
			err := w.Uint("u8", 256)
			assert.Equal(t, []error{err, err}, []error{w.Bytes(nil), w.Value("", true, "")})
			return handle(err)
		}
		refusesValue(t, scripted{}, fault{class: wire.ErrOverflow})
	}
}

func TestAHooksOwnError(t *testing.T) {
	readScript, writeScript = func(*wire.Reader) error { return errOwn }, func(*wire.Writer) error { return errOwn }
	refusesBytes[[]scripted](t, "01 00", fault{errOwn, "[0]", 1}, tag("u8"))
	refusesValue(t, []scripted{{}}, fault{errOwn, "[0]", 1}, tag("u8"))
}

func TestAHookThatTakesNoBytesCannotFillAList(t *testing.T) {
	readScript, writeScript = func(*wire.Reader) error { return nil }, func(*wire.Writer) error { return nil }
	roundTrips(t, [2]scripted{}, "")
	refusesBytes[[]scripted](t, "ffffffffffffffff", fault{wire.ErrInvalid, "[0]", 8}, tag("u64le"))
	refusesBytes[[]scripted](t, "00", fault{wire.ErrInvalid, "[0]", 0}, tag("rest"))
	refusesValue(t, []scripted{{}}, fault{wire.ErrInvalid, "[0]", 1}, tag("u8"))
}

func TestAHooksBadTagIsATypeError(t *testing.T) {
	for _, readScript = range []func(*wire.Reader) error{
		func(r *wire.Reader) error { _, err := r.Uint("u32el"); return err },
		func(r *wire.Reader) error { return r.Value("", new(uint32), "") },
	} {
		assert.ErrorAs(t, wire.Unmarshal(make([]byte, 4), new(scripted)), new(*wire.TypeError))
	}
}

func TestALenientHookCannotRepeatAMapKey(t *testing.T) {
	readScript = func(r *wire.Reader) error { _, err := r.Uint("u8"); return err }
	refusesBytes[map[scripted]bool](t, "02 0100 0200", fault{wire.ErrNonCanonical, "[1]", 3}, tag("u8,sorted=bytes"))
}

type interval struct{ From, To *uint8 }

var errBackwards = errors.New("the interval runs backwards")

func (i interval) CheckWire() error {
	if *i.From > *i.To {
		return errBackwards
	}
	return nil
}

type even byte

func (e *even) CheckWire() error {
	if *e%2 != 0 {
		return errOwn
	}
	return nil
}

func TestCheckers(t *testing.T) {
	roundTrips(t, interval{new(uint8(1)), new(uint8(2))}, "0102")
	refusesBytes[[]interval](t, "03 0102 0201", fault{errBackwards, "[1]", 3}, tag("u8"))
	refusesValue(t, map[bool]interval{true: {new(uint8(2)), new(uint8(1))}}, fault{errBackwards, "[0].value", 2}, tag("u8"))
	refusesBytes[[2]even](t, "02 03", fault{errOwn, "[1]", 1})
	refusesValue(t, []even{2, 3}, fault{errOwn, "[1]", 2}, tag("u8"))

	// A check never meets a nil pointer, in its own fields or through embedding.
	refusesValue(t, interval{}, fault{wire.ErrInvalid, "From", 0})
	refusesValue(t, struct{ *interval }{}, fault{wire.ErrInvalid, "interval", 0})
}

type ownIdeas struct{ N uint8 }

func (ownIdeas) MarshalBinary() ([]byte, error) { return nil, errOwn }
func (*ownIdeas) UnmarshalBinary([]byte) error  { return errOwn }

func TestBinaryMarshalerIsNotUsed(t *testing.T) { roundTrips(t, ownIdeas{7}, "07") }

func TestAPanickingHookLeavesNoTrace(t *testing.T) {
	readScript = func(r *wire.Reader) error { _, _ = r.Bytes(99); panic("in a hook") }
	writeScript = func(w *wire.Writer) error { _ = w.Uint("u8", 256); panic("in a hook") }
	require.Panics(t, func() { _ = wire.Unmarshal(nil, new(scripted)) })
	require.Panics(t, func() { _, _ = wire.Marshal(scripted{}) })
	require.Panics(t, func() { _, _ = wire.Marshal(map[scripted]bool{{}: true}, tag("u8,sorted=bytes")) })
	roundTrips(t, inverted(1), "fe")
}
