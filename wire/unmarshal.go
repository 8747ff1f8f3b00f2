package wire

import (
	"bytes"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/mem"
)

// Unmarshal decodes all of data into the pointer v.
//
// It overwrites the whole target, which is its zero value after an error. The result shares no memory with data unless
// [ZeroCopy] is given. The error is an [*Error] or a [*TypeError].
func Unmarshal(data []byte, v any, opts ...Option) error {
	c := configure(opts)
	n, p, err := target(v, c.tag)
	if err != nil {
		return err
	}
	_, err = n.unmarshal(data, p, &c, wholeInput, nil)
	return err
}

// UnmarshalPrefix is like [Unmarshal], but decodes one value from the start of data and returns its length.
func UnmarshalPrefix(data []byte, v any, opts ...Option) (n int, err error) {
	c := configure(opts)
	root, p, err := target(v, c.tag)
	if err != nil {
		return 0, err
	}
	return root.unmarshal(data, p, &c, prefixOnly, nil)
}

// target returns the plan and the address of what v points to.
func target(v any, tag string) (*plan, mem.Ptr, error) { return targetOf(v, planKey{tag: tag}) }

func targetOf(v any, key planKey) (*plan, mem.Ptr, error) {
	rv := reflect.ValueOf(v)
	if rv.Kind() != reflect.Pointer {
		return nil, mem.Ptr{}, &TypeError{Type: reflect.TypeOf(v), Problem: "decoding needs a pointer", Fix: "pass &v"}
	}
	t, p := rv.Type().Elem(), mem.OfValue(rv)
	if p.IsNil() {
		return nil, p, nilFault("target").toError(t)
	}
	key.t = t
	n, err := lookUp(key)
	if err != nil {
		p.Value(t).SetZero()
	}
	return n, p, err
}

func nilFault(what string) *fault { return faultf(ErrInvalid, "the %s is nil", what) }

type extent bool

const (
	wholeInput extent = true
	prefixOnly extent = false
)

func (n *plan) unmarshal(data []byte, p mem.Ptr, c *config, whole extent, trace *tracer) (int, error) {
	if n.verbatim && len(data) == n.Size && len(data) <= c.maxBytes && c.maxDepth > 0 && trace == nil {
		return copy(p.Bytes(n.Size), data), nil
	}
	if mem.Overlaps(data, p, n.Size) {
		data = bytes.Clone(data)
	}
	n.zero(p)
	d := newDecoder(c, data, nil)
	d.trace = trace
	var f *fault
	if whole {
		f = d.all(n, p)
	} else {
		f = d.top(n, p)
	}
	consumed := d.pos
	d.release()
	if f != nil {
		return 0, f.toError(n.Type)
	}
	return consumed, nil
}
