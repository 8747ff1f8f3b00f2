package wire

import "github.com/strictwire/strictwire/wire/internal/decode"

// Span is a run of input bytes with one meaning.
type Span struct {
	// Path names the field, as in [Error].
	Path string `json:"path"`
	// Role says what the bytes are to that field: its "value", the "count" of its elements, the "size" of its frame, the
	// "case" of its variant, its "presence" flag, the terminator at its "end", its "marker", its "padding", or a "sum".
	Role   string `json:"role"`
	Offset int    `json:"offset"`
	Length int    `json:"length"`
	// Encoding is the name of a number's encoding, or "bool", "bytes" or "utf8". For a bit field it is such as "bits 4-7",
	// counted from the top bit of the first byte, or "bits 0-19 lsb", counted from the low bit.
	Encoding string `json:"encoding"`
	// Value is safe to print: a number in decimal, bytes in hex, or text quoted as in Go.
	Value string `json:"value"`
}

// Explain is like [Unmarshal], and also says which bytes are which field. [Dump] prints the result.
//
// The spans are in order, and none is empty. They cover data exactly, or, after an error, as much of it as was read
// without one. Only bit fields overlap: each has the span of all the bytes that it and its neighbours fill.
// The spans have a memory budget of their own, eight times [MaxAlloc] and at least 8 MiB; past that the error is [ErrBudget].
func Explain(data []byte, v any, opts ...Option) (spans []Span, err error) {
	c := configOf(opts)
	_, err = unmarshal(data, v, c, decode.Whole, &decode.Tracer{Budget: decode.SpanBudget(c, len(data)), Yield: func(s decode.Span) {
		if len(spans) == cap(spans) { // append would make more garbage than the budget counts
			spans = append(make([]Span, 0, max(2*len(spans), 4)), spans...)
		}
		spans = append(spans, Span(s))
	}})
	return spans, err
}
