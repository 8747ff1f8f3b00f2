package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/mem"
)

// Codec encodes and decodes one type, whose tags have been checked. It saves looking up the plan on every call, and is
// safe for concurrent use. Options given to a method apply after those given to [Compile].
type Codec[T any] struct {
	plan   *plan
	config config
}

// Compile checks the tags of T and returns its Codec. The error is a [*TypeError].
func Compile[T any](opts ...Option) (*Codec[T], error) {
	c := configure(opts)
	n, err := planFor(reflect.TypeFor[T](), c.tag)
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
	var cfg config
	n, err := c.prepare(v, &cfg, opts)
	if err != nil {
		return dst, err
	}
	return n.appendTo(dst, mem.Of(v), &cfg)
}

// Size is like the function [Size].
func (c *Codec[T]) Size(v *T, opts ...Option) (int, error) {
	var cfg config
	n, err := c.prepare(v, &cfg, opts)
	if err != nil {
		return 0, err
	}
	return n.size(mem.Of(v), &cfg)
}

// Unmarshal is like the function [Unmarshal].
func (c *Codec[T]) Unmarshal(data []byte, v *T, opts ...Option) error {
	_, err := c.unmarshal(data, v, wholeInput, opts)
	return err
}

// UnmarshalPrefix is like the function [UnmarshalPrefix].
func (c *Codec[T]) UnmarshalPrefix(data []byte, v *T, opts ...Option) (n int, err error) {
	return c.unmarshal(data, v, prefixOnly, opts)
}

func (c *Codec[T]) unmarshal(data []byte, v *T, whole extent, opts []Option) (int, error) {
	var cfg config
	n, err := c.prepare(v, &cfg, opts)
	if err != nil {
		if v != nil {
			*v = *new(T)
		}
		return 0, err
	}
	return n.unmarshal(data, mem.Of(v), &cfg, whole, nil)
}

// prepare fills in cfg and returns the plan for one call. The zero Codec acts as one compiled with no options.
func (c *Codec[T]) prepare(v *T, cfg *config, opts []Option) (*plan, error) {
	if v == nil {
		return nil, nilFault("pointer").toError(reflect.TypeFor[T]())
	}
	if *cfg = c.config; c.plan == nil {
		*cfg = defaults
	}
	if cfg.apply(opts); c.plan != nil && cfg.tag == c.config.tag {
		return c.plan, nil
	}
	return planFor(reflect.TypeFor[T](), cfg.tag)
}
