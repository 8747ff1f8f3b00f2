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

// structRules is what is known of a struct type.
type structRules struct {
	validator *validator.Validate
	followed  []field  // whose insides are walked
	standIns  standIns // that it declares
}

type field struct {
	reflect.StructField
	rules rules
}

var (
	knownStructs    sync.Map // reflect.Type to *structRules
	sharedValidator = sync.OnceValue(newValidator)
)

func newValidator() *validator.Validate { return validator.New(validator.WithRequiredStructEnabled()) }

func structRulesOf(t reflect.Type) *structRules {
	if known, ok := knownStructs.Load(t); ok {
		return known.(*structRules)
	}
	s := &structRules{validator: sharedValidator(), standIns: standInsOf(t)}
	s.spareNil(t, map[reflect.Type]bool{})
	for f := range t.Fields() {
		leadsBack := f.Tag.Get("wire") == "-" && mayLeadTo(t, f.Type, map[reflect.Type]bool{})
		if (f.IsExported() || f.Anonymous) && !leadsBack {
			s.followed = append(s.followed, field{f, rulesOf(f)})
		}
	}
	known, _ := knownStructs.LoadOrStore(t, s)
	return known.(*structRules)
}

// spareNil rewrites the rules of t and its embedded structs. A validator in use takes no new rules, so s gets its own.
func (s *structRules) spareNil(t reflect.Type, seen map[reflect.Type]bool) {
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct || seen[t] {
		return
	}
	seen[t] = true
	rewritten := map[string]string{}
	for f := range t.Fields() {
		if spared := rulesOf(f).sparingNil(f.Type); !slices.Equal(spared, rulesOf(f)) {
			rewritten[f.Name] = strings.Join(spared, ",")
		}
		if f.Anonymous && !f.IsExported() {
			s.spareNil(f.Type, seen)
		}
	}
	if len(rewritten) == 0 {
		return
	}
	if s.validator == sharedValidator() {
		s.validator = newValidator()
	}
	s.validator.RegisterStructValidationMapRules(rewritten, reflect.New(t).Interface())
}

func mayLeadTo(owner, t reflect.Type, seen map[reflect.Type]bool) bool {
	if t == owner || seen[t] {
		return t == owner
	}
	seen[t] = true
	switch t.Kind() {
	case reflect.Map:
		return mayLeadTo(owner, t.Key(), seen) || mayLeadTo(owner, t.Elem(), seen)
	case reflect.Pointer, reflect.Slice, reflect.Array:
		return mayLeadTo(owner, t.Elem(), seen)
	case reflect.Struct:
		for f := range t.Fields() {
			if (f.IsExported() || f.Anonymous) && mayLeadTo(owner, f.Type, seen) {
				return true
			}
		}
	}
	return t.Kind() == reflect.Interface
}

// apply runs validator on the fields of the addressable v, and not on the structs inside them.
func (s *structRules) apply(v reflect.Value, only string) (err error) {
	prefix := v.Type().Name()
	if prefix != "" {
		prefix += "."
	}
	defer func() {
		if problem := recover(); problem != nil { // how validator reports a bad tag
			err = &wire.TypeError{Type: v.Type(), Problem: fmt.Sprint(problem), Fix: "correct its validate tags"}
		}
	}()
	failures, _ := errors.AsType[validator.ValidationErrors](s.validator.StructFiltered(v.Addr().Interface(), func(path []byte) bool {
		if field, _, _ := bytes.Cut(path[len(prefix):], []byte("[")); only != everyField && string(field) != only {
			return true
		}
		return bytes.Count(path, []byte(".")) > maxDepth || bytes.ContainsRune(withoutUnexported(path[len(prefix):]), '.')
	}))
	if len(failures) == 0 {
		return nil
	}
	first := firstOf(failures, len(prefix))
	class := wire.ErrInvalid
	if slices.Contains([]string{"min", "max", "len", "lt", "lte", "gt", "gte"}, first.ActualTag()) {
		class = wire.ErrLimit
	}
	path := withoutUnexported([]byte(first.StructNamespace()[len(prefix):]))
	return refuse("."+string(path), fmt.Errorf("%w: it breaks the rule %s", class, strings.TrimSuffix(first.Tag()+"="+first.Param(), "=")))
}

// firstOf takes, in the first field that fails, the least index or key, since validator goes through a map at random.
func firstOf(failures []validator.FieldError, prefix int) validator.FieldError {
	steps := func(e validator.FieldError) []string { return strings.Split(e.StructNamespace()[prefix:], "[") }
	field := steps(failures[0])[0]
	failures = slices.DeleteFunc(failures, func(e validator.FieldError) bool { return steps(e)[0] != field })
	return slices.MinFunc(failures, func(a, b validator.FieldError) int {
		return slices.CompareFunc(steps(a), steps(b), func(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) })
	})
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
