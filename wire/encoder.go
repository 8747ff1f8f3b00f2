package wire

import (
	"io"

	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Encoder writes values one after another to a stream, with the same bytes as [Marshal].
// It is not safe for concurrent use.
type Encoder struct {
	w      io.Writer
	config plan.Config
	buf    []byte
	broken error
}

// NewEncoder returns an Encoder that writes to w.
func NewEncoder(w io.Writer, opts ...Option) *Encoder {
	return &Encoder{w: w, config: *configOf(opts)}
}

// Encode writes v, or what it points to, in one call to Write. It writes nothing of a value that it refuses.
//
// The writer's own errors are returned as they are. Once only part of a value has been written, every later call
// returns that error.
func (enc *Encoder) Encode(v any) error {
	if err := enc.ready(); err != nil {
		return err
	}
	b, err := appendValue(enc.buf[:0], v, &enc.config)
	if err != nil || len(b) == 0 {
		return err
	}
	if cap(b) <= encode.MaxKept {
		enc.buf = b
	}
	enc.broken = errPanicked
	n, err := writeAll(enc.w, b)
	enc.broken = nil
	if n > 0 && n < len(b) {
		enc.broken = err
	}
	return err
}

func (enc *Encoder) ready() error {
	if enc.w == nil {
		return toError(fault.Nil("writer"), nil)
	}
	return enc.broken
}
