package wire

import (
	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/fault"
)

// Reader is the input of an UnmarshalWire method, valid until that returns. It ends where the enclosing frame does, and
// carries offsets, paths and budgets through the hook.
//
// After a failure every method returns that same error, and the decoding fails even if the hook returns nil.
type Reader struct{ hook decode.Hook }

// Uint reads an integer in an unsigned encoding, such as "u8", "u32be" or "compactsize".
func (r *Reader) Uint(encoding string) (uint64, error) {
	enc := r.hook.Encodings.Known(encoding)
	if enc == nil || r.hook.HasFailed() {
		var f *fault.Fault
		enc, f = hookEncoding(&r.hook.Encodings, encoding)
		if err := r.hook.Fail(f); err != nil {
			return 0, err
		}
	}
	return r.hook.Uint(enc)
}

// Bytes reads n bytes, which the hook may keep. It takes a uint64 so that a length from [Reader.Uint] needs no
// conversion, and it allocates nothing for bytes that are not there.
func (r *Reader) Bytes(n uint64) ([]byte, error) {
	if err := r.hook.Err(); err != nil {
		return nil, err
	}
	return r.hook.Bytes(n)
}

// Peek returns the next n bytes and leaves them unread. They are valid until the next call on r, and must not be changed.
// It fails with [ErrTruncated] if there are fewer.
func (r *Reader) Peek(n uint64) ([]byte, error) {
	if err := r.hook.Err(); err != nil {
		return nil, err
	}
	return r.hook.Peek(n)
}

// More reports whether any bytes are left in the enclosing frame or the input. On a stream it may wait for one.
func (r *Reader) More() (bool, error) {
	if err := r.hook.Err(); err != nil {
		return false, err
	}
	return r.hook.More()
}

// Has reports whether n more bytes are in the enclosing frame or the input. False is no failure. On a stream it may wait for them.
func (r *Reader) Has(n int) bool {
	return r.hook.Err() == nil && (n <= 0 || r.hook.Has(uint64(n)))
}

// Value decodes into the pointer v as into a field with this name and tag. The name goes into paths, and may be empty.
// The defaults around the hook apply, but as with [Tag] a pointer is optional only if the tag says so.
func (r *Reader) Value(name string, v any, tag string) error {
	return r.value(name, v, tag, false, 0)
}

// List is like [Reader.Value] for a slice or a string whose count the hook knows. The tag has no length rule.
// Use it in place of a tag that is made from the input, which would be compiled each time.
func (r *Reader) List(name string, v any, count uint64, tag string) error {
	return r.value(name, v, tag, true, count)
}

func (r *Reader) value(name string, v any, tag string, isList bool, count uint64) error {
	if err := r.hook.Err(); err != nil {
		return err
	}
	t, p, err := pointerIn(v)
	if err != nil {
		return r.hook.Fail(fault.Bare(err))
	}
	entry, err := r.hook.Running.ForHookTarget(t, tag, isList)
	if err != nil {
		return r.hook.Fail(fault.Bare(refuseTarget(t, p, err)))
	}
	return r.hook.Value(name, entry.Plan, p, count)
}
