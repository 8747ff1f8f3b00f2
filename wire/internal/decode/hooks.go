package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Hook is the decoder as an UnmarshalWire method sees it. Package wire documents its methods, as those of Reader.
type Hook struct {
	d       *decoder
	Running *plan.Plan // the hook, whose defaults apply
	Last    plan.LastEncoding
	fault.Latch
}

func (d *decoder) hooked(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if n.Blank {
		p = d.Temps.Push(n.Size)
	}
	outer := d.hook.Running
	d.hook.Running = n
	f := d.hook.Outcome(n.Hooks.Unmarshal(p, mem.Of(&d.hook)))
	d.hook.Running = outer
	if f == nil && !n.UsesOnly(0) {
		f = n.CheckInt(n.Load(p), n.Signed)
	}
	if n.Blank {
		d.Temps.Pop(n.Size)
	}
	return f
}

// Uint reads an integer.
func (h *Hook) Uint(enc *number.Encoding) (uint64, error) {
	start := h.d.offset()
	v, f := h.d.number(enc)
	if f != nil {
		return 0, h.Fail(f)
	}
	if h.d.trace != nil {
		h.d.note(roleValue, enc.Name, start, fault.Int(v, false))
	}
	return v, nil
}

// Bytes reads n bytes, which the hook may keep.
func (h *Hook) Bytes(n uint64) ([]byte, error) {
	b, f := h.d.take(n)
	if f == nil {
		h.d.noteBytes(b, false)
		b, f = h.d.keep(b, h.d.ZeroCopy)
	}
	return b, h.Fail(f)
}

// Peek returns the next n bytes and leaves them unread.
func (h *Hook) Peek(n uint64) ([]byte, error) {
	if f := h.d.need(n); f != nil {
		return nil, h.Fail(f)
	}
	return h.d.ahead(int(n)), nil
}

// More reports whether the frame or the input goes on.
func (h *Hook) More() (bool, error) {
	more, f := h.d.hasMore()
	return more, h.Fail(f)
}

// Has reports whether n more bytes, at least one, are in the frame or the input.
func (h *Hook) Has(n uint64) bool {
	return h.Fail(h.d.reach(n-1)) == nil && h.d.available() >= n
}

// Value decodes into the n at p. The count is for a list whose rule is Given.
func (h *Hook) Value(name string, n *plan.Plan, p mem.Ptr, count uint64) error {
	d := h.d
	n.Zero(p)
	// A list around this hook may be read again, and then needs its own count.
	defer func(outer uint64) { d.Given = outer }(d.Given)
	d.Given = count
	if name == "" {
		return h.Fail(d.nested(n, p, mem.Ptr{}))
	}
	s := fault.Segment{Name: name}
	mark := d.enter(s)
	return h.Fail(d.leave(mark, s, d.nested(n, p, mem.Ptr{})))
}
