package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/output"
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
		return e.Unsigned(n.Enc, "length", uint64(length))
	case schema.Referenced, schema.Exact:
		return n.CheckAgrees("length", uint64(length), scope, &e.Outer)
	}
	return nil
}

// collection encodes a slice or a map.
func (e *encoder) collection(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	length := n.Length(p)
	if f := e.count(n, length, scope); f != nil {
		return f
	}
	defer e.noteEnd(n)
	if length == 0 {
		e.Write(n.End)
		return nil
	}
	if f := e.Descend(n.Elem); f != nil {
		return f
	}
	defer e.Ascend(n.Elem)
	if n.Kind == schema.Map {
		return e.elements(n, e.sortedEntries(n, p, scope), length, scope)
	}
	first, _ := p.Sequence()
	return e.elements(n, plan.Entries{Heads: first}, length, scope)
}

// elements encodes the elements of a slice or an array, or the entries of a map.
func (e *encoder) elements(n *plan.Plan, es plan.Entries, length int, scope mem.Ptr) *fault.Fault {
	if n.IsPacked {
		start := e.Offset()
		return n.Pack(e.Reserve(int(n.ElementsSize(uint64(length), 0))), es.Heads, length, start)
	}
	if n.ReadsBack() {
		e.Pins++
		defer func() { e.Pins-- }()
	}
	var order output.Order
	for i := range length {
		start, at := e.Offset(), len(e.Bytes)
		f := e.value(n.Head(), n.Head().Index(es.Heads, es.Index(i)), scope)
		if f == nil {
			f = e.CheckOrder(n, &es, i, at, &order)
		}
		if n.Kind == schema.Map {
			f = e.mapValue(n, n.Elem.Index(es.Values, es.Index(i)), scope, start, f)
		}
		if f == nil {
			f = n.CheckProgress(e.Offset() - start)
		}
		if f != nil {
			return f.In(fault.Segment{Index: i}, start)
		}
		if n.Rule == schema.Terminated {
			e.NoteElement(at)
		}
	}
	if n.Rule == schema.Terminated {
		return e.Terminate(n, length)
	}
	return nil
}

// noteEnd lets no byte follow, in this frame, a list that runs to the end of it.
func (e *encoder) noteEnd(n *plan.Plan) {
	if n.Rule == schema.Rest {
		e.MustEnd(0)
	}
}
