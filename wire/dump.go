package wire

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
)

const (
	dumpBytes = 8  // shown in one row
	dumpText  = 48 // characters shown of a quoted string
	dumpPath  = 48 // a longer path pushes its own row out of line, not every row
)

// Dump prints the results of [Explain] for data as an annotated hex dump, one row a span. Long byte strings are
// shortened. If refusal is not nil, its rows are marked with "!" and the last one describes it. The layout may change.
func Dump(w io.Writer, data []byte, spans []Span, refusal error) error {
	var t dumpTable
	covered := 0
	for _, s := range spans {
		if s.Offset < 0 || s.Length < 0 || s.Length > len(data)-s.Offset {
			return fmt.Errorf("wire: the span of %q lies outside the %d bytes of data", s.Path, len(data))
		}
		covered = s.Offset + s.Length
		t.labelWidth = max(t.labelWidth, min(utf8.RuneCountInString(label(s)), dumpPath))
		t.encodingWidth = max(t.encodingWidth, len(s.Encoding))
	}
	faultFrom, faultPath := covered, ""
	if e, ok := errors.AsType[*Error](refusal); ok {
		faultFrom, faultPath, refusal = e.Offset, e.Path, e.Err
	}
	t.out, t.offsetWidth = bufio.NewWriter(w), len(strconv.Itoa(len(data)))
	for _, s := range spans {
		text := fmt.Sprintf("%-*s  %-*s  %s", t.labelWidth, label(s), t.encodingWidth, s.Encoding, shortValue(s))
		t.row(refusal != nil && s.Offset >= faultFrom, s.Offset, data[s.Offset:s.Offset+s.Length], text)
	}
	if refusal != nil {
		if len(spans) > 0 && strings.HasPrefix(spans[len(spans)-1].Encoding, "bits ") && faultFrom >= spans[len(spans)-1].Offset {
			covered = min(covered, faultFrom) // a later bit field of the same bytes
		}
		t.row(true, covered, data[covered:], strings.TrimPrefix(fault.Shorten(faultPath)+": "+refusal.Error(), ": "))
	}
	return t.out.Flush()
}

type dumpTable struct {
	out                                    *bufio.Writer
	offsetWidth, labelWidth, encodingWidth int
}

func (t *dumpTable) row(faulty bool, offset int, b []byte, text string) {
	marker, digits := ' ', fmt.Sprintf("% x", b[:min(len(b), dumpBytes)])
	if faulty {
		marker = '!'
	}
	switch {
	case len(b) == 0:
		digits = "(end of input)"
	case len(b) > dumpBytes:
		digits = fmt.Sprintf("% x ..", b[:dumpBytes-1])
	}
	// A failed write is kept by the buffer, and reported by Flush.
	_, _ = fmt.Fprintf(t.out, "%c %*d  %-*s  %s\n", marker, t.offsetWidth, offset, 3*dumpBytes-1, digits, printable(text))
}

func label(s Span) string {
	if s.Role == "value" && s.Path != "" {
		return fault.Shorten(s.Path)
	}
	return strings.TrimSpace(fmt.Sprintf("%s (%s)", fault.Shorten(s.Path), s.Role))
}

func shortValue(s Span) string {
	const digestDigits = 64 // a hash is worth seeing whole
	switch {
	case s.Encoding == "bytes" && len(s.Value) > digestDigits:
		return fmt.Sprintf("%.*s... (%d bytes)", digestDigits/2, s.Value, s.Length)
	case s.Encoding == "utf8" && utf8.RuneCountInString(s.Value) > dumpText:
		return fmt.Sprintf("%.*s... (%d bytes)", dumpText, s.Value, s.Length)
	}
	return s.Value
}

// printable escapes control codes. Spans have none, but a hook may put decoded text in a name or an error.
func printable(text string) string {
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
