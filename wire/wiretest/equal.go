package wiretest

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// equal is like reflect.DeepEqual for what is on the wire: empty equals nil, and fields that are left off do not count.
func equal(a, b reflect.Value) bool {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return !a.IsValid() && !b.IsValid()
	}
	switch a.Kind() {
	case reflect.Pointer, reflect.Interface:
		return equal(a.Elem(), b.Elem())
	case reflect.Struct:
		for f, value := range a.Fields() {
			if f.Name != "_" && f.Tag.Get("wire") != tag.Skip && !equal(value, b.FieldByIndex(f.Index)) {
				return false
			}
		}
		return true
	case reflect.Slice, reflect.Array:
		for i := range min(a.Len(), b.Len()) {
			if !equal(a.Index(i), b.Index(i)) {
				return false
			}
		}
		return a.Len() == b.Len()
	case reflect.Map:
		for key, value := range a.Seq2() {
			if !equal(value, b.MapIndex(key)) {
				return false
			}
		}
		return a.Len() == b.Len()
	case reflect.Func:
		return a.IsNil() == b.IsNil()
	}
	return a.Equal(b)
}
