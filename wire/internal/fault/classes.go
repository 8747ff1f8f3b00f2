package fault

import (
	"bytes"
	"errors"
	"fmt"
	"io"
)

// The classes, which package wire exports and documents.
var (
	ErrTruncated    error = truncatedError{}
	ErrIncomplete   error = &detail{ErrTruncated, "input is incomplete"}
	ErrTrailing           = errors.New("trailing bytes")
	ErrNonCanonical       = errors.New("not canonical")
	ErrLimit              = errors.New("limit exceeded")
	ErrOverflow           = errors.New("overflow")
	ErrUnknownCase        = errors.New("unknown case")
	ErrInvalid            = errors.New("invalid value")
	ErrChecksum     error = &detail{ErrInvalid, "wrong checksum"}
	ErrBudget             = errors.New("budget exceeded")
)

type truncatedError struct{}

func (truncatedError) Error() string { return "input ends early" }

func (truncatedError) Is(target error) bool { return target == io.ErrUnexpectedEOF }

// detail gives a sentinel the particulars of one fault.
type detail struct {
	class error
	text  string
}

func (d *detail) Error() string { return d.text }

func (d *detail) Unwrap() error { return d.class }

// SumError is the cause of a fault of the class ErrChecksum, with the bytes that would mend it.
type SumError struct {
	detail
	At   int
	Want []byte
}

// NewSumError returns the fault of the bytes at an offset, which hold stored and not want.
func NewSumError(at int, stored, want []byte, summed int) *Fault {
	text := fmt.Sprintf("the checksum is %.64x, and that of its %s is %.64x", stored, Bytes(summed), want)
	return Of(&SumError{detail{ErrChecksum, text}, at, bytes.Clone(want)})
}

// A TrailingError is the cause of a fault of the class ErrTrailing, for bytes after a top-level value.
type TrailingError struct {
	Count  uint64
	Advice string // for whoever expects them, which a whole message adds
}

func (e *TrailingError) Error() string { return Bytes(e.Count) + " left after the value" }

func (e *TrailingError) Unwrap() error { return ErrTrailing }

// A FrameSizeError is the cause of a fault of the class ErrLimit, for a frame that is refused before its content is read.
type FrameSizeError struct{ Size uint64 }

func (e *FrameSizeError) Error() string {
	return fmt.Sprintf("a frame of %s is more than max= allows its content", Bytes(e.Size))
}

func (e *FrameSizeError) Unwrap() error { return ErrLimit }

// AfterValue returns the fault of so many.
func AfterValue(count uint64) *Fault {
	return Of(&TrailingError{count, "if more may follow it, use UnmarshalPrefix"})
}

// The names of the classes, as files and tools give them. Custom is that of a type's own error.
const (
	Budget      = "budget"
	Checksum    = "checksum"
	Truncated   = "truncated"
	Trailing    = "trailing"
	Limit       = "limit"
	UnknownCase = "unknown_case"
	Custom      = "custom"
)

// A checksum is also invalid, so the order matters.
var classes = []struct {
	name string
	err  error
}{
	{Budget, ErrBudget}, {Checksum, ErrChecksum}, {Truncated, ErrTruncated}, {Trailing, ErrTrailing}, {"non_canonical", ErrNonCanonical},
	{Limit, ErrLimit}, {"overflow", ErrOverflow}, {UnknownCase, ErrUnknownCase}, {"invalid", ErrInvalid},
}

// ClassOf returns the name of an error's class.
func ClassOf(err error) string {
	for _, class := range classes {
		if errors.Is(err, class.err) {
			return class.name
		}
	}
	return Custom
}
