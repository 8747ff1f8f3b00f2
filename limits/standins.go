package limits

import (
	"maps"
	"reflect"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

// standIns gives the W of each T, as fields of the type wire.As declare them.
type standIns map[reflect.Type]reflect.Type

func standInsOf(owner reflect.Type) standIns {
	own := standIns{}
	for f := range owner.Fields() {
		if f.Name == "_" && f.Type.PkgPath() == reflect.TypeFor[wire.Union]().PkgPath() && strings.HasPrefix(f.Type.Name(), "As[") {
			own[f.Type.Field(0).Type.Elem().Elem()] = f.Type.Field(1).Type.Elem().Elem()
		}
	}
	return own
}

func (s standIns) with(own standIns) standIns {
	if len(own) == 0 {
		return s
	}
	all := standIns{}
	maps.Copy(all, s)
	maps.Copy(all, own)
	return all
}

// view returns v as the type that stands in for it, if that has rules of its own. A stand-in may itself have a stand-in,
// and then the last that has rules holds.
func (s standIns) view(v reflect.Value) reflect.Value {
	t := v.Type()
	for range len(s) { // This bound ends a cycle of stand-ins, which package wire refuses.
		t = s[t]
		if t == nil || t.Kind() != v.Kind() {
			break
		}
		switch {
		case !hasRules(t):
		case v.CanConvert(t):
			v = v.Convert(t)
		case t.Kind() == reflect.Struct:
			v = copyByName(v, t)
		}
	}
	return v
}

// copyByName returns a struct of type t with the fields that it has in common with v.
func copyByName(v reflect.Value, t reflect.Type) reflect.Value {
	copied := reflect.New(t).Elem()
	for f, to := range copied.Fields() {
		original, ok := v.Type().FieldByName(f.Name)
		if !ok || !f.IsExported() || original.Type != f.Type {
			continue
		}
		if from, err := v.FieldByIndexErr(original.Index); err == nil && from.CanInterface() {
			to.Set(from)
		}
	}
	return copied
}

// hasRules reports whether the declaration of t has a validate tag. Named types inside it have declarations of their own.
func hasRules(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Array, reflect.Map:
		return t.Elem().Name() == "" && hasRules(t.Elem())
	case reflect.Struct:
		for f := range t.Fields() {
			if f.Tag.Get("validate") != "" || f.Type.Name() == "" && hasRules(f.Type) {
				return true
			}
		}
	}
	return false
}

// unionOf returns a value of the union that stands in for the interface v, with the variant that v holds, and the name of that
// variant. The name is empty if there is no such union or variant.
func (s standIns) unionOf(v reflect.Value) (union reflect.Value, variant string) {
	t := s[v.Type()]
	if v.Kind() != reflect.Interface || t == nil || t.Kind() != reflect.Struct || !v.CanInterface() {
		return union, ""
	}
	for f := range t.Fields() {
		if f.Type == v.Elem().Type() && f.IsExported() {
			union = reflect.New(t).Elem()
			union.FieldByIndex(f.Index).Set(v.Elem())
			return union, f.Name
		}
	}
	return union, ""
}
