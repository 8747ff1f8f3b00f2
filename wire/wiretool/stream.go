package wiretool

import (
	"bufio"
	"errors"
	"io"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// flushing shows what there is to show before it waits for more input.
type flushing struct {
	in  io.Reader
	out *bufio.Writer
}

func (f flushing) Read(p []byte) (int, error) {
	if err := f.out.Flush(); err != nil {
		return 0, err
	}
	return f.in.Read(p)
}

// A recorder keeps the bytes that a Decoder has read, from the start of the current value on.
type recorder struct {
	in   *bufio.Reader
	kept []byte
	err  error // of in
}

func (r *recorder) Read(p []byte) (n int, err error) {
	n, r.err = r.in.Read(p)
	r.kept = append(r.kept, p[:n]...)
	return n, r.err
}

var errNoProgress = errors.New("the value takes no bytes, so it cannot stand in a stream")

func (t *tool) decodeEach(f *format, in io.Reader) error {
	source, err := t.openStream(in)
	if errors.Is(err, errTooLarge) {
		return refusedError{err}
	} else if err != nil {
		return err
	}
	bytes := &recorder{in: bufio.NewReader(source)}
	decoder := wire.NewDecoder(bytes, f.opts...)
	for number := int64(1); ; number++ {
		if len(bytes.kept) == 0 {
			if _, err := bytes.in.Peek(1); err == io.EOF {
				return nil
			} else if err != nil {
				return err
			}
		}
		v := f.newValue()
		base := decoder.InputOffset()
		fault := decoder.Decode(v.Interface())
		r := &report{f, bytes.kept, mem.OfValue(v), fault, number, base, int(decoder.InputOffset() - base)}
		switch {
		case fault != nil && bytes.err != nil && bytes.err != io.EOF:
			return bytes.err
		case fault != nil:
			r.size = len(r.data)
		case r.size == 0:
			return errNoProgress
		}
		if err := t.show(r); err != nil {
			return err
		}
		bytes.kept = bytes.kept[r.size:]
	}
}
