package encode

import (
	"cmp"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/program"
)

// Hook is the encoder as a MarshalWire method sees it. Package wire documents its methods, as those of Writer.
type Hook struct {
	e       *encoder
	Running *plan.Plan // the hook, whose defaults apply
	Last    plan.LastEncoding
	fault.Latch
}

func (e *encoder) hooked(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if n.UsesOnly(0) {
		return e.callHook(n, p)
	}
	if !n.Blank {
		return e.boundedHook(n, p)
	}
	p = e.Temps.Push(n.Size)
	p.SetUint(n.Size, n.Allowed.Lo)
	f := e.boundedHook(n, p)
	e.Temps.Pop(n.Size)
	return f
}

func (e *encoder) boundedHook(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if f := n.CheckInt(n.Load(p), n.Signed); f != nil {
		return f
	}
	return e.callHook(n, p)
}

func (e *encoder) callHook(n *plan.Plan, p mem.Ptr) *fault.Fault {
	outer := e.hook.Running
	e.hook.Running = n
	f := e.hook.Outcome(n.Hooks.Marshal(p, mem.Of(&e.hook)))
	e.hook.Running = outer
	if f != nil {
		return f
	}
	return e.CheckEnd()
}

// eachHooked spares a program's list of hooked values the layers of calls around each.
func (e *encoder) eachHooked(n *plan.Plan, first mem.Ptr, count int) bool {
	outer, ok := e.hook.Running, true
	e.hook.Running = n
	for i := 0; i < count && ok; i++ {
		start := e.Length()
		f := e.hook.Outcome(n.Hooks.Marshal(n.Index(first, i), mem.Of(&e.hook)))
		ok = f == nil && e.Length() > start && e.Length() <= e.MustEndAt
	}
	e.hook.Running = outer
	return ok
}

// Uint writes an integer.
func (h *Hook) Uint(enc *number.Encoding, v uint64) error {
	b := &h.e.Buffer
	at, width := len(b.Bytes), enc.Width
	if v < enc.OneByte {
		width = 1
	}
	if width == 0 || width > cap(b.Bytes)-at || v > enc.Max() {
		return h.Fail(b.Unsigned(enc, "value", v))
	}
	b.Bytes = b.Bytes[:at+width]
	number.Store(b.Bytes[at:], v, enc.BigEndian)
	return nil
}

// Bytes writes b as it is.
func (h *Hook) Bytes(b []byte) { h.e.Write(b) }

// Value encodes the n at p.
func (h *Hook) Value(name string, n *plan.Plan, p mem.Ptr) error {
	start := h.e.Offset()
	f := h.e.forHook(n, p)
	if f != nil && name != "" {
		f.In(fault.Segment{Name: name}, start)
	}
	return h.Fail(f)
}

// forHook encodes a value that a hook gives. In a program's doubt it still finds the true fault, which the hook may look at.
// It finds that once, for all the hooks around it.
func (e *encoder) forHook(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if !e.inProgram {
		return e.nested(n, p, mem.Ptr{})
	}
	if e.Run(program.ForHook(n), p) {
		return nil
	}
	if e.hookFault == nil {
		e.inProgram = false
		e.Aside(func() { e.hookFault = e.nested(n, p, mem.Ptr{}) })
		e.inProgram = true
		e.hookFault = cmp.Or(e.hookFault, fault.Of(fault.ErrDoubt))
	}
	return e.hookFault
}
