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
	e      *encoder
	Format string // the defaults of the hook that is running
	fault.Latch
}

// callMarshaler calls the MarshalWire method of receiver.
var callMarshaler func(receiver any, h *Hook) error

// Serve introduces wire.Writer, which this package cannot import. Its one field is a Hook.
func Serve[Writer any]() {
	asWriter := mem.Wrapper[Writer, Hook]()
	callMarshaler = func(receiver any, h *Hook) error {
		return receiver.(interface{ MarshalWire(*Writer) error }).MarshalWire(asWriter.Around(h))
	}
}

func (e *encoder) hooked(n *plan.Plan, p mem.Ptr) *fault.Fault {
	if n.Blank {
		p = e.Temps.Push(n.Size)
		defer e.Temps.Pop(n.Size)
		p.SetUint(n.Size, n.Allowed.Lo)
	}
	if !n.UsesOnly(0) {
		if f := n.CheckInt(n.Load(p), n.Signed); f != nil {
			return f
		}
	}
	outer := e.hook.Format
	e.hook.Format = n.Format
	f := e.hook.Outcome(callMarshaler(n.Receiver(p), &e.hook))
	if e.hook.Format = outer; f != nil {
		return f
	}
	return e.CheckEnd()
}

// Uint writes an integer.
func (h *Hook) Uint(enc *number.Encoding, v uint64) error {
	if h.e.QuickUnsigned(enc, v) {
		return nil
	}
	return h.Fail(h.e.Unsigned(enc, "value", v))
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
		e.inProgram, e.hookFault = true, cmp.Or(e.hookFault, fault.Of(fault.ErrDoubt))
	}
	return e.hookFault
}
