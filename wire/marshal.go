package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Marshal returns the encoding of v. A value and its address give the same bytes.
//
// It refuses every value whose bytes [Unmarshal] would refuse. The error is an [*Error] or a [*TypeError].
func Marshal(v any, opts ...Option) ([]byte, error) { return Append(nil, v, opts...) }

// Append is like [Marshal], but appends to dst. It allocates nothing if dst has room.
// v must not refer to that room. After an error it returns dst, whose spare capacity may have been written to.
func Append(dst []byte, v any, opts ...Option) ([]byte, error) {
	c := configure(opts)
	return appendValue(dst, v, &c)
}

// Size returns the exact length of the encoding of v, or the error that [Marshal] would return.
func Size(v any, opts ...Option) (int, error) {
	c := configure(opts)
	src, f := borrow(v, planKey{tag: c.tag})
	if f != nil {
		return 0, f.toError(reflect.TypeOf(v))
	}
	size, err := src.plan.size(src.at, &c)
	src.release()
	return size, err
}

func appendValue(dst []byte, v any, c *config) ([]byte, error) {
	src, f := borrow(v, planKey{tag: c.tag})
	if f != nil {
		return dst, f.toError(reflect.TypeOf(v))
	}
	dst, err := src.plan.appendTo(dst, src.at, c)
	src.release()
	return dst, err
}

// source is a value to encode, at an address.
type source struct {
	plan   *plan
	at     mem.Ptr
	isCopy bool
}

// borrow finds the address of v. A value that has none is copied, so that hooks with pointer receivers run on it too.
func borrow(v any, key planKey) (source, *fault) {
	if v == nil {
		return source{}, nilFault("value")
	}
	rv := reflect.ValueOf(v)
	t := rv.Type()
	isAddress := t.Kind() == reflect.Pointer && (key.tag == "" || !isOption(t, key.tag))
	if isAddress {
		t = t.Elem()
	}
	key.t = t
	n, err := lookUp(key)
	switch {
	case err != nil:
		return source{}, bareFault(err)
	case isAddress && rv.IsNil():
		return source{}, nilFault("pointer")
	case isAddress:
		return source{plan: n, at: mem.OfValue(rv)}, nil
	}
	standIn := reflect.ValueOf(n.copies.Get())
	if !standIn.IsValid() {
		standIn = reflect.New(t)
	}
	standIn.Elem().Set(rv)
	return source{plan: n, at: mem.OfValue(standIn), isCopy: true}, nil
}

// isOption reports whether the tag's optional words use up every pointer of t, so that none is merely an address.
func isOption(t reflect.Type, tagText string) bool {
	return schema.PointerDepth(t) <= tag.Optionals(tagText)
}

func (s source) release() {
	if s.isCopy && s.plan.Size <= maxScratch {
		s.plan.zero(s.at)
		s.plan.copies.Put(s.at.Pointer(s.plan.Type).Interface())
	}
}
