package wire

import (
	"bufio"
	"bytes"
	"io"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Read decodes one value from r into the pointer v, and takes no byte after that value. It suits a ReadFrom or a Deserialize
// method, whose caller goes on reading from r.
//
// Read works in the memory of a [*bytes.Reader], a [*bytes.Buffer] or a [*bufio.Reader]. From any other reader it asks, in
// each call, only for bytes that are sure to come, so a file or a connection is faster behind a bufio.Reader. Some types must
// look past their own end, as one does that ends with marker=. If r then cannot seek back, Read returns an error.
//
// Read returns [io.EOF] if r ends before the value starts, and [ErrIncomplete] if r ends inside the value. The reader's own
// errors are returned as they are. After an error, some of the value may have been taken from r. The result never shares
// memory with r, even with [ZeroCopy].
func Read(r io.Reader, v any, opts ...Option) error {
	c := configOf(opts)
	n, p, err := target(v, &c.Words)
	if err != nil {
		return err
	}
	return read(r, n, p, c)
}

func read(r io.Reader, n *plan.Plan, p mem.Ptr, c *plan.Config) error {
	if isNil(r) {
		n.Zero(p)
		return toError(fault.Nil("reader"), nil)
	}
	return toError(readValue(r, n, p, c), n.Type)
}

// isNil also knows the nil pointers whose memory Read would look into.
func isNil(r io.Reader) bool {
	switch r.(type) {
	case *bytes.Reader, *bytes.Buffer, *bufio.Reader:
		return mem.Inside(r).IsNil()
	}
	return r == nil
}

// Write encodes v, or what it points to, in one call to w. It writes nothing of a value that it refuses. The writer's own
// errors are returned as they are.
func Write(w io.Writer, v any, opts ...Option) error {
	c := configOf(opts)
	src, f := borrow(v, &c.Words)
	if f != nil {
		return toError(f, reflect.TypeOf(v))
	}
	err := write(w, src.plan, src.at, c)
	src.release()
	return err
}

func write(w io.Writer, n *plan.Plan, p mem.Ptr, c *plan.Config) error {
	if w == nil {
		return toError(fault.Nil("writer"), nil)
	}
	var room []byte
	if buffer, ok := w.(*bytes.Buffer); ok && buffer != nil {
		// The bytes are then written where they belong, and the buffer's Write has nothing to move.
		room = buffer.AvailableBuffer()
	}
	var err error
	f := lendEncoding(room, n, p, c, func(encoding []byte) {
		if len(encoding) > 0 {
			_, err = writeAll(w, encoding)
		}
	})
	if f != nil {
		return toError(f, n.Type)
	}
	return err
}

// writeAll holds a writer to its contract.
func writeAll(w io.Writer, b []byte) (int, error) {
	n, err := w.Write(b)
	if err == nil && n != len(b) {
		err = io.ErrShortWrite
	}
	return n, err
}
