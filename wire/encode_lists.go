package wire

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// count checks the length of a list, and writes it if it goes first.
func (e *encoder) count(n *plan, length int, scope mem.Ptr) *fault {
	if f := n.checkCount(uint64(length)); f != nil {
		return f
	}
	switch n.Rule {
	case schema.Prefixed:
		return e.unsigned(n.Enc, "length", uint64(length))
	case schema.Referenced:
		return n.checkAgrees("length", uint64(length), scope)
	case schema.Exact:
		if length != n.Len {
			return faultf(ErrInvalid, "length is %d, not %d", length, n.Len)
		}
	}
	return nil
}

func (e *encoder) byteString(n *plan, b []byte, scope mem.Ptr) *fault {
	if f := e.count(n, len(b), scope); f != nil {
		return f
	}
	e.write(b)
	e.noteEnd(n)
	if n.Rule == schema.Terminated {
		if i := earlyTerminator(b, n.End); i >= 0 {
			return faultf(ErrInvalid, "its byte %d would be read as the terminator %x", i, n.End)
		}
		e.write(n.End)
	}
	return n.checkText(b)
}

// earlyTerminator returns where end first appears in b followed by end, if that is within b, or else -1.
func earlyTerminator(b, end []byte) int {
	if i := bytes.Index(b, end); i >= 0 {
		return i
	}
	for overlap := min(len(b), len(end)-1); overlap > 0; overlap-- {
		if bytes.HasSuffix(b, end[:overlap]) && bytes.HasPrefix(end, end[overlap:]) {
			return len(b) - overlap
		}
	}
	return -1
}

// collection encodes a slice or a map.
func (e *encoder) collection(n *plan, p, scope mem.Ptr) *fault {
	length := n.Length(p)
	if f := e.count(n, length, scope); f != nil {
		return f
	}
	if length == 0 {
		e.write(n.End)
		e.noteEnd(n)
		return nil
	}
	f := e.descend(n.elem)
	if f != nil {
		return f
	}
	if n.Kind == schema.Map {
		keys, values := e.sortedEntries(n, p, scope)
		f = e.sequence(n, keys, values, length, scope)
	} else {
		first, _ := p.Slice()
		f = e.elements(n, first, length, scope)
	}
	e.ascend(n.elem)
	e.noteEnd(n)
	return f
}

// noteEnd lets no byte follow, in this frame, a list that runs to the end of it.
func (e *encoder) noteEnd(n *plan) {
	if n.Rule == schema.Rest {
		e.mustEndAt = min(e.mustEndAt, e.length())
	}
}

// elements encodes the elements of a slice or an array.
func (e *encoder) elements(n *plan, first mem.Ptr, length int, scope mem.Ptr) *fault {
	switch {
	case n.Order != schema.Unordered || n.Rule == schema.Terminated:
	case n.elem.verbatim:
		e.write(first.Bytes(length * n.elem.Size))
		return nil
	case n.isFlat():
		i, f := e.structs(n.elem, first, length)
		if f != nil {
			return f.in(segment{index: i}, f.offset)
		}
		return nil
	}
	return e.sequence(n, first, mem.Ptr{}, length, scope)
}

// sequence encodes elements one by one. For a map, heads are its keys, and each is followed by one of values.
func (e *encoder) sequence(n *plan, heads, values mem.Ptr, length int, scope mem.Ptr) *fault {
	readsBack := n.Order == schema.ByEncoding || n.Rule == schema.Terminated
	if readsBack {
		e.pins++
	}
	var order ordering
	firstStart := len(e.starts)
	for i := range length {
		start, at := e.offset(), len(e.buf)
		f := e.head(n, heads, i, scope, &order)
		if n.Kind == schema.Map {
			f = e.mapValue(n, values, i, scope, start, f)
		}
		if f == nil {
			f = n.checkProgress(e.offset() - start)
		}
		if f != nil {
			return f.in(segment{index: i}, start)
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
func (e *encoder) head(n *plan, heads mem.Ptr, i int, scope mem.Ptr, order *ordering) *fault {
	head := n.elem
	if n.Kind == schema.Map {
		head = n.key
	}
	at := len(e.buf)
	f := e.value(head, head.index(heads, i), scope)
	switch {
	case f != nil:
	case n.Order == schema.ByValue && i > 0:
		f = head.checkValueOrder(head.index(heads, i-1), head.index(heads, i))
	case n.Order == schema.ByEncoding:
		if e.widen(at); i > 0 {
			f = checkOrder(bytes.Compare(e.buf[order.from:order.to], e.buf[at:]))
		}
		order.from, order.to = at, len(e.buf)
	}
	return f
}

// terminate writes the terminator, which with later elements may complete a false one at the start of an element.
func (e *encoder) terminate(n *plan, firstStart int) *fault {
	e.write(n.End)
	for i, at := range e.starts[firstStart:] {
		if bytes.HasPrefix(e.buf[at:], n.End) {
			f := faultf(ErrInvalid, "the element would be read as the terminator %x", n.End)
			return f.in(segment{index: i}, e.offset()-(len(e.buf)-at))
		}
	}
	e.starts = e.starts[:firstStart]
	return nil
}
