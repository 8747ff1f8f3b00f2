package plan

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Step is a run of verbatim fields and the one other field after it. Either may be missing.
// Each has a shortcut for its commonest form.
//
// A shortcut lists the kinds and traits that it handles, so a new construct goes to the general code until one lists it.
// It only ever accepts. In any doubt (a fault, a long count, a stream that has run dry, a full buffer) the fields
// go one by one through the general code, which alone gives verdicts. Explain does not use steps.
type Step struct {
	Next *Step // a link needs one register in the loops, where an index needs three

	RunOffset, RunSize int

	Op     Op
	Offset int
	Short  schema.Range // the allowed counts that take one byte
	Plan   *Plan

	Run, Last []Field // for the general code
}

// Op is the shortcut of a step.
type Op uint8

// The shortcuts.
const (
	OpNone Op = iota
	OpGeneral
	OpInt
	OpBytes // a byte slice behind a one-byte count
	OpList  // a flat list behind a one-byte count
)

func planSteps(fields []Field) (first *Step) {
	var steps []Step
	for _, f := range fields {
		verbatim, last := f.Event == NoEvent && f.Plan.Verbatim && f.Plan.Size > 0, len(steps)-1
		if last < 0 || steps[last].Op != OpNone || verbatim && steps[last].RunOffset+steps[last].RunSize != f.Offset {
			steps, last = append(steps, Step{RunOffset: f.Offset}), last+1
		}
		if s := &steps[last]; verbatim {
			s.RunSize, s.Run = s.RunSize+f.Plan.Size, append(s.Run, f)
		} else {
			s.end(f)
		}
	}
	for i := range slices.Backward(steps) {
		steps[i].Next, first = first, &steps[i]
	}
	return first
}

func (s *Step) end(f Field) {
	n := f.Plan
	s.Op, s.Offset, s.Plan, s.Last = OpGeneral, f.Offset, n, []Field{f}
	switch {
	case f.Event != NoEvent:
	case n.Kind == schema.Int && n.UsesOnly(schema.Bounded|schema.Constant):
		s.Op = OpInt
	case n.Kind == schema.Bytes && n.UsesOnly(schema.Bounded) && hasShortCount(n):
		s.Op, s.Short = OpBytes, shortCounts(n.Allowed, n.Enc)
	case n.Kind == schema.List && n.UsesOnly(schema.Bounded) && hasShortCount(n) && n.IsFlat():
		s.Op, s.Short = OpList, shortCounts(n.Allowed, n.Enc)
	}
}

func hasShortCount(n *Plan) bool { return n.Rule == schema.Prefixed && n.Allowed.Lo < n.Enc.OneByte }

func shortCounts(allowed schema.Range, enc *number.Encoding) schema.Range {
	return schema.Range{Lo: allowed.Lo, Hi: min(allowed.Hi, enc.OneByte-1)}
}

// InElement places a fault that a field of element i of the step's list has given its offset.
func (s *Step) InElement(i int, f *fault.Fault) *fault.Fault {
	return f.In(fault.Segment{Index: i}, f.Offset).In(s.Last[0].Segment, f.Offset)
}

var littleEndianHost = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

func isVerbatim(n *schema.Node) bool {
	switch n.Kind {
	case schema.Int:
		return n.UsesOnly(0) && n.Enc.Width == n.Size &&
			(n.Size == 1 || n.Enc.BigEndian != littleEndianHost) && n.Fits.Hi-n.Fits.Lo == math.MaxUint64>>(64-n.Enc.Bits)
	case schema.ByteArray:
		return n.UsesOnly(0)
	case schema.Array:
		return n.UsesOnly(0) && isVerbatim(n.Elem)
	case schema.Struct:
		size := 0
		for _, f := range n.Fields {
			if f.Offset != size || f.IsSortKey || f.Binds != nil || !isVerbatim(f.Node) {
				return false
			}
			size += f.Node.Size
		}
		return size == n.Size && n.UsesOnly(0)
	}
	return false
}

// IsFlat reports whether the elements of a list or array are structs that need no check between one and the next, and so
// can run in the loop of their steps.
func (n *Plan) IsFlat() bool {
	return n.Elem.Kind == schema.Struct && n.UsesOnly(schema.Bounded) && n.Elem.MinSize > 0
}
