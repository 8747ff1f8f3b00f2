package wire

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// The classes of error in data. Test for one with [errors.Is].
var (
	// ErrTruncated means that the input or a frame ends early. It also matches [io.ErrUnexpectedEOF].
	ErrTruncated = fault.ErrTruncated
	// ErrIncomplete means that the input itself has ended, so more bytes could complete the value. It also matches
	// [ErrTruncated]. A frame that is too short for its content matches only ErrTruncated.
	ErrIncomplete = fault.ErrIncomplete
	// ErrTrailing means that bytes are left in the input or a frame.
	ErrTrailing = fault.ErrTrailing
	// ErrNonCanonical means a varint in long form, or keys or elements that are out of order or repeated.
	ErrNonCanonical = fault.ErrNonCanonical
	// ErrLimit means that a value or a count breaks its min or max.
	ErrLimit = fault.ErrLimit
	// ErrOverflow means that a value or a count does not fit its encoding or its Go type.
	ErrOverflow = fault.ErrOverflow
	// ErrUnknownCase means that no variant of a union has the discriminant.
	ErrUnknownCase = fault.ErrUnknownCase
	// ErrInvalid means a bad bool, presence flag, string, float, constant or padding, a value outside oneof=, a nil pointer,
	// a union without exactly one variant, a length that disagrees with its field or does not divide, a field that is set where
	// it is absent, or bytes that would be taken for a terminator or a marker.
	ErrInvalid = fault.ErrInvalid
	// ErrChecksum means that a sumof= field does not hold the checksum of its range. It also matches [ErrInvalid].
	ErrChecksum = fault.ErrChecksum
	// ErrBudget means that [MaxBytes], [MaxAlloc] or [MaxDepth] ran out. That is local policy, and does not mean that the data is invalid.
	ErrBudget = fault.ErrBudget
)

// Error is an error in data: in the bytes being decoded, or in the value being encoded.
type Error struct {
	// Path names the field, as in "Txs[17].Inputs[0].ScriptSig". It is empty for the top-level value.
	// The parts of a map's third entry are "M[2].key" and "M[2].value".
	Path string
	// Offset is where that field starts, counted from the start of the top-level value.
	// For bytes after that value it is where they start. It is negative if it is not known.
	Offset int
	// Err wraps one of this package's sentinels, or a hook's own error.
	Err error

	root reflect.Type
}

// Error describes the error. The wording may change.
func (e *Error) Error() string {
	parts := []string{"wire"}
	if e.root != nil {
		parts = append(parts, typeName(e.root))
	}
	where := fault.Shorten(e.Path)
	if e.Offset >= 0 {
		where = strings.TrimSpace(fmt.Sprintf("%s at byte %d", where, e.Offset))
	}
	if where != "" {
		parts = append(parts, where)
	}
	text := fmt.Sprintf("%s: %v", strings.Join(parts, ": "), e.Err)
	if trailing, ok := errors.AsType[*fault.TrailingError](e.Err); ok && e.Path == "" {
		text += "; " + trailing.Advice
	}
	return text
}

// Unwrap returns e.Err.
func (e *Error) Unwrap() error { return e.Err }

// TypeError is a mistake in a type or its tags. It does not depend on the data.
type TypeError struct {
	Type    reflect.Type // the struct that has the field, or the top-level type
	Field   string       // empty for the top-level value
	Problem string       // what is wrong
	Fix     string       // how to write it
}

// Error describes the mistake and its fix. The wording may change.
func (e *TypeError) Error() string {
	where := typeName(e.Type)
	if e.Field != "" {
		where += "." + e.Field
	}
	return fmt.Sprintf("wire: %s: %s; %s", where, e.Problem, e.Fix)
}

func typeName(t reflect.Type) string {
	switch {
	case t == nil:
		return "nil"
	case t.Kind() == reflect.Struct && t.Name() == "":
		return "struct{...}"
	}
	return t.String()
}

// toError turns an error in a value of type root into what a caller sees. The error may be nil.
func toError(f *fault.Fault, root reflect.Type) error {
	if f == nil {
		return nil
	}
	return errorOf(f, root)
}

// errorOf is apart from toError so that the test for nil is inlined.
func errorOf(f *fault.Fault, root reflect.Type) error {
	if f.IsBare {
		return f.Cause
	}
	return &Error{Path: f.Path(), Offset: f.Offset, Err: f.Cause, root: root}
}

// toTypeError does the same for a mistake that the schema has found.
func toTypeError(err error) error {
	if e, ok := errors.AsType[*schema.Error](err); ok {
		return &TypeError{Type: e.Type, Field: e.Field, Problem: e.Problem, Fix: e.Fix}
	}
	return err
}
