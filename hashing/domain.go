package hashing

import (
	"errors"
	"fmt"
	"sync"

	"github.com/strictwire/strictwire/wire"
)

// Domain is one kind of digest: Algorithm(Tag || data). The tag, which may be empty, keeps the digests of one kind of
// data from standing for another.
type Domain struct {
	Algorithm Algorithm
	Tag       string
}

// Sum returns the digest of data. It fails only if d has no algorithm.
func (d Domain) Sum(data []byte) (Digest, error) {
	if err := d.Algorithm.check(); err != nil {
		return Digest{}, err
	}
	if d.Tag == "" {
		return d.Algorithm.sum(data), nil
	}
	buf := borrowBuffer()
	defer buf.release()
	buf.bytes = append(append(buf.bytes[:0], d.Tag...), data...)
	return d.Algorithm.sum(buf.bytes), nil
}

// SumValue returns the digest of the wire encoding of v. A value that does not encode has no digest.
// Given a pointer to a small value, it allocates nothing.
func (d Domain) SumValue(v any, opts ...wire.Option) (digest Digest, err error) {
	if err := d.Algorithm.check(); err != nil {
		return Digest{}, err
	}
	buf := borrowBuffer()
	defer buf.release()
	if buf.bytes, err = wire.Append(append(buf.bytes[:0], d.Tag...), v, opts...); err != nil {
		return Digest{}, err
	}
	return d.Algorithm.sum(buf.bytes), nil
}

// SumEach returns digest(&values[i]) for every value, as in SumEach(block.Txs, (*Tx).ID).
// A long list is shared among goroutines, so digest must be safe for that.
// The error is that of the first value that fails, with its index. A panic in digest reaches the caller.
func SumEach[T any](values []T, digest func(*T) (Digest, error)) ([]Digest, error) {
	if digest == nil {
		return nil, errors.New("hashing: the digest function is nil")
	}
	const valuesPerTask = 128
	digests := make([]Digest, len(values))
	failures := make([]error, taskCount(len(values), valuesPerTask))
	inParallel(len(values), valuesPerTask, func(task, from, to int) {
		for i := from; i < to; i++ {
			var err error
			if digests[i], err = digest(&values[i]); err != nil {
				failures[task] = fmt.Errorf("value %d: %w", i, err)
				return
			}
		}
	})
	for _, err := range failures {
		if err != nil {
			return nil, err
		}
	}
	return digests, nil
}

const maxPooled = 256 << 10

// A buffer joins a tag and its data, since the one-call hash functions are the ones that do not allocate.
type buffer struct{ bytes []byte }

var buffers = sync.Pool{New: func() any { return &buffer{make([]byte, 0, 1<<10)} }}

func borrowBuffer() *buffer { return buffers.Get().(*buffer) }

func (b *buffer) release() {
	if cap(b.bytes) <= maxPooled {
		buffers.Put(b)
	}
}
