package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// A structDecoder reads the fields of a struct.
type structDecoder struct {
	steps []step
	size  int // in memory
}

// A step is any plain fields, and then one other field or event.
type step struct {
	plain      plan.Plain
	leastLeft  uint64        // the fewest bytes from here to the end of the struct
	plainSteps structDecoder // the plain fields one by one, for when their bytes are not all at hand

	decode        decodeFunc // nil after the last plain fields, and for an event with no work
	offset, scope int
	field         *plan.Field // for errors; nil if decode places its own
}

func (c *compiler) structValue(n *plan.Plan) decodeFunc { return c.structure(n).decode }

func (c *compiler) structure(n *plan.Plan) *structDecoder {
	if s, ok := c.structs[n]; ok {
		return s
	}
	s := &structDecoder{size: n.Size}
	c.structs[n] = s
	if c.isTracing {
		s.steps = c.oneByOne(n.Fields).steps
		return s
	}
	for _, planned := range n.Steps() {
		var next step
		if planned.Group != nil {
			next.decode = bitGroup(planned.Group, c.oneByOne(planned.Others))
		} else if planned.Others != nil {
			next = c.field(&planned.Others[0])
		}
		next.plain = planned.Plain
		next.leastLeft = planned.LeastLeft
		next.plainSteps = c.oneByOne(planned.PlainFields)
		s.steps = append(s.steps, next)
	}
	return s
}

// bitGroup is the shortcut that reads a group of bit fields as one number.
//
//go:noinline
func bitGroup(group *plan.BitGroup, general structDecoder) decodeFunc {
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		if !d.has(group.Size) || !group.Unpack(p, d.window[d.pos:d.pos+group.Size]) {
			return general.decode(d, p, scope)
		}
		d.pos += group.Size
		return nil
	}
}

func (c *compiler) oneByOne(fields []plan.Field) (s structDecoder) {
	for i := range fields {
		s.steps = append(s.steps, c.field(&fields[i]))
	}
	return s
}

func (c *compiler) field(f *plan.Field) step {
	s := step{offset: f.Offset, scope: f.Scope, field: f}
	if f.Event == plan.NoEvent {
		s.decode = c.part(f.Segment, c.compile(f.Plan))
	} else {
		s.decode = c.event(f)
	}
	return s
}

func (s *structDecoder) decode(d *decoder, p, _ mem.Ptr) *fault.Fault {
	return s.decodeAll(d, p, fault.NotAnElement, 1)
}

// decodeAll reads count structs into the array at first, so that a list makes one call for all its elements. The first of them
// has an index in the whole list.
func (s *structDecoder) decodeAll(d *decoder, first mem.Ptr, index, count int) *fault.Fault {
	steps := s.steps
	for i := range count {
		p := first.Add(i * s.size)
		for k := range steps {
			step := &steps[k]
			switch size := step.plain.Size; {
			case size == 0:
			case !d.has(size):
				if f := step.awaitPlain(d, p); f != nil {
					return f.InElement(index + i)
				}
			case step.plain.IsOneCopy && size == 4:
				p.Add(step.plain.Offset).Store32(d.skip(4).Load32())
			case step.plain.IsOneCopy && size == 8:
				p.Add(step.plain.Offset).Store64(d.skip(8).Load64())
			case step.plain.IsOneCopy && mem.IsMedium(size):
				mem.CopyMedium(p.Add(step.plain.Offset), d.skip(size), size)
			default:
				step.plain.ToMemory.Copy(p, d.skip(size))
			}
			if step.decode == nil {
				continue
			}
			start := d.offset()
			if f := step.decode(d, p.Add(step.offset), p.Add(step.scope)); f != nil {
				return step.place(f, start).InElement(index + i)
			}
		}
	}
	return nil
}

// awaitPlain reads the plain fields one by one, since their bytes are not all at hand.
func (s *step) awaitPlain(d *decoder, p mem.Ptr) *fault.Fault {
	d.expect(s.leastLeft)
	return s.plainSteps.decode(d, p, p)
}

// place adds the step's field to the path of f.
func (s *step) place(f *fault.Fault, start int) *fault.Fault {
	if s.field == nil {
		return f
	}
	// The input stays at the start of a group of bit fields, and the fault is at the byte of this field's first bit.
	if bits := s.field.Bits; bits != nil {
		start += bits.Bit / 8
	}
	return f.In(s.field.Segment, start)
}

// event compiles the work that is due between two fields, or returns nil if only encoding has any. Its function gets the
// addresses that a field in its place would.
func (c *compiler) event(f *plan.Field) decodeFunc {
	switch f.Event {
	case plan.Backpatch, plan.TrailerEnd:
		return nil
	case plan.VerifySum:
		return c.verifySum(f.Plan)
	case plan.KeyRead:
		return c.keyRead(f.Plan)
	}
	hasSum := f.Event == plan.OpenStruct && f.Owner.HasSum()
	return func(d *decoder, p, scope mem.Ptr) *fault.Fault {
		switch f.Event {
		case plan.OpenStruct:
			d.states.Open(f.Owner)
			if hasSum {
				// A stream must keep the bytes of the struct until its sums have been verified.
				d.keepFroms = append(d.keepFroms, d.keepFrom)
				d.keepFrom = min(d.keepFrom, d.offset())
			}
		case plan.RangeStart:
			d.states.Of(&f.Plan.Node).Start = d.offset()
		case plan.RangeEnd:
			d.states.Of(&f.Plan.Node).End = d.offset()
		case plan.ReleaseInput:
			last := len(d.keepFroms) - 1
			d.keepFrom = d.keepFroms[last]
			d.keepFroms = d.keepFroms[:last]
		case plan.CloseStruct:
			d.states.Close(f.Owner)
		case plan.Bind:
			d.outer.Bind(f.Binding, scope)
		case plan.Unbind:
			d.outer.Unbind()
		case plan.RecordExtent:
			*mem.As[int](p) = d.origin + d.offset()
		}
		return nil
	}
}
