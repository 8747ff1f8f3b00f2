package encode

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// count checks the length of a list, and writes it if it goes first.
func (e *encoder) count(n *plan.Plan, length int, scope mem.Ptr) *fault.Fault {
	if f := n.CheckCount(uint64(length)); f != nil {
		return f
	}
	switch n.Rule {
	case schema.Prefixed:
		return e.unsigned(n.Enc, "length", uint64(length))
	case schema.Referenced, schema.Exact:
		return n.CheckAgrees("length", uint64(length), scope, &e.outer)
	}
	return nil
}

// collection encodes a slice or a map.
func (e *encoder) collection(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	length := n.Length(p)
	if f := e.count(n, length, scope); f != nil {
		return f
	}
	if length == 0 {
		e.write(n.End)
		e.noteEnd(n)
		return nil
	}
	f := e.Descend(n.Elem)
	if f != nil {
		return f
	}
	if n.Kind == schema.Map {
		f = e.sequence(n, e.sortedEntries(n, p, scope), length, scope)
	} else {
		first, _ := p.Sequence()
		f = e.elements(n, first, length, scope)
	}
	e.Ascend(n.Elem)
	e.noteEnd(n)
	return f
}

// elements encodes the elements of a slice or an array.
func (e *encoder) elements(n *plan.Plan, first mem.Ptr, length int, scope mem.Ptr) (f *fault.Fault) {
	handled := schema.Bounded | schema.Scaled
	if n.IntKey != nil && n.IntKey.Ascends(n.Elem, first, length) {
		handled |= schema.Sorted
	}
	if n.UsesOnly(handled) && n.Rule != schema.Terminated && n.Elem.MinSize > 0 {
		e.buf, f = e.each(e.buf, n.Elem, first, scope, length)
		return f
	}
	return e.sequence(n, entries{heads: first}, length, scope)
}

// entries is the elements of a list, or the keys and values of a map with the order in which they are written.
type entries struct {
	heads, values mem.Ptr
	order         []uint64 // of indexes
}

func (es *entries) index(i int) int {
	if es.order == nil {
		return i
	}
	return int(es.order[i])
}

// sequence encodes elements one by one.
func (e *encoder) sequence(n *plan.Plan, es entries, length int, scope mem.Ptr) *fault.Fault {
	readsBack := n.Order == schema.ByEncoding || n.Rule == schema.Terminated
	if readsBack {
		e.pins++
	}
	var order previousBytes
	firstStart := len(e.starts)
	for i := range length {
		start, at := e.offset(), len(e.buf)
		f := e.head(n, &es, i, scope, &order)
		if n.Kind == schema.Map {
			f = e.mapValue(n, n.Elem.Index(es.values, es.index(i)), scope, start, f)
		}
		if f == nil {
			f = n.CheckProgress(e.offset() - start)
		}
		if f != nil {
			return f.In(fault.Segment{Index: i}, start)
		}
		if n.Rule == schema.Terminated {
			e.widen(at)
			e.starts = append(e.starts, at)
		}
	}
	if n.Rule == schema.Terminated {
		if f := e.terminate(n, firstStart); f != nil {
			return f
		}
	}
	if readsBack {
		e.pins--
	}
	return nil
}

// head encodes element or key number i, and compares it with the one before.
func (e *encoder) head(n *plan.Plan, es *entries, i int, scope mem.Ptr, order *previousBytes) *fault.Fault {
	head, at := n.Head(), len(e.buf)
	this := head.Index(es.heads, es.index(i))
	f := e.part(head, this, scope)
	switch {
	case f != nil:
	case n.Order == schema.ByValue && i > 0:
		f = n.CheckValueOrder(head.Index(es.heads, es.index(i-1)), this)
	case n.Order == schema.ByEncoding:
		if e.widen(at); i > 0 {
			f = plan.CheckOrder(bytes.Compare(e.buf[order.from:order.to], e.buf[at:]))
		}
		order.from, order.to = at, len(e.buf)
	}
	return f
}

// terminate writes the terminator, which with later elements may complete a false one at the start of an element.
func (e *encoder) terminate(n *plan.Plan, firstStart int) *fault.Fault {
	e.write(n.End)
	for i, at := range e.starts[firstStart:] {
		if bytes.HasPrefix(e.buf[at:], n.End) {
			f := fault.New(fault.ErrInvalid, "the element would be read as the terminator %x", n.End)
			return f.In(fault.Segment{Index: i}, e.offset()-(len(e.buf)-at))
		}
	}
	e.starts = e.starts[:firstStart]
	return nil
}

// previousBytes is where the element before this one lies in buf.
type previousBytes struct{ from, to int }

// noteEnd lets no byte follow, in this frame, a list that runs to the end of it.
func (e *encoder) noteEnd(n *plan.Plan) {
	if n.Rule == schema.Rest {
		e.mustEnd(0)
	}
}
