package schema

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A stand-in by name is a struct W that lists the exported fields of a struct T, in the order of the wire and with tags. The
// nodes of such a value take their tags from W, and their Type and their offsets from T.

// isByName reports whether W has another layout in memory than T.
func (p pair) isByName() bool {
	return p.t.Kind() == reflect.Struct && p.w.Kind() == reflect.Struct && !p.t.ConvertibleTo(p.w)
}

// memoryOf returns the type that a t has in memory, if a stand-in by name declares it, and otherwise nil.
func (s StandIns) memoryOf(t reflect.Type) reflect.Type {
	for w := s.of(t); w != nil && t.Kind() == reflect.Struct; t, w = w, s.of(w) {
		if (pair{t, w}).isByName() {
			return t
		}
	}
	return nil
}

// ExportedFields returns the fields of the struct t that a stand-in by name must list, with their offsets in t. Those of an
// unexported embedded struct are among them, since its users see them as t's own.
func ExportedFields(t reflect.Type) (fields []reflect.StructField) {
	for f := range t.Fields() {
		if f.IsExported() {
			fields = append(fields, f)
			continue
		}
		if !f.Anonymous || f.Type.Kind() != reflect.Struct {
			continue
		}
		for _, inner := range ExportedFields(f.Type) {
			if visible, ok := t.FieldByName(inner.Name); ok && visible.Index[0] == f.Index[0] {
				inner.Offset += f.Offset
				fields = append(fields, inner)
			}
		}
	}
	return fields
}

func fieldNamed(fields []reflect.StructField, name string) (reflect.StructField, bool) {
	i := slices.IndexFunc(fields, func(f reflect.StructField) bool { return f.Name == name })
	if i < 0 {
		return reflect.StructField{}, false
	}
	return fields[i], true
}

// checkByName requires that W lists exactly the exported fields of T.
func (p pair) checkByName() error {
	mistake := func(field, fix, format string, args ...any) error {
		return &Error{Type: p.w, Field: field, Problem: fmt.Sprintf(format, args...), Fix: fix}
	}
	if err := checkNoMethods(p.w, p.t); err != nil {
		return err
	}
	exported := ExportedFields(p.t)
	for f := range p.w.Fields() {
		original, ok := fieldNamed(exported, f.Name)
		switch {
		case f.Name == blankName:
		case !ok:
			return mistake(f.Name, "give it the name of one, or name it _", "%s has no exported field %s", p.t, f.Name)
		case original.Type != f.Type:
			return mistake(f.Name, fmt.Sprintf("declare it as %s; that type can have a stand-in of its own", original.Type),
				"%s is a %s here, and a %s in %s", f.Name, f.Type, original.Type, p.t)
		}
	}
	listed := slices.Collect(p.w.Fields())
	for _, f := range exported {
		if _, ok := fieldNamed(listed, f.Name); !ok {
			return mistake(f.Name, fmt.Sprintf(`add %s %s, with wire:"-" if it is not on the wire`, f.Name, f.Type),
				"the stand-in for %s does not list its field %s", p.t, f.Name)
		}
	}
	return nil
}

// checkNoMethods refuses methods on the stand-in w for the struct t, since no value of w is made to call them on.
func checkNoMethods(w, t reflect.Type) error {
	hooked, checked, err := methods(w)
	if err != nil || !hooked && !checked && !reflect.PointerTo(w).Implements(summerType) {
		return err
	}
	return advise(fmt.Sprintf("declare it from %s, so that it has the underlying type; or drop the methods", t),
		"%s does not have the underlying type of %s, so no value of it is made, and its hooks or its check would not run", w, t)
}

// offsetOf returns where a field of the declaration of n lies in memory. A _ field is never touched.
func (n *Node) offsetOf(f reflect.StructField) int {
	if n.StandIn == nil {
		return int(f.Offset)
	}
	original, _ := fieldNamed(ExportedFields(n.Type), f.Name)
	return int(original.Offset)
}

// OffWire returns, for each struct that has a stand-in with no hooks, a test of whether a field of it is left off the wire.
func (s StandIns) OffWire() map[reflect.Type]func(reflect.StructField) bool {
	tests := map[reflect.Type]func(reflect.StructField) bool{}
	for p := range s.pairs() {
		w := s.resolve(p.t)
		if w.Kind() != reflect.Struct || marshals(reflect.PointerTo(w)) {
			continue
		}
		tests[p.t] = func(f reflect.StructField) bool {
			declared, ok := w.FieldByName(f.Name)
			return !ok && !f.Anonymous || declared.Tag.Get("wire") == tag.Skip
		}
	}
	return tests
}
