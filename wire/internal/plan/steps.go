package plan

import (
	"cmp"
	"math"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Step is a run of fields of a fixed size, and the one other field after it. Either may be missing.
//
// That field is a number, which comes from a [Source], and an [Op] that uses it. A shortcut lists the kinds and traits
// that it handles, so a new construct goes to the general code until one lists it. And a shortcut only ever accepts: in
// any doubt (a fault, a stream that has run dry, a full buffer) the fields go one by one through the general code, which
// alone gives verdicts. Explain does not use steps.
type Step struct {
	Next *Step // a link needs one register in the loops, where an index needs three
	Run

	Op      Op
	Source  Source
	IsText  bool // the bytes are a string
	IsUTF8  bool
	Offset  int          // of the field
	OneByte uint64       // a number below this is that one byte
	Allowed schema.Range // of the number
	Plan    *Plan        // of the field, inside any Align
	Align   *Plan        // around a byte string
	Arms    []int8       // for each small discriminant, or -1

	scope int // as in Field, or negative if the step is all of a value

	RunFields, Last []Field // for the general code
}

// Op is what a step does with its last field.
type Op uint8

// The operations. Those from OpStore on have a number.
const (
	OpNone    Op = iota
	OpGeneral    // no shortcut
	OpIf         // the next step is the field inside the condition
	OpMarker
	OpStore // the number is the value
	OpBytes
	OpList
	OpOptional
	OpUnion
	OpFrame
)

// Source is where the number of a step comes from.
type Source uint8

// The sources.
const (
	NoSource       Source = iota
	FromPrefix            // the wire, in the encoding of Plan
	FromPrefix32LE        // the same, for the commonest widths
	FromPrefix32BE
	FromRule // an earlier field, the tag, or the end of the frame
)

type stepper struct{ steps []*Step }

// planSteps gives n its steps. A value that is not a struct is its own one field.
func planSteps(n *Plan) {
	fields := n.Fields
	if n.IsCheckedStruct = n.Kind == schema.Checked && n.Elem.Kind == schema.Struct; n.IsCheckedStruct {
		fields = n.Elem.Fields
	} else if n.Kind != schema.Struct {
		fields = []Field{{Plan: n, IsWhole: true}}
	}
	var st stepper
	for len(fields) > 0 {
		group := fields[:bitGroupLength(fields)]
		if fields = fields[len(group):]; !st.addToRun(group) {
			for i := range group {
				st.end(group[i], group[i].Plan)
			}
		}
	}
	for _, s := range slices.Backward(st.steps) {
		s.Next, n.FirstStep, s.Decode, s.Encode = n.FirstStep, s, finish(s.Decode), finish(s.Encode)
	}
	if n.IsCheckedStruct {
		return
	}
	if s := cmp.Or(n.FirstStep, new(Step)); s.Op == OpNone {
		n.Whole, n.Verbatim = &s.Run, s.IsCopy && s.Size == n.Size
	}
	n.IsVarint = n.Kind == schema.Int && n.FirstStep.Op == OpStore && n.Enc.IsVarint()
}

// bitGroupLength is how many fields, from the first on, must stay together because they share bytes.
func bitGroupLength(fields []Field) int {
	length := 1
	for i, f := range fields {
		if i > 0 && f.Event == NoEvent && (f.Bits == nil || f.Bits.Bit == 0) {
			break
		} else if f.Event == NoEvent {
			length = i + 1
		} else if i == 0 {
			break
		}
	}
	return length
}

// open returns the step that the next field can join.
func (st *stepper) open() *Step {
	if last := len(st.steps) - 1; last < 0 || st.steps[last].Op != OpNone {
		st.steps = append(st.steps, new(Step))
	}
	return st.steps[len(st.steps)-1]
}

func (st *stepper) addToRun(group []Field) bool {
	s := st.open()
	trial := Run{Size: s.Size}
	if slices.ContainsFunc(group, func(f Field) bool {
		return f.Event != NoEvent || f.IsWhole && f.Plan.IsBitField() && f.Plan.Enc.Bits < 8*f.Plan.Group || !trial.add(f.Plan, f.Offset)
	}) {
		return false
	}
	for _, f := range group {
		s.add(f.Plan, f.Offset)
	}
	s.RunFields = append(s.RunFields, group...)
	return true
}

// end closes the open step with the field f, of which n is left to do.
func (st *stepper) end(f Field, n *Plan) {
	s := st.open()
	f.Plan = n
	if s.Op, s.Offset, s.Plan, s.Last, s.scope = OpGeneral, f.Offset, n, []Field{f}, f.Scope; f.IsWhole {
		s.scope = -1
	}
	switch {
	case f.Event != NoEvent:
	case n.Kind == schema.If && n.UsesOnly(0):
		s.Op = OpIf
		st.end(f, n.Elem)
	case n.Kind == schema.Marker && n.UsesOnly(0) && n.IsUnambiguous:
		s.Op = OpMarker
	case n.Kind == schema.Align && n.UsesOnly(0) && n.Elem.IsText() && n.Elem.Rule == schema.Prefixed:
		if s.choose(n.Elem); s.Op == OpBytes {
			s.Align = n
		}
	default:
		s.choose(n)
	}
	// Fields for the general code go to it together, unless a condition is to pass over the first of them.
	if last := len(st.steps) - 1; s.Op == OpGeneral && s.RunFields == nil && last > 0 && st.steps[last-1].Op == OpGeneral &&
		(last == 1 || st.steps[last-2].Op != OpIf) {
		st.steps[last-1].Last, st.steps = append(st.steps[last-1].Last, f), st.steps[:last]
	}
}

// choose gives s the shortcut for n, if there is one.
func (s *Step) choose(n *Plan) {
	var op Op
	allowed, isPrefixed := n.Allowed, n.Enc != nil && n.Rule == schema.Prefixed
	hasRule := n.Rule == schema.Exact || n.Rule == schema.Referenced || n.Rule == schema.Carried
	switch kind := n.Kind; {
	case kind == schema.Int && n.UsesOnly(schema.Bounded|schema.Constant):
		op = OpStore
	case (kind == schema.Bytes || kind == schema.String) && n.UsesOnly(schema.Bounded|schema.Binary|schema.Scaled) && (isPrefixed || hasRule || n.Rule == schema.Rest):
		op, s.IsText, s.IsUTF8 = OpBytes, kind == schema.String, kind == schema.String && !n.IsBinary
	case kind == schema.List && n.UsesOnly(schema.Bounded|schema.Scaled) && (isPrefixed || hasRule) && n.Elem.MinSize > 0:
		op = OpList
	case kind == schema.Optional && n.UsesOnly(0) && isPrefixed:
		op, allowed = OpOptional, schema.Range{Hi: 1}
	case kind == schema.Union && n.UsesOnly(0) && isPrefixed, kind == schema.Switch && n.UsesOnly(0) && !n.Ref.Source.IsText():
		op, allowed, s.Arms = OpUnion, schema.Range{Hi: math.MaxUint64}, armTable(n)
	case kind == schema.Frame && n.UsesOnly(schema.Scaled) && isPrefixed:
		op, allowed = OpFrame, schema.Range{Hi: math.MaxUint64}
	default:
		return
	}
	if s.Op, s.Plan, s.Allowed, s.Source = op, n, allowed, FromRule; !isPrefixed {
		return
	}
	if s.Source, s.OneByte = FromPrefix, n.Enc.OneByte; op == OpStore {
		return
	}
	// A negative discriminant is rare enough for the general code, so every other number is natural and fits its encoding.
	if s.Allowed.Hi = min(allowed.Hi, n.Enc.Max()); n.Enc.Width == 4 && n.Enc.BigEndian {
		s.Source = FromPrefix32BE
	} else if n.Enc.Width == 4 {
		s.Source = FromPrefix32LE
	}
}

func armTable(n *Plan) []int8 {
	const cases = 256
	if len(n.Arms) > math.MaxInt8 {
		return nil
	}
	table := make([]int8, cases)
	for discriminant := range table {
		table[discriminant] = int8(n.Arm(uint64(discriminant)))
	}
	return table
}

// Arm returns the arm that a discriminant selects, or nil.
func (s *Step) Arm(discriminant uint64) *Field {
	var i int
	if discriminant < uint64(len(s.Arms)) {
		i = int(s.Arms[discriminant])
	} else {
		i = s.Plan.Arm(discriminant)
	}
	if i < 0 {
		return nil
	}
	return &s.Plan.Arms[i]
}

// Scope returns where the paths of the step's last field start, for the value at p whose own start from outer.
func (s *Step) Scope(p, outer mem.Ptr) mem.Ptr {
	if s.scope < 0 {
		return outer
	}
	return p.Add(s.scope)
}

// NotAnElement stands for the index of a value that is not in a list.
const NotAnElement = -1

// Place records that f lies in the step's last field, which starts at the given offset.
func (s *Step) Place(f *fault.Fault, start int) *fault.Fault {
	if s.Last[0].IsWhole {
		return f
	}
	return f.In(s.Last[0].Segment, start)
}

// InElement records that f lies in element i of those from index on, which starts at the given offset.
func InElement(f *fault.Fault, index, i, start int) *fault.Fault {
	if index == NotAnElement {
		return f
	}
	return f.In(fault.Segment{Index: index + i}, start)
}
