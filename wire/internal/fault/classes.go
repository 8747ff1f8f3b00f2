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
	ErrTrailing           = errors.New("trailing bytes")
	ErrNonCanonical       = errors.New("not canonical")
	ErrLimit              = errors.New("limit exceeded")
	ErrOverflow           = errors.New("overflow")
	ErrUnknownCase        = errors.New("unknown case")
	ErrInvalid            = errors.New("invalid value")
	ErrChecksum     error = &detail{ErrInvalid, "wrong checksum"}
	ErrBudget             = errors.New("budget exceeded")
)

// ErrDoubt stands for a fault that a program has met, and that the general code has not yet named.
var ErrDoubt = errors.New("a program is in doubt")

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
