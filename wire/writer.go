package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// Writer is the output of a MarshalWire method, valid until that returns. It carries offsets, paths and the depth
// budget through the hook.
//
// After a failure every method returns that same error, and the encoding fails even if the hook returns nil.
type Writer struct{ hook encode.Hook }

// Uint writes v in an unsigned encoding, such as "u8", "u32be" or "compactsize".
func (w *Writer) Uint(encoding string, v uint64) error {
	enc := w.hook.Encodings.Known(encoding)
	if enc == nil || w.hook.HasFailed() {
		var f *fault.Fault
		enc, f = hookEncoding(&w.hook.Encodings, encoding)
		if err := w.hook.Fail(f); err != nil {
			return err
		}
	}
	return w.hook.Uint(enc, v)
}

// Bytes writes b as it is, with no length.
func (w *Writer) Bytes(b []byte) error {
	if err := w.hook.Err(); err != nil {
		return err
	}
	w.hook.Bytes(b)
	return nil
}

// Value encodes v, or what it points to, as a field with this name and tag. The name goes into paths, and may be empty.
func (w *Writer) Value(name string, v any, tag string) error {
	return w.value(name, v, tag, false)
}

// List is like [Writer.Value] for the elements of a slice or a string, with no count. The tag has no length rule.
func (w *Writer) List(name string, v any, tag string) error {
	return w.value(name, v, tag, true)
}

func (w *Writer) value(name string, v any, tag string, isList bool) error {
	if err := w.hook.Err(); err != nil {
		return err
	}
	if v == nil {
		return w.hook.Fail(fault.Nil("value"))
	}
	entry, err := w.hook.Running.ForHookArgument(reflect.TypeOf(v), tag, isList)
	if err != nil {
		return w.hook.Fail(fault.Bare(toTypeError(err)))
	}
	if entry.IsAddress && !mem.Inside(v).IsNil() {
		// Hooks mostly pass addresses, which need no copy to give back.
		return w.hook.Value(name, entry.Plan, mem.Inside(v))
	}
	src, f := sourceOf(v, entry)
	if f != nil {
		return w.hook.Fail(f)
	}
	err = w.hook.Value(name, src.plan, src.at)
	src.release()
	return err
}
