package schema

import (
	"fmt"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Defaults become words of a tag as its value is built, so that nothing after this package knows of them. Only a Hook
// keeps its settings, for the values that it will ask for.

const orDefaults = `, from its tag or from defaults (a field _ wire.Defaults, or an option such as wire.Format("borsh"))`

func isDefaults(f reflect.StructField) bool { return f.Name == blankName && isWire(f.Type, "Defaults") }

func parseDefaults(text string) (tag.Defaults, error) {
	d, err := tag.ParseDefaults(text)
	if err != nil {
		return d, advise(tag.DefaultsChoices, "%v", err)
	}
	return d, nil
}

// enter returns the place inside the struct or union t, whose own defaults replace those around it.
func (b *builder) enter(t reflect.Type, at place) (place, error) {
	isLate := false
	for i := range t.NumField() {
		f, s := t.Field(i), site{t, i}
		if !isDefaults(f) {
			isLate = isLate || b.tagText(s) != tag.Skip && !isWire(f.Type, "Union")
			continue
		}
		text, found := f.Tag.Lookup("wire")
		var err error
		switch at.defaults, err = parseDefaults(text); {
		case isLate:
			err = advise("put one of them first", "wire.Defaults comes after a field on the wire, or after another")
		case !found || isMalformed(f.Tag):
			err = advise(tag.DefaultsChoices, `wire.Defaults needs its settings in one wire tag; wire:"" means none`)
		}
		if isLate = true; err != nil {
			return at, s.blame(err)
		}
	}
	return at, nil
}

// withWrappers adds the presence flag or the padding that the defaults put around a value.
func withWrappers(t reflect.Type, tg tag.Tag, at place) tag.Tag {
	switch d := at.defaults; {
	case tg.Has(tag.Case|tag.If|tag.Optional) || at.blank && t.Kind() == reflect.Pointer:
	case t.Kind() == reflect.Pointer && d.Optional != nil && !at.isRequired && !at.isAddress:
		return tag.Tag{Words: tag.Optional, Inner: new(tg)}
	case d.Word == 0 || at.aligned || tg.Has(tag.Align) || tg.Has(tag.Rest) && !tg.Has(tag.Size) && !at.framed && at.sizes == nil:
	case isByteString(indirect(t), tg):
		tg.Words, tg.Align = tg.Words|tag.Align, d.Word
	}
	return tg
}

// isByteString is true of strings, and of slices and arrays whose elements are each one byte.
func isByteString(t reflect.Type, tg tag.Tag) bool {
	if kind := t.Kind(); kind != reflect.String && kind != reflect.Slice && kind != reflect.Array || marshals(reflect.PointerTo(t)) {
		return false
	} else if kind == reflect.String {
		return true
	}
	if inner := tg.Inner; inner != nil && (inner.Has(^(boundWords | tag.Encoding)) || inner.Has(tag.Encoding) && inner.Encoding != number.U8) {
		return false
	}
	return t.Elem().Kind() == reflect.Uint8 && !marshals(reflect.PointerTo(t.Elem()))
}

// defaultEncoding returns that of a number or a bool whose tag has none, or nil.
func defaultEncoding(t reflect.Type, at place) *number.Encoding {
	letter, size := "u", int(t.Size())
	switch kind := t.Kind(); {
	case kind == reflect.Int || kind == reflect.Uint:
		return nil
	case kind == reflect.Float32 || kind == reflect.Float64:
		return number.Lookup(fmt.Sprint("f", 8*size, at.defaults.Order))
	case isSigned(t):
		letter = "i"
	}
	if !at.isByte {
		size = max(size, at.defaults.Word)
	}
	if size == 1 {
		return number.Lookup(letter + "8")
	}
	return number.Lookup(fmt.Sprint(letter, 8*size, at.defaults.Order))
}
