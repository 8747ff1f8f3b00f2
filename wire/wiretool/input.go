package wiretool

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"unicode/utf8"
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
func readMessage(r io.Reader, given form, limit int) ([]byte, error) {
	input, err := readAll(r, limit)
	if err != nil {
		return nil, err
	}
	if text := textOf(bufio.NewReader(bytes.NewReader(input)), input, given); text != nil {
		return io.ReadAll(text)
	}
	return input, nil
}

// openStream is like readMessage, but judges the form by the start of r.
func openStream(r io.Reader, given form) (io.Reader, error) {
	const enough = 4 << 10
	in, wanted := bufio.NewReaderSize(r, 64<<10), map[form]int{detectedForm: enough, hexForm: 2}[given]
	start, err := in.Peek(wanted)
	if err != nil && err != io.EOF {
		return nil, err
	}
	if text := textOf(in, start, given); text != nil {
		return text, nil
	}
	return in, nil
}

// textOf returns a reader of the bytes that in spells out, or nil if they are raw. It goes by a sample from the start of in.
func textOf(in *bufio.Reader, sample []byte, given form) *textReader {
	switch given {
	case rawForm:
		return nil
	case base64Form:
		return &textReader{in: in, set: charsetOf(in), parser: new(base64Parser)}
	}
	set, isText := detectCharset(sample)
	if given == detectedForm && !isText {
		return nil
	}
	text := &textReader{in: in, set: set, parser: new(hexParser)}
	switch isBase64 := set.couldBeBase64(sample); {
	case given == hexForm && len(sample) <= 2:
		text.set = charsetOf(in)
	case given == hexForm && isBase64:
		text.hint = " (if this is base64, use -base64)"
	case isBase64:
		text.hint = " (if this is base64, use -base64; if these are raw bytes, use -raw)"
	case given == detectedForm:
		text.hint = " (if these are raw bytes, use -raw)"
	}
	return text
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
		var fault error
		switch r, err := t.set.read(t.in); err {
		case nil:
			t.ready, fault = t.parser.take(t.ready, r)
		case io.EOF:
			t.ready, fault = t.parser.finish(t.ready)
			fallthrough
		default:
			t.err = err
		}
		if fault != nil {
			t.err = fmt.Errorf("%w%s", fault, t.hint)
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
	switch c.previous, c.latest = c.latest, r; {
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
