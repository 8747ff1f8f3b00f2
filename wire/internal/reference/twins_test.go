package reference_test

import (
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// The reference knows nothing of interfaces, stand-ins or parameters. The engine gets a twin of a random type that uses them,
// and must treat it as the reference treats the plain one.

type (
	first  any
	second any
	third  any
	fourth any
)

var someInterfaces = []reflect.Type{reflect.TypeFor[first](), reflect.TypeFor[second](), reflect.TypeFor[third](), reflect.TypeFor[fourth]()}

// A twinner makes a twin, and gathers the options that it needs.
type twinner struct {
	dice
	spare []reflect.Type // interfaces that have no union yet
}

func (tw *twinner) twinOf(t reflect.Type) reflect.Type {
	switch {
	case t.Name() != "":
		return t
	case t.Kind() == reflect.Pointer:
		return reflect.PointerTo(tw.twinOf(t.Elem()))
	case t.Kind() == reflect.Slice:
		return reflect.SliceOf(tw.twinOf(t.Elem()))
	case t.Kind() == reflect.Array:
		return reflect.ArrayOf(t.Len(), tw.twinOf(t.Elem()))
	case t.Kind() == reflect.Map:
		return reflect.MapOf(t.Key(), tw.twinOf(t.Elem()))
	case t.Kind() != reflect.Struct:
		return t
	}
	var fields []reflect.StructField
	for f := range t.Fields() {
		fields = append(fields, declare(f.Name, tw.twinOf(f.Type), tw.withParams(f)))
	}
	if isUnion(t) {
		return tw.asInterface(fields)
	}
	if len(fields) == 0 || tw.upTo(2) > 0 {
		return reflect.StructOf(fields)
	}
	return tw.asForeign(fields)
}

// wholeNumber matches those that stand after a word, a comparison or an operator, where they cannot be bytes.
var wholeNumber = regexp.MustCompile(`(min=|max=|len=|size=|align=|bits=|oneof=|[<>]=?|[=!]=|&|[\w.][*/+])(\d+)\b`)

func (tw *twinner) withParams(f reflect.StructField) string {
	words := wholeNumber.ReplaceAllStringFunc(f.Tag.Get("wire"), func(match string) string {
		m := wholeNumber.FindStringSubmatch(match)
		return m[1] + one(tw.dice, m[2], tw.param(parseNumber(m[2]).Int64()))
	})
	if strings.HasPrefix(words, "if=") && tw.upTo(2) == 0 {
		return "if=" + tw.param(1) + ">=2|" + strings.TrimPrefix(words, "if=")
	}
	return words
}

func (tw *twinner) param(value int64) string {
	name := fmt.Sprint("P", len(tw.options))
	tw.options = append(tw.options, plan.Option{Kind: plan.AddParam, Text: string(tag.Param(name, value))})
	return "$" + name
}

func (tw *twinner) standIn(t, w reflect.Type) reflect.Type {
	tw.options = append(tw.options, plan.Option{Kind: plan.AddStandIn, Text: string(schema.StandIn(t, w))})
	return t
}

// asInterface leaves a union as it is if two variants have one type.
func (tw *twinner) asInterface(fields []reflect.StructField) reflect.Type {
	variants, seen := slices.Clone(fields), map[reflect.Type]bool{}
	for i := 1; i < len(variants); i++ {
		if pointee := variants[i].Type.Elem(); pointee.Kind() != reflect.Interface && pointee.Kind() != reflect.Pointer {
			variants[i].Type = one(tw.dice, variants[i].Type, pointee)
		}
		seen[variants[i].Type] = true
	}
	if len(seen) < len(variants)-1 || len(tw.spare) == 0 {
		return reflect.StructOf(fields)
	}
	t := tw.spare[0]
	tw.spare, tw.standIns[t] = tw.spare[1:], reflect.StructOf(variants)
	return tw.standIn(t, tw.standIns[t])
}

// asForeign returns a struct with no wire tags, for which one with them stands in.
func (tw *twinner) asForeign(fields []reflect.StructField) reflect.Type {
	bare := slices.Clone(fields)
	for i := range bare {
		bare[i].Tag = reflect.StructTag(fmt.Sprintf(`number:"%d"`, len(tw.options)))
	}
	if tw.upTo(1) == 0 {
		// For a stand-in by name, the struct has another order, no _ fields, and a field of its own.
		bare = slices.DeleteFunc(bare, func(f reflect.StructField) bool { return f.Name == "_" })
		bare = append(bare, reflect.StructField{Name: fmt.Sprint("own", len(tw.options)), PkgPath: ownPath, Type: reflect.TypeFor[uint16]()})
		slices.Reverse(bare)
	}
	return tw.standIn(reflect.StructOf(bare), reflect.StructOf(fields))
}

// asTwin copies v to a value of its twin type t.
func (d dice) asTwin(v reflect.Value, t reflect.Type) reflect.Value {
	twin := reflect.New(t).Elem()
	switch {
	case v.Type() == t:
		return v
	case t.Kind() == reflect.Interface:
		d.holdVariant(twin, v)
	case t.Kind() == reflect.Struct:
		for f, field := range v.Fields() {
			if to := twin.FieldByName(f.Name); f.Name != "_" {
				to.Set(d.asTwin(field, to.Type()))
			}
		}
	case t.Kind() == reflect.Array:
		for i := range v.Len() {
			twin.Index(i).Set(d.asTwin(v.Index(i), t.Elem()))
		}
	case v.IsNil():
	case t.Kind() == reflect.Pointer:
		twin.Set(reflect.New(t.Elem()))
		twin.Elem().Set(d.asTwin(v.Elem(), t.Elem()))
	case t.Kind() == reflect.Map:
		twin.Set(reflect.MakeMap(t))
		for key, value := range v.Seq2() {
			twin.SetMapIndex(key, d.asTwin(value, t.Elem()))
		}
	default:
		makeEmpty(twin)
		for _, element := range v.Seq2() {
			twin.Set(reflect.Append(twin, d.asTwin(element, t.Elem())))
		}
	}
	return twin
}

// holdVariant takes a union with two variants set for a type that is no variant.
func (d dice) holdVariant(holder, union reflect.Value) {
	switch set := setVariants(union); len(set) {
	case 0:
	case 1:
		variant, t := union.Field(set[0]), d.standIns[holder.Type()].Field(set[0]).Type
		if t.Kind() != reflect.Pointer {
			variant = variant.Elem()
		}
		holder.Set(d.asTwin(variant, t))
	default:
		holder.Set(reflect.ValueOf(complex(1, 2)))
	}
}

func TestRandomTypesAsUsersHaveThem(t *testing.T) {
	seen := outcomes{}
	rapid.Check(t, func(t *rapid.T) {
		tw := twinner{dice: dice{t: t, standIns: map[reflect.Type]reflect.Type{}}, spare: someInterfaces}
		s := tw.structure(1 + tw.upTo(2))
		tw.engineType = tw.twinOf(s.typ)
		t.Log(s.typ, tw.standIns)
		for _, careless := range []bool{false, true} {
			v := reflect.New(s.typ)
			s.fill(dice{t: t, careless: careless}, v.Elem())
			seen.agreeAround(tw.dice, v)
		}
	})
	for _, class := range []error{nil, wire.ErrTruncated, wire.ErrLimit, wire.ErrInvalid, wire.ErrUnknownCase} {
		seen.requireMany(t, class)
	}
}
