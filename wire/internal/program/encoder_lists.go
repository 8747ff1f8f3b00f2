package program

import (
	"bytes"

	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// each is like run for the elements of a list, in bulk if they allow that.
func (w *writing) each(elem *Program, first mem.Ptr, count int, levels plan.Levels, out mem.Ptr, at, end int) (mem.Ptr, int, int) {
	n := elem.plan
	switch size := heap.Product(uint64(count), n.MinSize); {
	case elem.bulk == bulkCopy && size == 0:
		return out, at, end
	case elem.bulk == bulkCopy && size > uint64(end-at):
		w.out, w.at, w.end = out, at, end
		if !w.write(first.Bytes(int(size))) {
			return out, doubt, end
		}
		return w.out, w.at, w.end
	case elem.bulk == bulkCopy:
		mem.CopyShort(out.Add(at), first, int(size))
		return out, at + int(size), end
	case count < fewestInBulk:
	case elem.bulk == bulkColumns && size <= uint64(end-at):
		elem.columns(first, out.Add(at), count, encoding)
		return out, at + int(size), end
	case elem.bulk == bulkVarints && n.Enc.Form == number.LEB128:
		var done int
		done, at = writeLEB128s(n, first, count, out, at, end)
		first = n.Index(first, done)
		count -= done
	}
	return w.run(elem.first, first, w.fieldScope(), count, levels, out, at, end)
}

// writeLEB128s stops at a doubt, and before the last few elements, whose bytes cover what it writes in excess.
func writeLEB128s(n *plan.Plan, first mem.Ptr, count int, out mem.Ptr, at, end int) (done, next int) {
	for allowed := n.Allowed; count-done >= number.MaxSize && end-at >= number.MaxSize; done++ {
		v := n.Load(n.Index(first, done))
		if !allowed.Has(v) {
			break
		}
		at += number.QuickPutLEB128(mem.As[[number.MaxSize]byte](out.Add(at)), v)
	}
	return done, at
}

// sequence appends the array, slice or map at p, with a look between its elements.
func (m *Encoder) sequence(ins *instruction, p, scope mem.Ptr, length int, levels plan.Levels) bool {
	n := ins.plan
	es := plan.Entries{Heads: p}
	head := ins.elem
	if n.Kind == schema.Map {
		head = ins.key
	}
	if length > 0 && n.Kind != schema.Array {
		levels = levels.Below(n.Elem)
		if levels.IsSpent() {
			return false
		}
	}
	if n.Kind == schema.List {
		es.Heads, _ = p.Sequence()
		if n.Elem.Kind == schema.Hook && n.Elem.UsesOnly(0) && n.Order == schema.Unordered && n.Rule != schema.Terminated {
			m.Levels = levels
			return m.EachHooked(n.Elem, es.Heads, length)
		}
	}
	if length > 0 && n.Kind == schema.Map {
		es = n.SortedEntries(p, func(key mem.Ptr) []byte {
			encoding, _ := m.Aside(func() { m.append(head.first, key, scope, levels) }) // a doubt will come again
			return bytes.Clone(encoding)
		})
	}
	if n.ReadsBack() {
		m.Pins++
	}
	var order output.Order
	for i := range length {
		start, at := m.Length(), len(m.Bytes)
		if !m.append(head.first, head.plan.Index(es.Heads, es.Index(i)), scope, levels) {
			return false
		}
		if n.Order != schema.Unordered && m.CheckOrder(n, &es, i, at, &order) != nil {
			return false
		}
		if n.Kind == schema.Map && !m.append(ins.elem.first, n.Elem.Index(es.Values, es.Index(i)), scope, levels) {
			return false
		}
		if m.Length() == start && n.Kind != schema.Array {
			return false
		}
		if n.Rule == schema.Terminated {
			m.NoteElement(at)
		}
	}
	ok := n.Rule != schema.Terminated || m.Terminate(n, length) == nil
	if n.ReadsBack() {
		m.Pins--
	}
	return ok
}

func (w *writing) packed(n *plan.Plan, count int) bool {
	first := w.field()
	if n.Kind == schema.List {
		first, _ = first.Sequence()
		if count > 0 && w.levels.Below(n.Elem).IsSpent() {
			return false
		}
	}
	return n.Pack(w.Reserve(int(n.ElementsSize(uint64(count), 0))), first, count, 0) == nil
}
