package schema

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// methods reports which hooks t has, and refuses those that would be missed or would run on the wrong value.
func (b *builder) methods(t reflect.Type) (hooked, checked bool, err error) {
	if t.Kind() == reflect.Interface {
		return false, false, nil
	}
	p := reflect.PointerTo(t)
	marshals, unmarshals, checked := p.Implements(b.Marshaler), p.Implements(b.Unmarshaler), p.Implements(b.Checker)
	if err := b.embeddedMethods(t, checked); err != nil {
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
	case namesMarshal != marshals || namesUnmarshal != unmarshals:
		err = advise(pair, "a hook of %s has the wrong signature", t)
	case marshals != unmarshals:
		err = advise(pair, "%s has half a hook pair", t)
	case t.Implements(b.Unmarshaler) && t.Size() > 0:
		err = advise("give it a pointer receiver", "UnmarshalWire of %s would decode into a copy", t)
	}
	return marshals, checked, err
}

func (b *builder) embeddedMethods(t reflect.Type, checked bool) error {
	if t.Kind() != reflect.Struct {
		return nil
	}
	const fix = "give the field a name"
	for i := range t.NumField() {
		f := t.Field(i)
		if !f.Anonymous {
			continue
		}
		methodSet := f.Type
		if f.Type.Kind() != reflect.Pointer && f.Type.Kind() != reflect.Interface {
			methodSet = reflect.PointerTo(f.Type)
		}
		if methodSet.Implements(b.Marshaler) || methodSet.Implements(b.Unmarshaler) {
			return site{t, i}.blame(advise(fix, "the hooks of embedded %s would hide the other fields", f.Type))
		}
		if checked && methodSet.Implements(b.Checker) && mayBeAbsent(f) {
			return site{t, i}.blame(advise(fix, "CheckWire of embedded %s would run when the field is absent", f.Type))
		}
	}
	return nil
}

func mayBeAbsent(f reflect.StructField) bool {
	text := f.Tag.Get("wire")
	tg, _ := tag.Parse(text) // a bad tag is reported with its field
	return text == tag.Skip || tg.Has(tag.Optional|tag.Case)
}
