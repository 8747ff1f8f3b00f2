package wire

import (
	"math"
	"slices"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/mem"
)

// A larger buffer is not kept between calls.
const maxScratch = 4 << 20

const noEnd = math.MaxUint64

// encoder runs a plan over one value.
type encoder struct {
	output
	depthBudget
	writer    Writer
	mustEndAt uint64 // the length at which the current frame must end, or noEnd
	starts    []int  // where the elements of terminated lists begin in buf

	// Writing here and copying the result once is faster than a pass to learn the size.
	scratch []byte
}

var encoders = sync.Pool{New: func() any {
	e := new(encoder)
	e.writer.e, e.scratch = e, e.scrap[:0]
	return e
}}

func (e *encoder) begin(buf []byte, mayDrop bool, depth depthBudget) {
	e.reset(buf, mayDrop)
	e.depthBudget, e.starts, e.mustEndAt = depth, e.starts[:0], noEnd
}

// release is never deferred, so that an encoder which a hook's panic left midway does not go back to the pool.
func (e *encoder) release() {
	const maxRecords = 1 << 12
	if cap(e.starts) > maxRecords || cap(e.widenings) > maxRecords {
		e.starts, e.widenings = nil, nil
	}
	e.buf = nil
	encoders.Put(e)
}

// pass encodes the value at p onto buf. If it may drop bytes, only its length is sure to be complete.
func (e *encoder) pass(n *plan, p mem.Ptr, c *config, buf []byte, mayDrop bool) error {
	e.begin(buf, mayDrop, newDepthBudget(c.maxDepth))
	f := e.nested(n, p, mem.Ptr{})
	if f == nil {
		f = e.checkEnd()
	}
	if f == nil && e.length() > uint64(math.MaxInt-len(buf)) {
		f = faultf(ErrOverflow, "the encoding takes %d bytes, more than a slice can hold", e.length())
	}
	if f != nil {
		return f.toError(n.Type)
	}
	if e.widenBy > 0 && !e.spilled {
		e.widen(0)
	}
	return nil
}

func (n *plan) size(p mem.Ptr, c *config) (int, error) {
	e := encoders.Get().(*encoder)
	err := e.pass(n, p, c, e.scrap[:0], true)
	size := e.offset()
	e.release()
	if err != nil {
		return 0, err
	}
	return size, nil
}

func (n *plan) appendTo(dst []byte, p mem.Ptr, c *config) ([]byte, error) {
	if n.verbatim && c.maxDepth > 0 {
		return append(dst, p.Bytes(n.Size)...), nil
	}
	e := encoders.Get().(*encoder)
	out, err := e.appendTo(dst, n, p, c)
	e.release()
	if err != nil {
		return dst, err
	}
	return out, nil
}

func (e *encoder) appendTo(dst []byte, n *plan, p mem.Ptr, c *config) ([]byte, error) {
	buf, inScratch := dst, len(dst) == cap(dst) || mem.Overlaps(dst[len(dst):cap(dst)], p, n.Size)
	if inScratch {
		buf = e.scratch
	}
	if err := e.pass(n, p, c, buf, true); err != nil {
		return nil, err
	}
	size := e.offset()
	if inScratch && size > cap(e.scratch) && size <= maxScratch {
		e.scratch = make([]byte, 0, min(size+size/4, maxScratch))
	}
	switch {
	case e.spilled && inScratch && size <= cap(dst)-len(dst): // the room is part of the value
		err := e.pass(n, p, c, make([]byte, 0, size), false)
		return append(dst, e.buf...), err
	case e.spilled:
		err := e.pass(n, p, c, grow(dst, size), false)
		return e.buf, err
	case inScratch:
		return append(dst, e.buf...), nil
	}
	return e.buf, nil
}

// encodeAside returns the bytes of one part of a value by themselves.
func encodeAside(n *plan, p, scope mem.Ptr, depth depthBudget) (encoding []byte, f *fault) {
	e := encoders.Get().(*encoder)
	e.begin(e.scratch, false, depth)
	if f = e.value(n, p, scope); f == nil {
		e.widen(0)
		encoding = slices.Clone(e.buf)
	}
	e.release()
	return encoding, f
}

func grow(dst []byte, n int) []byte {
	if cap(dst) == 0 {
		return make([]byte, 0, n) // one allocation under the race detector too, unlike slices.Grow
	}
	return slices.Grow(dst, n)
}
