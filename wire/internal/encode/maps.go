package encode

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// sortedEntries sorts a key with no encoding by its error, so that the fault which its turn brings does not depend on the
// map's random order.
func (e *encoder) sortedEntries(n *plan.Plan, p, scope mem.Ptr) plan.Entries {
	return n.SortedEntries(p, func(key mem.Ptr) []byte {
		var f *fault.Fault
		levels, bound := e.Levels, e.Outer.Count()
		encoding, _ := e.Aside(func() { f = e.value(n.Key, key, scope) })
		if f == nil {
			return bytes.Clone(encoding)
		}
		e.Levels = levels
		e.Outer.UnbindTo(bound)
		return []byte(f.Cause.Error())
	})
}

// mapValue encodes a value after its key, or places the key's fault.
func (e *encoder) mapValue(n *plan.Plan, value, scope mem.Ptr, keyStart int, keyFault *fault.Fault) *fault.Fault {
	if keyFault != nil {
		return keyFault.In(fault.Key, keyStart)
	}
	start := e.Offset()
	if f := e.value(n.Elem, value, scope); f != nil {
		return f.In(fault.Value, start)
	}
	return nil
}
