package limits

import (
	"reflect"
	"slices"
	"strings"
)

// rules is the keywords of a validate tag, from those for one value on. The keywords for what is inside it follow dive.
type rules []string

func rulesOf(f reflect.StructField) rules {
	if text := f.Tag.Get("validate"); text != "" {
		return strings.Split(text, ",")
	}
	return nil
}

func (r rules) own() rules {
	if i := slices.Index(r, "dive"); i >= 0 {
		return r[:i]
	}
	return r
}

// dive returns the rules for a map's keys, and for its values or a list's elements.
func (r rules) dive() (keys, elements rules) {
	elements = r[min(len(r.own())+1, len(r)):]
	if end := slices.Index(elements, "endkeys"); end > 0 && elements[0] == "keys" {
		return elements[1:end], elements[end+1:]
	}
	return nil, elements
}

// stopsAt reports whether validator would leave the inside of v alone.
func (r rules) stopsAt(v reflect.Value) bool {
	return slices.ContainsFunc(r.own(), func(word string) bool {
		return word == "-" || word == "structonly" || word == "nostructlevel" || (word == "omitempty" || word == "omitzero") && v.IsZero()
	})
}

// pastPointer drops omitempty, to which a pointer that is not nil is not empty.
func (r rules) pastPointer() rules {
	if i := slices.Index(r.own(), "omitempty"); i >= 0 {
		return slices.Concat(r[:i], r[i+1:])
	}
	return r
}

func isAboutPresence(word string) bool {
	return slices.ContainsFunc([]string{"required", "excluded", "omit", "skip_unless"}, func(start string) bool { return strings.HasPrefix(word, start) })
}

// sparingNil returns the rules for a value of type t such that each nil pointer in it meets only those about presence.
func (r rules) sparingNil(t reflect.Type) rules {
	own := r.own()
	spared := own
	if len(r) > 0 && r[0] != "-" && (t.Kind() == reflect.Pointer || t.Kind() == reflect.Interface) {
		presence := slices.DeleteFunc(slices.Clone(own), func(word string) bool { return !isAboutPresence(word) })
		spared = slices.Concat(presence, rules{"omitnil"}, slices.DeleteFunc(slices.Clone(own), isAboutPresence))
	}
	if len(own) == len(r) {
		return spared
	}
	for seen := 0; t.Kind() == reflect.Pointer && seen < maxDepth; seen++ {
		t = t.Elem()
	}
	if t.Kind() != reflect.Slice && t.Kind() != reflect.Array && t.Kind() != reflect.Map {
		return slices.Concat(spared, r[len(own):])
	}
	_, elements := r.dive()
	return slices.Concat(spared, r[len(own):len(r)-len(elements)], elements.sparingNil(t.Elem()))
}
