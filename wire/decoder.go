package wire

import (
	"bytes"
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
// errors are returned as they are. After an error between values, such as a timeout, Decode may be called again.
// After an error inside a value the position is lost, and every later call returns that error.
func (dec *Decoder) Decode(v any) error {
	n, p, err := target(v, dec.config.tag)
	if err != nil {
		return err
	}
	n.zero(p)
	s := &dec.stream
	switch {
	case dec.broken != nil:
		return dec.broken
	case s.r == nil:
		return nilFault("reader").toError(n.Type)
	case s.sawEnd && len(s.unread) == 0:
		return io.EOF // a value that may be empty would otherwise repeat for ever
	}
	d := newDecoder(&dec.config, s.unread, s)
	f := d.top(n, p)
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

// Buffered returns the bytes that have been read from the stream and not decoded. To hand the stream on, use
// io.MultiReader(dec.Buffered(), r).
func (dec *Decoder) Buffered() io.Reader { return bytes.NewReader(bytes.Clone(dec.stream.unread)) }
