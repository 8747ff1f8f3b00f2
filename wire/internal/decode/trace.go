package decode

import (
	"cmp"
	"encoding/hex"
	"errors"
	"strconv"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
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
	roleMarker   = "marker"
	rolePadding  = "padding"
	roleSum      = "sum"

	encodingBytes = "bytes"
	encodingText  = "utf8"
)

// A Tracer hands on spans as the decoder goes, for as long as its budget lasts.
type Tracer struct {
	Yield  func(Span)
	Budget uint64 // bytes for the spans, supposing that they are all kept
	IsDone bool   // Yield may set this, to end the decoding with no verdict

	path    []byte
	role    string // if it is set, that of every span
	stopped *fault.Fault
}

// SpanBudget is what the spans of an input may take.
func SpanBudget(c *plan.Config, input int) uint64 {
	const times = 8
	if c.MaxAlloc == plan.AllocByInput {
		return times * heap.DefaultBudget(uint64(input))
	}
	return heap.Product(times, max(uint64(c.MaxAlloc), heap.DefaultBudget(0)))
}

// afford reports whether the budget has size bytes left, and otherwise stops the trace at offset.
func (t *Tracer) afford(size uint64, offset int) bool {
	if t.stopped == nil && size > t.Budget {
		t.stopped = fault.New(fault.ErrBudget, "the explanation needs more memory than MaxAlloc allows")
		t.stopped.Offset = offset
	}
	return t.stopped == nil
}

// enter extends the path of the spans, if there is a trace, and returns the path's old length for leave.
func (d *decoder) enter(s fault.Segment) (outerPath int) {
	if d.trace == nil {
		return 0
	}
	return d.trace.push(s)
}

func (t *Tracer) push(s fault.Segment) int {
	before := len(t.path)
	t.path = s.AppendTo(t.path)
	return before
}

func (d *decoder) leave(outerPath int) {
	if d.trace != nil {
		d.trace.path = d.trace.path[:outerPath]
	}
}

var errTraceDone = errors.New("no more spans are wanted")

// part gives the spans of a field, a variant or a map's value their path.
func (c *compiler) part(s fault.Segment, decode decodeFunc) decodeFunc {
	if !c.isTracing {
		return decode
	}
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		outerPath := d.enter(s)
		f := decode(d, p, scope)
		d.leave(outerPath)
		return f
	}
}

// withRole gives all spans of a value one role.
func (c *compiler) withRole(role string, decode decodeFunc) decodeFunc {
	if !c.isTracing {
		return decode
	}
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		outer := d.trace.role
		d.trace.role = role
		f := decode(d, p, scope)
		d.trace.role = outer
		return f
	}
}

// stoppable ends the decoding before the next element of a list, once the trace IsDone.
func (c *compiler) stoppable(decode decodeFunc) decodeFunc {
	if !c.isTracing {
		return decode
	}
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		if d.trace.IsDone {
			return fault.Of(errTraceDone)
		}
		return decode(d, p, scope)
	}
}

const (
	spanCost = 4 * 80 // a Span, and its share of the arrays that doubling makes
	textCost = 4      // for each byte of a byte string, on the way to its text
)

func (t *Tracer) yield(role, encoding string, start, end int, value string) {
	if cost := spanCost + uint64(len(t.path)+len(value))*5/4; start < end && t.afford(cost, start) {
		t.Budget -= cost
		t.Yield(Span{string(t.path), cmp.Or(t.role, role), start, end - start, encoding, value})
	}
}

// note records the bytes from start to the current offset.
func (d *decoder) note(role, encoding string, start int, value string) {
	d.trace.yield(role, encoding, start, d.offset(), value)
}

// noteInt records a number in the encoding of n. It is short so that the test for a trace is inlined.
func (d *decoder) noteInt(role string, n *plan.Plan, start int, v uint64) {
	if d.trace != nil {
		d.noteNumber(role, n, start, v)
	}
}

func (d *decoder) noteNumber(role string, n *plan.Plan, start int, v uint64) {
	if d.trace.stopped == nil {
		d.noteEncoded(role, n, n.Enc.Name, start, fault.Int(v, n.Enc.Signed))
	}
}

func (d *decoder) noteFlag(role string, n *plan.Plan, start int, set bool) {
	encoding := n.Enc.Name
	if n.Enc == number.U8 {
		encoding = "bool"
	}
	d.noteEncoded(role, n, encoding, start, strconv.FormatBool(set))
}

// noteEncoded gives a bit field the bytes of its group, as far as they are there, and says which bits it has.
func (d *decoder) noteEncoded(role string, n *plan.Plan, encoding string, start int, value string) {
	if !n.IsBitField() {
		d.note(role, encoding, start, value)
		return
	}
	d.trace.yield(role, n.BitsText(), start, min(start+n.Group, d.base+len(d.window)), value)
}

// noteText records the content b of a byte slice or a string, which has just been read.
func (d *decoder) noteText(b []byte, isString bool) {
	if !isString || !utf8.Valid(b) {
		d.noteHex(roleValue, b)
	} else if d.trace.afford(textCost*uint64(len(b)), d.offset()-len(b)) {
		d.note(roleValue, encodingText, d.offset()-len(b), strconv.Quote(string(b)))
	}
}

func (d *decoder) noteHex(role string, b []byte) {
	if d.trace.afford(textCost*uint64(len(b)), d.offset()-len(b)) {
		d.note(role, encodingBytes, d.offset()-len(b), hex.EncodeToString(b))
	}
}
