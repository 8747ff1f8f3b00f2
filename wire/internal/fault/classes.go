package fault

import (
	"errors"
	"io"
)

// The classes, which package wire exports and documents.
var (
	ErrTruncated    error = truncatedError{}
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
