package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// fields encodes the fields of the struct at p.
func (e *encoder) fields(fields []plan.Field, p mem.Ptr) (f *fault.Fault) {
	for i := range fields {
		fd, start := &fields[i], e.Offset()
		if fd.Event != plan.NoEvent {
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
		e.Open(fd.Owner, len(e.Bytes))
	case plan.Begin:
		e.BeginRange(&fd.Plan.Node, e.Length())
	case plan.End:
		e.EndRange(&fd.Plan.Node, e.Length())
	case plan.Settle:
		return e.Settle(fd.Plan, fd.Owner, &e.Temps, e.unstored)
	case plan.RunsOut:
		if fd.Plan.IsPresent(p.Add(fd.Scope), &e.Outer) {
			e.MustEnd(0)
		}
	case plan.Close:
		e.Close(fd.Owner)
	case plan.Bind:
		e.Outer.Bind(fd.Binding, p.Add(fd.Scope))
	case plan.Unbind:
		e.Outer.Unbind()
	}
	return nil
}
