package wire

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
)

// A fault is an error on its way out of the engine. It gathers its path as it goes, so success pays nothing for paths.
type fault struct {
	cause   error
	path    []segment // innermost first
	offset  int
	wrapped bool // a hook has added to cause
	bare    bool // cause is not about data, and reaches the caller as it is
}

// A segment is one step of a path: a name, or else an index.
type segment struct {
	name     string
	index    int
	promoted int // how much of the end of name is left out when the path goes on
}

var (
	keySegment   = segment{name: "key"}
	valueSegment = segment{name: "value"}
)

// detail gives a sentinel the particulars of one fault.
type detail struct {
	class error
	text  string
}

func (d *detail) Error() string { return d.text }

func (d *detail) Unwrap() error { return d.class }

func faultf(class error, format string, args ...any) *fault {
	return &fault{cause: &detail{class, fmt.Sprintf(format, args...)}}
}

func bareFault(err error) *fault { return &fault{cause: err, bare: true} }

// in records that f lies in the part s, which starts at the given offset.
func (f *fault) in(s segment, start int) *fault {
	if len(f.path) == 0 {
		f.offset, s.promoted = start, 0
	}
	f.path = append(f.path, s)
	return f
}

func (f *fault) toError(root reflect.Type) error {
	if f.bare {
		return f.cause
	}
	var path []byte
	for _, s := range slices.Backward(f.path) {
		path = s.appendTo(path)
	}
	return &Error{Path: string(path), Offset: f.offset, Err: f.cause, root: root}
}

func (s segment) appendTo(path []byte) []byte {
	if s.name == "" {
		return append(strconv.AppendInt(append(path, '['), int64(s.index), 10), ']')
	}
	name := s.name[:len(s.name)-s.promoted]
	if len(path) > 0 && name != "" && name[0] != '[' {
		path = append(path, '.')
	}
	return append(path, name...)
}

func bytesText[N int | uint64](n N) string {
	if n == 1 {
		return "1 byte"
	}
	return fmt.Sprintf("%d bytes", n)
}
