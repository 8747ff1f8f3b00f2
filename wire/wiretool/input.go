package wiretool

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
)

// A form is how bytes are written. It is named by its flag.
type form string

const (
	detectedForm form = ""
	hexForm      form = "hex"
	rawForm      form = "raw"
	base64Form   form = "base64"
)

var errTooLarge = errors.New("the input is over the size limit")

func tooLarge(limit int) error {
	return fmt.Errorf("%w of %d bytes, which -max-bytes sets", errTooLarge, limit)
}

func oneMoreThan(limit int) int64 { return min(int64(limit), math.MaxInt64-1) + 1 }

func readAll(r io.Reader, limit int) ([]byte, error) {
	input, err := io.ReadAll(io.LimitReader(r, oneMoreThan(limit)))
	if err == nil && len(input) > limit {
		return nil, tooLarge(limit)
	}
	return input, err
}

// readMessage returns the bytes that r holds. The limit is on r itself, so that too much is refused unparsed.
func (t *tool) readMessage(r io.Reader) ([]byte, error) {
	input, err := readAll(r, t.maxBytes)
	if err != nil {
		return nil, err
	}
	in := bufio.NewReader(bytes.NewReader(input))
	source, err := t.bytesIn(in, input)
	switch {
	case err != nil:
		return nil, err
	case source == io.Reader(in):
		return input, nil
	}
	return io.ReadAll(source)
}

// So much of the start of a text shows its notation.
const sampleSize = 4 << 10

// openStream is like readMessage, but judges the form by the start of r.
func (t *tool) openStream(r io.Reader) (io.Reader, error) {
	in := bufio.NewReaderSize(r, 64<<10)
	wanted := map[form]int{detectedForm: sampleSize, hexForm: 2}[t.form]
	start, err := in.Peek(wanted)
	if err != nil && err != io.EOF {
		return nil, err
	}
	return t.bytesIn(in, start)
}

// bytesIn returns a reader of the bytes that in spells out, or in itself if they are raw. It goes by a sample from its start.
func (t *tool) bytesIn(in *bufio.Reader, sample []byte) (io.Reader, error) {
	switch t.form {
	case rawForm:
		return in, nil
	case base64Form:
		return &textReader{in: in, set: charsetOf(in), parser: new(base64Parser)}, nil
	}
	set, isText := detectCharset(sample)
	text := &textReader{in: in, set: set, parser: new(hexParser)}
	switch {
	case t.form == hexForm && len(sample) <= 2:
		text.set = charsetOf(in)
		return text, nil
	case t.form == hexForm:
		text.hint = otherAlphabet(sample, set, "use -base64")
		return text, nil
	case !isText:
		t.note("the input is taken as raw bytes")
		return in, nil
	}
	text.hint = cmp.Or(otherAlphabet(sample, set, "use -base64; if these are raw bytes, use -raw"), " (if these are raw bytes, use -raw)")
	switch pasted, err := notationOf(set.tidy(sample[:min(len(sample), sampleSize)])); {
	case err != nil:
		return nil, err
	case pasted != nil:
		return t.readPasted(in, set, pasted)
	}
	return text, nil
}

func (t *tool) readPasted(in io.Reader, set charset, pasted *notation) (io.Reader, error) {
	input, err := readAll(in, t.maxBytes)
	if err != nil {
		return nil, err
	}
	data, err := pasted.read(set.tidy(input), t.maxBytes)
	if err != nil {
		return nil, err
	}
	t.note("the input is taken as " + pasted.name + ", which gives " + fault.Bytes(len(data)))
	return bytes.NewReader(data), nil
}

func hexReader(text string) io.Reader {
	return &textReader{in: bufio.NewReader(strings.NewReader(text)), parser: new(hexParser)}
}

// A parser appends the bytes that characters stand for.
type parser interface {
	take(data []byte, r rune) ([]byte, error)
	finish(data []byte) ([]byte, error)
}

type textReader struct {
	in     *bufio.Reader
	set    charset
	parser parser
	hint   string // for the parser's errors

	ready []byte
	err   error
}

func (t *textReader) Read(p []byte) (int, error) {
	for t.err == nil && len(t.ready) < len(p) && (len(t.ready) == 0 || t.in.Buffered() > 0) {
		var bad error
		switch r, err := t.set.read(t.in); err {
		case nil:
			t.ready, bad = t.parser.take(t.ready, r)
		case io.EOF:
			t.ready, bad = t.parser.finish(t.ready)
			fallthrough
		default:
			t.err = err
		}
		if bad != nil {
			t.err = fmt.Errorf("%w%s", bad, t.hint)
		}
	}
	if len(t.ready) == 0 {
		return 0, t.err
	}
	n := copy(p, t.ready)
	t.ready = t.ready[:copy(t.ready, t.ready[n:])]
	return n, nil
}

// A position counts lines from 0, and columns from 1.
type position struct{ line, column int }

func (p position) String() string { return fmt.Sprintf("line %d, column %d", p.line+1, p.column) }

// A cursor knows where the latest character of a text is.
type cursor struct {
	at               position
	previous, latest rune
}

func (c *cursor) advance(r rune) {
	c.previous, c.latest = c.latest, r
	switch {
	case r == '\r' || r == '\n' && c.previous != '\r':
		c.at = position{line: c.at.line + 1}
	case r != '\n' && r != byteOrderMark:
		c.at.column++
	}
}

func (c *cursor) stray(r rune, of string) error {
	if r == utf8.RuneError {
		return fmt.Errorf("%v: bytes that are not text, in the midst of %s", c.at, of)
	}
	return fmt.Errorf("%v: %+q is not a %s digit", c.at, r, of)
}
