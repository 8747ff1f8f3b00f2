package schema

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

func (b *builder) mapKey(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if !comparesAsEncoded(t) {
		return nil, advise("use a sorted slice of pairs", "Go compares keys of type %s differently from their bytes", t)
	}
	return b.value(t, tg, at)
}

// comparesAsEncoded is false for pointers, which Go compares by address, and for floats, where 0 equals -0.
func comparesAsEncoded(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Pointer, reflect.Float32, reflect.Float64, reflect.Interface:
		return false
	case reflect.Array:
		return comparesAsEncoded(t.Elem())
	case reflect.Struct:
		for f := range t.Fields() {
			if !isAs(f) && !comparesAsEncoded(f.Type) {
				return false
			}
		}
	}
	return true
}
