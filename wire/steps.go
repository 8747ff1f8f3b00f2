package wire

import (
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A step is one or more neighbouring fields of a struct, with a shortcut for their commonest form.
//
// A shortcut only ever accepts. In any doubt (a fault, a long count, a stream that has run dry, a full buffer, Explain)
// the fields go one by one through the general code, which alone gives verdicts.
type step struct {
	op     op
	offset int
	size   int          // of a copy
	short  schema.Range // the allowed counts that take one byte
	plan   *plan
	fields []field
}

type op uint8

const (
	opGeneral op = iota
	opCopy       // verbatim fields
	opCopy4      // the same, in sizes that need no call
	opCopy8
	opInt   // any other integer
	opBytes // a byte slice behind a one-byte count
	opList  // a flat list behind a one-byte count
)

func planSteps(fields []field) []step {
	var steps []step
	for _, f := range fields {
		s := step{offset: f.offset, plan: f.plan, fields: []field{f}}
		switch n := f.plan; {
		case n.verbatim && n.Size > 0:
			if last := len(steps) - 1; last >= 0 && steps[last].op == opCopy && steps[last].offset+steps[last].size == f.offset {
				steps[last].size += n.Size
				steps[last].fields = append(steps[last].fields, f)
				continue
			}
			s.op, s.size = opCopy, n.Size
		case n.Kind == schema.Int && !n.Blank:
			s.op = opInt
		case n.Kind == schema.Bytes && hasShortCount(n):
			s.op, s.short = opBytes, shortCounts(n.Allowed, n.Enc)
		case n.Kind == schema.List && hasShortCount(n):
			s.op, s.short = opList, shortCounts(n.Allowed, n.Enc)
		}
		steps = append(steps, s)
	}
	for i := range steps {
		switch s := &steps[i]; s.size {
		case 4:
			s.op = opCopy4
		case 8:
			s.op = opCopy8
		}
	}
	return steps
}

func hasShortCount(n *plan) bool { return n.Rule == schema.Prefixed && n.Allowed.Lo < n.Enc.OneByte }

func shortCounts(allowed schema.Range, enc *number.Encoding) schema.Range {
	return schema.Range{Lo: allowed.Lo, Hi: min(allowed.Hi, enc.OneByte-1)}
}
