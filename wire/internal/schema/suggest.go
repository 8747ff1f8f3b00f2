package schema

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Every candidate costs a build, so a very long tag is not edited word by word.
const maxEditedTokens = 16

// suggest finds a tag for s that works: it tries edits of the written one, from the smallest to a fresh start.
func suggest(protocol Protocol, root reflect.Type, rootTag string, s site) string {
	t, written, form := root, rootTag, "try wire.Tag(%q)"
	var siblings []string
	if s.index != topLevel {
		f := s.owner.Field(s.index)
		t, written, form = f.Type, f.Tag.Get("wire"), "try wire:%q"
		for sibling := range s.owner.Fields() {
			siblings = append(siblings, sibling.Name)
		}
	}
	b := builder{Protocol: protocol}
	// If the type has mistakes elsewhere too, the best to be had is a tag with none of its own.
	best := tag.Skip
	for _, candidate := range candidates(written, b.examples(t, s, siblings), siblings) {
		_, err := build(protocol, root, rootTag, map[site]string{s: candidate})
		if err == nil || err.site != s && best == tag.Skip {
			best = candidate
		}
		if err == nil {
			break
		}
	}
	switch {
	case best == "":
		return "it needs no tag"
	case best != tag.Skip:
		return fmt.Sprintf(form, best)
	case s.index == topLevel:
		return "use a type that the documentation of package wire lists"
	}
	return `change its type, or leave it off the wire with wire:"-"`
}

func candidates(written string, examples, siblings []string) []string {
	tokens := strings.FieldsFunc(written, func(r rune) bool { return r == ',' || r == ' ' })
	if len(tokens) > maxEditedTokens {
		tokens = nil
	}
	tidy := join(tokens...)
	var all []string
	if tidy != "" {
		all = append(all, tidy)
	}
	for i, token := range tokens {
		for _, respelt := range respellings(token, siblings) {
			all = append(all, replaced(tokens, i, respelt))
		}
		if token == "optional" {
			all = append(all, join(token, replaced(tokens, i, "")))
		}
	}
	for _, example := range examples {
		// Part of the example may be all that is missing, before or after what was written.
		parts := strings.Split(example, ",")
		for i := range parts {
			all = append(all, join(tidy, join(parts[i:]...)), join(join(parts[:i+1]...), tidy))
		}
	}
	all = append(all, join(tidy, "sorted=bytes"), join("sorted=bytes", tidy), strings.Replace(tidy, "sorted", "sorted=bytes", 1),
		join("optional", tidy), join(tidy, "min=1"), join("size=u32le", tidy), join(tidy, "dive,size=u32le"))
	for i := range slices.Backward(tokens) {
		all = append(all, replaced(tokens, i, ""))
	}
	for i := range tokens {
		// A word may stand where an encoding was meant, and the limits around it are worth keeping.
		first, _, _ := strings.Cut(examples[0], ",")
		all = append(all, replaced(tokens, i, first))
	}
	return append(all, examples...)
}

func respellings(token string, siblings []string) []string {
	name, value, hasValue := strings.Cut(token, "=")
	if !hasValue {
		return append(sameWidthAndOrder(token), similar(token, tag.Vocabulary())...)
	}
	var all []string
	if _, err := tag.Number(value); err == nil && name == "size" {
		all = append(all, "len="+value)
	}
	if !slices.Contains(tag.Vocabulary(), name+"=") {
		for _, word := range similar(name+"=", tag.Vocabulary()) {
			all = append(all, word+value)
		}
	}
	for _, word := range similar(value, slices.Concat(siblings, tag.Vocabulary(), []string{"bytes"})) {
		all = append(all, name+"="+word)
	}
	return all
}

// sameWidthAndOrder returns the encodings that a token such as be16 or uint16be spells another way.
func sameWidthAndOrder(token string) (names []string) {
	token = strings.ToLower(token)
	signed := strings.HasPrefix(token, "i") || strings.HasPrefix(token, "s")
	for _, e := range number.All {
		order := e.Name[len(e.Name)-2:]
		if e.Width > 1 && e.Signed == signed && strings.Contains(token, strconv.Itoa(e.Bits())) && strings.Contains(token, order) {
			names = append(names, e.Name)
		}
	}
	return names
}

func join(tokens ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(tokens), func(s string) bool { return s == "" }), ",")
}

func replaced(tokens []string, i int, with string) string {
	return join(slices.Replace(slices.Clone(tokens), i, i+1, with)...)
}

// examples returns typical tags for a value of type t at s.
func (b *builder) examples(t reflect.Type, s site, siblings []string) (all []string) {
	example := b.example(t, 0)
	if s.index > 0 && b.isUnion(s.owner) {
		for c := range siblings {
			all = append(all, join(fmt.Sprintf("case=%d", s.index-1+c), example))
		}
		return all
	}
	if all = []string{example}; s.index > 0 && b.isUnion(indirect(t)) {
		for _, name := range siblings[:s.index] {
			all = append(all, "switch="+name)
		}
	}
	return all
}

func (b *builder) example(t reflect.Type, nesting int) string {
	if nesting > maxEditedTokens || reflect.PointerTo(t).Implements(b.Marshaler) {
		return ""
	}
	dive := func(tokens ...string) string {
		if inner := join(tokens...); inner != "" {
			return "dive," + inner
		}
		return ""
	}
	switch kind := t.Kind(); {
	case t == b.Union:
		return "u8"
	case isBigInt(t):
		return "u256be"
	case isInteger(t) && t.Size() > 1:
		letter := "u"
		if isSigned(t) {
			letter = "i"
		}
		return fmt.Sprintf("%s%dle", letter, portableBits(t))
	case kind == reflect.Float32 || kind == reflect.Float64:
		return fmt.Sprintf("f%dle", t.Bits())
	case kind == reflect.String:
		return "compactsize"
	case kind == reflect.Pointer:
		return b.example(t.Elem(), nesting+1)
	case kind == reflect.Array:
		return dive(b.example(t.Elem(), nesting+1))
	case kind == reflect.Slice:
		return join("compactsize", dive(b.example(t.Elem(), nesting+1)))
	case kind == reflect.Map:
		keys := b.example(t.Key(), nesting+1)
		if keys != "" {
			keys = "keys," + keys + ",endkeys"
		}
		return join("compactsize", dive(keys, b.example(t.Elem(), nesting+1)))
	}
	return ""
}
