package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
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
	c := configure(plan.Default, opts)
	n, err := planOf[T](&c)
	if err != nil {
		return nil, err
	}
	return &Codec[T]{plan: n, config: c}, nil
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
func (c *Codec[T]) Append(dst []byte, v *T, opts ...Option) ([]byte, error) {
	var cfg plan.Config
	n, err := c.prepare(v, &cfg, opts)
	if err != nil {
		return dst, err
	}
	dst, f := encode.Append(dst, n, mem.Of(v), &cfg, callMarshaler)
	return dst, toError(f, n.Type)
}

// Size is like the function [Size].
func (c *Codec[T]) Size(v *T, opts ...Option) (int, error) {
	var cfg plan.Config
	n, err := c.prepare(v, &cfg, opts)
	if err != nil {
		return 0, err
	}
	size, f := encode.Size(n, mem.Of(v), &cfg, callMarshaler)
	return size, toError(f, n.Type)
}

// Unmarshal is like the function [Unmarshal].
func (c *Codec[T]) Unmarshal(data []byte, v *T, opts ...Option) error {
	_, err := c.unmarshal(data, v, decode.Whole, opts)
	return err
}

// UnmarshalPrefix is like the function [UnmarshalPrefix].
func (c *Codec[T]) UnmarshalPrefix(data []byte, v *T, opts ...Option) (n int, err error) {
	return c.unmarshal(data, v, decode.Prefix, opts)
}

func (c *Codec[T]) unmarshal(data []byte, v *T, extent decode.Extent, opts []Option) (int, error) {
	var cfg plan.Config
	n, err := c.prepare(v, &cfg, opts)
	if err != nil {
		if v != nil {
			*v = *new(T)
		}
		return 0, err
	}
	taken, f := decode.Slice(n, mem.Of(v), data, &cfg, extent, nil, callUnmarshaler)
	return taken, toError(f, n.Type)
}

// prepare fills in cfg and returns the plan for one call. The zero Codec acts as one compiled with no options.
func (c *Codec[T]) prepare(v *T, cfg *plan.Config, opts []Option) (*plan.Plan, error) {
	if v == nil {
		return nil, toError(fault.Nil("pointer"), reflect.TypeFor[T]())
	}
	if *cfg = c.config; c.plan == nil {
		*cfg = plan.Default
	}
	if *cfg = configure(*cfg, opts); c.plan != nil && cfg.Request() == c.config.Request() {
		return c.plan, nil
	}
	return planOf[T](cfg)
}

func planOf[T any](c *plan.Config) (*plan.Plan, error) {
	r := c.Request()
	r.Type = reflect.TypeFor[T]()
	n, err := plan.For(r)
	return n, toTypeError(err)
}
