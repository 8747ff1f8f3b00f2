package wire

import (
	"errors"
	"fmt"
	"io"
	"reflect"
	"strings"
)

// The classes of fault in data. Test for one with [errors.Is].
var (
	// ErrTruncated means that the input or a frame ends early. It also matches [io.ErrUnexpectedEOF].
	ErrTruncated error = truncatedError{}
	// ErrTrailing means that bytes are left in the input or a frame.
	ErrTrailing = errors.New("trailing bytes")
	// ErrNonCanonical means a varint in long form, or keys or elements that are out of order or repeated.
	ErrNonCanonical = errors.New("not canonical")
	// ErrLimit means that a value or a count breaks its min or max.
	ErrLimit = errors.New("limit exceeded")
	// ErrOverflow means that a value or a count does not fit its encoding or its Go type.
	ErrOverflow = errors.New("overflow")
	// ErrUnknownCase means that no arm of a union has the discriminant.
	ErrUnknownCase = errors.New("unknown case")
	// ErrInvalid means a bad bool, presence byte, string, float or constant, a nil pointer, a union without exactly one
	// arm, a length that disagrees with its field, or an element that looks like its list's terminator.
	ErrInvalid = errors.New("invalid value")
	// ErrBudget means that [MaxBytes], [MaxAlloc] or [MaxDepth] ran out. That is local policy, not a verdict on the data.
	ErrBudget = errors.New("budget exceeded")
)

type truncatedError struct{}

func (truncatedError) Error() string { return "input ends early" }

func (truncatedError) Is(target error) bool { return target == io.ErrUnexpectedEOF }

// Error is a fault in data: in the bytes being decoded, or in the value being encoded.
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

// Error describes the fault. The wording may change.
func (e *Error) Error() string {
	parts := []string{"wire"}
	if e.root != nil {
		parts = append(parts, typeName(e.root))
	}
	where := shorten(e.Path)
	if e.Offset >= 0 {
		where = strings.TrimSpace(fmt.Sprintf("%s at byte %d", where, e.Offset))
	}
	if where != "" {
		parts = append(parts, where)
	}
	return fmt.Sprintf("%s: %v", strings.Join(parts, ": "), e.Err)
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

// shorten keeps both ends of a long path.
func shorten(path string) string { return keepEnds(path, 48) }

func keepEnds(text string, keep int) string {
	if len(text) <= 2*keep+len("...") {
		return text
	}
	return strings.ToValidUTF8(text[:keep]+"..."+text[len(text)-keep:], "")
}
