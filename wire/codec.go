package wire

import (
	"io"
	"reflect"
)

// Codec encodes and decodes one type, whose tags have been checked. It saves looking up the plan on every call, and is
// safe for concurrent use. Options given to a method apply after those given to [Compile].
type Codec[T any] struct{ untyped codec }

// Compile checks the tags of T and returns its Codec. The error is a [*TypeError].
func Compile[T any](opts ...Option) (*Codec[T], error) {
	c := new(Codec[T])
	if err := c.untyped.compile(reflect.TypeFor[T](), opts); err != nil {
		return nil, err
	}
	return c, nil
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
func (c *Codec[T]) Marshal(v *T, opts ...Option) ([]byte, error) {
	return c.untyped.append(nil, v, opts)
}

// Append is like the function [Append].
func (c *Codec[T]) Append(dst []byte, v *T, opts ...Option) ([]byte, error) {
	return c.untyped.append(dst, v, opts)
}

// Size is like the function [Size].
func (c *Codec[T]) Size(v *T, opts ...Option) (int, error) { return c.untyped.size(v, opts) }

// Unmarshal is like the function [Unmarshal].
func (c *Codec[T]) Unmarshal(data []byte, v *T, opts ...Option) error {
	return c.untyped.unmarshal(data, v, opts)
}

// UnmarshalPrefix is like the function [UnmarshalPrefix].
func (c *Codec[T]) UnmarshalPrefix(data []byte, v *T, opts ...Option) (n int, err error) {
	return c.untyped.unmarshalPrefix(data, v, opts)
}

// Read is like the function [Read].
func (c *Codec[T]) Read(r io.Reader, v *T, opts ...Option) error { return c.untyped.read(r, v, opts) }

// Write is like the function [Write].
func (c *Codec[T]) Write(w io.Writer, v *T, opts ...Option) error { return c.untyped.write(w, v, opts) }
