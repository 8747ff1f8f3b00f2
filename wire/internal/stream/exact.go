package stream

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"sync"
)

// peek is Fill for a bufio.Reader. Bytes are taken from it only once they have been decoded, and are copied only if a value
// must hold more of them at once than that reader can.
func (b *Buffer) peek(request Request) bool {
	if b.peeked == b.peeker.Size() {
		b.makeRoom(request.Consumed, 1)
		// The bytes after the position may be only looked at, so they stay in the reader unless they fill it.
		if ahead := len(b.Unread) - request.Position; ahead < b.peeked {
			b.take(b.peeked - ahead)
		} else {
			b.take(b.peeked)
		}
	}
	_, b.Err = b.peeker.Peek(b.peeked + 1)
	all, _ := b.peeker.Peek(b.peeker.Buffered())
	arrived := all[b.peeked:]
	if len(b.Unread) == b.peeked {
		// The reader may have moved the bytes. With no spare capacity, makeRoom is sure to copy them out.
		b.Unread = slices.Clip(all)
	} else {
		b.makeRoom(request.Consumed, len(arrived))
		b.Unread = append(b.Unread, arrived...)
	}
	b.peeked = len(all)
	return len(arrived) > 0
}

// take removes from the reader the first n of the bytes that have been peeked at.
func (b *Buffer) take(n int) {
	_, _ = b.peeker.Discard(n) // This cannot fail, since the bytes are in its buffer.
	b.peeked -= n
}

// GiveBack returns the unread bytes to the reader, after a value that had to look past its own end.
func (b *Buffer) GiveBack() error {
	taken := len(b.Unread) - b.peeked
	if taken == 0 {
		return nil
	}
	if seeker, ok := b.r.(io.Seeker); ok {
		if _, err := seeker.Seek(-int64(taken), io.SeekCurrent); err == nil {
			return nil
		}
	}
	return fmt.Errorf("wire: the type had to look past its end, and a %T cannot take back the %d extra bytes; "+
		"read through a bufio.Reader that can hold them, or a wire.Decoder", b.r, taken)
}

// A viewer notes the slice that is written to it, and takes none of it.
type viewer struct{ seen []byte }

func (v *viewer) Write(b []byte) (int, error) {
	v.seen = b
	return 0, nil
}

var viewers = sync.Pool{New: func() any { return new(viewer) }}

// InMemory returns the unread bytes of a *bytes.Buffer or a *bytes.Reader, and nil for any other reader.
func InMemory(r io.Reader) []byte {
	switch r := r.(type) {
	case *bytes.Buffer:
		return r.Bytes()
	case *bytes.Reader:
		// WriteTo is the only method that shows the reader's own slice. Its error is just that the write was short.
		v := viewers.Get().(*viewer)
		_, _ = r.WriteTo(v)
		unread := v.seen
		v.seen = nil
		viewers.Put(v)
		return unread
	}
	return nil
}

// Advance takes the first n of those bytes.
func Advance(r io.Reader, n int) {
	switch r := r.(type) {
	case *bytes.Buffer:
		r.Next(n)
	case *bytes.Reader:
		_, _ = r.Seek(int64(n), io.SeekCurrent) // A move forward cannot fail.
	}
}
