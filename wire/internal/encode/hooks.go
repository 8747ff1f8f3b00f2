package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// checked calls CheckWire. The fields come first, as in decoding, so that a check never meets a nil pointer or a cycle.
func (c *compiler) checked(n *plan.Plan) encodeFunc {
	elem := c.compile(n.Elem)
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		if f := elem(e, p, scope); f != nil {
			return f
		}
		return n.Check(p)
	}
}

// hooked calls MarshalWire.
func (c *compiler) hooked(n *plan.Plan) encodeFunc {
	call := func(e *encoder, p, _ mem.Ptr) *fault.Fault {
		outer := e.hook.Running
		e.hook.Running = n
		err := n.Hooks.Marshal(p, mem.Of(&e.hook))
		e.hook.Running = outer
		if f := e.hook.Outcome(err); f != nil {
			return f
		}
		return e.CheckEnd()
	}
	if n.UsesOnly(0) {
		return call
	}
	// What is left is an integer with bounds, or a _ field that holds its constant.
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		if n.Blank {
			p = e.temps.Push(n.Size)
			defer e.temps.Pop(n.Size)
			p.SetUint(n.Size, n.Allowed.Lo)
		}
		if f := n.CheckInt(n.Load(p), n.Signed); f != nil {
			return f
		}
		return call(e, p, scope)
	}
}

// Hook is the encoder as a MarshalWire method sees it. Package wire documents its methods, as those of Writer.
type Hook struct {
	e         *encoder
	Running   *plan.Plan // the hook, whose defaults apply
	Encodings plan.RecentEncodings
	fault.Latch
}

// Uint writes an integer.
func (h *Hook) Uint(enc *number.Encoding, v uint64) error {
	e := h.e
	if e.OneByte(plan.ByteRange{Count: enc.OneByte}, v) {
		return nil
	}
	if enc.Width > 0 && v <= enc.Max() && e.Fits(enc.Width) {
		number.Store(e.Extend(enc.Width), v, enc.BigEndian)
		return nil
	}
	return h.Fail(e.Unsigned(enc, "value", v))
}

// Bytes writes b as it is.
func (h *Hook) Bytes(b []byte) { h.e.Write(b) }

// Value encodes the n at p.
func (h *Hook) Value(name string, n *plan.Plan, p mem.Ptr) error {
	start := h.e.Offset()
	f := h.e.nested(n, funcOf(n), p, mem.Ptr{})
	if f == nil {
		return nil
	}
	if name != "" {
		f.In(fault.Segment{Name: name}, start)
	}
	return h.Fail(f)
}

// NewHook returns the engine's side of the hooks that generated code calls. After a failure it is of no more use.
func NewHook() *Hook {
	e := new(encoder)
	e.hook.e = e
	e.outer.Reread = Reread
	e.Begin(nil, 0)
	return &e.hook
}

// Enter readies h for the hook n, which may append to b up to a limit and nest so many levels.
func (h *Hook) Enter(n *plan.Plan, b []byte, limit, levels int) {
	h.Running = n
	h.e.Continue(b, limit)
	h.e.Depth = plan.DepthForHook(levels)
}

// IsSettled reports whether that hook has met no error, and its bytes are final and ask nothing of the later ones.
func (h *Hook) IsSettled() bool { return !h.HasFailed() && h.e.IsSettled() }

// Settle makes it so, if it can. It reports the markers that later bytes must not complete, and whether the frame has ended.
func (h *Hook) Settle(err error, open func(at int, marker []byte)) (hasEnded, ok bool) {
	if err != nil || h.HasFailed() || h.e.CheckEnd() != nil {
		return false, false
	}
	return h.e.Settle(open)
}

// Output returns b with the bytes of the hook.
func (h *Hook) Output() []byte { return h.e.Bytes }

// Forget lets go of b.
func (h *Hook) Forget() {
	h.e.Continue(nil, 0)
	h.e.StartCountingPadding()
	h.e.End()
}
