package schema

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Every candidate costs a build, so a very long tag is not edited.
const maxEditedTokens = 16

// suggest returns a fix for a mistake at s, or "". It offers a whole tag only if that works and says all that was written:
// words may be spelt again, moved or added, but never dropped or swapped for others.
func (r Request) suggest(s site, defaults tag.Defaults) string {
	t, written, form := r.Type, r.Tag, "try wire.Tag(%q)"
	var siblings []string
	if s.index != topLevel {
		f := s.owner.Field(s.index)
		t = f.Type
		written = writtenTag(f)
		form = "try wire:%q"
		for sibling := range s.owner.Fields() {
			siblings = append(siblings, sibling.Name)
		}
	}
	// If the type has mistakes elsewhere too, the best to be had is a tag with none of its own.
	best := ""
	for _, candidate := range candidates(t, s, respell(written, siblings), defaults) {
		_, err := r.build(map[site]string{s: candidate})
		if err == nil || err.site != s && best == "" {
			best = candidate
		}
		if err == nil {
			break
		}
	}
	if best != "" {
		return fmt.Sprintf(form, best)
	}
	return ""
}

// writtenTag is the wire tag of f, or what was meant for one if the struct tag is malformed.
func writtenTag(f reflect.StructField) string {
	if !isMalformed(f.Tag) {
		return f.Tag.Get("wire")
	}
	if meant := looseWireTag.FindAllStringSubmatch(string(f.Tag), 2); len(meant) == 1 {
		return meant[0][1] + meant[0][2]
	}
	return string(f.Tag) // of which no tag that works can be made
}

func candidates(t reflect.Type, s site, tokens []string, defaults tag.Defaults) (all []string) {
	if len(tokens) > maxEditedTokens {
		return nil
	}
	tidy := join(tokens...)
	order := cmp.Or(defaults.Order, orderOf(tokens))
	all = append(all, tidy)
	if i := slices.Index(tokens, "optional"); i > 0 && PointerDepth(t) > 0 && !slices.Contains(tokens, "dive") {
		all = append(all, join("optional", join(slices.Delete(slices.Clone(tokens), i, i+1)...)))
	}
	if t.Kind() == reflect.Array && isInteger(t.Elem()) && tidy == example(t.Elem(), order, 0) {
		all = append(all, join("dive", tidy))
	}
	// Part of an example may be all that is missing, before or after what was written.
	parts := strings.Split(example(t, order, 0), ",")
	dived := slices.Contains(tokens, "dive")
	for i := range parts {
		if i == 0 && !dived || parts[i] == "dive" || dived && !slices.ContainsFunc(tokens[slices.Index(tokens, "dive"):], isEncoding) {
			all = append(all, join(tidy, join(parts[i:]...)))
		}
	}
	all = append(all, join(parts[0], tidy))
	if defaults.Count != nil { // an example's count would take the place of theirs
		all = slices.DeleteFunc(all, func(candidate string) bool {
			return strings.Count(candidate, "compactsize") > strings.Count(tidy, "compactsize")
		})
	}
	if s.isArm() && !strings.Contains(tidy, "case=") {
		for i, candidate := range all {
			all[i] = join(fmt.Sprintf("case=%d", s.index-1-unionMarker(s.owner)), candidate)
		}
	}
	return slices.DeleteFunc(all, func(candidate string) bool { return candidate == "" })
}

func (s site) isArm() bool {
	return s.index != topLevel && isUnion(s.owner) && s.index > unionMarker(s.owner)
}

// orderOf is the byte order that the tokens use, so that what is added to them does not bring in the other.
func orderOf(tokens []string) string {
	if slices.ContainsFunc(tokens, func(token string) bool {
		return isEncoding(token[strings.Index(token, "=")+1:]) && strings.HasSuffix(token, "be")
	}) {
		return "be"
	}
	return "le"
}

func join(tokens ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(tokens), func(s string) bool { return s == "" }), ",")
}

// example returns a typical tag for a value of type t.
func example(t reflect.Type, order string, nesting int) string {
	if nesting > maxEditedTokens || marshals(reflect.PointerTo(t)) {
		return ""
	}
	inner := func(t reflect.Type) string { return example(t, order, nesting+1) }
	dive := func(tokens ...string) string {
		if inner := join(tokens...); inner != "" {
			return "dive," + inner
		}
		return ""
	}
	switch kind := t.Kind(); {
	case isWire(t, "Union"):
		return "u8"
	case isBigInt(t):
		return "u256" + order
	case isSigned(t) && t.Size() > 1:
		return fmt.Sprintf("i%d%s", portableBits(t), order)
	case isInteger(t) && t.Size() > 1:
		return fmt.Sprintf("u%d%s", portableBits(t), order)
	case kind == reflect.Float32 || kind == reflect.Float64:
		return fmt.Sprintf("f%d%s", t.Bits(), order)
	case kind == reflect.String:
		return "compactsize"
	case kind == reflect.Pointer:
		return inner(t.Elem())
	case kind == reflect.Array:
		return dive(inner(t.Elem()))
	case kind == reflect.Slice:
		return join("compactsize", dive(inner(t.Elem())))
	case kind == reflect.Map:
		keys := inner(t.Key())
		if keys != "" {
			keys = "keys," + keys + ",endkeys"
		}
		return join("compactsize", dive(keys, inner(t.Elem())))
	}
	return ""
}

// choices says in a line what the tag of the value at s can be.
func (r Request) choices(s site) string {
	t := r.Type
	if s.index != topLevel {
		t = s.owner.Field(s.index).Type
	}
	for range min(PointerDepth(t), maxNesting) {
		t = t.Elem()
	}
	switch kind := t.Kind(); {
	case kind != reflect.Interface && marshals(reflect.PointerTo(t)):
		return "its hooks write its bytes, so drop the word"
	case isWire(t, "Union"):
		return "write an integer's encoding, such as u8 or leb128, or peek"
	case isBigInt(t):
		return "a big.Int takes u128, i128, u256 or i256 with le or be, or trimmed or scalecompact, and bounds"
	case isInteger(t):
		return "an integer takes an encoding such as u16be, leb128 or bits=4, and min=, max=, const= or oneof="
	case kind == reflect.Float32 || kind == reflect.Float64:
		return fmt.Sprintf("a %s takes f%dle or f%[2]dbe", kind, t.Bits())
	case kind == reflect.Bool:
		return "a bool takes no tag, or an integer's encoding, bits= or marker="
	case isWordArray(t) && (t.Len() == 2 || t.Len() == 4):
		return fmt.Sprintf("as one number it takes u%dle, u%[1]dbe or trimmed; the tag of its elements goes after dive", 64*t.Len())
	case kind == reflect.Array:
		return "an array has no count, and the tag of its elements goes after dive"
	case kind == reflect.String:
		return "a string takes a count's encoding such as u8, or len=, end= or rest; and min=, max= or binary"
	case kind == reflect.Slice || kind == reflect.Map:
		return "a list takes a count's encoding such as u8, or len=, end= or rest; the tag of its elements goes after dive"
	case isUnion(t) || kind == reflect.Interface:
		return "a union has an encoding on its _ wire.Union field, or takes switch= with the name of an earlier field"
	}
	return "a struct takes only if=, size= and align=; its fields have the other words"
}
