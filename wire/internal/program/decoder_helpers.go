package program

import (
	"bytes"
	"math/big"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// view returns the input from pos to end, and forms no address past it.
func view(in mem.Ptr, pos, end int) []byte { return in.Bytes(end)[pos:] }

func areZeros(in mem.Ptr, pos, end int) bool {
	for _, b := range view(in, pos, end) {
		if b != 0 {
			return false
		}
	}
	return true
}

// readLong reads a number that is not simply its first byte, and returns the index after it or a doubt.
func readLong(enc *number.Encoding, in mem.Ptr, pos, end int) (v uint64, next int) {
	length := 0
	if isZigZag := enc.Form == number.ZigZag; (isZigZag || enc.Form == number.LEB128) && end-pos >= number.MaxSize {
		v, length = number.QuickLEB128(mem.As[[number.MaxSize]byte](in.Add(pos)))
		if isZigZag {
			v = v>>1 ^ -(v & 1)
		}
		if length > 0 {
			return v, pos + length
		}
	}
	v, length, status := enc.Consume(view(in, pos, end))
	if status != number.OK {
		return 0, ^pos
	}
	return v, pos + length
}

// readOdd reads a number in one of the rarer forms, as the loop's extract expects it.
func (ins *instruction) readOdd(in mem.Ptr, pos, end int) (v uint64, next int) {
	switch {
	case ins.form == formTrimmed:
		return readLong(ins.enc, in, pos, end)
	case ins.enc.Form != number.BitField:
		return number.Load(view(in, pos-ins.back, pos), ins.enc.BigEndian), pos
	}
	return ins.enc.GetBits(view(in, pos-ins.back, pos), ins.bit), pos
}

// number works out the number of ins from one of the rarer sources.
func (m *Decoder) number(ins *instruction, p, scope, in mem.Ptr, pos, end int) (v uint64, ok bool) {
	var outer *schema.Outer
	if m != nil {
		outer = &m.Outer
	}
	var f *fault.Fault
	switch n := ins.plan; {
	case ins.source != fromPlan || n.Kind == schema.Switch || n.Rule == schema.Referenced:
		return ins.numberOfValue(p, scope, outer)
	case n.Kind == schema.Optional:
		return toNumber(pos < end), true
	case n.Kind == schema.Frame:
		v, f = m.Registers.SizeLeft(n.Node.Partner, m.base+pos, n.Trailer)
		return v, f == nil
	case n.Rule == schema.Carried:
		return m.Registers.Of(n.Node.Partner).Length, true
	case n.Rule == schema.Given:
		return m.Given, true
	case n.Rule == schema.Rest:
		return uint64(end-pos) / n.ElemMin, uint64(end-pos)%n.ElemMin == 0
	case n.Rule == schema.Padded:
		content, _, _ := bytes.Cut(view(in, pos, end), []byte{0})
		return uint64(len(content)), true
	default:
		length := bytes.Index(view(in, pos, end), n.End)
		return uint64(length), length >= 0
	}
}

// numberOfValue works out a number that depends only on the value, and so is the same in both directions.
func (ins *instruction) numberOfValue(p, scope mem.Ptr, outer *schema.Outer) (v uint64, ok bool) {
	switch n := ins.plan; {
	case ins.source == fromLength:
		_, length := p.Add(ins.offset).Sequence()
		return uint64(length), true
	case ins.source == fromTerm:
		return toNumber(ins.term.Holds(scope, outer)), true
	case n.Kind != schema.Switch:
		v, f := n.Referenced(scope, outer)
		return v, f == nil
	case n.Ref.Source.IsText():
		i := n.ArmOfText(n.Ref.View(scope, outer))
		return uint64(i), i >= 0
	}
	return ins.plan.Ref.Read(scope, outer), true
}

func (m *Decoder) newBytes(size, next int) mem.Ptr {
	m.Learn(m.base + next)
	return m.NewBytes(size, 1, m.base+next)
}

// allocate returns count values of n, whose least input is there from pos on.
func (m *Decoder) allocate(n *plan.Plan, count, pos int) mem.Ptr {
	next := m.base + pos + count*int(n.MinSize)
	m.Learn(next)
	return m.New(n, count, next)
}

func (m *Decoder) events(ins *instruction, p, in mem.Ptr, pos int) bool {
	for _, e := range ins.events {
		switch e.Event {
		case plan.Open:
			m.Registers.Open(e.Owner)
		case plan.Begin:
			m.Registers.Of(&e.Plan.Node).Start = m.base + pos
		case plan.End:
			m.Registers.Of(&e.Plan.Node).End = m.base + pos
		case plan.Close:
			m.Registers.Close(e.Owner)
		case plan.Bind:
			m.Outer.Bind(e.Binding, p.Add(e.scope))
		case plan.Unbind:
			m.Outer.Unbind()
		case plan.Judge:
			if !m.sumHolds(e.Plan, in, pos) {
				return false
			}
		}
	}
	return true
}

func (m *Decoder) sumHolds(n *plan.Plan, in mem.Ptr, pos int) bool {
	r := m.Registers.Of(&n.Node)
	if !r.IsPresent {
		return true
	}
	m.Learn(m.base + pos)
	room, ok := m.Aside(n.SumRoom(r))
	return ok && n.JudgeSum(r, in.Bytes(pos), m.base, room, &m.Temps) == nil
}

// other does the operations that are not written out in the loop.
func (m *Decoder) other(ins *instruction, p, scope mem.Ptr, v uint64, levels plan.Levels, in mem.Ptr, pos, end int) int {
	n, ok := ins.plan, true
	switch ins.op {
	case opConstant:
		ok = bytes.Equal(view(in, pos-ins.size, pos), ins.content)
	case opArray:
		return m.each(ins.elem, p.Add(ins.offset), ins.scopeIn(p, scope), n.Len, levels, in, pos, end)
	case opSequence:
		return m.sequence(ins, p.Add(ins.offset), ins.scopeIn(p, scope), v, levels, in, pos, end)
	case opAlign:
		start := pos
		if pos = m.run(ins.other, p, scope, 1, levels, in, pos, end); pos < 0 {
			return pos
		}
		return skipPadding(n.PaddingAfter(uint64(pos-start)), in, pos, end)
	case opPadding:
		return skipPadding(n.PaddingAfter(v+uint64(ins.length)), in, pos, end)
	case opBigInt:
		return m.bigInt(n, mem.As[big.Int](p.Add(ins.offset)), in, pos, end)
	case opCarrier:
		return m.carrier(ins, v, levels, in, pos, end)
	case opSum:
		r := m.Registers.Of(&n.Node)
		r.At, r.IsPresent = m.base+pos-max(ins.back, ins.size, n.Elem.Group), true
	default:
		return m.rare(ins, p.Add(ins.offset), v, in, pos, end)
	}
	if !ok {
		return ^pos
	}
	return pos
}

func (m *Decoder) rare(ins *instruction, p mem.Ptr, v uint64, in mem.Ptr, pos, end int) int {
	n, ok := ins.plan, true
	switch {
	case n.Kind == schema.If:
		ok = m.Registers.CheckUnmeasured(n, m.base+pos) == nil
	case n.IsInteger():
		ok = n.IsListed(n.Load(p))
	case !n.Blank:
		ok = n.CheckConstBytes(n.View(p)) == nil
	default:
		ok = v <= uint64(end-pos) && n.CheckText(view(in, pos, pos+int(v))) == nil
		pos += int(v * toNumber(ok))
	}
	if !ok {
		return ^pos
	}
	return pos
}

func skipPadding(size uint64, in mem.Ptr, pos, end int) int {
	if size > uint64(end-pos) || !areZeros(in, pos, pos+int(size)) {
		return ^pos
	}
	return pos + int(size)
}

func (m *Decoder) bigInt(n *plan.Plan, v *big.Int, in mem.Ptr, pos, end int) int {
	size, status := n.Enc.MeasureWide(view(in, pos, end))
	if status != number.OK {
		return ^pos
	}
	m.Learn(m.base + pos + size)
	words := m.Words(size, m.base+pos+size)
	if words == nil {
		return ^pos
	}
	n.Enc.SetWide(v, words, view(in, pos, pos+size))
	if !n.UsesOnly(0) && n.CheckBigInt(v) != nil {
		return ^pos
	}
	return pos + size
}

// carrier puts the length that a Count or a Size carries in its register. If its integer has methods, that is still to be read.
func (m *Decoder) carrier(ins *instruction, stored uint64, levels plan.Levels, in mem.Ptr, pos, end int) int {
	n, integer := ins.plan, ins.plan.Integer()
	signed := integer.Signed
	if ins.elem != nil {
		p := m.Temps.Push(n.Size)
		pos = m.run(ins.elem.first, p, mem.Ptr{}, 1, levels, in, pos, end)
		stored = integer.Load(p)
		m.Temps.Pop(n.Size)
	} else {
		signed = integer.Enc.Signed
	}
	length, f := n.Carried(stored, signed)
	if pos < 0 || f != nil || n.CheckCarried(length) != nil || integer.OneOf != nil && !integer.IsListed(stored) {
		return min(pos, ^pos)
	}
	m.Registers.Of(&n.Node).Length = length
	return pos
}
