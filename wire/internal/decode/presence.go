package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (d *decoder) optional(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if n.Rule == schema.Rest {
		return d.optionalRest(n, p, scope)
	}
	present, f := d.flag(n, rolePresence)
	if !present {
		return f
	}
	return d.pointer(n.Elem, p, scope)
}

func (d *decoder) optionalRest(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	present, f := d.hasMore()
	if !present {
		return f
	}
	start := d.offset()
	if f := d.pointer(n.Elem, p, scope); f != nil {
		return f
	}
	return n.CheckProgress(d.offset() - start)
}

func (d *decoder) conditional(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if n.Condition.Holds(scope, &d.Outer) {
		return d.value(n.Elem, p, scope)
	}
	return d.Registers.CheckUnmeasured(n, d.offset())
}

// marker waits for a byte only while those before it are its own.
func (d *decoder) marker(n *plan.Plan, p mem.Ptr) *fault.Fault {
	for i, want := range n.Const {
		var f *fault.Fault
		if n.IsSureOfBytes {
			f = d.need(uint64(i + 1))
		} else {
			f = d.reach(uint64(i))
		}
		if f != nil || d.available() == uint64(i) || d.window[d.pos+i] != want {
			return f
		}
	}
	*mem.As[bool](p) = true
	d.pos += len(n.Const)
	if d.trace != nil {
		d.noteHex(roleMarker, n.Const)
	}
	return nil
}
