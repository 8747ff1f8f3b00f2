package wiretool

import (
	"bufio"
	"encoding/json"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// verdict is the JSON of a report, but for its spans.
type verdict struct {
	Type        string            `json:"type"`
	Number      int64             `json:"number,omitempty"`
	Offset      *int64            `json:"offset,omitempty"`
	Valid       bool              `json:"valid"`
	Identifiers map[string]string `json:"identifiers,omitempty"`
	Error       *refusal          `json:"error,omitempty"`
}

type refusal struct {
	Message string `json:"message"`
	Class   string `json:"class"`
	Code    string `json:"code,omitempty"`
	Path    string `json:"path"`
	Offset  int64  `json:"offset"`
}

func (r *report) verdict() verdict {
	v := verdict{Type: r.format.name, Number: r.number, Valid: r.fault == nil, Identifiers: map[string]string{}}
	if r.number > 0 {
		v.Offset = &r.base
	}
	if at := r.where(); at != nil {
		v.Error = &refusal{r.message(), r.class(), r.format.codeOf(r.fault), at.Path, r.base + int64(at.Offset)}
		return v
	}
	for _, fact := range r.facts() {
		v.Identifiers[fact.Name] = fact.Text
	}
	return v
}

// showJSON writes the spans itself, since package json would need them all in memory.
func (t *tool) showJSON(r *report) error {
	marshal := func(v any) ([]byte, error) { return json.MarshalIndent(v, "", "  ") }
	newLine := "\n      "
	colon := ": "
	if t.stream {
		marshal, newLine, colon = json.Marshal, "", ":"
	}
	head, err := marshal(r.verdict())
	indent := func(level int) string { return newLine[:min(1+2*level, len(newLine))] }
	key := func(name string) string { return indent(3) + `"` + name + `"` + colon }
	path := "{" + key("path")
	role := "," + key("role")
	offset := "," + key("offset")
	length := "," + key("length")
	encoding := "," + key("encoding")
	value := "," + key("value")

	t.print(strings.TrimSuffix(string(head), indent(0)+"}"), ",", indent(1), `"spans"`, colon, "[")
	separator, closing := "", ""
	r.value = mem.Ptr{}
	r.spans(func(s decode.Span) {
		t.print(separator, indent(2), path, jsonvalue.Quote(s.Path), role, `"`, s.Role, `"`, offset)
		printInt(t.out, r.base+int64(s.Offset))
		t.print(length)
		printInt(t.out, int64(s.Length))
		t.print(encoding, `"`, s.Encoding, `"`, value, jsonvalue.Quote(s.Value), indent(2), "}")
		separator, closing = ",", indent(1)
	})
	t.print(closing, "]", indent(0), "}\n")
	return err
}

func printInt(out *bufio.Writer, v int64) {
	_, _ = out.Write(strconv.AppendInt(out.AvailableBuffer(), v, 10))
}
