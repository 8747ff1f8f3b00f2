package schema

import (
	"reflect"
	"strconv"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// takeNull applies null= to a list.
func (n *Node) takeNull(tg tag.Tag, at place) error {
	switch {
	case !tg.Has(tag.Null):
		return nil
	case n.Rule != Prefixed:
		return advise("give it a count's encoding, as in i32be,null=-1", "null= needs a count that comes first")
	case n.Kind == String && !at.isNullable:
		return advise("declare it as *"+n.Type.String()+", without optional", "null= stands for nil, and a %s cannot be nil", n.Type)
	}
	n.HasNull = true
	n.Null = ToBits(tg.Null)
	return span(n.Enc.Bits, n.Enc.Signed).need("null=", tg.Null)
}

func isStringPointer(t reflect.Type) bool {
	return t.Kind() == reflect.Pointer && t.Elem().Kind() == reflect.String
}

// nullableString builds a *string with null=. It is an Optional whose flag is the count of its string.
func (b *builder) nullableString(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	at.isNullable = true
	at.hasOwnFrame = true
	elem, err := b.value(t.Elem(), tg, at)
	if err != nil {
		return nil, err
	}
	n := b.wrap(Optional, t, elem, at)
	n.HasNull = true
	return n, nil
}

// NilablePointers counts the innermost pointers of a top-level t that may be nil under a tag. The others only lead to the value.
func NilablePointers(t reflect.Type, text string) int {
	optionals, hasNull := tag.Optionals(text)
	if depth := PointerDepth(t); hasNull && depth > 0 {
		for range depth - 1 {
			t = t.Elem()
		}
		if isStringPointer(t) {
			optionals++
		}
	}
	return optionals
}

// IsNullCount reports whether a count stands for nil in the list n.
func (n *Node) IsNullCount(count uint64) bool { return n.HasNull && count == n.Null }

// IsNull reports whether the value at p is written as the count of null=.
func (n *Node) IsNull(p mem.Ptr) bool {
	// The first word of a slice, a map or a pointer is nil just when the value is.
	return n.HasNull && n.Kind != String && p.Deref().IsNil()
}

// NullText returns the count of null= in decimal.
func (n *Node) NullText() string {
	if n.Enc.Signed {
		return strconv.FormatInt(int64(n.Null), 10)
	}
	return strconv.FormatUint(n.Null, 10)
}

// SetEmpty makes the slice or the map at p empty and not nil.
func (n *Node) SetEmpty(p mem.Ptr) {
	if n.Kind == Map {
		p.Value(n.Type).Set(reflect.MakeMap(n.Type))
	} else {
		p.SetSlice(mem.Of(new(struct{})), 0)
	}
}
