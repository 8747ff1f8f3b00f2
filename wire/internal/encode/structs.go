package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// fields encodes fields of the value at p with no shortcut.
func (e *encoder) fields(fields []plan.Field, p, scope mem.Ptr) (f *fault.Fault) {
	for i := range fields {
		fd, start := &fields[i], e.offset()
		if fd.IsWhole {
			return e.value(fd.Plan, p, scope)
		} else if fd.Event != plan.NoEvent {
			f = e.event(fd, p)
		} else {
			f = e.value(fd.Plan, p.Add(fd.Offset), p.Add(fd.Scope))
		}
		if f != nil {
			if bits := fd.Bits; bits != nil && bits.Bit > 0 {
				start += bits.Bit/8 - bits.Group
			}
			return f.In(fd.Segment, start)
		}
	}
	return nil
}

func (e *encoder) event(fd *plan.Field, p mem.Ptr) *fault.Fault {
	switch fd.Event {
	case plan.Open:
		e.registers = append(e.registers, register{place: e.here()})
		for range fd.Owner.Registers {
			e.registers = append(e.registers, register{})
		}
		if fd.Owner.HasSum || fd.Owner.HasMarker {
			e.pins++
		}
	case plan.Begin:
		e.register(&fd.Plan.Node).start = e.length()
	case plan.End:
		e.register(&fd.Plan.Node).end = e.length()
	case plan.Settle:
		return e.settle(fd.Plan, fd.Owner)
	case plan.Close:
		e.registers = e.registers[:len(e.registers)-1-fd.Owner.Registers]
		if fd.Owner.HasSum || fd.Owner.HasMarker {
			e.pins--
		}
	case plan.Bind:
		e.outer.Bind(fd.Binding, p.Add(fd.Scope))
	case plan.Unbind:
		e.outer.Unbind(fd.Binding)
	}
	return nil
}
