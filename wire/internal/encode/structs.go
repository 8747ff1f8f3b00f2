package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// A structEncoder writes the fields of a struct.
type structEncoder struct {
	steps []step
	size  int // in memory
}

// A step is any plain fields, and then one other field or event.
type step struct {
	plain plan.Plain

	encode        encodeFunc // nil after the last plain fields, and for an event with no work
	offset, scope int
	field         *plan.Field // for errors; nil if encode places its own
}

func (c *compiler) structValue(n *plan.Plan) encodeFunc { return c.structure(n).encode }

func (c *compiler) structure(n *plan.Plan) *structEncoder {
	if s, ok := c.structs[n]; ok {
		return s
	}
	s := &structEncoder{size: n.Size}
	c.structs[n] = s
	for _, planned := range n.Steps() {
		var next step
		if planned.Group != nil {
			next.encode = c.bitGroup(planned.Group, planned.Others)
		} else if planned.Others != nil {
			next = c.field(&planned.Others[0])
		}
		next.plain = planned.Plain
		s.steps = append(s.steps, next)
	}
	return s
}

// bitGroup is the shortcut that writes a group of bit fields as one number.
func (c *compiler) bitGroup(group *plan.BitGroup, fields []plan.Field) encodeFunc {
	var general structEncoder
	for i := range fields {
		general.steps = append(general.steps, c.field(&fields[i]))
	}
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault {
		word, ok := group.Pack(p)
		if !ok || !e.Fits(group.Size) {
			return general.encode(e, p, scope)
		}
		number.Store(e.Extend(group.Size), word, false)
		return nil
	}
}

func (c *compiler) field(f *plan.Field) step {
	s := step{offset: f.Offset, scope: f.Scope, field: f}
	if f.Event == plan.NoEvent {
		s.encode = c.compile(f.Plan)
	} else {
		s.encode = c.event(f)
	}
	return s
}

func (s *structEncoder) encode(e *encoder, p, _ mem.Ptr) *fault.Fault {
	return s.encodeAll(e, p, fault.NotAnElement, 1)
}

// encodeAll writes the count structs in the array at first, so that a list makes one call for all its elements. The first of
// them has an index in the list.
func (s *structEncoder) encodeAll(e *encoder, first mem.Ptr, index, count int) *fault.Fault {
	steps := s.steps
	for i := range count {
		p := first.Add(i * s.size)
		for k := range steps {
			step := &steps[k]
			switch size := step.plain.Size; {
			case size == 0:
			case !e.Fits(size):
				e.plain(&step.plain, p)
			case step.plain.IsOneCopy && size == 4:
				e.Next(4).Store32(p.Add(step.plain.Offset).Load32())
			case step.plain.IsOneCopy && size == 8:
				e.Next(8).Store64(p.Add(step.plain.Offset).Load64())
			case step.plain.IsOneCopy && mem.IsMedium(size):
				mem.CopyMedium(e.Next(size), p.Add(step.plain.Offset), size)
			default:
				step.plain.ToWire.Copy(e.Next(size), p)
			}
			if step.encode == nil {
				continue
			}
			start := e.Offset()
			if f := step.encode(e, p.Add(step.offset), p.Add(step.scope)); f != nil {
				return step.place(f, start).InElement(index + i)
			}
		}
	}
	return nil
}

// place adds the step's field to the path of f.
func (s *step) place(f *fault.Fault, start int) *fault.Fault {
	if s.field == nil {
		return f
	}
	// The first field of a group of bit fields has written all its bytes, and the fault is at the byte of this field's first bit.
	if bits := s.field.Bits; bits != nil && bits.Bit > 0 {
		start += bits.Bit/8 - bits.Group
	}
	return f.In(s.field.Segment, start)
}

// event compiles the work that is due between two fields, or returns nil if only decoding has any.
func (c *compiler) event(f *plan.Field) encodeFunc {
	keep := 0
	switch f.Event {
	case plan.VerifySum, plan.ReleaseInput, plan.KeyRead, plan.RecordExtent:
		return nil
	case plan.Backpatch:
		return c.backpatch(f.Plan, f.Owner)
	case plan.OpenStruct, plan.CloseStruct:
		// A struct with a sum or such a marker reads its own bytes back.
		if f.Owner.HasSum() || f.Owner.HasAmbiguousMarker() {
			keep = 1
		}
	}
	return func(e *encoder, _, scope mem.Ptr) *fault.Fault {
		switch f.Event {
		case plan.OpenStruct:
			e.OpenStruct(f.Owner)
			e.Keep += keep
		case plan.CloseStruct:
			e.CloseStruct(f.Owner)
			e.Keep -= keep
		case plan.RangeStart:
			e.BeginRange(&f.Plan.Node)
		case plan.RangeEnd:
			e.EndRange(&f.Plan.Node)
		case plan.TrailerEnd:
			if f.Plan.IsPresent(scope, &e.outer) {
				e.MustEnd(0)
			}
		case plan.Bind:
			e.outer.Bind(f.Binding, scope)
		case plan.Unbind:
			e.outer.Unbind()
		}
		return nil
	}
}
