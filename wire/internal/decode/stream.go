package decode

import (
	"errors"
	"io"
	"math"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

const (
	firstBuffer   = 1 << 10
	steadyBuffer  = 32 << 10 // a buffer grows past this only for what must be held whole
	maxEmptyReads = 100
)

// Stream buffers a reader. Its memory grows only with bytes that have arrived.
type Stream struct {
	r       io.Reader
	offset  int64 // of the next value
	maxHeld int   // bytes that a value may need in the buffer at once
	store   []byte
	unread  []byte // within store
	err     error  // from r, held until the bytes before it are used up
	sawEnd  bool   // the current value met the end of the stream

	previous reflect.Type // of the last value
	isInList bool         // many values are sure to follow, so a large buffer will pay
}

var errBadRead = errors.New("wire: the reader returned an impossible count")

func (s *Stream) discard(n int) { s.unread = s.unread[n:] }

// read calls the reader until it gives something. The end of the stream is false with no error.
// consumed is how much of the current value lies before unread.
func (s *Stream) read(consumed int) (bool, error) {
	if s.err == nil {
		s.makeRoom(consumed)
	}
	for tries := 0; s.err == nil; tries++ {
		room := s.unread[len(s.unread):cap(s.unread)]
		n, err := s.r.Read(room)
		s.err = err
		switch {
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
func (s *Stream) makeRoom(consumed int) {
	size := len(s.store)
	if cap(s.unread)-len(s.unread) > size/4 {
		return
	}
	if len(s.unread) >= size/2 || size < steadyBuffer && (size < consumed || s.isInList) {
		s.store = make([]byte, max(2*size, firstBuffer))
	}
	s.unread = s.store[:copy(s.store, s.unread)]
}

// shrink lets go of a buffer that one large value needed.
func (s *Stream) shrink() {
	if len(s.store) > 8*steadyBuffer && len(s.unread) <= steadyBuffer {
		s.store = make([]byte, steadyBuffer)
		s.unread = s.store[:copy(s.store, s.unread)]
	}
}

// NewStream returns the Stream of r.
func NewStream(r io.Reader, c *plan.Config) Stream {
	if c.MaxAlloc == plan.AllocByInput {
		return Stream{r: r, maxHeld: math.MaxInt}
	}
	return Stream{r: r, maxHeld: max(c.MaxAlloc, steadyBuffer)}
}

// Next decodes a value into the zero n at p. With a fault it reports whether the position in the stream is lost.
func (s *Stream) Next(n *plan.Plan, p mem.Ptr, c *plan.Config) (f *fault.Fault, lost bool) {
	if s.sawEnd && len(s.unread) == 0 {
		return fault.Bare(io.EOF), false // a value that may be empty would otherwise repeat for ever
	}
	d := newDecoder(c, s.unread, s)
	if n.MinSize > 0 {
		// An empty window would rule out the first shortcuts. If this fails, the first field meets the same fault.
		_ = d.need(1)
	}
	f = d.value(n, p)
	if f == nil && d.offset() == 0 && s.sawEnd && s.previous == n.Type {
		f = fault.Bare(io.EOF) // a value that may be empty does not follow the last of its kind
	}
	if f != nil {
		n.Zero(p)
	} else {
		s.offset += int64(d.offset())
		s.previous = n.Type
	}
	return s.finish(d, f)
}

// finish takes the stream back from d, and returns what Next does.
func (s *Stream) finish(d *decoder, f *fault.Fault) (_ *fault.Fault, lost bool) {
	untouched := d.offset() == 0 && len(s.unread) == 0
	s.discard(d.pos)
	d.release()
	s.shrink()
	if f != nil && untouched && s.err != nil {
		f = fault.Bare(s.err)
		s.err = nil
		s.sawEnd = false
		return f, false
	}
	return f, f != nil
}

// HasReader reports whether there is anything to read from.
func (s *Stream) HasReader() bool { return s.r != nil }

// Offset returns where the next value starts.
func (s *Stream) Offset() int64 { return s.offset }

// Unread returns the bytes that have been read and not decoded.
func (s *Stream) Unread() []byte { return s.unread }
