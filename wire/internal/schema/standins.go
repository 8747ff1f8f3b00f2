package schema

import (
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A pair says that a T is on the wire what a W is.
type pair struct{ t, w reflect.Type }

// StandIns is the pairs that are in force, as text so that it can be part of a key. Two can be joined, and the later pair for
// a T holds.
type StandIns string

// The text gives each pair by a number. A program has only so many, since each is written in its source.
var numbered struct {
	sync.Mutex
	pairs []pair
	texts map[pair]StandIns
}

// StandIn returns the StandIns of one pair.
func StandIn(t, w reflect.Type) StandIns {
	numbered.Lock()
	defer numbered.Unlock()
	p := pair{t, w}
	if numbered.texts == nil {
		numbered.texts = map[pair]StandIns{}
	}
	if numbered.texts[p] == "" {
		numbered.texts[p] = StandIns(fmt.Sprintln(len(numbered.pairs)))
		numbered.pairs = append(numbered.pairs, p)
	}
	return numbered.texts[p]
}

func (s StandIns) pairs() iter.Seq[pair] {
	return func(yield func(pair) bool) {
		for text := range strings.FieldsSeq(string(s)) {
			i, _ := strconv.Atoi(text)
			numbered.Lock()
			p := numbered.pairs[i]
			numbered.Unlock()
			if !yield(p) {
				return
			}
		}
	}
}

// of returns the W of t, or nil.
func (s StandIns) of(t reflect.Type) (w reflect.Type) {
	for p := range s.pairs() {
		if p.t == t {
			w = p.w
		}
	}
	return w
}

// tidy gives one text to each set of pairs, so that a recursive type comes back to a key that it has had.
func (s StandIns) tidy() StandIns {
	var texts []string
	for p := range s.pairs() {
		if s.of(p.t) == p.w && p.t != p.w {
			texts = append(texts, string(StandIn(p.t, p.w)))
		}
	}
	slices.Sort(texts)
	return StandIns(strings.Join(slices.Compact(texts), ""))
}

// resolve returns the type that gives a t its tags and methods. An interface stays what it is, as it does in memory.
func (s StandIns) resolve(t reflect.Type) reflect.Type {
	for t.Kind() != reflect.Interface && s.of(t) != nil {
		t = s.of(t)
	}
	return t
}

// Original returns a type that w stands in for, or else w.
func (s StandIns) Original(w reflect.Type) reflect.Type {
	for p := range s.tidy().pairs() {
		if p.w == w && p.t.ConvertibleTo(w) && p.t.Kind() == w.Kind() {
			return p.t
		}
	}
	return w
}

// with returns s and more, or says why that cannot be.
func (s StandIns) with(more StandIns) (StandIns, error) {
	all := (s + more).tidy()
	for p := range more.pairs() {
		if err := p.check(); err != nil {
			return s, err
		}
		w := p.t
		for range len(all) {
			w = all.of(w)
			if w == p.t {
				return s, advise("drop one of them", "%s stands in for itself, by way of %s", p.t, p.w)
			}
		}
	}
	return all, nil
}

func (p pair) check() error {
	switch {
	case p.t == p.w:
	case p.t.Kind() == reflect.Interface && !isUnion(p.w):
		return advise("make it a struct with _ wire.Union first, and a field for each type",
			"%s is not a union, so it cannot stand in for the interface %s", p.w, p.t)
	case p.t.Kind() == reflect.Interface:
	case p.isByName():
		return p.checkByName()
	case p.t.Kind() != p.w.Kind() || !p.t.ConvertibleTo(p.w):
		return advise(fmt.Sprintf("declare it from %s, or with the same fields and other tags", p.t),
			"%s does not have the underlying type of %s", p.w, p.t)
	}
	return nil
}

// typesOfAs returns the T and the W of a wire.As.
func typesOfAs(as reflect.Type) (t, w reflect.Type) {
	return as.Field(0).Type.Elem().Elem(), as.Field(1).Type.Elem().Elem()
}

func isAsType(t reflect.Type) bool {
	return t.PkgPath() == wirePackage && strings.HasPrefix(t.Name(), "As[")
}

func isAs(f reflect.StructField) bool { return f.Name == blankName && isAsType(f.Type) }

// CheckArgument refuses a value that may have come out of an interface, since it would be written with no discriminant.
func (s StandIns) CheckArgument(t reflect.Type, inHook bool) error {
	for p := range s.tidy().pairs() {
		if p.t.Kind() != reflect.Interface || !isUnion(p.w) {
			continue
		}
		if problem := p.lostInterface(t, inHook); problem != "" {
			return &Error{Type: t, Problem: problem, Fix: "pass the address of the interface variable, as in &action; for the value by itself, use a Codec"}
		}
	}
	return nil
}

// lostInterface says why an argument of type t seems to have come out of the interface p.t, or returns "".
func (p pair) lostInterface(t reflect.Type, inHook bool) string {
	// Every type implements an empty interface, so only methods tie a type to one.
	hasMethods := p.t.NumMethod() > 0
	isVariant, isNearVariant := false, false
	for variant := range p.w.Fields() {
		if variant.Name != blankName {
			isVariant = isVariant || variant.Type == t
			isNearVariant = isNearVariant || reflect.PointerTo(variant.Type) == t
		}
	}
	switch {
	case isVariant && (hasMethods || !inHook):
		return fmt.Sprintf("it is a variant of %s, and the call cannot see whether it was in one", p.t)
	case inHook:
		// A hook writes its own fields by their types or their addresses, whatever else those types implement.
		return ""
	case isNearVariant:
		return fmt.Sprintf("it is a pointer to a variant of %s, and not itself a variant", p.t)
	case hasMethods && t.Implements(p.t) && !Holds(t, p.t):
		// A type that holds the interface needs the stand-in for its fields, and may have the same methods by chance.
		return fmt.Sprintf("it implements %s, and is not a variant of %s", p.t, p.w)
	}
	return ""
}

// Holds reports whether a value of type t can have one of the type part inside it.
func Holds(t, part reflect.Type) bool { return holds(t, part, map[reflect.Type]bool{}) }

func holds(t, part reflect.Type, seen map[reflect.Type]bool) bool {
	if t == part {
		return true
	}
	if seen[t] {
		return false
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return holds(t.Elem(), part, seen)
	case reflect.Struct:
		for f := range t.Fields() {
			if !isAs(f) && f.Tag.Get("wire") != tag.Skip && holds(f.Type, part, seen) {
				return true
			}
		}
	}
	return false
}

// adviceForOthers is for a mistake in a struct with no tags, which its user may be unable to change.
func adviceForOthers(owner, root reflect.Type) string {
	if owner.Kind() != reflect.Struct || owner.PkgPath() == "" || hasWireTags(owner) {
		return ""
	}
	for root.Name() == "" && (root.Kind() == reflect.Pointer || root.Kind() == reflect.Slice) {
		root = root.Elem()
	}
	switch {
	case owner == root && isOpaque(owner):
		return fmt.Sprintf("; if the type is not yours, give one like it hooks, and pass wire.With[%s, yours](), which acts as wire.As", owner)
	case root.PkgPath() != owner.PkgPath():
		return fmt.Sprintf("; if the type is not yours, give one like it tags or hooks, and declare _ wire.As[%s, yours]", owner)
	}
	return ""
}
