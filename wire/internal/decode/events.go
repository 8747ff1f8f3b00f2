package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// event compiles the work that is due between two fields. Its function gets the addresses that a field in its place would.
func (c *compiler) event(f *plan.Field) decodeFunc {
	switch f.Event {
	case plan.OpenStruct:
		return openStruct(f.Owner)
	case plan.RangeStart:
		return func(d *decoder, _, _ mem.Ptr) *fault.Fault {
			d.states.Of(&f.Plan.Node).Start = d.offset()
			return nil
		}
	case plan.RangeEnd:
		return func(d *decoder, _, _ mem.Ptr) *fault.Fault {
			d.states.Of(&f.Plan.Node).End = d.offset()
			return nil
		}
	case plan.VerifySum:
		return c.verifySum(f.Plan)
	case plan.ReleaseInput:
		return releaseInput
	case plan.CloseStruct:
		return func(d *decoder, _, _ mem.Ptr) *fault.Fault {
			d.states.Close(f.Owner)
			return nil
		}
	case plan.Bind:
		return func(d *decoder, _, scope mem.Ptr) *fault.Fault {
			d.outer.Bind(f.Binding, scope)
			return nil
		}
	case plan.Unbind:
		return func(d *decoder, _, _ mem.Ptr) *fault.Fault {
			d.outer.Unbind()
			return nil
		}
	case plan.KeyRead:
		return c.keyRead(f.Plan)
	case plan.RecordExtent:
		return func(d *decoder, p, _ mem.Ptr) *fault.Fault {
			*mem.As[int](p) = d.origin + d.offset()
			return nil
		}
	}
	// Only encoding has work at the other events.
	return nil
}

func openStruct(owner *plan.Plan) decodeFunc {
	hasSum := owner.HasSum()
	return func(d *decoder, _, _ mem.Ptr) *fault.Fault {
		d.states.Open(owner)
		if hasSum {
			// A stream must keep the bytes of the struct until its sums have been verified.
			d.keepFroms = append(d.keepFroms, d.keepFrom)
			d.keepFrom = min(d.keepFrom, d.offset())
		}
		return nil
	}
}

func releaseInput(d *decoder, _, _ mem.Ptr) *fault.Fault {
	last := len(d.keepFroms) - 1
	d.keepFrom = d.keepFroms[last]
	d.keepFroms = d.keepFroms[:last]
	return nil
}
