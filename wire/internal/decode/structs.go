package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// fields decodes fields of the value at p with no shortcut.
func (d *decoder) fields(fields []plan.Field, p, scope mem.Ptr) *fault.Fault {
	for i := range fields {
		fd := &fields[i]
		if fd.IsWhole {
			return d.value(fd.Plan, p, scope)
		} else if fd.Event != plan.NoEvent {
			if f := d.event(fd, p); f != nil {
				return f.In(fd.Segment, f.Offset)
			}
			continue
		}
		m := d.enter(fd.Segment)
		if f := d.value(fd.Plan, p.Add(fd.Offset), p.Add(fd.Scope)); f != nil || d.trace != nil {
			if fd.Bits != nil {
				m.offset += fd.Bits.Bit / 8
			}
			if d.leave(m, fd.Segment, f) != nil {
				return f
			}
		}
	}
	return nil
}

func (d *decoder) event(fd *plan.Field, p mem.Ptr) *fault.Fault {
	switch fd.Event {
	case plan.Open:
		d.registers = append(d.registers, register{start: d.pinned})
		for range fd.Owner.Registers {
			d.registers = append(d.registers, register{})
		}
		if fd.Owner.HasSum {
			d.pinned = min(d.pinned, d.offset())
		}
	case plan.Begin:
		d.register(&fd.Plan.Node).start = d.offset()
	case plan.End:
		d.register(&fd.Plan.Node).end = d.offset()
	case plan.Judge:
		return d.judge(fd.Plan)
	case plan.Unpin:
		d.pinned = d.registers[len(d.registers)-1-fd.Owner.Registers].start
	case plan.Close:
		d.registers = d.registers[:len(d.registers)-1-fd.Owner.Registers]
	case plan.Bind:
		d.outer.Bind(fd.Binding, p.Add(fd.Scope))
	case plan.Unbind:
		d.outer.Unbind(fd.Binding)
	case plan.KeyRead:
		d.keyRead(fd.Plan, p.Add(fd.Offset))
	}
	return nil
}
