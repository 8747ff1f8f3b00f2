package schema

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// PointerDepth counts the pointers that t starts with.
func PointerDepth(t reflect.Type) int {
	depth := 0
	for ; t.Kind() == reflect.Pointer && depth <= maxNesting; t = t.Elem() {
		depth++
	}
	return depth
}

func (b *builder) pointer(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	at.isRequired = false
	elem, err := b.value(t.Elem(), tg, at)
	return b.wrap(Pointer, t, elem, at), err
}
