package wiretool

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/dump"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// A report is the verdict on one message.
type report struct {
	format *format
	data   []byte // in a stream, it may go on after the message
	value  mem.Ptr
	fault  error

	// In a stream: which value this is, from 1, and where it starts.
	number, base int64
	size         int
}

func (f *format) inspect(data []byte) *report {
	v := f.newValue()
	r := &report{format: f, data: data, size: len(data), value: mem.OfValue(v), fault: wire.Unmarshal(data, v.Interface(), f.opts...)}
	if r.fault != nil && f.parse != nil && !errors.Is(r.fault, wire.ErrBudget) {
		if err := f.parse(data); f.codeOf(err) != "" {
			r.fault = err
		}
	}
	return r
}

func (f *format) codeOf(fault error) string {
	if f.code == nil || fault == nil || errors.Is(fault, errTooLarge) {
		return ""
	}
	return f.code(fault)
}

func (r *report) spans(yield func(decode.Span)) {
	if !errors.Is(r.fault, errTooLarge) {
		r.format.trace(r.data, decode.Extent(r.number == 0), yield)
	}
}

// where returns the fault with its place in the message, or nil.
func (r *report) where() *dump.Fault {
	if e, ok := errors.AsType[*wire.Error](r.fault); ok {
		return &dump.Fault{Offset: e.Offset, Path: e.Path, Err: e.Err}
	} else if r.fault != nil {
		return &dump.Fault{Err: r.fault}
	}
	return nil
}

// message describes the fault, with its place in the file.
func (r *report) message() string {
	if r.number == 0 {
		return r.fault.Error()
	}
	at := r.where()
	return fmt.Sprintf("value %d, which starts at byte %d: %s: %v",
		r.number, r.base, strings.TrimSpace(fmt.Sprintf("%s at byte %d", at.Path, r.base+int64(at.Offset))), at.Err)
}

type line struct{ Name, Text string }

func (r *report) facts() (lines []line) {
	for _, fact := range r.format.facts {
		lines = append(lines, line{fact.name, fact.compute(r.value)})
	}
	return lines
}

// summary is the verdict, then the facts or the code.
func (r *report) summary() []line {
	if r.fault == nil {
		verdict := fmt.Sprintf("%s of %d bytes", r.format.name, r.size)
		if r.number > 0 {
			verdict = fmt.Sprintf("value %d, %s", r.number, verdict)
		}
		return append([]line{{"valid", verdict}}, r.facts()...)
	}
	lines := []line{{"refused", r.message()}}
	if code := r.format.codeOf(r.fault); code != "" {
		lines = append(lines, line{"code", code})
	}
	return lines
}

// show prints r as the flags ask, and returns an error if it is a refusal.
func (t *tool) show(r *report) (err error) {
	switch t.job {
	case printValue:
		return t.showValue(r)
	case printPage:
		err = t.showPage(r)
	case printJSON:
		err = t.showJSON(r)
	default:
		t.showDump(r)
	}
	if err == nil && r.fault != nil {
		return errReported
	}
	return err
}

func (t *tool) showDump(r *report) {
	summary := r.summary()
	if r.value = (mem.Ptr{}); r.number > 1 { // tracing makes a value of its own
		t.print("\n")
	}
	if !errors.Is(r.fault, errTooLarge) {
		table := dump.Table{Out: t.out, Data: r.data[:r.size], Base: r.base, Fault: r.where()}
		r.spans(table.Measure)
		r.spans(table.Print)
		table.Finish()
		t.print("\n")
	}
	for _, line := range summary {
		t.print(fmt.Sprintf("%-12s %s\n", line.Name+":", dump.Printable(line.Text)))
	}
}

func (t *tool) showValue(r *report) error {
	if r.fault != nil {
		message := r.message()
		if code := r.format.codeOf(r.fault); code != "" {
			message += " (" + code + ")"
		}
		return refusedError{errors.New(dump.Printable(message))}
	}
	// A hooked type may fail midway, and half a value is no use to anyone.
	if err := jsonvalue.Write(io.Discard, r.format.plan.Source, r.value, jsonvalue.OneLine); err != nil {
		return err
	}
	err := jsonvalue.Write(t.out, r.format.plan.Source, r.value, jsonvalue.Style(!t.stream))
	t.print("\n")
	return err
}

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
		v.Error = &refusal{r.message(), r.format.codeOf(r.fault), at.Path, r.base + int64(at.Offset)}
		return v
	}
	for _, fact := range r.facts() {
		v.Identifiers[fact.Name] = fact.Text
	}
	return v
}

// showJSON writes the spans itself, since package json would need them all in memory.
func (t *tool) showJSON(r *report) error {
	head, err := json.MarshalIndent(r.verdict(), "", "  ")
	newLine, colon := "\n      ", ": "
	if t.stream {
		head, err = json.Marshal(r.verdict())
		newLine, colon = "", ":"
	}
	indent := func(level int) string { return newLine[:min(1+2*level, len(newLine))] }
	key := func(name string) string { return indent(3) + `"` + name + `"` + colon }
	path, role, offset, length, encoding, value := "{"+key("path"), ","+key("role"), ","+key("offset"), ","+key("length"), ","+key("encoding"), ","+key("value")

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
