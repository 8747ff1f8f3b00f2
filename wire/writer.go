package wire

import (
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// Writer is the output of a MarshalWire method, valid until that returns. It carries offsets, paths and the depth
// budget through the hook.
//
// After a failure every method returns that same error, and the encoding fails even if the hook returns nil.
type Writer struct {
	e *encoder
	hookState
}

func (e *encoder) hook(n *plan, p mem.Ptr) *fault {
	if f := e.writer.outcome(p.Pointer(n.Type).Interface().(Marshaler).MarshalWire(&e.writer)); f != nil {
		return f
	}
	return e.checkEnd()
}

// Uint writes v in an unsigned encoding, such as "u8", "u32be" or "compactsize".
func (w *Writer) Uint(encoding string, v uint64) error {
	enc, f := unsignedEncoding(encoding)
	if w.fail(f) != nil {
		return w.err()
	}
	return w.fail(w.e.unsigned(enc, "value", v))
}

// Bytes writes b as it is, with no length.
func (w *Writer) Bytes(b []byte) error {
	if w.failed == nil {
		w.e.write(b)
	}
	return w.err()
}

// Value encodes v, or what it points to, as a field with this name and tag. The name goes into paths, and may be empty.
func (w *Writer) Value(name string, v any, tag string) error {
	return w.value(name, v, planKey{tag: tag})
}

// List is like [Writer.Value] for the elements of a slice or a string, with no count. The tag has no length rule.
func (w *Writer) List(name string, v any, tag string) error {
	return w.value(name, v, planKey{tag: tag, given: true})
}

func (w *Writer) value(name string, v any, key planKey) error {
	if w.failed != nil {
		return w.err()
	}
	src, f := borrow(v, key)
	if f != nil {
		return w.fail(f)
	}
	start := w.e.offset()
	f = w.e.nested(src.plan, src.at, mem.Ptr{})
	src.release()
	if f != nil && name != "" {
		f.in(segment{name: name}, start)
	}
	return w.fail(f)
}
