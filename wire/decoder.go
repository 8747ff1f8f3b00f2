package wire

import (
	"bytes"
	"errors"
	"io"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/stream"
)

// Decoder reads values one after another from a stream, with the same results as [Unmarshal].
// It is not safe for concurrent use.
//
// It never waits for bytes that the current value does not need, but it keeps whatever else a read brings:
// see [Decoder.Buffered]. Budgets apply to each value, and offsets count from its start.
type Decoder struct {
	stream decode.Stream
	config plan.Config
	broken error
}

// NewDecoder returns a Decoder that reads from r. It does its own buffering, so it may take bytes from r that come after the
// last value. Where other code reads from r too, as after a ReadFrom method, use [Read].
func NewDecoder(r io.Reader, opts ...Option) *Decoder {
	c := configOf(opts)
	return &Decoder{stream: decode.NewStream(stream.New(r), c), config: *c}
}

// Decode reads the next value into the pointer v.
//
// It returns [io.EOF] if the stream ends between values, and [ErrIncomplete] if it ends inside one. The reader's own
// errors are returned as they are. After an error between values Decode may be called again. After an error or a panic
// inside a value the position is lost, and every later call fails. A timeout can be either: [Decoder.Err] tells which.
func (dec *Decoder) Decode(v any) error {
	n, p, err := target(v, &dec.config.Words)
	if err != nil {
		return err
	}
	if n.Zero(p); dec.Err() != nil {
		return dec.Err()
	}
	dec.broken = errPanicked
	f, lost := dec.stream.Next(n, p, &dec.config)
	dec.broken, err = nil, toError(f, n.Type)
	if lost {
		dec.broken = err
	}
	return err
}

var errPanicked = errors.New("wire: an earlier call panicked in the middle of a value")

// Err returns why dec cannot go on, or nil if it can. The end of the stream between values is no error.
func (dec *Decoder) Err() error {
	if !dec.stream.HasReader() {
		return toError(fault.Nil("reader"), nil)
	}
	return dec.broken
}

// InputOffset returns where in the stream the next value starts. After an error, that is the value that failed.
func (dec *Decoder) InputOffset() int64 { return dec.stream.Offset() }

// Buffered returns the bytes that have been read from the stream and not decoded. To hand the stream on, use
// io.MultiReader(dec.Buffered(), r).
func (dec *Decoder) Buffered() io.Reader { return bytes.NewReader(bytes.Clone(dec.stream.Unread)) }
