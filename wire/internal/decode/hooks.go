package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// checked calls CheckWire after the value has passed its own tags.
func (c *compiler) checked(n *plan.Plan) decodeFunc {
	elem := c.compile(n.Elem)
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		if f := elem(d, p, scope); f != nil {
			return f
		}
		return n.Check(p)
	}
}

// hooked calls UnmarshalWire.
func (c *compiler) hooked(n *plan.Plan) decodeFunc {
	call := func(d *decoder, p, _ mem.Ptr) *fault.Fault {
		outer := d.hook.Running
		d.hook.Running = n
		err := n.Hooks.Unmarshal(p, mem.Of(&d.hook))
		d.hook.Running = outer
		return d.hook.Outcome(err)
	}
	if n.UsesOnly(0) {
		return call
	}
	// What is left is an integer with bounds, which may be a _ field with no memory of its own.
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		if n.Blank {
			p = d.temps.Push(n.Size)
			defer d.temps.Pop(n.Size)
		}
		if f := call(d, p, scope); f != nil {
			return f
		}
		return n.CheckInt(n.Load(p), n.Signed)
	}
}

// Hook is the decoder as an UnmarshalWire method sees it. Package wire documents its methods, as those of Reader.
type Hook struct {
	d         *decoder
	Running   *plan.Plan // the hook, whose defaults apply
	Encodings plan.RecentEncodings
	fault.Latch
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
	d := h.d
	b, f := d.take(n)
	if f != nil || n == 0 && !d.emptyNotNil {
		return nil, h.Fail(f)
	}
	if n == 0 {
		return []byte{}, nil
	}
	if d.trace != nil {
		d.noteHex(roleValue, b)
	}
	if d.zeroCopy {
		return b, nil
	}
	if b = d.Clone(b, d.offset()); b == nil {
		return nil, h.Fail(d.OverBudget())
	}
	return b, nil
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

// Value decodes into the n at p. The count is for a list whose rule is Given, which reads it before anything else happens.
func (h *Hook) Value(name string, n *plan.Plan, p mem.Ptr, count uint64) error {
	d := h.d
	n.Zero(p)
	d.givenCount = count
	if name == "" {
		return h.Fail(d.value(n, p))
	}
	start := d.offset()
	segment := fault.Segment{Name: name}
	outerPath := d.enter(segment)
	if f := d.value(n, p); f != nil {
		return h.Fail(f.In(segment, start))
	}
	d.leave(outerPath)
	return nil
}

// BorrowHook returns the engine's side of the hooks that generated code calls on data, with one part of the budget for memory.
func BorrowHook(c *plan.Config, data []byte, whole Extent, parts int) *Hook {
	d := newDecoder(c, data, nil)
	d.isFramed = true
	d.Share(parts)
	if whole {
		d.Learn(len(data))
	}
	return &d.hook
}

// Enter readies h for the hook n, which may read between two offsets and nest so many levels.
func (h *Hook) Enter(n *plan.Plan, start, end, levels int) {
	d := h.d
	h.Running = n
	d.window = d.window[:end]
	d.pos = start
	d.Depth = plan.DepthForHook(levels)
}

// Leave takes what that hook has returned, and returns the input that it has left.
func (h *Hook) Leave(err error) (rest []byte, ok bool) {
	return h.d.window[h.d.pos:], err == nil && !h.HasFailed()
}

// Release gives a borrowed Hook back.
func (h *Hook) Release() {
	h.Running = nil
	h.Latch = fault.Latch{}
	h.d.release()
}
