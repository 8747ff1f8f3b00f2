// Package fault holds the classes of error in data, and gathers the path of an error as the error leaves the engine.
package fault

import (
	"fmt"
	"slices"
	"strconv"
)

// A Fault is an error on its way out of the engine. It gathers its path as it goes, so success pays nothing for paths.
type Fault struct {
	Cause  error
	Offset int
	IsBare bool // Cause is not about data, and reaches the caller as it is

	path    []Segment // innermost first
	placed  bool      // Offset is known
	wrapped bool      // a hook has added to Cause
}

// New returns a fault of a class, with its particulars.
func New(class error, format string, args ...any) *Fault {
	return Of(&detail{class, fmt.Sprintf(format, args...)})
}

// Of returns the fault of a user's own error.
func Of(err error) *Fault { return &Fault{Cause: err} }

// Bare returns a fault that carries err past the paths.
func Bare(err error) *Fault { return &Fault{Cause: err, IsBare: true} }

// Nil returns the fault of something that is nil.
func Nil(what string) *Fault { return New(ErrInvalid, "the %s is nil", what) }

// In records that f lies in the part s, which starts at the given offset.
func (f *Fault) In(s Segment, start int) *Fault {
	if len(f.path) == 0 {
		s.Promoted = 0
	}
	f.path = append(f.path, s)
	return f.At(start)
}

// NotAnElement is the index of a value that is in no list.
const NotAnElement = -1

// InElement is like In for the element of a list, where f has its offset.
func (f *Fault) InElement(index int) *Fault {
	if index == NotAnElement {
		return f
	}
	return f.In(Segment{Index: index}, f.Offset)
}

// At gives f its offset, unless it has one.
func (f *Fault) At(offset int) *Fault {
	if !f.placed {
		f.Offset, f.placed = offset, true
	}
	return f
}

// Path returns the parts that f lies in, from the outside.
func (f *Fault) Path() string {
	var path []byte
	for _, s := range slices.Backward(f.path) {
		path = s.AppendTo(path)
	}
	return string(path)
}

// A Segment is one step of a path: a name, or else an index.
type Segment struct {
	Name     string
	Index    int
	Promoted int // how much of the end of Name is left out when the path goes on
}

// The parts of a map's entry.
var (
	Key   = Segment{Name: "key"}
	Value = Segment{Name: "value"}
)

// AppendTo extends path by s.
func (s Segment) AppendTo(path []byte) []byte {
	if s.Name == "" {
		return append(strconv.AppendInt(append(path, '['), int64(s.Index), 10), ']')
	}
	name := s.Name[:len(s.Name)-s.Promoted]
	if len(path) > 0 && name != "" && name[0] != '[' {
		path = append(path, '.')
	}
	return append(path, name...)
}
