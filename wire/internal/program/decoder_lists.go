package program

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// each is like run for the elements of a list, in bulk if they allow that.
func (m *Decoder) each(elem *Program, first, scope mem.Ptr, count int, levels plan.Levels, in mem.Ptr, pos, end int) int {
	n := elem.plan
	if elem.bulk == noBulk || elem.bulk != bulkCopy && count < fewestInBulk {
		return m.run(elem.first, first, scope, count, levels, in, pos, end)
	}
	if elem.bulk == bulkVarints {
		return readVarints(n, first, count, in, pos, end)
	}
	if heap.Product(uint64(count), n.MinSize) > uint64(end-pos) {
		return ^pos
	}
	switch size := count * int(n.MinSize); {
	case size == 0:
	case elem.bulk == bulkColumns:
		elem.columns(first, in.Add(pos), count, decoding)
	default:
		mem.CopyShort(first, in.Add(pos), size)
	}
	return pos + count*int(n.MinSize)
}

func readVarints(n *plan.Plan, first mem.Ptr, count int, in mem.Ptr, pos, end int) int {
	enc, allowed, size := n.Enc, n.Allowed, n.Size
	for i := range count {
		var v uint64
		length := 0
		if enc.Form == number.LEB128 && end-pos >= number.MaxSize {
			v, length = number.QuickLEB128(mem.As[[number.MaxSize]byte](in.Add(pos)))
			pos += length
		}
		if length == 0 {
			v, pos = readLong(enc, in, pos, end)
		}
		if pos < 0 || !allowed.Has(v) {
			return min(pos, ^pos)
		}
		first.Add(i*size).SetUint(size, v)
	}
	return pos
}

// another reports whether an element follows the done ones. It returns the index after any terminator, or a doubt.
func another(n *plan.Plan, done int, count uint64, in mem.Ptr, pos, end int) (more bool, next int) {
	switch {
	case n.Counted():
		return uint64(done) < count, pos
	case len(n.End) > end-pos:
		return false, ^pos
	case n.Rule == schema.Rest:
		more = pos < end
	default:
		more = *mem.As[byte](in.Add(pos)) != n.End[0] || !bytes.HasPrefix(view(in, pos, end), n.End)
	}
	switch {
	case more && uint64(done) < n.Allowed.Hi && n.ElemMin <= uint64(end-pos):
		return true, pos
	case more || !n.Allowed.Has(uint64(done)):
		return false, ^pos
	}
	return false, pos + len(n.End)
}

// sequence decodes the array, slice or map at p, with a look between its elements.
func (m *Decoder) sequence(ins *instruction, p, scope mem.Ptr, count uint64, levels plan.Levels, in mem.Ptr, pos, end int) int {
	n := ins.plan
	more, pos := another(n, 0, count, in, pos, end)
	if !more {
		return pos
	}
	if n.Kind != schema.Array {
		levels = levels.Below(n.Elem)
	}
	if levels.IsSpent() || heap.Product(count, n.ElemMin) > uint64(end-pos) {
		return ^pos
	}
	m.Learn(m.base + pos + int(max(count, 1)*n.ElemMin))
	if n.Kind == schema.Map {
		return m.entries(ins, p, scope, count, levels, in, pos, end)
	}
	s := m.NewSlice()
	if n.Kind == schema.Array {
		m.AddPiece(&s, p, n.Len)
	}
	var previous element
	for more {
		if s.Room() == 0 && !m.addPiece(n, &s, count, pos, end) {
			return ^pos
		}
		this := element{s.Take(n.Elem, 1), pos, 0}
		if n.Elem.Kind == schema.Hook { // a list of them is common, and needs no loop around each
			m.Levels = levels
			this.to = m.Hooked(n.Elem, this.at, pos, end)
		} else {
			this.to = m.run(ins.elem.first, this.at, scope, 1, levels, in, pos, end)
		}
		if this.to < 0 || this.to == pos && n.Kind != schema.Array || n.Order != schema.Unordered && !previous.precedes(n, &this, in) {
			return min(this.to, ^this.to)
		}
		previous = this
		more, pos = another(n, s.Length, count, in, this.to, end)
	}
	if pos >= 0 && n.Kind == schema.List && !m.finish(&s, n.Elem, p, pos) {
		return ^pos
	}
	return pos
}

func (m *Decoder) addPiece(n *plan.Plan, s *heap.Slice, count uint64, pos, end int) bool {
	capacity := int(count)
	if !n.Counted() {
		capacity = s.NextCapacity(min(n.Allowed.Hi-uint64(s.Length), uint64(end-pos)/n.ElemMin))
	}
	m.Learn(m.base + pos + int(n.ElemMin))
	first := m.New(n.Elem, capacity, m.base+pos+capacity*int(n.Elem.MinSize))
	m.AddPiece(s, first, capacity)
	return !first.IsNil()
}

func (m *Decoder) finish(s *heap.Slice, elem *plan.Plan, p mem.Ptr, pos int) bool {
	m.Learn(m.base + pos)
	return m.Finish(s, elem, p, m.base+pos)
}

// An element is one of a sorted list, or a key, and where its bytes lie.
type element struct {
	at       mem.Ptr
	from, to int
}

// precedes is true of the zero element too.
func (e *element) precedes(n *plan.Plan, next *element, in mem.Ptr) bool {
	switch {
	case e.at.IsNil():
		return true
	case n.Order == schema.ByEncoding:
		return bytes.Compare(view(in, e.from, e.to), view(in, next.from, next.to)) < 0
	}
	return n.CheckValueOrder(e.at, next.at) == nil
}

func (m *Decoder) entries(ins *instruction, p, scope mem.Ptr, count uint64, levels plan.Levels, in mem.Ptr, pos, end int) int {
	n := ins.plan
	into, more := m.NewMap(n, p, count, m.base+pos)
	if !more {
		return ^pos
	}
	var previous element
	for done := 1; more; done++ {
		key := element{into.Key, pos, m.run(ins.key.first, into.Key, scope, 1, levels, in, pos, end)}
		if key.to < 0 || !previous.precedes(n, &key, in) {
			return min(key.to, ^key.to)
		}
		pos = m.run(ins.elem.first, into.Value, scope, 1, levels, in, key.to, end)
		if pos <= key.from {
			return min(pos, ^pos)
		}
		m.Learn(m.base + pos)
		if m.Put(&into) != nil {
			return ^pos
		}
		previous = key
		more, pos = another(n, done, count, in, pos, end)
	}
	return pos
}
