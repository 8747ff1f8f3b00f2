package wire

import (
	"errors"
	"reflect"
	"strings"
)

// nestedError is what hooks inside one another made of one fault. Each quotes the one before, perhaps twice, so the
// text is cut short and the errors lie side by side: neither printing nor [errors.Is] then grows with each level.
type nestedError struct {
	text string
	errs []error // innermost first
}

func (h *nestedError) Error() string { return h.text }

func (h *nestedError) Unwrap() []error { return h.errs }

// wrap adds the error that a hook returned after f had happened inside it.
func (f *fault) wrap(returned error) {
	inner, nested := f.cause.(*nestedError)
	switch {
	case reflect.ValueOf(returned).Comparable() && returned == f.cause:
		return
	case !f.wrapped && errors.Is(returned, f.cause):
		f.cause, f.wrapped = returned, true
		return
	}
	text, errs := returned.Error(), []error{f.cause}
	if !strings.Contains(text, f.cause.Error()) {
		text += ": " + f.cause.Error()
	}
	if nested {
		errs, inner.errs = inner.errs, nil // returned may lead to inner, and must not lead to them all again
	}
	const keep = 120
	f.cause, f.wrapped = &nestedError{keepEnds(text, keep), append(errs, returned)}, true
}
