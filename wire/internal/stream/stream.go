// Package stream holds the bytes that have come from a reader and are still to be decoded.
package stream

import (
	"bufio"
	"errors"
	"io"
)

// SteadySize is the size past which a buffer grows only for what must be held whole.
const SteadySize = 32 << 10

const (
	firstSize     = 1 << 10
	maxEmptyReads = 100
)

// A Buffer reads from a reader. Its memory grows only with bytes that have arrived.
type Buffer struct {
	Unread []byte // within store, or within the memory of peeker
	Err    error  // from the reader, held until the bytes before it are used up
	SawEnd bool   // the current value met the end of the stream
	IsLong bool   // many values are sure to follow, so a large buffer will pay

	r       io.Reader
	store   []byte
	isExact bool // it asks the reader only for the bytes that are wanted

	peeker *bufio.Reader // r, if it is one and the Buffer is exact
	peeked int           // so many bytes at the end of Unread are still in peeker
}

// New returns a Buffer that keeps whatever each read brings.
func New(r io.Reader) Buffer { return Buffer{r: r} }

// Exact returns a Buffer that takes from r only the bytes that are wanted. It uses the memory of b again.
func (b *Buffer) Exact(r io.Reader) Buffer {
	peeker, _ := r.(*bufio.Reader)
	return Buffer{r: r, store: b.store, Unread: b.store[:0], isExact: true, peeker: peeker}
}

// HasReader reports whether there is anything to read from.
func (b *Buffer) HasReader() bool { return b.r != nil }

// Discard drops the first n unread bytes.
func (b *Buffer) Discard(n int) {
	b.Unread = b.Unread[n:]
	if b.peeked > len(b.Unread) {
		b.take(b.peeked - len(b.Unread))
	}
}

// A Request says where a decoder stands when it needs more bytes.
type Request struct {
	Consumed int    // bytes of the current value before Unread
	Position int    // in Unread
	Wanted   uint64 // bytes after Unread that are sure to be of use; at least 1
}

var errBadRead = errors.New("wire: the reader returned an impossible count")

// Fill calls the reader until it gives something. The end of the stream is false with no error.
func (b *Buffer) Fill(request Request) (bool, error) {
	if b.Err == nil && b.peeker != nil && b.peek(request) {
		return true, nil
	}
	if b.Err == nil {
		b.makeRoom(request.Consumed, 1)
	}
	for tries := 0; b.Err == nil; tries++ {
		room := b.Unread[len(b.Unread):cap(b.Unread)]
		if b.isExact && request.Wanted < uint64(len(room)) {
			room = room[:request.Wanted:request.Wanted]
		}
		n, err := b.r.Read(room)
		b.Err = err
		switch {
		case n < 0 || n > len(room):
			b.Err = errBadRead
		case n > 0:
			b.Unread = b.Unread[:len(b.Unread)+n]
			return true, nil
		case err == nil && tries == maxEmptyReads:
			b.Err = io.ErrNoProgress
		}
	}
	if b.Err == io.EOF {
		b.SawEnd = true
		return false, nil
	}
	return false, b.Err
}

// makeRoom moves at most half the store after a quarter has been read, or else doubles it, so time stays linear.
func (b *Buffer) makeRoom(consumed, least int) {
	size := len(b.store)
	if room := cap(b.Unread) - len(b.Unread); room > size/4 && room >= least {
		return
	}
	needed := len(b.Unread) + least
	if needed > size/2 || size < SteadySize && (size < consumed || b.IsLong) {
		b.store = make([]byte, max(2*size, needed, firstSize))
	}
	b.Unread = b.store[:copy(b.store, b.Unread)]
}

// Shrink lets go of a store that one large value needed.
func (b *Buffer) Shrink() {
	if len(b.store) > 8*SteadySize && len(b.Unread) <= SteadySize {
		b.store = make([]byte, SteadySize)
		b.Unread = b.store[:copy(b.store, b.Unread)]
	}
}
