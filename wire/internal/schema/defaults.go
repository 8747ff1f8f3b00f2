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

// isSetting reports whether f only says something of the fields after it.
func isSetting(f reflect.StructField) bool { return isDefaults(f) || isAs(f) }

func (b *builder) parseDefaults(text string) (tag.Defaults, error) {
	text, err := b.fill(text)
	if err != nil {
		return tag.Defaults{}, err
	}
	d, err := tag.ParseDefaults(text)
	if err != nil {
		return d, advise(tag.DefaultsChoices, "%v", err)
	}
	return d, nil
}

// enter returns the place inside the struct or union t. Its own defaults replace those around it, and its stand-ins join them.
func (b *builder) enter(t reflect.Type, at place) (_ place, err error) {
	isLate, hasDefaults := false, false
	var own StandIns
	for i := range t.NumField() {
		f, s := t.Field(i), site{t, i}
		switch {
		case isDefaults(f):
			at.defaults, err = b.ownDefaults(f, isLate || hasDefaults)
			hasDefaults = true
		case isAs(f):
			if err = checkAs(f, isLate, own); err == nil {
				own += StandIn(typesOfAs(f.Type))
				at.standIns, err = at.standIns.with(own)
			}
		case b.tagText(s) != tag.Skip && !isWire(f.Type, "Union") && !isExtent(f.Type):
			isLate = true
		}
		if err != nil {
			return at, s.blame(err)
		}
	}
	return at, nil
}

func (b *builder) ownDefaults(f reflect.StructField, isLate bool) (tag.Defaults, error) {
	text, found := f.Tag.Lookup("wire")
	switch {
	case isLate:
		return tag.Defaults{}, advise("put one of them first", "wire.Defaults comes after a field on the wire, or after another")
	case !found || isMalformed(f.Tag):
		return tag.Defaults{}, advise(tag.DefaultsChoices, `wire.Defaults needs its settings in one wire tag; wire:"" means none`)
	}
	return b.parseDefaults(text)
}

func checkAs(f reflect.StructField, isLate bool, earlier StandIns) error {
	switch t, _ := typesOfAs(f.Type); {
	case isLate:
		return advise("put it before them", "wire.As comes after a field on the wire")
	case f.Tag.Get("wire") != "" || isMalformed(f.Tag):
		return advise(fmt.Sprintf("put the tag on the fields of type %s", t), "wire.As takes no tag")
	case earlier.of(t) != nil:
		return advise("drop one of them", "the struct has two stand-ins for %s", t)
	}
	return nil
}

// withWrappers adds the presence flag or the padding that the defaults put around a value.
func withWrappers(t reflect.Type, tg tag.Tag, at place) tag.Tag {
	switch d := at.defaults; {
	case tg.Has(tag.Case|tag.If|tag.Optional) || at.blank && t.Kind() == reflect.Pointer:
	case t.Kind() == reflect.Pointer && d.Optional != nil && !at.isRequired && !at.isAddress && (!isStringPointer(t) || !tg.Has(tag.Null)):
		return tag.Tag{Words: tag.Optional, Inner: new(tg)}
	case d.Word == 0 || at.aligned || tg.Has(tag.Align) || tg.Has(tag.Rest) && !tg.Has(tag.Size) && !at.framed && at.sizes == nil:
	case at.isByteString(indirect(t), tg):
		tg.Words |= tag.Align
		tg.Align = d.Word
	}
	return tg
}

// isByteString is true of strings, and of slices and arrays whose elements are each one byte.
func (at place) isByteString(t reflect.Type, tg tag.Tag) bool {
	t = at.standIns.resolve(t)
	if kind := t.Kind(); kind != reflect.String && kind != reflect.Slice && kind != reflect.Array || marshals(reflect.PointerTo(t)) {
		return false
	} else if kind == reflect.String {
		return true
	}
	if inner := tg.Inner; inner != nil && (inner.Has(^(boundWords | tag.Encoding)) || inner.Has(tag.Encoding) && inner.Encoding != number.U8) {
		return false
	}
	return t.Elem().Kind() == reflect.Uint8 && !marshals(reflect.PointerTo(at.standIns.resolve(t.Elem())))
}

// defaultEncoding returns that of a number, a big.Int or a bool whose tag has none, or nil.
func defaultEncoding(t reflect.Type, at place) *number.Encoding {
	letter, size := "u", int(t.Size())
	switch kind := t.Kind(); {
	case at.defaults.RLP && !at.isByte && !isSigned(t) && kind != reflect.Float32 && kind != reflect.Float64:
		return number.Lookup("trimmed")
	case kind == reflect.Int || kind == reflect.Uint || kind == reflect.Struct || at.defaults.RLP && !at.isByte && at.defaults.Order == "":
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
