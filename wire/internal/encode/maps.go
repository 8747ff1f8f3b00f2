package encode

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// sortedEntries returns the entries of the map at p, in the order in which they are written.
func (l *listEncoder) sortedEntries(e *encoder, p, scope mem.Ptr) plan.Entries {
	return l.SortedEntries(p, func(key mem.Ptr) []byte {
		var f *fault.Fault
		bound := e.outer.Count()
		encoding, _ := e.InScratch(func() { f = l.head(e, key, scope) })
		if f == nil {
			return bytes.Clone(encoding)
		}
		// A key with no encoding is sorted by its error. The fault that its turn brings then does not depend on the random
		// order of the map.
		e.outer.UnbindTo(bound)
		return []byte(f.Cause.Error())
	})
}

// mapValue encodes a value after its key, or places the key's fault.
func (l *listEncoder) mapValue(e *encoder, value, scope mem.Ptr, keyStart int, keyFault *fault.Fault) *fault.Fault {
	if keyFault != nil {
		return keyFault.In(fault.Key, keyStart)
	}
	start := e.Offset()
	if f := l.value(e, value, scope); f != nil {
		return f.In(fault.Value, start)
	}
	return nil
}
