package wire

import (
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// Reader is the input of an UnmarshalWire method, valid until that returns. It ends where the enclosing frame does, and
// carries offsets, paths and budgets through the hook.
//
// After a failure every method returns that same error, and the decoding fails even if the hook returns nil.
type Reader struct {
	d *decoder
	hookState
}

func (d *decoder) hook(n *plan, p mem.Ptr) *fault {
	return d.reader.outcome(p.Pointer(n.Type).Interface().(Unmarshaler).UnmarshalWire(&d.reader))
}

// Uint reads an integer in an unsigned encoding, such as "u8", "u32be" or "compactsize".
func (r *Reader) Uint(encoding string) (uint64, error) {
	enc, f := unsignedEncoding(encoding)
	if r.fail(f) != nil {
		return 0, r.err()
	}
	start := r.d.offset()
	v, f := r.d.number(enc)
	if r.fail(f) != nil {
		return 0, r.err()
	}
	r.d.noteInt(roleValue, enc, start, v)
	return v, nil
}

// Bytes reads n bytes, which the hook may keep. It takes a uint64 so that a length from [Reader.Uint] needs no
// conversion, and it allocates nothing for bytes that are not there.
func (r *Reader) Bytes(n uint64) ([]byte, error) {
	if r.failed != nil {
		return nil, r.err()
	}
	b, f := r.d.take(n)
	if f == nil {
		r.d.noteBytes(b, false)
		b, f = r.d.keep(b, r.d.zeroCopy)
	}
	return b, r.fail(f)
}

// Peek returns the next n bytes and leaves them unread. They are valid until the next call on r, and must not be changed.
// It fails with [ErrTruncated] if there are fewer.
func (r *Reader) Peek(n uint64) ([]byte, error) {
	if r.failed != nil || r.fail(r.d.need(n)) != nil {
		return nil, r.err()
	}
	return r.d.ahead(int(n)), nil
}

// More reports whether any bytes are left in the enclosing frame or the input. On a stream it may wait for one.
func (r *Reader) More() (bool, error) {
	if r.failed != nil {
		return false, r.err()
	}
	more, f := r.d.hasMore()
	return more, r.fail(f)
}

// Value decodes into the pointer v as into a field with this name and tag. The name goes into paths, and may be empty.
func (r *Reader) Value(name string, v any, tag string) error {
	return r.value(name, v, planKey{tag: tag})
}

// List is like [Reader.Value] for a slice or a string whose count the hook knows. The tag has no length rule.
// Use it in place of a tag that is made from the input, which would be compiled each time.
func (r *Reader) List(name string, v any, count uint64, tag string) error {
	r.d.given = count
	return r.value(name, v, planKey{tag: tag, given: true})
}

func (r *Reader) value(name string, v any, key planKey) error {
	if r.failed != nil {
		return r.err()
	}
	n, p, err := targetOf(v, key)
	if err != nil {
		return r.fail(bareFault(err))
	}
	n.zero(p)
	if name == "" {
		return r.fail(r.d.nested(n, p, mem.Ptr{}))
	}
	s := segment{name: name}
	mark := r.d.enter(s)
	return r.fail(r.d.leave(mark, s, r.d.nested(n, p, mem.Ptr{})))
}
