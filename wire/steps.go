package wire

import (
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A step is a run of verbatim fields and the one other field after it. Either may be missing.
// Each has a shortcut for its commonest form.
//
// A shortcut only ever accepts. In any doubt (a fault, a long count, a stream that has run dry, a full buffer) the fields
// go one by one through the general code, which alone gives verdicts. Explain does not use steps.
type step struct {
	next *step // a link needs one register in the loops, where an index needs three

	runOffset, runSize int

	op     op
	offset int
	short  schema.Range // the allowed counts that take one byte
	plan   *plan

	run, last []field // for the general code
}

type op uint8

const (
	opNone op = iota
	opGeneral
	opInt
	opBytes // a byte slice behind a one-byte count
	opList  // a flat list behind a one-byte count
)

func planSteps(fields []field) (first *step) {
	var steps []step
	for _, f := range fields {
		verbatim, last := f.plan.verbatim && f.plan.Size > 0, len(steps)-1
		if last < 0 || steps[last].op != opNone || verbatim && steps[last].runOffset+steps[last].runSize != f.offset {
			steps, last = append(steps, step{runOffset: f.offset}), last+1
		}
		if s := &steps[last]; verbatim {
			s.runSize, s.run = s.runSize+f.plan.Size, append(s.run, f)
		} else {
			s.end(f)
		}
	}
	for i := range slices.Backward(steps) {
		steps[i].next, first = first, &steps[i]
	}
	return first
}

func (s *step) end(f field) {
	n := f.plan
	s.op, s.offset, s.plan, s.last = opGeneral, f.offset, n, []field{f}
	switch {
	case n.Kind == schema.Int && !n.Blank:
		s.op = opInt
	case n.Kind == schema.Bytes && hasShortCount(n):
		s.op, s.short = opBytes, shortCounts(n.Allowed, n.Enc)
	case n.Kind == schema.List && hasShortCount(n) && n.isFlat():
		s.op, s.short = opList, shortCounts(n.Allowed, n.Enc)
	}
}

func hasShortCount(n *plan) bool { return n.Rule == schema.Prefixed && n.Allowed.Lo < n.Enc.OneByte }

func shortCounts(allowed schema.Range, enc *number.Encoding) schema.Range {
	return schema.Range{Lo: allowed.Lo, Hi: min(allowed.Hi, enc.OneByte-1)}
}

// inElement places a fault that a field of element i of the step's list has given its offset.
func (s *step) inElement(i int, f *fault) *fault {
	return f.in(segment{index: i}, f.offset).in(s.last[0].segment, f.offset)
}
