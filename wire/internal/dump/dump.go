// Package dump prints spans as an annotated hex dump. It takes them twice, first for the widths of its columns, and so
// need not keep them.
package dump

import (
	"bufio"
	"encoding/hex"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/fault"
)

const (
	rowBytes    = 8
	shownText   = 48 // characters of a quoted string
	widestLabel = 48 // a longer path pushes its own row out of line, not every row
)

// A Fault is why and where the data is refused.
type Fault struct {
	Offset int
	Path   string
	Err    error
}

// A Table is the dump of Data. It leaves errors of writing to Out's Flush.
type Table struct {
	Out   *bufio.Writer
	Data  []byte
	Base  int64  // where Data starts in its file
	Fault *Fault // or nil

	last                      decode.Span
	labelWidth, encodingWidth int
}

// Measure takes the next span, which lies in Data, for the first time.
func (t *Table) Measure(s decode.Span) {
	t.last = s
	t.encodingWidth = max(t.encodingWidth, len(s.Encoding))
	if t.labelWidth < widestLabel {
		t.labelWidth = max(t.labelWidth, min(utf8.RuneCountInString(label(s)), widestLabel))
	}
}

// Covered returns where the spans end.
func (t *Table) Covered() int { return t.last.Offset + t.last.Length }

// Print takes it for the second.
func (t *Table) Print(s decode.Span) {
	row := t.startRow(t.Fault != nil && s.Offset >= t.Fault.Offset, s.Offset, s.Offset+s.Length)
	row = appendCell(appendCell(row, label(s), t.labelWidth), s.Encoding, t.encodingWidth)
	t.endRow(row, ShortValue(s))
}

// Finish prints the row of any fault.
func (t *Table) Finish() {
	if t.Fault == nil {
		return
	}
	from := t.Covered()
	if strings.HasPrefix(t.last.Encoding, "bits ") && t.Fault.Offset >= t.last.Offset {
		from = min(from, t.Fault.Offset) // a later bit field of the same bytes
	}
	t.endRow(t.startRow(true, from, len(t.Data)), strings.TrimPrefix(fault.Shorten(t.Fault.Path)+": "+t.Fault.Err.Error(), ": "))
}

func (t *Table) startRow(faulty bool, from, to int) []byte {
	row := append(t.Out.AvailableBuffer(), "  "...)
	if faulty {
		row[0] = '!'
	}
	var digits [20]byte
	width := len(strconv.AppendInt(digits[:0], t.Base+int64(len(t.Data)), 10))
	offset := strconv.AppendInt(digits[:0], t.Base+int64(from), 10)
	row = append(append(appendBlanks(row, width-len(offset)), offset...), "  "...)
	end := len(row) + 3*rowBytes + 1
	shown := t.Data[from:to]
	rest := ""
	if len(shown) == 0 {
		rest = "(end of input)"
	} else if len(shown) > rowBytes {
		shown, rest = shown[:rowBytes-1], ".."
	}
	for i := range shown {
		row = append(hex.AppendEncode(row, shown[i:i+1]), ' ')
	}
	row = append(row, rest...)
	return appendBlanks(row, end-len(row))
}

func (t *Table) endRow(row []byte, text string) {
	_, _ = t.Out.Write(append(append(row, Printable(text)...), '\n'))
}

func appendCell(row []byte, text string, width int) []byte {
	return appendBlanks(append(row, Printable(text)...), max(width-utf8.RuneCountInString(text), 0)+2)
}

func appendBlanks(row []byte, count int) []byte {
	for range count {
		row = append(row, ' ')
	}
	return row
}

func label(s decode.Span) string {
	if s.Role == "value" && s.Path != "" {
		return fault.Shorten(s.Path)
	}
	return strings.TrimSpace(fault.Shorten(s.Path) + " (" + s.Role + ")")
}

// ShortValue cuts long bytes and text short.
func ShortValue(s decode.Span) string {
	const digestDigits = 64 // a hash is worth seeing whole
	switch {
	case s.Encoding == "bytes" && len(s.Value) > digestDigits:
		return fmt.Sprintf("%.*s... (%d bytes)", digestDigits/2, s.Value, s.Length)
	case s.Encoding == "utf8" && utf8.RuneCountInString(s.Value) > shownText:
		return fmt.Sprintf("%.*s... (%d bytes)", shownText, s.Value, s.Length)
	}
	return s.Value
}

// Printable escapes control codes. Spans have none, but a hook may put decoded text in a name or an error.
func Printable(text string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r < ' ' || r > '~' }) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if strconv.IsPrint(r) {
			b.WriteRune(r)
		} else {
			b.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return b.String()
}
