package wire

import (
	"bytes"
	"errors"
	"io"
	"math"
)

// Decoder reads values one after another from a stream, with the same results as [Unmarshal].
// It is not safe for concurrent use.
//
// It never waits for bytes that the current value does not need, but it keeps whatever else a read brings:
// see [Decoder.Buffered]. Budgets apply to each value, and offsets count from its start.
type Decoder struct {
	stream stream
	config config
	broken error
	offset int64
}

// NewDecoder returns a Decoder that reads from r. It does its own buffering.
func NewDecoder(r io.Reader, opts ...Option) *Decoder {
	dec := &Decoder{stream: stream{r: r, maxHeld: math.MaxInt}, config: configure(opts)}
	dec.config.zeroCopy = false
	if dec.config.maxAlloc != allocByInput {
		dec.stream.maxHeld = max(dec.config.maxAlloc, steadyBuffer)
	}
	return dec
}

// Decode reads the next value into the pointer v.
//
// It returns [io.EOF] if the stream ends between values, and [ErrTruncated] if it ends inside one. The reader's own
// errors are returned as they are. After an error between values Decode may be called again. After an error or a panic
// inside a value the position is lost, and every later call fails. A timeout can be either: [Decoder.Err] tells which.
func (dec *Decoder) Decode(v any) error {
	n, p, err := target(v, dec.config.tag)
	if err != nil {
		return err
	}
	n.zero(p)
	s := &dec.stream
	switch {
	case dec.Err() != nil:
		return dec.Err()
	case s.sawEnd && len(s.unread) == 0:
		return io.EOF // a value that may be empty would otherwise repeat for ever
	}
	d := newDecoder(&dec.config, s.unread, s)
	dec.broken = errPanicked
	f := d.top(n, p)
	if dec.broken = nil; f == nil {
		dec.offset += int64(d.offset())
	}
	untouched := d.offset() == 0 && len(s.unread) == 0
	s.discard(d.pos)
	d.release()
	s.shrink()
	switch {
	case f == nil:
		return nil
	case untouched && s.err != nil:
		err, s.err, s.sawEnd = s.err, nil, false
		return err
	}
	dec.broken = f.toError(n.Type)
	return dec.broken
}

var errPanicked = errors.New("wire: an earlier call panicked in the middle of a value")

// Err returns why dec cannot go on, or nil if it can. The end of the stream between values is no error.
func (dec *Decoder) Err() error {
	if dec.stream.r == nil {
		return nilFault("reader").toError(nil)
	}
	return dec.broken
}

// InputOffset returns where in the stream the next value starts. After an error, that is the value that failed.
func (dec *Decoder) InputOffset() int64 { return dec.offset }

// Buffered returns the bytes that have been read from the stream and not decoded. To hand the stream on, use
// io.MultiReader(dec.Buffered(), r).
func (dec *Decoder) Buffered() io.Reader { return bytes.NewReader(bytes.Clone(dec.stream.unread)) }
