package decode

import (
	"encoding/hex"
	"strconv"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// A Span is a run of input bytes with one meaning. It converts to a wire.Span.
type Span struct {
	Path, Role      string
	Offset, Length  int
	Encoding, Value string
}

const (
	roleValue    = "value"
	roleCount    = "count"
	roleSize     = "size"
	roleCase     = "case"
	rolePresence = "presence"
	roleEnd      = "end"

	encodingBytes = "bytes"
	encodingText  = "utf8"
)

// A Tracer hands on spans as the decoder goes, for as long as its budget lasts.
type Tracer struct {
	Yield  func(Span)
	Budget uint64 // bytes for the spans, supposing that they are all kept

	path    []byte
	stopped *fault.Fault
}

// SpanBudget is what the spans of an input may take.
func SpanBudget(c *plan.Config, input int) uint64 {
	const times = 8
	if c.MaxAlloc == plan.AllocByInput {
		return times * defaultAlloc(uint64(input))
	}
	return product(times, uint64(max(c.MaxAlloc, allocBase)))
}

// afford reports whether the budget has size bytes left, and otherwise stops the trace at offset.
func (t *Tracer) afford(size uint64, offset int) bool {
	if t.stopped == nil && size > t.Budget {
		t.stopped = fault.New(fault.ErrBudget, "the explanation needs more memory than MaxAlloc allows")
		t.stopped.Offset = offset
	}
	return t.stopped == nil
}

// push extends the path, and returns its old length.
func (t *Tracer) push(s fault.Segment) int {
	before := len(t.path)
	t.path = s.AppendTo(t.path)
	return before
}

// note records the bytes from start to the current offset.
func (d *decoder) note(role, encoding string, start int, value string) {
	const spanCost = 4 * 80 // a Span, and its share of the arrays that doubling makes
	t := d.trace
	if cost := spanCost + uint64(len(t.path)+len(value))*5/4; start < d.offset() && t.afford(cost, start) {
		t.Budget -= cost
		t.Yield(Span{string(t.path), role, start, d.offset() - start, encoding, value})
	}
}

// noteBytes records b, which has just been read.
func (d *decoder) noteBytes(b []byte, isText bool) {
	const textCost = 4 // for each byte, on the way to its text
	switch {
	case d.trace == nil || !d.trace.afford(textCost*uint64(len(b)), d.offset()-len(b)):
	case isText:
		d.note(roleValue, encodingText, d.offset()-len(b), strconv.Quote(string(b)))
	default:
		d.noteHex(roleValue, b)
	}
}

func (d *decoder) noteInt(role string, enc *number.Encoding, start int, v uint64) {
	if d.trace != nil && d.trace.stopped == nil {
		d.noteNumber(role, enc, start, v)
	}
}

// noteNumber is apart from noteInt so that the test for a trace is inlined.
func (d *decoder) noteNumber(role string, enc *number.Encoding, start int, v uint64) {
	d.note(role, enc.Name, start, fault.Int(v, enc.Signed))
}

func (d *decoder) noteFlag(role string, set bool) {
	d.note(role, "bool", d.offset()-1, strconv.FormatBool(set))
}

func (d *decoder) noteHex(role string, b []byte) {
	d.note(role, encodingBytes, d.offset()-len(b), hex.EncodeToString(b))
}
