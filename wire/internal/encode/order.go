package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// ordering is what a sorted list remembers of its previous element.
type ordering struct {
	previous mem.Ptr // nil before the first
	from, to int     // where it lies in Bytes, which may move
}

// sortedHead writes an element or a key, and compares it with the one before if the list is sorted.
func (l *listEncoder) sortedHead(e *encoder, this, scope mem.Ptr, order *ordering) (f *fault.Fault) {
	at := len(e.Bytes)
	if f := l.head(e, this, scope); f != nil || l.Order == schema.Unordered {
		return f
	}
	previous, element := plan.Element{At: order.previous}, plan.Element{At: this}
	if l.Order == schema.ByEncoding {
		e.Widen(at)
		previous.Encoding = e.Bytes[order.from:order.to]
		element.Encoding = e.Bytes[at:]
	}
	if !order.previous.IsNil() {
		f = l.CheckOrder(previous, element)
	}
	*order = ordering{this, at, len(e.Bytes)}
	return f
}
