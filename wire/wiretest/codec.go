package wiretest

import (
	"io"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// A codec is a [wire.Codec] without its type parameter. Generic code is compiled again for every type under test, which would
// add seconds to a user's build for each type. So only this file and the exported functions are generic.
type codec interface {
	Marshal(v mem.Ptr) ([]byte, error)
	Append(dst []byte, v mem.Ptr) ([]byte, error)
	Size(v mem.Ptr) (int, error)
	Write(w io.Writer, v mem.Ptr) error
	Unmarshal(data []byte, into mem.Ptr, opts ...wire.Option) error
	UnmarshalPrefix(data []byte, into mem.Ptr) (int, error)
	Read(r io.Reader, into mem.Ptr) error
}

type typedCodec[T any] struct{ typed *wire.Codec[T] }

func (c typedCodec[T]) Marshal(v mem.Ptr) ([]byte, error) { return c.typed.Marshal(mem.As[T](v)) }

func (c typedCodec[T]) Append(dst []byte, v mem.Ptr) ([]byte, error) {
	return c.typed.Append(dst, mem.As[T](v))
}

func (c typedCodec[T]) Size(v mem.Ptr) (int, error) { return c.typed.Size(mem.As[T](v)) }

func (c typedCodec[T]) Write(w io.Writer, v mem.Ptr) error { return c.typed.Write(w, mem.As[T](v)) }

func (c typedCodec[T]) Unmarshal(data []byte, into mem.Ptr, opts ...wire.Option) error {
	return c.typed.Unmarshal(data, mem.As[T](into), opts...)
}

func (c typedCodec[T]) UnmarshalPrefix(data []byte, into mem.Ptr) (int, error) {
	return c.typed.UnmarshalPrefix(data, mem.As[T](into))
}

func (c typedCodec[T]) Read(r io.Reader, into mem.Ptr) error { return c.typed.Read(r, mem.As[T](into)) }

// pointersTo returns a pointer to a copy of each sample.
func pointersTo[T any](samples []T) []mem.Ptr {
	pointers := make([]mem.Ptr, len(samples))
	for i, sample := range samples {
		pointers[i] = mem.Of(&sample)
	}
	return pointers
}
