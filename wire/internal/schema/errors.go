package schema

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Error is a mistake in a declaration.
type Error struct {
	Type    reflect.Type // the struct that has the field, or the top-level type
	Field   string       // empty for the top-level value
	Problem string
	Fix     string

	hint     string // the Fix, if no whole tag can be offered
	site     site
	defaults tag.Defaults // in force there
}

func (e *Error) Error() string { return e.Problem }

// blame places err at s, unless a struct further in has claimed it.
func (s site) blame(err error) *Error {
	e, ok := errors.AsType[*Error](err)
	if !ok {
		e = &Error{Problem: err.Error()}
		if hinted, ok := errors.AsType[*tag.HintedError](err); ok {
			e.hint = hinted.Hint
		}
	}
	if e.Type == nil {
		e.Type, e.site = s.owner, s
		if s.index != topLevel {
			e.Field = s.owner.Field(s.index).Name
		}
	}
	return e
}

func (at place) blame(err error) *Error {
	e := at.site.blame(err)
	if e.site == at.site {
		e.defaults = at.defaults
	}
	return e
}

// advise makes an error that no change of tag would mend.
func advise(fix, format string, args ...any) error {
	return &Error{Problem: fmt.Sprintf(format, args...), Fix: fix}
}
