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

// view returns the struct v as the type that stands in for it, if that has rules of its own.
func (s standIns) view(v reflect.Value) reflect.Value {
	w := s[v.Type()]
	if w == nil || w.Kind() != reflect.Struct || !v.CanConvert(w) {
		return v
	}
	for f := range w.Fields() {
		if f.Tag.Get("validate") != "" {
			return v.Convert(w)
		}
	}
	return v
}

// armOf returns the step of a path that leads into the interface v, or "" if no union stands in for it.
func (s standIns) armOf(v reflect.Value) string {
	union := s[v.Type()]
	if v.Kind() != reflect.Interface || union == nil || union.Kind() != reflect.Struct {
		return ""
	}
	for arm := range union.Fields() {
		if arm.Type == v.Elem().Type() {
			return "." + arm.Name
		}
	}
	return ""
}
