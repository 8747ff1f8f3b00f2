package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// event compiles the work that is due between two fields, or returns nil if only decoding has any. Its function gets the
// addresses that a field in its place would.
func (c *compiler) event(f *plan.Field) encodeFunc {
	switch f.Event {
	case plan.OpenStruct:
		keep := keepCount(f.Owner)
		return func(e *encoder, _, _ mem.Ptr) *fault.Fault {
			e.OpenStruct(f.Owner)
			e.Keep += keep
			return nil
		}
	case plan.CloseStruct:
		keep := keepCount(f.Owner)
		return func(e *encoder, _, _ mem.Ptr) *fault.Fault {
			e.CloseStruct(f.Owner)
			e.Keep -= keep
			return nil
		}
	case plan.RangeStart:
		return func(e *encoder, _, _ mem.Ptr) *fault.Fault {
			e.BeginRange(&f.Plan.Node)
			return nil
		}
	case plan.RangeEnd:
		return func(e *encoder, _, _ mem.Ptr) *fault.Fault {
			e.EndRange(&f.Plan.Node)
			return nil
		}
	case plan.Backpatch:
		return c.backpatch(f.Plan, f.Owner)
	case plan.TrailerEnd:
		return func(e *encoder, _, scope mem.Ptr) *fault.Fault {
			if f.Plan.IsPresent(scope, &e.outer) {
				e.MustEnd(0)
			}
			return nil
		}
	case plan.Bind:
		return func(e *encoder, _, scope mem.Ptr) *fault.Fault {
			e.outer.Bind(f.Binding, scope)
			return nil
		}
	case plan.Unbind:
		return func(e *encoder, _, _ mem.Ptr) *fault.Fault {
			e.outer.Unbind()
			return nil
		}
	}
	return nil
}

// keepCount is 1 if a struct reads its own bytes back, and otherwise 0.
func keepCount(owner *plan.Plan) int {
	if owner.HasSum() || owner.HasAmbiguousMarker() {
		return 1
	}
	return 0
}
