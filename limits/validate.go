package limits

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

// As deep as wire goes by default.
const maxDepth = 1024

// Validate applies the validate tags of go-playground/validator to v: the rules that a spec keeps out of its codec.
// It reaches every struct in v, through lists, maps, pointers and union variants, with or without dive. It stops where
// validator's structonly, nostructlevel or omit rules say so, and at a field tagged wire:"-" that can lead back to its owner.
// A nil pointer, such as an absent optional or a variant that is not set, meets only the rules about presence, such as required.
//
// Below a [wire.As], a struct meets the rules of the one that stands in for it, if that has any.
// A value in an interface meets the rules on its variant in the union that stands in for the interface.
//
// A broken rule is a [*wire.Error] with the field's path and no offset. It matches [wire.ErrLimit] for the rules min,
// max, len, lt, lte, gt and gte, and [wire.ErrInvalid] for the others. A struct's own rules come before those inside its
// fields. A tag that validator cannot apply is a [*wire.TypeError].
func Validate(v any) error {
	root := reflect.ValueOf(v)
	if !root.IsValid() || root.Kind() == reflect.Pointer && root.IsNil() {
		return refuse("", fmt.Errorf("%w: nil", wire.ErrInvalid))
	}
	err := walk(root, rules{}, place{})
	if e, ok := errors.AsType[*wire.Error](err); ok {
		e.Path = strings.TrimPrefix(e.Path, ".")
	}
	return err
}

// A place is how deep a value lies, and the stand-ins that reach it.
type place struct {
	depth    int
	standIns standIns
}

func (at place) deeper() place { return place{at.depth + 1, at.standIns} }

func refuse(path string, cause error) error { return &wire.Error{Path: path, Offset: -1, Err: cause} }

// under puts the path of err below step.
func under(step string, err error) error {
	if e, ok := errors.AsType[*wire.Error](err); ok {
		e.Path = step + e.Path
	}
	return err
}

func walk(v reflect.Value, r rules, at place) error {
	if !mayHoldStructs(v.Type()) || r.stopsAt(v) {
		return nil
	}
	if at.depth > maxDepth {
		return refuse("", fmt.Errorf("%w: nesting exceeds %d", wire.ErrBudget, maxDepth))
	}
	v = at.standIns.view(v)
	switch v.Kind() {
	case reflect.Struct:
		return walkStruct(v, everyField, at)
	case reflect.Map:
		return walkMap(v, r, at.deeper())
	case reflect.Pointer, reflect.Interface:
		if v.IsNil() {
			return nil
		}
		if union, variant := at.standIns.unionOf(v); variant != "" {
			// The other variants are zero and not absent, so their rules must not run.
			return walkStruct(union, variant, at.deeper())
		}
		return walk(v.Elem(), r.pastPointer(), at.deeper())
	case reflect.Slice:
		at = at.deeper()
	}
	_, elements := r.dive()
	for i := range v.Len() {
		if err := walk(v.Index(i), elements, at); err != nil {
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

// walkMap looks at every entry, so that the error it reports does not depend on the map's random order.
func walkMap(v reflect.Value, r rules, at place) error {
	keys, values := r.dive()
	var faults []error
	for key, value := range v.Seq2() {
		err := walk(key, keys, at)
		if err == nil {
			err = walk(value, values, at)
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

const everyField = ""

// walkStruct applies the rules of v and of all inside it: for one field by its name, or for everyField.
func walkStruct(v reflect.Value, only string, at place) error {
	s := structRulesOf(v.Type())
	at.standIns = at.standIns.with(s.standIns)
	// An embedded struct of an unexported type cannot be passed on, so its rules are applied with its parent's.
	if v.CanInterface() {
		if !v.CanAddr() { // validateFn may name a method of the pointer
			placed := reflect.New(v.Type()).Elem()
			placed.Set(v)
			v = placed
		}
		if err := s.apply(v, only); err != nil {
			return err
		}
	}
	for _, f := range s.followed {
		if only != everyField && f.Name != only {
			continue
		}
		value := v.Field(f.Index[0])
		if err := walk(value, f.rules, at); err != nil {
			if f.Anonymous && only == everyField && reflect.Indirect(value).Kind() == reflect.Struct {
				return err
			}
			return under("."+f.Name, err)
		}
	}
	return nil
}
