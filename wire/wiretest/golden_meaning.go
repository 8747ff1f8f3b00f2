package wiretest

import (
	"cmp"
	"encoding"
	"encoding/hex"
	"fmt"
	"maps"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/jsonvalue"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The JSON of a value leaves two things out. It has no extents, and it gives a hooked type with hidden fields as the hex of its
// bytes, which stays the same when a hook comes to read them as something else. A meaning records both, by their paths.
type meaning map[string]string

func meaningOf(root *schema.Node, p mem.Ptr) meaning {
	m := meaning{}
	m.add(root, p, "")
	return m
}

func (m meaning) add(n *schema.Node, p mem.Ptr, path string) {
	switch n.Kind {
	case schema.Hook:
		if jsonvalue.IsOpaque(n.Type) || schema.Holds(n.Type, reflect.TypeFor[wire.Extent]()) {
			m[pathKey(path)] = spell(asOriginal(n, p))
		}
	case schema.Struct, schema.Union:
		for _, e := range n.Extents {
			m[pathKey(path+"."+e.Name)] = spell(p.Add(e.Offset).Value(reflect.TypeFor[wire.Extent]()))
		}
		m.addFields(n, p, path)
	case schema.Map:
		entries := p.Value(n.Type)
		keys := entries.MapKeys()
		slices.SortFunc(keys, func(a, b reflect.Value) int { return cmp.Compare(spell(a), spell(b)) })
		for i, key := range keys {
			m.add(n.Key, mem.CopyOf(key), fmt.Sprintf("%s[%d].key", path, i))
			m.add(n.Elem, mem.CopyOf(entries.MapIndex(key)), fmt.Sprintf("%s[%d].value", path, i))
		}
	case schema.Array, schema.List:
		i := 0
		n.Parts(p, func(elem *schema.Node, at mem.Ptr) {
			m.add(elem, at, fmt.Sprintf("%s[%d]", path, i))
			i++
		})
	default:
		n.Parts(p, func(part *schema.Node, at mem.Ptr) { m.add(part, at, path) })
	}
}

func (m meaning) addFields(n *schema.Node, p mem.Ptr, path string) {
	for i, f := range n.Fields {
		at := p.Add(f.Offset)
		if n.Kind == schema.Union {
			at = n.VariantAt(p, i)
		}
		switch {
		case f.Blank || at.IsNil():
		case f.Promoted:
			m.add(f.Node, at, path)
		default:
			m.add(f.Node, at, path+"."+f.Name)
		}
	}
}

func pathKey(path string) string { return cmp.Or(strings.TrimPrefix(path, "."), "(value)") }

// asOriginal returns the hooked value at p as the type that it stands in for, if there is one, since that may know its own text.
func asOriginal(n *schema.Node, p mem.Ptr) reflect.Value {
	return p.Value(n.Around.StandIns.Original(n.Type))
}

// changeIn returns the first path of a recorded meaning at which m differs.
func (m meaning) changeIn(recorded meaning) (path string, hasChanged bool) {
	for _, path := range slices.Sorted(maps.Keys(recorded)) {
		if m[path] != recorded[path] {
			return path, true
		}
	}
	return "", false
}

// spell prints a value in a way that is the same on every run and platform, and does not depend on the names of its fields.
func spell(v reflect.Value) string { return speller{}.value(v) }

// A speller holds the addresses that it is inside, since a hook may build a cycle.
type speller map[mem.Ptr]bool

func (inside speller) value(v reflect.Value) string {
	v = readable(v)
	if text, ok := ownText(v); ok {
		return text
	}
	switch v.Kind() {
	case reflect.Func, reflect.Chan, reflect.UnsafePointer, reflect.Uintptr:
		return "?"
	case reflect.Interface:
		if v.IsNil() {
			return "nil"
		}
		return inside.value(v.Elem())
	case reflect.Pointer, reflect.Slice, reflect.Map:
		at := mem.OfValue(v)
		if inside[at] && !at.IsNil() && (v.Kind() == reflect.Pointer || v.Len() > 0) {
			return "..."
		}
		inside[at] = true
		defer delete(inside, at)
	}
	return inside.parts(v)
}

func (inside speller) parts(v reflect.Value) string {
	var parts []string
	switch v.Kind() {
	case reflect.Pointer:
		if v.IsNil() {
			return "nil"
		}
		return inside.value(v.Elem())
	case reflect.Struct:
		for f, field := range v.Fields() {
			if f.Name != "_" {
				parts = append(parts, inside.value(field))
			}
		}
	case reflect.Slice, reflect.Array:
		if v.Type().Elem().Kind() == reflect.Uint8 {
			return "0x" + hex.EncodeToString(v.Bytes())
		}
		for i := range v.Len() {
			parts = append(parts, inside.value(v.Index(i)))
		}
	case reflect.Map:
		for key, value := range v.Seq2() {
			parts = append(parts, inside.value(key)+":"+inside.value(value))
		}
		slices.Sort(parts)
	case reflect.String:
		return strconv.QuoteToASCII(v.String())
	default:
		return scalarText(v)
	}
	return "{" + strings.Join(parts, " ") + "}"
}

// scalarText calls no String method, which could hide a part of the value.
func scalarText(v reflect.Value) string {
	switch {
	case v.CanInt():
		return fmt.Sprint(v.Int())
	case v.CanUint():
		return fmt.Sprint(v.Uint())
	case v.CanFloat():
		return fmt.Sprint(v.Float())
	case v.CanComplex():
		return fmt.Sprint(v.Complex())
	}
	return fmt.Sprint(v.Bool())
}

// ownText returns the text of a time, of a big integer, or of a type with MarshalText. Their insides depend on the platform.
func ownText(v reflect.Value) (string, bool) {
	if v.Kind() != reflect.Struct {
		return "", false
	}
	if v.CanConvert(timeType) {
		return v.Convert(timeType).Interface().(time.Time).UTC().Format(time.RFC3339Nano), true
	}
	if bigInt := reflect.TypeFor[big.Int](); v.CanConvert(bigInt) {
		return new(v.Convert(bigInt).Interface().(big.Int)).String(), true
	}
	// A struct that embeds such a type has its method too, which says nothing of the other fields.
	hasEmbedded := slices.ContainsFunc(slices.Collect(v.Type().Fields()), func(f reflect.StructField) bool { return f.Anonymous })
	if marshaler, ok := v.Addr().Interface().(encoding.TextMarshaler); ok && !hasEmbedded {
		text, err := marshaler.MarshalText()
		return strconv.QuoteToASCII(string(text)), err == nil
	}
	return "", false
}
