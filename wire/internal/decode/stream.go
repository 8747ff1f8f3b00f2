package decode

import (
	"io"
	"math"
	"reflect"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/stream"
)

// A Stream decodes values one after another from a reader.
type Stream struct {
	stream.Buffer
	offset   int64        // of the next value
	maxHeld  int          // bytes that a value may need in the buffer at once
	previous reflect.Type // of the last value
}

// NewStream returns the Stream of a buffer.
func NewStream(buffer stream.Buffer, c *plan.Config) Stream {
	if c.MaxAlloc == plan.AllocByInput {
		return Stream{Buffer: buffer, maxHeld: math.MaxInt}
	}
	return Stream{Buffer: buffer, maxHeld: max(c.MaxAlloc, stream.SteadySize)}
}

// Next decodes a value into the zero n at p. With a fault it reports whether the position in the stream is lost.
func (s *Stream) Next(n *plan.Plan, p mem.Ptr, c *plan.Config) (f *fault.Fault, lost bool) {
	if s.SawEnd && len(s.Unread) == 0 {
		return fault.Bare(io.EOF), false // A value that may be empty would otherwise repeat for ever.
	}
	d := newDecoder(c, s.Unread, s)
	if n.MinSize > 0 {
		// An empty window would rule out the first shortcuts. If this fails, the first field meets the same fault.
		d.expect(n.MinSize)
		_ = d.need(1)
	}
	f = d.value(n, p)
	if f == nil && d.offset() == 0 && s.SawEnd && s.previous == n.Type {
		f = fault.Bare(io.EOF) // A value that may be empty does not follow the last of its kind.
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
	untouched := d.offset() == 0 && len(s.Unread) == 0
	s.Discard(d.pos)
	d.release()
	s.Shrink()
	if f != nil && untouched && s.Err != nil {
		f = fault.Bare(s.Err)
		s.Err = nil
		s.SawEnd = false
		return f, false
	}
	return f, f != nil
}

// Offset returns where the next value starts.
func (s *Stream) Offset() int64 { return s.offset }

var exactStreams = sync.Pool{New: func() any { return new(Stream) }}

// Read decodes one value from r into the n at p, and takes no byte after it.
func Read(n *plan.Plan, p mem.Ptr, r io.Reader, c *plan.Config) *fault.Fault {
	n.Zero(p)
	s := exactStreams.Get().(*Stream)
	*s = NewStream(s.Exact(r), c)
	// At the end of the reader, a value that may be empty is io.EOF too, so that a loop over Read ends.
	s.previous = n.Type
	f, _ := s.Next(n, p, c)
	if f == nil {
		if err := s.GiveBack(); err != nil {
			n.Zero(p)
			f = fault.Bare(err)
		}
	}
	*s = Stream{Buffer: s.Exact(nil)}
	s.Shrink()
	exactStreams.Put(s)
	return f
}
