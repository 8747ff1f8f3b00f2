package fault

import (
	"errors"
	"reflect"
	"strings"
)

// A Latch remembers the first failure inside a hook, so that the hook cannot pass over it.
type Latch struct{ failed *Fault }

// Fail records f, which may be nil, and returns [Latch.Err].
func (l *Latch) Fail(f *Fault) error {
	if l.failed == nil {
		l.failed = f
	}
	return l.Err()
}

// HasFailed reports whether there has been a failure.
func (l *Latch) HasFailed() bool { return l.failed != nil }

// Err returns the cause of the first failure, or nil.
func (l *Latch) Err() error {
	if l.failed == nil {
		return nil
	}
	return l.failed.Cause
}

// Outcome joins what a hook returned with what happened inside it, and resets l.
func (l *Latch) Outcome(returned error) *Fault {
	if returned == nil && l.failed == nil {
		return nil
	}
	return l.failure(returned)
}

func (l *Latch) failure(returned error) *Fault {
	f := l.failed
	l.failed = nil
	switch {
	case returned == nil || f != nil && f.IsBare:
	case f == nil:
		f = OfMethod(returned)
	default:
		f.wrap(returned)
	}
	return f
}

// nestedError is what hooks inside one another made of one fault. Each quotes the one before, perhaps twice, so the
// text is cut short and the errors lie side by side: neither printing nor [errors.Is] then grows with each level.
type nestedError struct {
	text string
	errs []error // innermost first
}

func (h *nestedError) Error() string { return h.text }

func (h *nestedError) Unwrap() []error { return h.errs }

// wrap adds the error that a hook returned after f had happened inside it.
func (f *Fault) wrap(returned error) {
	inner, nested := f.Cause.(*nestedError)
	switch {
	case reflect.ValueOf(returned).Comparable() && returned == f.Cause:
		return
	case !f.wrapped && errors.Is(returned, f.Cause):
		f.Cause, f.wrapped = returned, true
		return
	}
	text := returned.Error()
	errs := []error{f.Cause}
	if !strings.Contains(text, f.Cause.Error()) {
		text += ": " + f.Cause.Error()
	}
	if nested {
		errs, inner.errs = inner.errs, nil // returned may lead to inner, and must not lead to them all again
	}
	const keep = 120
	f.Cause = &nestedError{keepEnds(text, keep), append(errs, returned)}
	f.wrapped = true
}

// OfMethod returns the fault of an error that a hook or a check has returned.
func OfMethod(err error) *Fault {
	// A method may decode bytes that it has in hand. If those end early, no more of the outer input would complete them.
	if d, ok := errors.AsType[*detail](err); ok && d.class == ErrIncomplete {
		return Of(innerTruncationError{err})
	}
	return Of(err)
}

// innerTruncationError matches all that its error does, but for ErrIncomplete.
type innerTruncationError struct{ error }

func (e innerTruncationError) Is(target error) bool {
	return target != ErrIncomplete && errors.Is(e.error, target)
}

func (e innerTruncationError) As(target any) bool { return errors.As(e.error, target) }
