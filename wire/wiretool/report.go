package wiretool

import (
	"errors"
	"fmt"
	"strings"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/dump"
	"github.com/strictwire/strictwire/wire/internal/fault"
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
	if trailing, ok := errors.AsType[*fault.TrailingError](r.fault); ok {
		trailing.Advice = "for several values, use -stream"
	}
	return r
}

func (r *report) class() string {
	if errors.Is(r.fault, errTooLarge) {
		return fault.Budget
	}
	return fault.ClassOf(r.fault)
}

func (f *format) codeOf(err error) string {
	if f.code == nil || err == nil || errors.Is(err, errTooLarge) {
		return ""
	}
	return f.code(err)
}

func (r *report) spans(yield func(decode.Span)) {
	if !errors.Is(r.fault, errTooLarge) {
		r.format.trace(r.data, decode.Extent(r.number == 0), &decode.Tracer{Yield: yield})
	}
}

// where returns the error with its place in the message, or nil.
func (r *report) where() *dump.Fault {
	if e, ok := errors.AsType[*wire.Error](r.fault); ok {
		return &dump.Fault{Offset: e.Offset, Path: e.Path, Err: e.Err}
	} else if r.fault != nil {
		return &dump.Fault{Err: r.fault}
	}
	return nil
}

// message describes the error, with its place in the file.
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
