package wiretest

import (
	"bytes"
	"reflect"
	"time"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

var timeType = reflect.TypeFor[time.Time]()

// equal is like reflect.DeepEqual for what is on the wire: empty equals nil, fields that are left off do not count, and
// times are equal if they are the same instant.
func equal[T any](a, b *T) bool {
	return comparison{}.equal(reflect.ValueOf(a), reflect.ValueOf(b))
}

// A comparison holds the pairs that it has begun, since a hook may build a cycle.
type comparison map[pair]bool

type pair struct {
	t      reflect.Type
	a, b   mem.Ptr
	length int
}

func (c comparison) begun(a, b reflect.Value, length int) bool {
	key := pair{a.Type(), mem.OfValue(a), mem.OfValue(b), length}
	defer func() { c[key] = true }()
	return c[key]
}

func (c comparison) equal(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	a, b = readable(a), readable(b)
	switch a.Kind() {
	case reflect.Pointer:
		return c.begun(a, b, 0) || c.equal(a.Elem(), b.Elem())
	case reflect.Interface:
		return c.equal(a.Elem(), b.Elem())
	case reflect.Struct:
		return c.structs(a, b)
	case reflect.Slice:
		return a.Len() == b.Len() && (c.begun(a, b, a.Len()) || c.elements(a, b))
	case reflect.Array:
		return c.elements(a, b)
	case reflect.Map:
		return a.Len() == b.Len() && (c.begun(a, b, 0) || c.entries(a, b))
	case reflect.Func:
		return a.IsNil() == b.IsNil()
	}
	return a.Equal(b)
}

// readable returns v at an address, and without the mark of an unexported field.
func readable(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return mem.OfValue(v.Addr()).Value(v.Type())
	}
	return mem.CopyOf(v).Value(v.Type())
}

func (c comparison) structs(a, b reflect.Value) bool {
	if a.CanConvert(timeType) {
		return a.Convert(timeType).Interface().(time.Time).Equal(b.Convert(timeType).Interface().(time.Time))
	}
	for f, value := range a.Fields() {
		if f.Name != "_" && f.Tag.Get("wire") != tag.Skip && !c.equal(value, b.FieldByIndex(f.Index)) {
			return false
		}
	}
	return true
}

func (c comparison) elements(a, b reflect.Value) bool {
	if a.Type().Elem().Kind() == reflect.Uint8 {
		return bytes.Equal(a.Bytes(), b.Bytes())
	}
	for i := range a.Len() {
		if !c.equal(a.Index(i), b.Index(i)) {
			return false
		}
	}
	return true
}

func (c comparison) entries(a, b reflect.Value) bool {
	for key, value := range a.Seq2() {
		if !c.equal(value, b.MapIndex(key)) {
			return false
		}
	}
	return true
}
