package wiretest

import (
	"bytes"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

var timeType = reflect.TypeFor[time.Time]()

// A difference is where two values first differ, and what each has there.
type difference struct {
	steps []string // innermost first
	a, b  reflect.Value
}

func (d *difference) path() string {
	var path strings.Builder
	for _, step := range slices.Backward(d.steps) {
		path.WriteString(step)
	}
	return strings.TrimPrefix(path.String(), ".")
}

func (d *difference) under(step string) *difference {
	d.steps = append(d.steps, step)
	return d
}

func differUnless(isSame bool, a, b reflect.Value) *difference {
	if isSame {
		return nil
	}
	return &difference{a: a, b: b}
}

// differ is nil where reflect.DeepEqual would be true of what is on the wire: empty equals nil but under null=, extents and
// fields that are left off do not count, and times are equal if they are the same instant.
func (s *subject) differ(a, b mem.Ptr) *difference {
	c := comparison{begunPairs: map[pair]bool{}, onWire: s.fieldsOnWire}
	if d := c.values(a.Pointer(s.typ), b.Pointer(s.typ)); d != nil || !s.mayHaveNull {
		return d
	}
	// Only the bytes show where nil and empty differ, since a hook may use null= too.
	ours, errA := s.Marshal(a)
	theirs, errB := s.Marshal(b)
	if errA != nil || errB == nil && bytes.Equal(ours, theirs) {
		return nil
	}
	path := verdictOf(errB).Path
	if errB == nil {
		path = s.firstDifference(ours, theirs).path
	}
	return &difference{steps: []string{path}, a: reflect.ValueOf("nil or empty"), b: reflect.ValueOf("the other of the two")}
}

// fieldsOnWire returns the fields of a struct that count in a comparison. It remembers them, since reflect is slow to list fields.
func (s *subject) fieldsOnWire(t reflect.Type) []reflect.StructField {
	if fields, isKnown := s.onWire[t]; isKnown {
		return fields
	}
	isOffWire, hasStandIn := s.offWire[t]
	if !hasStandIn {
		isOffWire = func(f reflect.StructField) bool { return f.Tag.Get("wire") == tag.Skip }
	}
	var fields []reflect.StructField
	for f := range t.Fields() {
		if f.Name != "_" && f.Type != reflect.TypeFor[wire.Extent]() && !isOffWire(f) {
			fields = append(fields, f)
		}
	}
	s.onWire[t] = fields
	return fields
}

type comparison struct {
	begunPairs map[pair]bool // since a hook may build a cycle
	onWire     func(reflect.Type) []reflect.StructField
}

type pair struct {
	t      reflect.Type
	a, b   mem.Ptr
	length int
}

func (c comparison) begun(a, b reflect.Value, length int) bool {
	key := pair{a.Type(), mem.OfValue(a), mem.OfValue(b), length}
	defer func() { c.begunPairs[key] = true }()
	return c.begunPairs[key]
}

func (c comparison) values(a, b reflect.Value) *difference {
	if !a.IsValid() || !b.IsValid() || a.Type() != b.Type() {
		return differUnless(!a.IsValid() && !b.IsValid(), a, b)
	}
	a, b = readable(a), readable(b)
	switch kind := a.Kind(); {
	case kind == reflect.Pointer && c.begun(a, b, 0):
		return nil
	case kind == reflect.Pointer || kind == reflect.Interface:
		return c.values(a.Elem(), b.Elem())
	case kind == reflect.Struct:
		return c.structs(a, b)
	case kind == reflect.Array:
		return c.elements(a, b)
	case kind == reflect.Func:
		return differUnless(a.IsNil() == b.IsNil(), a, b)
	case kind != reflect.Slice && kind != reflect.Map:
		return differUnless(a.Equal(b), a, b)
	case a.Len() != b.Len():
		return &difference{a: a, b: b}
	case c.begun(a, b, a.Len()):
		return nil
	case kind == reflect.Map:
		return c.entries(a, b)
	}
	return c.elements(a, b)
}

// readable returns v at an address, and without the mark of an unexported field.
func readable(v reflect.Value) reflect.Value {
	if v.CanAddr() {
		return mem.OfValue(v.Addr()).Value(v.Type())
	}
	return mem.CopyOf(v).Value(v.Type())
}

func (c comparison) structs(a, b reflect.Value) *difference {
	if a.CanConvert(timeType) {
		return differUnless(a.Convert(timeType).Interface().(time.Time).Equal(b.Convert(timeType).Interface().(time.Time)), a, b)
	}
	for _, f := range c.onWire(a.Type()) {
		switch d := c.values(a.FieldByIndex(f.Index), b.FieldByIndex(f.Index)); {
		case d == nil:
		case f.Anonymous && len(d.steps) > 0:
			return d
		case !f.IsExported(): // as in a big.Int, whose insides mean nothing to a reader
			return &difference{a: a.Addr(), b: b.Addr()}
		default:
			return d.under("." + f.Name)
		}
	}
	return nil
}

func (c comparison) elements(a, b reflect.Value) *difference {
	if a.Type().Elem().Kind() == reflect.Uint8 {
		return differUnless(bytes.Equal(a.Bytes(), b.Bytes()), a, b)
	}
	for i := range a.Len() {
		if d := c.values(a.Index(i), b.Index(i)); d != nil {
			return d.under(fmt.Sprintf("[%d]", i))
		}
	}
	return nil
}

// entries looks at every key, so that the one which it names does not depend on the map's random order.
func (c comparison) entries(a, b reflect.Value) (first *difference) {
	for key, value := range a.Seq2() {
		d := c.values(value, b.MapIndex(key))
		if d == nil {
			continue
		}
		d.under(fmt.Sprintf("[%v]", key))
		if first == nil || d.path() < first.path() {
			first = d
		}
	}
	return first
}
