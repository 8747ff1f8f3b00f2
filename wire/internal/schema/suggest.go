package schema

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Every candidate costs a build, so a very long tag is not edited.
const maxEditedTokens = 16

// suggest returns a fix for a mistake at s, or "". It offers a whole tag only if that works and says all that was written:
// keywords may be spelt again, moved or added, but never dropped or swapped for others.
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
	style := styleOf(defaults, tokens)
	all = append(all, tidy)
	if i := slices.Index(tokens, "optional"); i > 0 && PointerDepth(t) > 0 && !slices.Contains(tokens, "dive") {
		all = append(all, join("optional", join(slices.Delete(slices.Clone(tokens), i, i+1)...)))
	}
	if t.Kind() == reflect.Array && isInteger(t.Elem()) && tidy == style.encoding(t.Elem()) {
		all = append(all, join("dive", tidy))
	}
	// Part of an example may be all that is missing, before or after what was written.
	parts := strings.Split(style.example(t, 0), ",")
	dived := slices.Contains(tokens, "dive")
	for i := range parts {
		if i == 0 && !dived || parts[i] == "dive" || dived && !slices.ContainsFunc(tokens[slices.Index(tokens, "dive"):], isEncoding) {
			all = append(all, join(tidy, join(parts[i:]...)))
		}
	}
	all = append(all, join(parts[0], tidy))
	if s.isVariant() && !strings.Contains(tidy, "case=") {
		for i, candidate := range all {
			all[i] = join(fmt.Sprintf("case=%d", s.index-1-unionMarker(s.owner)), candidate)
		}
	}
	return slices.DeleteFunc(all, func(candidate string) bool { return candidate == "" })
}

func (s site) isVariant() bool {
	return s.index != topLevel && isUnion(s.owner) && s.index > unionMarker(s.owner)
}

func join(tokens ...string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(tokens), func(s string) bool { return s == "" }), ",")
}
