package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A listEncoder writes the elements of an array or a slice, or the entries of a map.
type listEncoder struct {
	*plan.Plan
	head  encodeFunc // of an element, or of a map's key
	value encodeFunc // of a map's value

	// isIndependent is true if the elements need no check between them, so that some kinds can be written in one call.
	isIndependent bool
	areLEB128     bool           // or zigzag
	fields        *structEncoder // if they are independent structs that are not plain
}

func (c *compiler) list(n *plan.Plan) *listEncoder {
	l := &listEncoder{Plan: n, head: c.compile(n.Head())}
	if n.Kind == schema.Map {
		l.value = c.compile(n.Elem)
	}
	l.isIndependent = n.Order == schema.Unordered && n.Rule != schema.Terminated && !n.IsPacked
	switch elem := n.Elem; {
	case !l.isIndependent || elem.MinSize == 0 || elem.Plain != nil:
	case elem.Kind == schema.Struct:
		l.fields = c.structure(elem)
	default:
		l.areLEB128 = plan.IsLEB128(&elem.Node)
	}
	return l
}

func (c *compiler) array(n *plan.Plan) encodeFunc {
	l := c.list(n)
	return func(e *encoder, p, scope mem.Ptr) *fault.Fault { return l.elements(e, p, n.Len, scope) }
}

// collection compiles a slice or a map.
func (c *compiler) collection(n *plan.Plan) encodeFunc {
	l := c.list(n)
	short := n.OneByteLengths()
	return func(e *encoder, p, scope mem.Ptr) (f *fault.Fault) {
		if n.IsNull(p) {
			e.Number(n.Enc, n.Null)
			return nil
		}
		var length int
		if n.Kind == schema.Map {
			length = n.Length(p)
		} else {
			_, length = p.Sequence()
		}
		if !e.OneByte(short, uint64(length)) {
			if f := e.count(n, length, scope); f != nil {
				return f
			}
		}
		if length == 0 {
			e.endList(n)
			return nil
		}
		if !e.Descend(n.Elem) {
			return e.TooDeep()
		}
		switch {
		case l.fields != nil:
			f = l.fields.encodeAll(e, p.Deref(), 0, length)
		case n.Kind == schema.Map:
			f = l.oneByOne(e, l.sortedEntries(e, p, scope), length, scope)
		default:
			f = l.elements(e, p.Deref(), length, scope)
		}
		e.Ascend(n.Elem)
		if n.Rule == schema.Rest {
			e.MustEnd(0)
		}
		return f
	}
}

// count checks the length of a list, and writes it if it goes first.
func (e *encoder) count(n *plan.Plan, length int, scope mem.Ptr) *fault.Fault {
	if f := n.CheckCount(uint64(length)); f != nil {
		return f
	}
	switch n.Rule {
	case schema.Prefixed:
		if n.IsNullCount(uint64(length)) {
			return fault.New(fault.ErrOverflow, "length %d is the count that stands for nil", length)
		}
		return e.Unsigned(n.Enc, "length", uint64(length))
	case schema.Referenced, schema.Exact:
		return n.CheckAgrees("length", uint64(length), scope, &e.outer)
	}
	return nil
}

// endList ends a list that has no count, with its terminator or with its frame.
func (e *encoder) endList(n *plan.Plan) {
	switch n.Rule {
	case schema.Terminated:
		e.Write(n.End)
	case schema.Rest:
		e.MustEnd(0)
	}
}

// elements writes the count elements in the array at first.
func (l *listEncoder) elements(e *encoder, first mem.Ptr, count int, scope mem.Ptr) *fault.Fault {
	switch elem := l.Elem; {
	case l.IsPacked:
		start := e.Offset()
		return l.Pack(e.Reserve(int(l.ElementsSize(uint64(count), 0))), first, count, start)
	case !l.isIndependent:
		return l.oneByOne(e, plan.Entries{Heads: first}, count, scope)
	case elem.Plain != nil && elem.MinSize > 0:
		// A plain value is no longer on the wire than in memory, so the product cannot overflow.
		if out := e.Claim(count * elem.Plain.Size); len(out) > 0 {
			elem.Plain.ToWire.CopyRows(mem.OfBytes(out), first, elem.Plain.Size, elem.Size, count)
		}
		return nil
	case l.fields != nil:
		return l.fields.encodeAll(e, first, 0, count)
	}
	for i := 0; i < count; i++ {
		if l.areLEB128 {
			var done int
			e.Bytes, done = l.Elem.AppendLEB128s(e.Bytes, l.Elem.Index(first, i), count-i)
			i += done
		}
		start := e.Offset()
		f := l.head(e, l.Elem.Index(first, i), scope)
		if f == nil {
			f = l.CheckProgress(e.Offset() - start)
		}
		if f != nil {
			return f.In(fault.Segment{Index: i}, start)
		}
	}
	return nil
}

// oneByOne writes the elements of a sorted or terminated list, or the entries of a map.
func (l *listEncoder) oneByOne(e *encoder, entries plan.Entries, count int, scope mem.Ptr) *fault.Fault {
	if l.ReadsBack() {
		e.Keep++
		defer func() { e.Keep-- }()
	}
	var order ordering
	for i := range count {
		start, at := e.Offset(), len(e.Bytes)
		index := entries.Index(i)
		f := l.sortedHead(e, l.Head().Index(entries.Heads, index), scope, &order)
		if l.Kind == schema.Map {
			f = l.mapValue(e, l.Elem.Index(entries.Values, index), scope, start, f)
		}
		if f == nil {
			f = l.CheckProgress(e.Offset() - start)
		}
		if f != nil {
			return f.In(fault.Segment{Index: i}, start)
		}
		if l.Rule == schema.Terminated {
			e.NoteElement(at)
		}
	}
	if l.Rule == schema.Terminated {
		return e.Terminate(l.Plan, count)
	}
	return nil
}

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
