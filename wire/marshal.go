package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Marshal returns the encoding of v. A value and its address give the same bytes.
//
// It refuses every value whose bytes [Unmarshal] would refuse. The error is an [*Error] or a [*TypeError].
func Marshal(v any, opts ...Option) ([]byte, error) { return Append(nil, v, opts...) }

// Append is like [Marshal], but appends to dst. If dst has room, it allocates nothing and writes no byte past the result.
// v must not refer to that room. After an error it returns dst, whose spare capacity may have been written to.
func Append(dst []byte, v any, opts ...Option) ([]byte, error) {
	c := configOf(opts)
	return appendValue(dst, v, c)
}

// Size returns the exact length of the encoding of v, or the error that [Marshal] would return.
func Size(v any, opts ...Option) (int, error) {
	c := configOf(opts)
	src, f := borrow(v, &c.Words)
	if f != nil {
		return 0, toError(f, reflect.TypeOf(v))
	}
	size, f := sizeOfEncoding(src.plan, src.at, c)
	src.release()
	return size, toError(f, src.plan.Type)
}

func appendValue(dst []byte, v any, c *plan.Config) ([]byte, error) {
	src, f := borrow(v, &c.Words)
	if f != nil {
		return dst, toError(f, reflect.TypeOf(v))
	}
	dst, f = appendEncoding(dst, src.plan, src.at, c)
	src.release()
	return dst, toError(f, src.plan.Type)
}

// source is a value to encode, at an address.
type source struct {
	plan   *plan.Plan
	at     mem.Ptr
	isCopy bool
}

// borrow finds the plan and the address of v.
func borrow(v any, words *plan.Words) (source, *fault.Fault) {
	if v == nil {
		return source{}, fault.Nil("value")
	}
	entry, err := plan.ForArgument(reflect.TypeOf(v), words)
	if err != nil {
		return source{}, fault.Bare(toTypeError(err))
	}
	return sourceOf(v, entry)
}

// sourceOf finds the address of v. A value that has none may be copied, so that hooks with pointer receivers run on it too.
func sourceOf(v any, entry *plan.Entry) (source, *fault.Fault) {
	if !entry.IsAddress && !entry.IsReadInPlace {
		return borrowCopy(entry.Plan, v), nil
	}
	if mem.Inside(v).IsNil() {
		return source{}, fault.Nil("pointer")
	}
	return source{plan: entry.Plan, at: mem.Inside(v)}, nil
}

func borrowCopy(n *plan.Plan, v any) source {
	copied := reflect.ValueOf(n.Copies.Get())
	if !copied.IsValid() {
		copied = reflect.New(n.Type)
	}
	if t := reflect.TypeOf(v); t == n.Type {
		copied.Elem().Set(reflect.ValueOf(v))
	} else {
		mem.OfValue(copied).Value(t).Set(reflect.ValueOf(v))
	}
	return source{plan: n, at: mem.OfValue(copied), isCopy: true}
}

func (s source) release() {
	if s.isCopy && s.plan.Size <= encode.MaxKept {
		s.plan.Zero(s.at)
		s.plan.Copies.Put(s.plan.Receiver(s.at))
	}
}
