package schema

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A style is what advice must keep to, so that following it gives bytes of the format in force.
type style struct {
	defaults tag.Defaults
	order    string // "le" or "be"
}

// styleOf takes the byte order from the defaults, or else from what was written, so that advice does not bring in the other.
func styleOf(defaults tag.Defaults, tokens []string) style {
	s := style{defaults: defaults, order: defaults.Order}
	if s.order != "" {
		return s
	}
	s.order = "le"
	for _, token := range tokens {
		if isEncoding(token[strings.Index(token, "=")+1:]) && strings.HasSuffix(token, "be") {
			s.order = "be"
		}
	}
	for _, enc := range []*number.Encoding{defaults.Count, defaults.Case, defaults.Optional} {
		if enc != nil && strings.HasSuffix(enc.Name, "be") {
			s.order = "be"
		}
	}
	return s
}

// givesLengths reports whether a list needs no length rule in its tag.
func (s style) givesLengths() bool { return s.defaults.RLP || s.defaults.Count != nil }

// example returns a typical tag for a value of type t. It leaves out whatever the defaults give, since a tag would override them.
func (s style) example(t reflect.Type, nesting int) string {
	if nesting > maxEditedTokens || marshals(reflect.PointerTo(t)) {
		return ""
	}
	inner := func(t reflect.Type) string { return s.example(t, nesting+1) }
	count := "compactsize"
	if s.givesLengths() {
		count = ""
	}
	switch kind := t.Kind(); {
	case isWire(t, "Union") && s.defaults.RLP:
		// RLP has no unions, and each protocol has its own way to make one.
		return ""
	case isWire(t, "Union"):
		return "u8"
	case isBigInt(t) || isInteger(t) || isFloat(t):
		if defaultEncoding(t, place{defaults: s.defaults}) != nil {
			return ""
		}
		return s.encoding(t)
	case kind == reflect.String:
		return count
	case kind == reflect.Pointer:
		return inner(t.Elem())
	case kind == reflect.Array:
		return dive(inner(t.Elem()))
	case kind == reflect.Slice:
		return join(count, dive(inner(t.Elem())))
	case kind == reflect.Map:
		keys := inner(t.Key())
		if keys != "" {
			keys = "keys," + keys + ",endkeys"
		}
		return join(count, dive(keys, inner(t.Elem())))
	}
	return ""
}

func isFloat(t reflect.Type) bool { return t.Kind() == reflect.Float32 || t.Kind() == reflect.Float64 }

func dive(tokens ...string) string {
	if inner := join(tokens...); inner != "" {
		return "dive," + inner
	}
	return ""
}

// encoding returns a typical encoding for a number of type t, or "" if the format has none or none is needed.
func (s style) encoding(t reflect.Type) string {
	switch {
	case s.defaults.RLP && isFloat(t):
		return ""
	case s.defaults.RLP:
		return "trimmed"
	case isBigInt(t) && s.defaults.Order != "":
		// Some formats stop at 128 bits and some do not, so the width is the user's to choose.
		return ""
	case isBigInt(t):
		return "u256" + s.order
	case isFloat(t):
		return fmt.Sprintf("f%d%s", t.Bits(), s.order)
	case t.Size() == 1:
		return ""
	case isSigned(t):
		return fmt.Sprintf("i%d%s", portableBits(t), s.order)
	}
	return fmt.Sprintf("u%d%s", portableBits(t), s.order)
}

// choices says in a line what the tag of the value at a site can be.
func (r Request) choices(at site, defaults tag.Defaults) string {
	t := r.Type
	if at.index != topLevel {
		t = at.owner.Field(at.index).Type
	}
	for range min(PointerDepth(t), maxNesting) {
		t = t.Elem()
	}
	if t.Kind() != reflect.Interface && marshals(reflect.PointerTo(t)) {
		return "its hooks write its bytes, so drop the keyword"
	}
	if defaults.RLP {
		if text := choicesInRLP(t); text != "" {
			return text
		}
	}
	return styleOf(defaults, nil).choices(t)
}

// choicesInRLP returns "" for a type to which the usual advice applies.
func choicesInRLP(t reflect.Type) string {
	switch {
	case holdsFloats(t):
		return "RLP has no floats; keep the number in an integer, as math.Float64bits gives it"
	case isWire(t, "Union"):
		return "RLP has no unions; write peek to choose by an item's first byte, or u8 for a type byte before the item"
	case isBigInt(t) || isInteger(t):
		return "an integer of RLP takes trimmed, and min=, max=, const= or oneof="
	case t.Kind() == reflect.Bool:
		return "a bool of RLP takes no tag"
	case isWordArray(t) && (t.Len() == 2 || t.Len() == 4):
		return "as one number of RLP it takes trimmed; the tag of its elements goes after dive"
	}
	return ""
}

// holdsFloats reports whether t is a float, or leads to one with no struct in between.
func holdsFloats(t reflect.Type) bool {
	for range maxNesting {
		if !slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Array}, t.Kind()) {
			break
		}
		t = t.Elem()
	}
	return isFloat(t)
}

func (s style) choices(t reflect.Type) string {
	hasFormat := s.defaults.Order != ""
	switch kind := t.Kind(); {
	case isWire(t, "Union"):
		return "write an integer's encoding, such as u8 or leb128, or peek"
	case isBigInt(t) && hasFormat:
		return fmt.Sprintf("write the width that your spec gives this big.Int: u128%s, i128%[1]s, u256%[1]s or i256%[1]s, with any bounds", s.order)
	case isBigInt(t):
		return "a big.Int takes u128, i128, u256 or i256 with le or be, or trimmed or scalecompact, and bounds"
	case isInteger(t) && hasFormat:
		return fmt.Sprintf("an integer takes min=, max=, const= or oneof=, and an encoding such as u64%s where the defaults give none or another", s.order)
	case isInteger(t):
		return "an integer takes an encoding such as u16be, leb128 or bits=4, and min=, max=, const= or oneof="
	case isFloat(t) && hasFormat:
		return fmt.Sprintf("a %s needs no tag here, since the defaults make it %s", kind, s.encoding(t))
	case isFloat(t):
		return fmt.Sprintf("a %s takes f%dle or f%[2]dbe", kind, t.Bits())
	case kind == reflect.Bool:
		return "a bool takes no tag, or an integer's encoding, bits= or marker="
	case isWordArray(t) && (t.Len() == 2 || t.Len() == 4) && hasFormat:
		return fmt.Sprintf("as a single number it takes u%d%s; the tag of its elements goes after dive", 64*t.Len(), s.order)
	case isWordArray(t) && (t.Len() == 2 || t.Len() == 4):
		return fmt.Sprintf("as one number it takes u%dle, u%[1]dbe or trimmed; the tag of its elements goes after dive", 64*t.Len())
	case kind == reflect.Array:
		return "an array has no count, and the tag of its elements goes after dive"
	case kind == reflect.String && s.givesLengths():
		return "the defaults give a string its length; it takes min=, max= or binary"
	case kind == reflect.String:
		return "a string takes a count's encoding such as u8, or len=, end= or rest; and min=, max= or binary"
	case (kind == reflect.Slice || kind == reflect.Map) && s.givesLengths():
		return "the defaults give a list its length; it takes min= or max=, and the tag of its elements goes after dive"
	case kind == reflect.Slice || kind == reflect.Map:
		return "a list takes a count's encoding such as u8, or len=, end= or rest; the tag of its elements goes after dive"
	case isUnion(t) || kind == reflect.Interface:
		return "a union has an encoding on its _ wire.Union field, or takes switch= with the name of an earlier field"
	}
	return "a struct takes only if=, size= and align=; its fields have the other keywords"
}
