package wire

import (
	"errors"
	"io"
)

const (
	firstBuffer   = 1 << 10
	steadyBuffer  = 32 << 10 // a buffer grows past this only for what must be held whole
	maxEmptyReads = 100
)

// stream buffers a reader. Its memory grows only with bytes that have arrived.
type stream struct {
	r       io.Reader
	maxHeld int // bytes that a value may need in the buffer at once
	store   []byte
	unread  []byte // within store
	err     error  // from r, held until the bytes before it are used up
	sawEnd  bool   // the current value met the end of the stream
}

var errBadRead = errors.New("wire: the reader returned an impossible count")

func (s *stream) discard(n int) { s.unread = s.unread[n:] }

// read calls the reader until it gives something. The end of the stream is false with no error.
// consumed is how much of the current value lies before unread.
func (s *stream) read(consumed int) (bool, error) {
	if s.err == nil {
		s.makeRoom(consumed)
	}
	for tries := 0; s.err == nil; tries++ {
		room := s.unread[len(s.unread):cap(s.unread)]
		n, err := s.r.Read(room)
		switch s.err = err; {
		case n < 0 || n > len(room):
			s.err = errBadRead
		case n > 0:
			s.unread = s.unread[:len(s.unread)+n]
			return true, nil
		case err == nil && tries == maxEmptyReads:
			s.err = io.ErrNoProgress
		}
	}
	if s.err == io.EOF {
		s.sawEnd = true
		return false, nil
	}
	return false, s.err
}

// makeRoom moves at most half the buffer after a quarter has been read, or else doubles it, so time stays linear.
func (s *stream) makeRoom(consumed int) {
	size := len(s.store)
	if cap(s.unread)-len(s.unread) > size/4 {
		return
	}
	if len(s.unread) >= size/2 || size < min(consumed, steadyBuffer) {
		s.store = make([]byte, max(2*size, firstBuffer))
	}
	s.unread = s.store[:copy(s.store, s.unread)]
}

// shrink lets go of a buffer that one large value needed.
func (s *stream) shrink() {
	if len(s.store) > 8*steadyBuffer && len(s.unread) <= steadyBuffer {
		s.store = make([]byte, steadyBuffer)
		s.unread = s.store[:copy(s.store, s.unread)]
	}
}
