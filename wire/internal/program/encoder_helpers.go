package program

import (
	"math/big"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// number works out the number of ins from one of the rarer sources.
func (m *Encoder) number(ins *instruction, p, scope mem.Ptr) (v uint64, ok bool) {
	switch n := ins.plan; {
	case n.Kind == schema.Count && ins.source == fromPlan:
		v, f := n.CountIn(scope)
		return v, f == nil
	case n.IsList() && ins.op != opAgrees:
		return lengthOf(n, p.Add(ins.offset)), true
	case m == nil:
		return ins.numberOfValue(p, scope, nil)
	}
	return ins.numberOfValue(p, scope, &m.Outer)
}

func lengthOf(n *plan.Plan, p mem.Ptr) uint64 {
	if n.Blank {
		return uint64(len(n.Const))
	}
	return uint64(n.Length(p))
}

// writeOdd writes a number in one of the rarer forms, or one that is longer than the byte that the loop has passed.
func (m *Encoder) writeOdd(ins *instruction, v uint64, out mem.Ptr, at, end int) (mem.Ptr, int, int) {
	enc := ins.enc
	if enc.Form == number.BitField {
		enc.PutBits(view(out, at-ins.back, at), ins.bit, v)
		return out, at, end
	}
	at -= ins.size
	if enc.Form == number.ZigZag {
		v, enc = v<<1^uint64(int64(v)>>63), leb128
	}
	if enc.Form == number.LEB128 && number.SizeLEB128(v) <= end-at {
		for ; v >= 0x80; at, v = at+1, v>>7 {
			*mem.As[byte](out.Add(at)) = byte(v) | 0x80
		}
		*mem.As[byte](out.Add(at)) = byte(v)
		return out, at + 1, end
	}
	size := enc.Size(v)
	if size > end-at {
		if out, at, end = m.makeRoom(at, size); at < 0 {
			return out, doubt, end
		}
	}
	enc.Put(view(out, at, at+size), v)
	return out, at + size, end
}

func (m *Encoder) events(ins *instruction, p mem.Ptr, levels plan.Levels) bool {
	for _, e := range ins.events {
		switch e.Event {
		case plan.Open:
			m.Open(e.Owner)
		case plan.Begin:
			m.BeginRange(&e.Plan.Node, m.Length())
		case plan.End:
			m.EndRange(&e.Plan.Node, m.Length())
		case plan.Close:
			m.Close(e.Owner)
		case plan.Bind:
			m.Outer.Bind(e.Binding, p.Add(e.scope))
		case plan.Unbind:
			m.Outer.Unbind()
		case plan.Settle:
			if !m.settle(e.Field, levels) {
				return false
			}
		}
	}
	return true
}

func (m *Encoder) settle(f *plan.Field, levels plan.Levels) bool {
	return m.Settle(f.Plan, f.Owner, &m.Temps, func(integer *plan.Plan, v uint64) *fault.Fault {
		if !m.unstored(integer, v, levels) {
			return fault.Of(fault.ErrDoubt)
		}
		return nil
	}) == nil
}

// unstored appends an integer that has methods, and no memory of its own to call them on.
func (m *Encoder) unstored(n *plan.Plan, v uint64, levels plan.Levels) bool {
	p := m.Temps.Push(n.Size)
	p.SetUint(n.Size, v)
	ok := m.append(ForHook(n).first, p, mem.Ptr{}, levels)
	m.Temps.Pop(n.Size)
	return ok
}

// other does the operations that are not written out in the loop.
func (m *Encoder) other(ins *instruction, p, scope mem.Ptr, v uint64, levels plan.Levels, out mem.Ptr, at, end int) (mem.Ptr, int, int) {
	n, field, ok := ins.plan, p.Add(ins.offset), true
	switch ins.op {
	case opArray:
		return m.each(ins.elem, field, ins.scopeIn(p, scope), n.Len, levels, out, at, end)
	case opConstant:
		return m.put(ins.content, out, at, end)
	case opPadding:
		return m.put(zeros[:n.PaddingAfter(v+uint64(ins.length))], out, at, end)
	case opBigInt:
		return m.bigInt(n, mem.As[big.Int](field), out, at, end)
	case opAgrees:
		ok = lengthOf(n, field) == v
	case opRare:
		ok = m.rare(n, field, ins.scopeIn(p, scope), at)
	default:
		m.Bytes = m.Bytes[:at]
		return m.resume(m.inBuffer(ins, p, scope, v, levels))
	}
	if !ok {
		at = doubt
	}
	return out, at, end
}

var leb128 = number.Lookup("leb128")

var zeros [output.FreePadding]byte

func (m *Encoder) put(content []byte, out mem.Ptr, at, end int) (mem.Ptr, int, int) {
	if len(content) > end-at {
		return m.write(at, content)
	}
	return out, at + copy(view(out, at, end), content), end
}

func (m *Encoder) bigInt(n *plan.Plan, v *big.Int, out mem.Ptr, at, end int) (mem.Ptr, int, int) {
	if n.CheckBigInt(v) != nil {
		return out, doubt, end
	}
	size := n.Enc.WideSize(v)
	if size > end-at {
		if out, at, end = m.makeRoom(at, size); at < 0 {
			return out, doubt, end
		}
	}
	n.Enc.PutWide(view(out, at, at+size), v)
	return out, at + size, end
}

func (m *Encoder) rare(n *plan.Plan, p, scope mem.Ptr, at int) bool {
	switch {
	case n.IsInteger():
		return n.IsListed(n.Load(p))
	case n.Kind != schema.If:
		return n.CheckWritable(n.Content(p)) == nil
	case n.Carriers != nil:
		m.Bytes = m.Bytes[:at]
		m.MeasureAbsent(n)
	}
	return n.CheckAbsent(p, scope) == nil
}

// inBuffer does the operations that work on the Buffer.
func (m *Encoder) inBuffer(ins *instruction, p, scope mem.Ptr, v uint64, levels plan.Levels) bool {
	n, field := ins.plan, p.Add(ins.offset)
	switch ins.op {
	case opHook:
		m.Levels = levels
		return m.Hooked(n, field) == nil
	case opSequence:
		return m.sequence(ins, field, ins.scopeIn(p, scope), int(v), levels)
	case opAnyFrame:
		place, start, outerEnd := m.PlaceAt(len(m.Bytes)-ins.size), m.Length(), m.MustEndAt
		m.MustEndAt = output.NoEnd
		return m.append(ins.other, p, scope, levels) && m.EndFrame(n, place, start, outerEnd, ins.scopeIn(p, scope), &m.Outer) == nil
	case opAlign:
		start := m.Length()
		return m.append(ins.other, p, scope, levels) && m.Pad(n.PaddingAfter(m.Length()-start)) == nil
	case opCarrier:
		return m.unstored(n.Elem, v, levels)
	case opPlace:
		if ins.form == noForm { // a sum counts its own bytes as zeros
			clear(m.Bytes[len(m.Bytes)-ins.size:])
		}
		m.Mark(&n.Node, len(m.Bytes)-ins.length)
	case opMarker:
		m.Mark(&n.Node, len(m.Bytes))
	case opEnded:
		m.MustEnd(0)
	case opLastPointer:
		return m.lastPointer(ins.elem, field.Deref(), ins.scopeIn(p, scope), levels)
	}
	return true
}

func (m *Encoder) lastPointer(elem *Program, to, scope mem.Ptr, levels plan.Levels) bool {
	if to.IsNil() {
		m.MustEnd(0)
		return true
	}
	start, below := m.Length(), levels.Below(elem.plan)
	return m.MustEndAt == output.NoEnd && !below.IsSpent() && m.append(elem.first, to, scope, below) && m.Length() > start
}
