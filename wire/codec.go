package wire

import (
	"io"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/generated"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Codec encodes and decodes one type, whose tags have been checked. It saves looking up the plan on every call, and is
// safe for concurrent use. Options given to a method apply after those given to [Compile].
type Codec[T any] struct {
	plan   *plan.Plan
	config plan.Config
}

// Compile checks the tags of T and returns its Codec. The error is a [*TypeError].
func Compile[T any](opts ...Option) (*Codec[T], error) {
	codec, err := new(Codec[T]).with(new(Codec[T]), opts)
	if err == nil { // so that the first message does not wait for them
		decode.Prepare(codec.plan)
		encode.Prepare(codec.plan)
	}
	return codec, err
}

// MustCompile is like [Compile] but panics on an error. It suits package-level variables.
func MustCompile[T any](opts ...Option) *Codec[T] {
	codec, err := Compile[T](opts...)
	if err != nil {
		panic(err)
	}
	return codec
}

// Marshal is like the function [Marshal].
func (c *Codec[T]) Marshal(v *T, opts ...Option) ([]byte, error) { return c.Append(nil, v, opts...) }

// Append is like the function [Append].
func (c *Codec[T]) Append(dst []byte, v *T, opts ...Option) (_ []byte, err error) {
	if !c.isReady(v, opts) {
		if c, err = c.prepare(new(Codec[T]), v, opts); err != nil {
			return dst, err
		}
	}
	// This is appendEncoding with two calls less, which shows on a small value.
	program, isKnown := generated.Known(c.plan)
	if !isKnown {
		program = generated.For(c.plan)
	}
	if program != nil {
		if out, ok := program.TryAppend(dst, mem.Of(v), &c.config); ok {
			return out, nil
		}
	}
	dst, f := encode.Append(dst, c.plan, mem.Of(v), &c.config)
	return dst, toError(f, c.plan.Type)
}

// Size is like the function [Size].
func (c *Codec[T]) Size(v *T, opts ...Option) (_ int, err error) {
	if !c.isReady(v, opts) {
		if c, err = c.prepare(new(Codec[T]), v, opts); err != nil {
			return 0, err
		}
	}
	size, f := sizeOfEncoding(c.plan, mem.Of(v), &c.config)
	return size, toError(f, c.plan.Type)
}

// Unmarshal is like the function [Unmarshal].
func (c *Codec[T]) Unmarshal(data []byte, v *T, opts ...Option) error {
	if !c.isReady(v, opts) {
		_, err := c.unmarshal(data, v, decode.Whole, opts)
		return err
	}
	// This is decodeValue with two calls less, which shows on a small value.
	program, isKnown := generated.Known(c.plan)
	if !isKnown {
		program = generated.For(c.plan)
	}
	if program != nil {
		if _, ok := program.TryDecode(mem.Of(v), data, &c.config, true); ok {
			return nil
		}
	}
	_, f := decode.Slice(c.plan, mem.Of(v), data, &c.config, decode.Whole, nil)
	return toError(f, c.plan.Type)
}

// UnmarshalPrefix is like the function [UnmarshalPrefix].
func (c *Codec[T]) UnmarshalPrefix(data []byte, v *T, opts ...Option) (n int, err error) {
	return c.unmarshal(data, v, decode.Prefix, opts)
}

func (c *Codec[T]) unmarshal(data []byte, v *T, extent decode.Extent, opts []Option) (_ int, err error) {
	if !c.isReady(v, opts) {
		if c, err = c.prepareTarget(new(Codec[T]), v, opts); err != nil {
			return 0, err
		}
	}
	taken, f := decodeValue(c.plan, mem.Of(v), data, &c.config, extent)
	return taken, toError(f, c.plan.Type)
}

// Read is like the function [Read].
func (c *Codec[T]) Read(r io.Reader, v *T, opts ...Option) (err error) {
	if !c.isReady(v, opts) {
		if c, err = c.prepareTarget(new(Codec[T]), v, opts); err != nil {
			return err
		}
	}
	return read(r, c.plan, mem.Of(v), &c.config)
}

// Write is like the function [Write].
func (c *Codec[T]) Write(w io.Writer, v *T, opts ...Option) (err error) {
	if !c.isReady(v, opts) {
		if c, err = c.prepare(new(Codec[T]), v, opts); err != nil {
			return err
		}
	}
	return write(w, c.plan, mem.Of(v), &c.config)
}

// prepareTarget is like prepare, and zeroes v after an error, as every decoding does.
func (c *Codec[T]) prepareTarget(once *Codec[T], v *T, opts []Option) (*Codec[T], error) {
	prepared, err := c.prepare(once, v, opts)
	if err != nil && v != nil {
		*v = *new(T)
	}
	return prepared, err
}

// isReady reports whether c serves a call as it is.
func (c *Codec[T]) isReady(v *T, opts []Option) bool {
	return len(opts) == 0 && c.plan != nil && v != nil
}

// prepare makes once the Codec for any other call.
func (c *Codec[T]) prepare(once *Codec[T], v *T, opts []Option) (*Codec[T], error) {
	if v == nil {
		return nil, toError(fault.Nil("pointer"), reflect.TypeFor[T]())
	}
	return c.with(once, opts)
}

// with sets derived to c as opts change it. The zero Codec acts as one compiled with no options.
func (c *Codec[T]) with(derived *Codec[T], opts []Option) (_ *Codec[T], err error) {
	*derived = *c
	if c.plan == nil {
		derived.config = plan.Default
	}
	if words := &configure(&derived.config, opts).Words; c.plan == nil || *words != c.config.Words {
		if derived.plan, err = plan.For(reflect.TypeFor[T](), words); err != nil {
			return nil, toTypeError(err)
		}
	}
	return derived, nil
}
