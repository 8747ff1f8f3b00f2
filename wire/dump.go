package wire

import (
	"bufio"
	"errors"
	"fmt"
	"io"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/dump"
)

// Dump prints the results of [Explain] for data as an annotated hex dump, one row a span. Long byte strings are
// shortened. If refusal is not nil, its rows are marked with "!" and the last one describes it. The layout may change.
func Dump(w io.Writer, data []byte, spans []Span, refusal error) error {
	t := dump.Table{Out: bufio.NewWriter(w), Data: data}
	for _, s := range spans {
		if s.Offset < 0 || s.Length < 0 || s.Length > len(data)-s.Offset {
			return fmt.Errorf("wire: the span of %q lies outside the %d bytes of data", s.Path, len(data))
		}
		t.Measure(decode.Span(s))
	}
	if e, ok := errors.AsType[*Error](refusal); ok {
		t.Fault = &dump.Fault{Offset: e.Offset, Path: e.Path, Err: e.Err}
	} else if refusal != nil {
		t.Fault = &dump.Fault{Offset: t.Covered(), Err: refusal}
	}
	for _, s := range spans {
		t.Print(decode.Span(s))
	}
	t.Finish()
	return t.Out.Flush()
}
