package limits

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/go-playground/validator/v10"

	"github.com/strictwire/strictwire/wire"
)

// As deep as wire goes by default.
const maxDepth = 1024

var sharedValidator = sync.OnceValue(func() *validator.Validate {
	return validator.New(validator.WithRequiredStructEnabled())
})

// Validate applies the validate tags of go-playground/validator to v: the rules that a spec keeps out of its codec.
// It reaches every struct in v, through lists, maps, pointers and union arms, with or without dive.
//
// A broken rule is a [*wire.Error] with the field's path and no offset. It matches [wire.ErrLimit] for the rules min,
// max, len, lt, lte, gt and gte, and [wire.ErrInvalid] for the others. A struct's own rules come before those inside its
// fields. A tag that validator cannot apply is a [*wire.TypeError].
func Validate(v any) error {
	root := reflect.ValueOf(v)
	if !root.IsValid() || root.Kind() == reflect.Pointer && root.IsNil() {
		return refuse("", fmt.Errorf("%w: nil", wire.ErrInvalid))
	}
	err := walk(root, 0)
	if e, ok := errors.AsType[*wire.Error](err); ok {
		e.Path = strings.TrimPrefix(e.Path, ".")
	}
	return err
}

func refuse(path string, cause error) error { return &wire.Error{Path: path, Offset: -1, Err: cause} }

// under puts the path of err below step.
func under(step string, err error) error {
	if e, ok := errors.AsType[*wire.Error](err); ok {
		e.Path = step + e.Path
	}
	return err
}

func walk(v reflect.Value, depth int) error {
	if !mayHoldStructs(v.Type()) {
		return nil
	}
	if depth > maxDepth {
		return refuse("", fmt.Errorf("%w: nesting exceeds %d", wire.ErrBudget, maxDepth))
	}
	switch v.Kind() {
	case reflect.Struct:
		return walkStruct(v, depth)
	case reflect.Map:
		return walkMap(v, depth+1)
	case reflect.Pointer, reflect.Interface:
		if v.IsNil() {
			return nil
		}
		return walk(v.Elem(), depth+1)
	case reflect.Slice:
		depth++
	}
	for i := range v.Len() {
		if err := walk(v.Index(i), depth); err != nil {
			return under(fmt.Sprintf("[%d]", i), err)
		}
	}
	return nil
}

// mayHoldStructs looks one level down, which is enough to pass over byte strings.
func mayHoldStructs(t reflect.Type) bool {
	if t.Kind() == reflect.Slice || t.Kind() == reflect.Array {
		t = t.Elem()
	}
	switch t.Kind() {
	case reflect.Struct, reflect.Map, reflect.Pointer, reflect.Interface, reflect.Slice, reflect.Array:
		return true
	}
	return false
}

// walkMap looks at every entry, so that the fault it reports does not depend on the map's random order.
func walkMap(v reflect.Value, depth int) error {
	var faults []error
	for key, value := range v.Seq2() {
		err := walk(key, depth)
		if err == nil {
			err = walk(value, depth)
		}
		if errors.Is(err, wire.ErrBudget) {
			return err // a cycle would be met again by every entry at every level
		} else if err != nil {
			faults = append(faults, under(fmt.Sprintf("[%v]", key), err))
		}
	}
	if len(faults) == 0 {
		return nil
	}
	return slices.MinFunc(faults, func(a, b error) int { return cmp.Compare(a.Error(), b.Error()) })
}

func walkStruct(v reflect.Value, depth int) error {
	// An embedded struct of an unexported type cannot be passed on, so its rules are applied with its parent's.
	if v.CanInterface() {
		if err := applyOwnRules(v); err != nil {
			return err
		}
	}
	for f, value := range v.Fields() {
		rules := f.Tag.Get("validate")
		if rules == "-" || !f.IsExported() && !f.Anonymous || strings.HasPrefix(rules, "omit") && value.IsZero() {
			continue
		}
		if err := walk(value, depth); err != nil {
			if f.Anonymous && reflect.Indirect(value).Kind() == reflect.Struct {
				return err
			}
			return under("."+f.Name, err)
		}
	}
	return nil
}

// applyOwnRules runs validator on the fields of v, and not on the structs inside them.
func applyOwnRules(v reflect.Value) (err error) {
	prefix := v.Type().Name()
	if prefix != "" {
		prefix += "."
	}
	defer func() {
		if problem := recover(); problem != nil { // how validator reports a bad tag
			err = &wire.TypeError{Type: v.Type(), Problem: fmt.Sprint(problem), Fix: "correct its validate tags"}
		}
	}()
	failures, _ := errors.AsType[validator.ValidationErrors](sharedValidator().StructFiltered(v.Interface(), func(path []byte) bool {
		return bytes.Count(path, []byte(".")) > maxDepth || bytes.ContainsRune(withoutUnexported(path[len(prefix):]), '.')
	}))
	if len(failures) == 0 {
		return nil
	}
	first, class := failures[0], wire.ErrInvalid
	if slices.Contains([]string{"min", "max", "len", "lt", "lte", "gt", "gte"}, first.ActualTag()) {
		class = wire.ErrLimit
	}
	path := withoutUnexported([]byte(first.StructNamespace()[len(prefix):]))
	return refuse("."+string(path), fmt.Errorf("%w: it breaks the rule %s", class, strings.TrimSuffix(first.Tag()+"="+first.Param(), "=")))
}

// withoutUnexported drops the names of unexported embedded structs from the start of a path.
func withoutUnexported(path []byte) []byte {
	for {
		first, _ := utf8.DecodeRune(path)
		_, rest, found := bytes.Cut(path, []byte("."))
		if !found || unicode.IsUpper(first) {
			return path
		}
		path = rest
	}
}
