package schema

import (
	"reflect"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Checker is wire.Checker.
type Checker interface{ CheckWire() error }

var (
	checkerType = reflect.TypeFor[Checker]()

	// Package wire imports this one, so its types are known here by name.
	wirePackage = strings.TrimSuffix(checkerType.PkgPath(), "/internal/schema")
)

func isWire(t reflect.Type, name string) bool { return t.Name() == name && t.PkgPath() == wirePackage }

func marshals(t reflect.Type) bool {
	m, ok := t.MethodByName("MarshalWire")
	return ok && isHook(m.Type, t, "Writer")
}

func unmarshals(t reflect.Type) bool {
	m, ok := t.MethodByName("UnmarshalWire")
	return ok && isHook(m.Type, t, "Reader")
}

// isHook reports whether a method of receiver takes a pointer to the named type of package wire, and returns an error.
func isHook(method, receiver reflect.Type, parameter string) bool {
	parameters := 2
	if receiver.Kind() == reflect.Interface {
		parameters = 1
	}
	if method.NumIn() != parameters || method.NumOut() != 1 || method.Out(0) != reflect.TypeFor[error]() {
		return false
	}
	last := method.In(parameters - 1)
	return last.Kind() == reflect.Pointer && last.Name() == "" && isWire(last.Elem(), parameter)
}

// methods reports which hooks t has, and refuses those that would be missed or would run on the wrong value.
func methods(t reflect.Type) (hooked, checked bool, err error) {
	if t.Kind() == reflect.Interface {
		return false, false, nil
	}
	p := reflect.PointerTo(t)
	writes, reads, checked := marshals(p), unmarshals(p), p.Implements(checkerType)
	if err := embeddedMethods(t, checked); err != nil {
		return false, false, err
	}
	// Constant names let the linker keep dropping unused methods.
	_, namesMarshal := p.MethodByName("MarshalWire")
	_, namesUnmarshal := p.MethodByName("UnmarshalWire")
	_, namesCheck := p.MethodByName("CheckWire")
	const pair = "declare both MarshalWire(*wire.Writer) error and UnmarshalWire(*wire.Reader) error"
	switch {
	case namesCheck && !checked:
		err = advise("declare CheckWire() error", "CheckWire of %s has the wrong signature", t)
	case namesMarshal != writes || namesUnmarshal != reads:
		err = advise(pair, "a hook of %s has the wrong signature", t)
	case writes != reads:
		err = advise(pair, "%s has half a hook pair", t)
	case unmarshals(t) && t.Size() > 0:
		err = advise("give it a pointer receiver", "UnmarshalWire of %s would decode into a copy", t)
	}
	return writes, checked, err
}

func embeddedMethods(t reflect.Type, checked bool) error {
	if t.Kind() != reflect.Struct {
		return nil
	}
	for i := range t.NumField() {
		f := t.Field(i)
		if !f.Anonymous {
			continue
		}
		methodSet := f.Type
		if f.Type.Kind() != reflect.Pointer && f.Type.Kind() != reflect.Interface {
			methodSet = reflect.PointerTo(f.Type)
		}
		if marshals(methodSet) || unmarshals(methodSet) {
			return site{t, i}.blame(advise("give the field a name", "the hooks of embedded %s would hide the other fields", f.Type))
		}
		if checked && methodSet.Implements(checkerType) && mayBeAbsent(f) {
			return site{t, i}.blame(errAbsentChecker(f))
		}
	}
	return nil
}

func errAbsentChecker(f reflect.StructField) error {
	return advise("give the field a name", "CheckWire of embedded %s would run when the field is absent", f.Type)
}

func mayBeAbsent(f reflect.StructField) bool {
	text := f.Tag.Get("wire")
	tg, _ := tag.Parse(text) // a bad tag is reported with its field
	return text == tag.Skip || tg.Has(tag.Optional|tag.Case|tag.If)
}

func (b *builder) hook(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n, what := b.newNode(Hook, t, at), t.String()+", which has MarshalWire"
	if n.Format = at.defaults.String(); !isInteger(t) {
		return n, only(tg, 0, what)
	}
	if err := only(tg, boundWords, what); err != nil {
		return nil, err
	}
	return n, n.bound(tg)
}
