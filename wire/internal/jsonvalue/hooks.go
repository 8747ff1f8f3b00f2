package jsonvalue

import (
	"bytes"
	"encoding"
	"errors"
	"fmt"
	"math/big"
	"reflect"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A HookError names a hooked type with a value that would not survive the trip through JSON.
type HookError struct {
	Type reflect.Type
	Err  error
}

func (e *HookError) Error() string {
	return fmt.Sprintf("a %v, which has hooks, cannot go through JSON and back: %v", e.Type, e.Err)
}

type textual interface {
	encoding.TextMarshaler
	encoding.TextUnmarshaler
}

// shapes describes hooked types by their Go types, since they have no tags to go by. A shape of kind Hook is textual.
// A type with no shape stands as the hex of its encoding.
type shapes map[reflect.Type]*schema.Node

func (known shapes) of(t reflect.Type) *schema.Node {
	if _, ok := known[t]; !ok {
		known[t] = shaper{}.build(t)
	}
	return known[t]
}

// A shaper holds the shapes that it has begun, since a type may hold itself.
type shaper map[reflect.Type]*schema.Node

func (begun shaper) build(t reflect.Type) *schema.Node {
	if n, ok := begun[t]; ok {
		return n
	}
	n := &schema.Node{Type: t, Size: int(t.Size())}
	begun[t] = n
	if begun.fill(n) {
		return n
	}
	*n = schema.Node{Kind: schema.Hook, Type: t, Size: n.Size}
	if reflect.PointerTo(t).Implements(reflect.TypeFor[textual]()) {
		return n
	}
	begun[t] = nil
	return nil
}

// fill reports whether all of n's type is in plain sight.
func (begun shaper) fill(n *schema.Node) bool {
	t, kind := n.Type, n.Type.Kind()
	switch {
	case kind == reflect.Bool:
		n.Kind = schema.Bool
	case kind >= reflect.Int && kind <= reflect.Uint64:
		n.Kind = schema.Int
		n.Signed = kind <= reflect.Int64
	case kind == reflect.Float32 || kind == reflect.Float64:
		n.Kind = schema.Float
	case kind == reflect.String:
		n.Kind = schema.String
	case t.ConvertibleTo(reflect.TypeFor[big.Int]()):
		n.Kind = schema.BigInt
	case kind == reflect.Struct:
		return begun.fillStruct(n)
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8:
		n.Kind = schema.Bytes
	case kind == reflect.Array && t.Elem().Kind() == reflect.Uint8:
		n.Kind, n.Len = schema.ByteArray, t.Len()
	default:
		return begun.fillContainer(n)
	}
	return true
}

func (begun shaper) fillContainer(n *schema.Node) bool {
	switch t := n.Type; t.Kind() {
	case reflect.Pointer:
		n.Kind = schema.Optional
	case reflect.Slice:
		n.Kind = schema.List
	case reflect.Array:
		n.Kind, n.Len = schema.Array, t.Len()
	case reflect.Map:
		n.Kind = schema.Map
		n.Key = begun.build(t.Key())
		if n.Key == nil {
			return false
		}
	default:
		return false
	}
	n.Elem = begun.build(n.Type.Elem())
	return n.Elem != nil
}

func (begun shaper) fillStruct(n *schema.Node) bool {
	n.Kind = schema.Struct
	for f := range n.Type.Fields() {
		switch {
		case f.Type == reflect.TypeFor[wire.Union]():
			n.Kind = schema.Union
		case f.Name == "_" || f.Type == reflect.TypeFor[wire.Extent]():
		case !f.IsExported() || f.Tag.Get("wire") == tag.Skip || n.Kind == schema.Union && f.Type.Kind() != reflect.Pointer:
			return false // the hooks may use it all the same
		default:
			if n.Kind == schema.Union {
				f.Type = f.Type.Elem()
			}
			part := begun.build(f.Type)
			n.Fields = append(n.Fields, schema.Field{Name: f.Name, Offset: int(f.Offset), Node: part})
			if part == nil {
				return false
			}
		}
	}
	return true
}

// A cycle of types can lead back to one that later proved to have no shape.
var errNoShape = errors.New("it holds a type whose fields are hidden")

// HookBytes returns the encoding of the hooked value at p, by itself.
func HookBytes(n *schema.Node, p mem.Ptr) ([]byte, error) {
	alone, err := plan.For(n.Type, &plan.Words{Surroundings: n.Around})
	if err != nil {
		return nil, err
	}
	data, f := encode.Append(nil, alone, p, &plan.Default)
	if f != nil {
		return nil, f.Cause
	}
	return data, nil
}

var asOption = mem.Wrapper[wire.Option, plan.Option]()

// optionsAround returns those that give a hooked value, by itself, what it has in its place.
func optionsAround(n *schema.Node) []wire.Option {
	opts := []wire.Option{wire.Format(n.Around.Format), {}, {}}
	*asOption.Inside(&opts[1]) = plan.Option{Kind: plan.AddParam, Text: string(n.Around.Params)}
	*asOption.Inside(&opts[2]) = plan.Option{Kind: plan.AddStandIn, Text: string(n.Around.StandIns)}
	return opts
}

// hook writes the hooked value at p, once it has seen that JSON come back as the same bytes.
func (w *writer) hook(n *schema.Node, p mem.Ptr) error {
	want, err := HookBytes(n, p)
	if err != nil {
		return &HookError{n.Type, err}
	}
	write := func(w *writer) error {
		if shape := w.shapes.of(n.Type); shape != nil {
			return w.shaped(shape, p)
		}
		w.hex(want)
		return nil
	}
	var text bytes.Buffer
	var got []byte
	again := mem.OfValue(reflect.New(n.Type))
	if err = write(&writer{out: &text, shapes: w.shapes}); err == nil {
		err = read(n, again, text.Bytes(), w.shapes)
	}
	if err == nil {
		got, err = HookBytes(n, again)
	}
	if err == nil && !bytes.Equal(want, got) {
		err = fmt.Errorf("%.32x would come back as %.32x", want, got)
	}
	if err != nil {
		return &HookError{n.Type, err}
	}
	return write(w)
}

func (w *writer) shaped(shape *schema.Node, p mem.Ptr) error {
	w.inHook = true
	defer func() { w.inHook = false }()
	return w.value(shape, p)
}

func (w *writer) textual(n *schema.Node, p mem.Ptr) error {
	v, ok := p.Pointer(n.Type).Interface().(textual)
	if !ok {
		return errNoShape
	}
	text, err := v.MarshalText()
	if err != nil {
		return err
	}
	return w.text(text)
}

func (r *reader) hook(n *schema.Node, p mem.Ptr, t token) error {
	into := p.Pointer(n.Type).Interface()
	if v, ok := into.(textual); r.inHook && ok {
		text, err := r.text(t)
		if err != nil {
			return err
		}
		return v.UnmarshalText(text)
	} else if r.inHook {
		return errNoShape
	}
	if shape := r.shapes.of(n.Type); shape != nil {
		r.inHook = true
		defer func() { r.inHook = false }()
		return r.value(shape, p, t)
	}
	data, err := r.hex(t)
	if err != nil {
		return err
	}
	return wire.Unmarshal(data, into, optionsAround(n)...)
}

// IsOpaque reports whether JSON gives the hooked type t only as the hex of its bytes.
func IsOpaque(t reflect.Type) bool { return shapes{}.of(t) == nil }
