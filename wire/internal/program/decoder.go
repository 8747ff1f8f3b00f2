package program

import (
	"encoding/binary"
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Decoder is what decoding one value needs beside its input. The general code shares it.
type Decoder struct {
	heap.Heap
	plan.Depth
	Outer     schema.Outer
	Temps     plan.Temps
	Registers plan.Registers
	ZeroCopy  bool
	Origin    int    // what extents add to an offset, for an element of a list that is streamed
	Given     uint64 // the count of the list that a hook is about to read

	// Hooked runs a hook on the input from pos to end, and returns what run does.
	Hooked func(n *plan.Plan, p mem.Ptr, pos, end int) int

	base int // the offset of the input in the value
}

// A reading is one call of the loop: count values, from the one at p on, in a frame that ends at the index end of the input.
// The loop keeps what it needs most in registers, and puts that here around each call, so that nothing else is saved.
type reading struct {
	*Decoder // nil if the program stands alone
	first    *instruction
	scope    mem.Ptr
	count    int
	levels   plan.Levels

	ins       *instruction
	p, in     mem.Ptr
	pos, end  int
	outerEnds [frameSlots]int
}

// Run decodes count zeroed values into the array at first, from an index of window on. It returns the index after them. In
// doubt it returns the complement of the index that it had reached, which is negative.
func (m *Decoder) Run(prog *Program, first, scope mem.Ptr, count int, window []byte, pos, base int) int {
	levels := m.Levels // a hook changes them
	m.base = base
	if prog.bulk == noBulk {
		pos = m.run(prog.first, first, scope, count, levels, mem.OfBytes(window), pos, len(window))
		m.Levels = levels
		return pos
	}
	r := reading{Decoder: m, levels: levels, in: mem.OfBytes(window), pos: pos, end: len(window)}
	if !r.each(prog, first, scope, count, levels) {
		return ^r.pos
	}
	return r.pos
}

// DecodeAlone is like Run for a top-level value whose program StandsAlone.
func (prog *Program) DecodeAlone(data []byte, p mem.Ptr, maxDepth int) int {
	n := prog.plan
	levels := plan.TopLevels(maxDepth).Below(prog.plan)
	if levels.IsSpent() {
		return -1
	}
	n.Zero(p)
	return (*Decoder)(nil).run(prog.first, p, mem.Ptr{}, 1, levels, mem.OfBytes(data), 0, len(data))
}

// inner runs the loop on values inside those of r, and reports false in doubt.
func (r *reading) inner(first *instruction, p, scope mem.Ptr, count int, levels plan.Levels) bool {
	return r.advance(r.run(first, p, scope, count, levels, r.in, r.pos, r.end))
}

// advance takes what run returns.
func (r *reading) advance(pos int) bool {
	r.pos = max(pos, ^pos)
	return pos >= 0
}

// run is the loop, and returns what Run does. The common operations are written out in it, since a call would cost as much
// as they do.
func (m *Decoder) run(ins *instruction, p, scope mem.Ptr, count int, levels plan.Levels, in mem.Ptr, pos, end int) int {
	var r reading // a literal would be built elsewhere and copied, which stalls the processor
	r.Decoder, r.first, r.scope, r.count, r.levels, r.in = m, ins, scope, count, levels, in
	for {
		var v uint64
		var ok bool
		if ins.size > end-pos {
			return ^pos
		}
		pos += ins.size

		switch ins.entry {
		case opCopy1:
			*mem.As[byte](p.Add(ins.offset)) = *mem.As[byte](in.Add(pos - 1))
			goto next
		case opCopy2:
			p.Add(ins.offset).Store16(in.Add(pos - 2).Load16())
			goto next
		case opCopy4:
			p.Add(ins.offset).Store32(in.Add(pos - 4).Load32())
			goto next
		case opCopy8:
			p.Add(ins.offset).Store64(in.Add(pos - 8).Load64())
			goto next
		case opCopy4To8:
			mem.Copy4(p.Add(ins.offset), in.Add(pos-ins.size), ins.size)
			goto next
		case opCopy8To16:
			mem.Copy8(p.Add(ins.offset), in.Add(pos-ins.size), ins.size)
			goto next
		case opCopy16To32:
			mem.Copy16(p.Add(ins.offset), in.Add(pos-ins.size), ins.size)
			goto next
		case opCopy32To48:
			mem.Copy32(p.Add(ins.offset), in.Add(pos-ins.size), ins.size)
			goto next
		case opCopy48To96:
			mem.Copy32(p.Add(ins.offset), in.Add(pos-ins.size), 48)
			mem.Copy32(p.Add(ins.offset+ins.size-48), in.Add(pos-48), 48)
			goto next
		case opSwap2:
			p.Add(ins.offset).Store16(bits.ReverseBytes16(in.Add(pos - 2).Load16()))
			goto next
		case opSwap4:
			p.Add(ins.offset).Store32(bits.ReverseBytes32(in.Add(pos - 4).Load32()))
			goto next
		case opSwap8:
			p.Add(ins.offset).Store64(bits.ReverseBytes64(in.Add(pos - 8).Load64()))
			goto next
		case opFlag:
			b := *mem.As[byte](in.Add(pos - 1))
			if b > 1 {
				return ^pos
			}
			*mem.As[byte](p.Add(ins.offset)) = b
			goto next
		case opBits:
			var group uint64
			if ins.size < 4 {
				group = in.Add(pos - ins.size).LoadFew(ins.size)
			} else {
				group = in.Add(pos - ins.size).LoadSeveral(ins.size)
			}
			if ins.enc.BigEndian {
				group = number.Swap(group, ins.size)
			}
			for i := range ins.bits {
				f := &ins.bits[i]
				v = (group>>(f.shift&63)&f.mask ^ f.sign) - f.sign
				if !f.allowed.Has(v) {
					return ^pos
				} else if f.width > 0 {
					p.Add(f.offset).SetUint(f.width, v)
				}
			}
			goto next
		case opIfByte:
			if ins.test.Has(uint64(*mem.As[byte](p.Add(ins.offset))) & ins.mask) {
				goto next
			}
			ins = ins.other
			goto jump
		case opMarker:
			if len(ins.plan.Const) <= end-pos && *mem.As[byte](in.Add(pos)) != ins.plan.Const[0] {
				*mem.As[bool](p.Add(ins.offset)) = false
				goto next
			}
			goto operation
		case opRecord:
			*mem.As[int](p.Add(ins.offset)) = r.Origin + r.base + pos
			goto next
		case opCloseFrame:
			if pos < end {
				goto operation
			}
			end = r.outerEnds[ins.slot%frameSlots]
			goto next

		case formShort:
			v = uint64(*mem.As[byte](in.Add(pos - 1)))
			if v >= ins.oneByte {
				goto slowNumber
			}
		case form16LE:
			v = ins.extract(uint64(binary.LittleEndian.Uint16(mem.As[[2]byte](in.Add(pos - 2))[:])))
		case form16BE:
			v = ins.extract(uint64(binary.BigEndian.Uint16(mem.As[[2]byte](in.Add(pos - 2))[:])))
		case form32LE:
			v = ins.extract(uint64(binary.LittleEndian.Uint32(mem.As[[4]byte](in.Add(pos - 4))[:])))
		case form32BE:
			v = ins.extract(uint64(binary.BigEndian.Uint32(mem.As[[4]byte](in.Add(pos - 4))[:])))
		case form64LE:
			v = binary.LittleEndian.Uint64(mem.As[[8]byte](in.Add(pos - 8))[:])
		case form64BE:
			v = binary.BigEndian.Uint64(mem.As[[8]byte](in.Add(pos - 8))[:])
		case formRLPSize:
			// A size of 1 may be in the wrong form, and a byte of the other kind wraps around.
			v = uint64(*mem.As[byte](in.Add(pos - 1)) - ins.base)
			if v > number.RLPLongestShort || v == 1 {
				goto slowNumber
			}
		case formRLPInteger:
			v = uint64(*mem.As[byte](in.Add(pos - 1)))
			if v == 0 || v > number.RLPStringBase {
				goto slowNumber
			}
			v &^= number.RLPStringBase
		case formPeek:
			if pos == end {
				return ^pos
			}
			v = uint64(*mem.As[byte](in.Add(pos)))
		case fromField:
			v = ins.extract(p.Add(ins.offset).Uint(int(ins.width)))
		case fromScope:
			v = ins.extract(ins.scopeIn(p, r.scope).Add(ins.at).Uint(int(ins.width)))
		case fromLength:
			_, length := p.Add(ins.offset).Sequence()
			v = uint64(length)
		case fromConstant:
			v = ins.allowed.Lo
		case fromRest:
			v = uint64(end - pos - ins.length)
		case formOdd, fromTerm, fromPlan:
			goto slowNumber
		default:
			goto operation
		}

	use:
		if !ins.allowed.Has(v) {
			return ^pos
		}
		switch ins.op {
		case none:
			goto next
		case opStore:
			p.Add(ins.offset).SetUint(int(ins.width), v)
			goto next
		case opUnless:
			if ins.test.Has(v) {
				goto next
			}
			ins = ins.other
			goto jump
		case opOpenFrame:
			if v > uint64(end-pos) {
				return ^pos
			}
			r.outerEnds[ins.slot%frameSlots] = end
			end = pos + int(v)
			if r.Decoder != nil {
				r.Learn(r.base + end)
			}
			goto next
		case opPadding:
			size := int(ins.plan.PaddingAfter(v + uint64(ins.length)))
			if size == 0 || size <= min(end-pos, 3) && in.Add(pos).LoadFew(size) == 0 {
				pos += size
				goto next
			}
		case opBytes, opText, opList, opPointer:
			if v == 0 {
				goto next
			}
		}

	operation:
		r.ins, r.p, r.pos, r.end = ins, p, pos, end
		switch ins.op {
		case opBytes, opText:
			ok = r.byteString(v)
		case opList, opPointer, opArm:
			ok = r.descend(v)
		case opEvents:
			ok = r.events()
		default:
			ok = r.other(v)
		}
		if !ok {
			return ^r.pos
		}
		ins, p, in, pos, end = r.ins, r.p, r.in, r.pos, r.end

	next:
		ins = ins.next
	jump:
		if ins == nil {
			if r.count--; r.count == 0 {
				return pos
			}
			ins = r.first
			p = p.Add(ins.stride)
		}
		continue

	slowNumber:
		r.ins, r.p, r.pos, r.end = ins, p, pos, end
		if v, ok = r.number(); !ok {
			return ^r.pos
		}
		ins, p, in, pos, end = r.ins, r.p, r.in, r.pos, r.end
		goto use
	}
}
