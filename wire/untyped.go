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

// A codec does the work of a Codec[T]. It is not generic, since generic code is compiled again for every T. In its methods v
// is always a *T.
type codec struct {
	plan   *plan.Plan
	config plan.Config
}

func (c *codec) compile(t reflect.Type, opts []Option) error {
	if _, err := new(codec).with(c, t, opts); err != nil {
		return err
	}
	// The first message should not have to wait for these.
	decode.Prepare(c.plan)
	encode.Prepare(c.plan)
	return nil
}

func (c *codec) append(dst []byte, v any, opts []Option) (_ []byte, err error) {
	p := mem.Inside(v)
	if !c.isReady(p, opts) {
		if c, err = c.prepare(new(codec), v, opts); err != nil {
			return dst, err
		}
	}
	// This is appendEncoding with two calls less, which shows on a small value.
	program, isKnown := generated.Known(c.plan)
	if !isKnown {
		program = generated.For(c.plan)
	}
	if program != nil {
		if out, ok := program.TryAppend(dst, p, &c.config); ok {
			return out, nil
		}
	}
	dst, f := encode.Append(dst, c.plan, p, &c.config)
	return dst, toError(f, c.plan.Type)
}

func (c *codec) size(v any, opts []Option) (_ int, err error) {
	p := mem.Inside(v)
	if !c.isReady(p, opts) {
		if c, err = c.prepare(new(codec), v, opts); err != nil {
			return 0, err
		}
	}
	size, f := sizeOfEncoding(c.plan, p, &c.config)
	return size, toError(f, c.plan.Type)
}

func (c *codec) unmarshal(data []byte, v any, opts []Option) (err error) {
	p := mem.Inside(v)
	if !c.isReady(p, opts) {
		if c, err = c.prepareTarget(new(codec), v, opts); err != nil {
			return err
		}
	}
	// This is decodeValue with two calls less, which shows on a small value.
	program, isKnown := generated.Known(c.plan)
	if !isKnown {
		program = generated.For(c.plan)
	}
	if program != nil {
		if _, ok := program.TryDecode(p, data, &c.config, true); ok {
			return nil
		}
	}
	_, f := decode.Slice(c.plan, p, data, &c.config, decode.Whole, nil)
	return toError(f, c.plan.Type)
}

func (c *codec) unmarshalPrefix(data []byte, v any, opts []Option) (_ int, err error) {
	p := mem.Inside(v)
	if !c.isReady(p, opts) {
		if c, err = c.prepareTarget(new(codec), v, opts); err != nil {
			return 0, err
		}
	}
	taken, f := decodeValue(c.plan, p, data, &c.config, decode.Prefix)
	return taken, toError(f, c.plan.Type)
}

func (c *codec) read(r io.Reader, v any, opts []Option) (err error) {
	p := mem.Inside(v)
	if !c.isReady(p, opts) {
		if c, err = c.prepareTarget(new(codec), v, opts); err != nil {
			return err
		}
	}
	return read(r, c.plan, p, &c.config)
}

func (c *codec) write(w io.Writer, v any, opts []Option) (err error) {
	p := mem.Inside(v)
	if !c.isReady(p, opts) {
		if c, err = c.prepare(new(codec), v, opts); err != nil {
			return err
		}
	}
	return write(w, c.plan, p, &c.config)
}

// isReady reports whether c serves a call as it is.
func (c *codec) isReady(p mem.Ptr, opts []Option) bool {
	return len(opts) == 0 && c.plan != nil && !p.IsNil()
}

// prepare makes once the codec for any other call.
func (c *codec) prepare(once *codec, v any, opts []Option) (*codec, error) {
	t := reflect.TypeOf(v).Elem()
	if mem.Inside(v).IsNil() {
		return nil, toError(fault.Nil("pointer"), t)
	}
	return c.with(once, t, opts)
}

// prepareTarget is like prepare, and zeroes v after an error, as every decoding does.
func (c *codec) prepareTarget(once *codec, v any, opts []Option) (*codec, error) {
	prepared, err := c.prepare(once, v, opts)
	if p := mem.Inside(v); err != nil && !p.IsNil() {
		p.Value(reflect.TypeOf(v).Elem()).SetZero()
	}
	return prepared, err
}

// with sets derived to c as opts change it. The zero codec acts as one compiled with no options.
func (c *codec) with(derived *codec, t reflect.Type, opts []Option) (_ *codec, err error) {
	*derived = *c
	if c.plan == nil {
		derived.config = plan.Default
	}
	if words := &configure(&derived.config, opts).Words; c.plan == nil || *words != c.config.Words {
		if derived.plan, err = plan.For(t, words); err != nil {
			return nil, toTypeError(err)
		}
	}
	return derived, nil
}
