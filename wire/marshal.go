package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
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
	c := configure(plan.Default, opts)
	return appendValue(dst, v, &c)
}

// Size returns the exact length of the encoding of v, or the error that [Marshal] would return.
func Size(v any, opts ...Option) (int, error) {
	c := configure(plan.Default, opts)
	src, f := borrow(v, c.Request())
	if f != nil {
		return 0, toError(f, reflect.TypeOf(v))
	}
	size, f := encode.Size(src.plan, src.at, &c, callMarshaler)
	src.release()
	return size, toError(f, src.plan.Type)
}

func appendValue(dst []byte, v any, c *plan.Config) ([]byte, error) {
	src, f := borrow(v, c.Request())
	if f != nil {
		return dst, toError(f, reflect.TypeOf(v))
	}
	dst, f = encode.Append(dst, src.plan, src.at, c, callMarshaler)
	src.release()
	return dst, toError(f, src.plan.Type)
}

// source is a value to encode, at an address.
type source struct {
	plan   *plan.Plan
	at     mem.Ptr
	isCopy bool
}

// borrow finds the address of v. A value that has none is copied, so that hooks with pointer receivers run on it too.
func borrow(v any, r schema.Request) (source, *fault.Fault) {
	if v == nil {
		return source{}, fault.Nil("value")
	}
	rv := reflect.ValueOf(v)
	t := rv.Type()
	isAddress := t.Kind() == reflect.Pointer && (r.Tag == "" || !isOption(t, r.Tag))
	if isAddress {
		t = t.Elem()
	}
	r.Type = t
	n, err := plan.For(r)
	switch {
	case err != nil:
		return source{}, fault.Bare(toTypeError(err))
	case isAddress && rv.IsNil():
		return source{}, fault.Nil("pointer")
	case isAddress:
		return source{plan: n, at: mem.OfValue(rv)}, nil
	}
	standIn := reflect.ValueOf(n.Copies.Get())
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
	if s.isCopy && s.plan.Size <= encode.MaxKept {
		s.plan.Zero(s.at)
		s.plan.Copies.Put(s.at.Pointer(s.plan.Type).Interface())
	}
}
