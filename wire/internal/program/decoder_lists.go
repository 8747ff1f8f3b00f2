package program

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// each is like inner for the elements of a list, in bulk if they allow that.
func (r *reading) each(elem *Program, first, scope mem.Ptr, count int, levels plan.Levels) bool {
	n := elem.plan
	size := heap.Product(uint64(count), n.MinSize)
	switch {
	case elem.bulk == noBulk || elem.bulk != bulkCopy && count < fewestInBulk:
		return r.inner(elem.first, first, scope, count, levels)
	case size > r.left():
		return false
	case elem.bulk == bulkVarints:
		return r.varints(n, first, count)
	case size == 0:
	case elem.bulk == bulkColumns:
		elem.columns(first, r.in.Add(r.pos), count, decoding)
	default:
		mem.CopyShort(first, r.in.Add(r.pos), int(size))
	}
	r.pos += int(size)
	return true
}

func (r *reading) varints(n *plan.Plan, first mem.Ptr, count int) bool {
	enc, allowed, size := n.Enc, n.Allowed, n.Size
	for i := range count {
		v, ok := r.consume(enc)
		if !ok || !allowed.Has(v) {
			return false
		}
		first.Add(i*size).SetUint(size, v)
	}
	return true
}

// another reports whether an element follows the done ones, and otherwise closes the list.
func (r *reading) another(n *plan.Plan, done int, count uint64) (more, ok bool) {
	switch {
	case n.Counted():
		return uint64(done) < count, true
	case uint64(len(n.End)) > r.left():
		return false, false
	case n.Rule == schema.Rest:
		more = r.left() > 0
	default:
		more = *mem.As[byte](r.in.Add(r.pos)) != n.End[0] || !bytes.HasPrefix(r.rest(), n.End)
	}
	if more {
		return true, uint64(done) < n.Allowed.Hi && n.ElemMin <= r.left()
	}
	r.pos += len(n.End)
	return false, n.Allowed.Has(uint64(done))
}

// sequence reads an array, a slice or a map, with a look between its elements.
func (r *reading) sequence(count uint64) bool {
	n := r.ins.plan
	levels := r.levels
	scope := r.fieldScope()
	more, ok := r.another(n, 0, count)
	if !more || !ok {
		return ok
	}
	if n.Kind != schema.Array {
		levels = levels.Below(n.Elem)
	}
	if levels.IsSpent() || heap.Product(count, n.ElemMin) > r.left() {
		return false
	}
	r.Learn(r.offset() + int(max(count, 1)*n.ElemMin))
	if n.Kind == schema.Map {
		return r.entries(n, count, levels)
	}
	s := r.NewSlice()
	if n.Kind == schema.Array {
		r.AddPiece(&s, r.field(), n.Len)
	}
	var previous element
	for more && ok {
		if s.Room() == 0 && !r.addPiece(n, &s, count) {
			return false
		}
		this := element{at: s.Take(n.Elem, 1), from: r.pos}
		if !r.element(r.ins.elem, this.at, scope, levels) || r.pos == this.from && n.Kind != schema.Array {
			return false
		}
		if n.Order != schema.Unordered && !r.ascends(n, &previous, this) {
			return false
		}
		more, ok = r.another(n, s.Length, count)
	}
	r.Learn(r.offset())
	return ok && (n.Kind == schema.Array || r.Finish(&s, n.Elem, r.field(), r.offset()))
}

func (r *reading) element(prog *Program, p, scope mem.Ptr, levels plan.Levels) bool {
	if prog.plan.Kind == schema.Hook { // a list of them is common, and needs no loop around each
		return r.hook(prog.plan, p, levels)
	}
	return r.inner(prog.first, p, scope, 1, levels)
}

func (r *reading) addPiece(n *plan.Plan, s *heap.Slice, count uint64) bool {
	capacity := int(count)
	if !n.Counted() {
		capacity = s.NextCapacity(min(n.Allowed.Hi-uint64(s.Length), r.left()/n.ElemMin))
	}
	r.Learn(r.offset() + int(n.ElemMin))
	first := r.New(n.Elem, capacity, r.offset()+capacity*int(n.Elem.MinSize))
	r.AddPiece(s, first, capacity)
	return !first.IsNil()
}

// An element is one of a sorted list, or a key, and where its bytes lie.
type element struct {
	at       mem.Ptr
	from, to int
}

// ascends compares the element that has just been read with the previous one, if there is one, and then takes its place.
func (r *reading) ascends(n *plan.Plan, previous *element, this element) bool {
	before := *previous
	*previous = element{this.at, this.from, r.pos}
	switch read := r.in.Bytes(r.pos); {
	case before.at.IsNil():
		return true
	case n.Order == schema.ByEncoding:
		return bytes.Compare(read[before.from:before.to], read[this.from:]) < 0
	}
	return n.CheckValueOrder(before.at, this.at) == nil
}

func (r *reading) entries(n *plan.Plan, count uint64, levels plan.Levels) bool {
	var previous element
	m, ok := r.NewMap(n, r.field(), count, r.offset())
	for done, more := 1, true; more && ok; done++ {
		key := element{at: m.Key, from: r.pos}
		if !r.each(r.ins.key, m.Key, r.fieldScope(), 1, levels) || !r.ascends(n, &previous, key) {
			return false
		}
		if !r.each(r.ins.elem, m.Value, r.fieldScope(), 1, levels) || r.pos == key.from {
			return false
		}
		r.Learn(r.offset())
		if r.Put(&m) != nil {
			return false
		}
		more, ok = r.another(n, done, count)
	}
	return ok
}

func (r *reading) packed(n *plan.Plan, count uint64) bool {
	size := n.ElementsSize(count, 0)
	first := r.field()
	if count == 0 || size > r.left() {
		return count == 0
	}
	content := r.rest()[:size]
	r.pos += len(content)
	if n.Kind == schema.List {
		first = r.NewPacked(n.Elem, first, count, r.offset())
		if first.IsNil() || r.levels.Below(n.Elem).IsSpent() {
			return false
		}
	}
	return n.Unpack(first, int(count), content, 0) == nil
}
