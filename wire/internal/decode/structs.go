package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// fields decodes the fields of the struct at p.
func (d *decoder) fields(fields []plan.Field, p mem.Ptr) *fault.Fault {
	for i := range fields {
		fd := &fields[i]
		if fd.Event != plan.NoEvent {
			if f := d.event(fd, p); f != nil {
				return f.In(fd.Segment, f.Offset)
			}
			continue
		}
		m := d.enter(fd.Segment)
		if fd.Bits != nil {
			m.offset += fd.Bits.Bit / 8
		}
		if f := d.leave(m, fd.Segment, d.value(fd.Plan, p.Add(fd.Offset), p.Add(fd.Scope))); f != nil {
			return f
		}
	}
	return nil
}

func (d *decoder) event(fd *plan.Field, p mem.Ptr) *fault.Fault {
	switch fd.Event {
	case plan.Open:
		d.Registers.Open(fd.Owner)
		d.Registers.Own(fd.Owner).Start = d.pinned
		if fd.Owner.HasSum {
			d.pinned = min(d.pinned, d.offset())
		}
	case plan.Begin:
		d.Registers.Of(&fd.Plan.Node).Start = d.offset()
	case plan.End:
		d.Registers.Of(&fd.Plan.Node).End = d.offset()
	case plan.Judge:
		return d.judge(fd.Plan)
	case plan.Unpin:
		d.pinned = d.Registers.Own(fd.Owner).Start
	case plan.Close:
		d.Registers.Close(fd.Owner)
	case plan.Bind:
		d.Outer.Bind(fd.Binding, p.Add(fd.Scope))
	case plan.Unbind:
		d.Outer.Unbind()
	case plan.Record:
		*mem.As[int](p.Add(fd.Offset)) = d.Origin + d.offset()
	case plan.KeyRead:
		d.keyRead(fd.Plan, p.Add(fd.Offset))
	}
	return nil
}
