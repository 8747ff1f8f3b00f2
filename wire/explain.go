package wire

import (
	"encoding/hex"
	"strconv"

	"github.com/strictwire/strictwire/wire/internal/number"
)

// Span is a run of input bytes with one meaning.
type Span struct {
	// Path names the field, as in [Error].
	Path string `json:"path"`
	// Role says what the bytes are to that field: its "value", the "count" of its elements, the "size" of its frame,
	// the "case" of its arm, its "presence" byte, or the terminator at its "end".
	Role   string `json:"role"`
	Offset int    `json:"offset"`
	Length int    `json:"length"`
	// Encoding is the name of a number's encoding, or "bool", "bytes" or "utf8".
	Encoding string `json:"encoding"`
	// Value is safe to print: a number in decimal, bytes in hex, or text quoted as in Go.
	Value string `json:"value"`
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

// Explain is like [Unmarshal], and also says which bytes are which field. [Dump] prints the result.
//
// The spans are in order, and none is empty. They cover data exactly, or, after a fault, as much of it as was read
// without one. They have a memory budget of their own, eight times [MaxAlloc] and at least 8 MiB;
// past that the error is [ErrBudget].
func Explain(data []byte, v any, opts ...Option) ([]Span, error) {
	c := configure(opts)
	n, p, err := target(v, c.tag)
	if err != nil {
		return nil, err
	}
	const spanBudgets = 8
	budget := defaultAlloc(uint64(len(data)))
	if c.maxAlloc != allocByInput {
		budget = uint64(max(c.maxAlloc, allocBase))
	}
	trace := &tracer{budget: product(spanBudgets, budget)}
	_, err = n.unmarshal(data, p, &c, wholeInput, trace)
	if err == nil && trace.exhausted != nil {
		n.zero(p)
		err = trace.exhausted.toError(n.Type)
	}
	return trace.spans, err
}

// tracer gathers spans as the decoder goes.
type tracer struct {
	spans     []Span
	path      []byte
	budget    uint64
	exhausted *fault
}

// The text of a byte string takes this many times its length, or more, on the way to a span.
const textCost = 4

func (t *tracer) exhaust(offset int) {
	t.exhausted = faultf(ErrBudget, "the explanation needs more memory than MaxAlloc allows")
	t.exhausted.offset = offset
}

// push extends the path, and returns its old length.
func (t *tracer) push(s segment) int {
	before := len(t.path)
	t.path = s.appendTo(t.path)
	return before
}

// note records the bytes from start to the current offset.
func (d *decoder) note(role, encoding string, start int, value string) {
	const spanCost = 4 * 80 // a Span, and its share of the arrays that doubling has made
	t := d.trace
	cost := spanCost + uint64(len(t.path)+len(value))*5/4
	switch {
	case t.exhausted != nil || start == d.offset():
	case cost > t.budget:
		t.exhaust(start)
	default:
		t.budget -= cost
		if len(t.spans) == cap(t.spans) {
			t.spans = append(make([]Span, 0, max(2*len(t.spans), 4)), t.spans...)
		}
		t.spans = append(t.spans, Span{string(t.path), role, start, d.offset() - start, encoding, value})
	}
}

func (d *decoder) noteInt(role string, enc *number.Encoding, start int, v uint64) {
	if d.trace != nil && d.trace.exhausted == nil {
		d.noteNumber(role, enc, start, v)
	}
}

// noteNumber is apart from noteInt so that the test for a trace is inlined.
func (d *decoder) noteNumber(role string, enc *number.Encoding, start int, v uint64) {
	d.note(role, enc.Name, start, intText(v, enc.Signed))
}

func (d *decoder) noteFlag(role string, set bool) {
	d.note(role, "bool", d.offset()-1, strconv.FormatBool(set))
}

// noteBytes records b, which has just been read.
func (d *decoder) noteBytes(b []byte, isText bool) {
	switch {
	case d.trace == nil || d.trace.exhausted != nil:
	case uint64(len(b)) > d.trace.budget/textCost:
		d.trace.exhaust(d.offset() - len(b))
	case isText:
		d.note(roleValue, encodingText, d.offset()-len(b), strconv.Quote(string(b)))
	default:
		d.noteHex(roleValue, b)
	}
}

func (d *decoder) noteHex(role string, b []byte) {
	d.note(role, encodingBytes, d.offset()-len(b), hex.EncodeToString(b))
}
