package wire

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Unmarshal decodes all of data into the pointer v.
//
// It overwrites the whole target, which is its zero value after an error. The result shares no memory with data unless
// [ZeroCopy] is given. The error is an [*Error] or a [*TypeError].
func Unmarshal(data []byte, v any, opts ...Option) error {
	c := configOf(opts)
	_, err := unmarshal(data, v, c, decode.Whole, nil)
	return err
}

// UnmarshalPrefix is like [Unmarshal], but decodes one value from the start of data and returns its length.
func UnmarshalPrefix(data []byte, v any, opts ...Option) (n int, err error) {
	c := configOf(opts)
	return unmarshal(data, v, c, decode.Prefix, nil)
}

func unmarshal(data []byte, v any, c *plan.Config, extent decode.Extent, trace *decode.Tracer) (int, error) {
	n, p, err := target(v, &c.Words)
	if err != nil {
		return 0, err
	}
	if trace != nil {
		// Only the engine records spans.
		taken, f := decode.Slice(n, p, data, c, extent, trace)
		return taken, toError(f, n.Type)
	}
	taken, f := decodeValue(n, p, data, c, extent)
	return taken, toError(f, n.Type)
}

// target returns the plan and the address of what v points to.
func target(v any, words *plan.Words) (*plan.Plan, mem.Ptr, error) {
	t, p, err := pointerIn(v)
	if err != nil {
		return nil, p, err
	}
	entry, err := plan.ForTarget(t, words)
	if err != nil {
		return nil, p, refuseTarget(t, p, err)
	}
	return entry.Plan, p, nil
}

// pointerIn returns the type and the value of the pointer v.
func pointerIn(v any) (reflect.Type, mem.Ptr, error) {
	t := reflect.TypeOf(v)
	if t == nil || t.Kind() != reflect.Pointer {
		return nil, mem.Ptr{}, &TypeError{Type: t, Problem: "decoding needs a pointer", Fix: "pass &v"}
	}
	p := mem.Inside(v)
	if p.IsNil() {
		return nil, p, toError(fault.Nil("target"), t.Elem())
	}
	return t, p, nil
}

// refuseTarget zeroes a target whose type has a mistake, as every other error does, and returns that mistake.
func refuseTarget(t reflect.Type, p mem.Ptr, mistake error) error {
	p.Value(t.Elem()).SetZero()
	return toTypeError(mistake)
}
