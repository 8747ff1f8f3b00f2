package program

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/heap"
	"github.com/strictwire/strictwire/wire/internal/mem"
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
	Given     uint64 // the count of the list that a hook is about to read

	// Hooked runs a hook on the input from pos to end, and returns what run does.
	Hooked func(n *plan.Plan, p mem.Ptr, pos, end int) int

	base int // the offset of the input in the value
}

// Run decodes count zeroed values into the array at first, from an index of window on. It returns the index after them. In
// doubt it returns the complement of the index that it had reached, which is negative.
func (m *Decoder) Run(prog *Program, first, scope mem.Ptr, count int, window []byte, pos, base int) int {
	levels := m.Levels
	m.base = base
	pos = m.each(prog, first, scope, count, levels, mem.OfBytes(window), pos, len(window))
	m.Levels = levels
	return pos
}

// DecodeAlone is like Run for a top-level value whose program StandsAlone.
func (prog *Program) DecodeAlone(data []byte, p mem.Ptr, maxDepth int) int {
	n, levels := prog.plan, plan.TopLevels(maxDepth).Below(prog.plan)
	if levels.IsSpent() {
		return -1
	}
	if n.HasSkipped || !n.IsFixed {
		n.Zero(p)
	}
	return (*Decoder)(nil).run(prog.first, p, mem.Ptr{}, 1, levels, mem.OfBytes(data), 0, len(data))
}

// run is the loop. It decodes count values with the instructions from first on, and its frame ends at the index end.
//
// The common operations are written out here, because a call would cost as much as they do.
func (m *Decoder) run(first *instruction, p, scope mem.Ptr, count int, levels plan.Levels, in mem.Ptr, pos, end int) int {
	for ins := first; ; {
		if ins.size > end-pos {
			return ^pos
		}
		pos += ins.size

		var v uint64
		if ins.form == shortForm {
			v = uint64(*mem.As[byte](in.Add(pos - 1)))
			if v >= ins.oneByte {
				if v, pos = readLong(ins.enc, in, pos-1, end); pos < 0 {
					return pos
				}
			}
			if !ins.allowed.Has(v) {
				return ^pos
			}
		} else if ins.form != noForm {
			switch ins.form {
			case form8:
				v = uint64(*mem.As[byte](in.Add(pos - ins.back)))
			case form16LE:
				v = uint64(binary.LittleEndian.Uint16(mem.As[[2]byte](in.Add(pos - ins.back))[:]))
			case form16BE:
				v = uint64(binary.BigEndian.Uint16(mem.As[[2]byte](in.Add(pos - ins.back))[:]))
			case form32LE:
				v = uint64(binary.LittleEndian.Uint32(mem.As[[4]byte](in.Add(pos - ins.back))[:]))
			case form32BE:
				v = uint64(binary.BigEndian.Uint32(mem.As[[4]byte](in.Add(pos - ins.back))[:]))
			case form64LE:
				v = binary.LittleEndian.Uint64(mem.As[[8]byte](in.Add(pos - ins.back))[:])
			case form64BE:
				v = binary.BigEndian.Uint64(mem.As[[8]byte](in.Add(pos - ins.back))[:])
			default:
				if v, pos = ins.readOdd(in, pos, end); pos < 0 {
					return pos
				}
			}
			if v = ins.extract(v); !ins.allowed.Has(v) {
				return ^pos
			}
		} else if ins.source != noSource {
			ok := true
			switch ins.source {
			case fromScope:
				v = ins.extract(ins.scopeIn(p, scope).Add(ins.at).Uint(int(ins.width)))
			case fromField:
				v = ins.extract(p.Add(ins.offset).Uint(int(ins.width)))
			case fromConstant:
				v = ins.allowed.Lo
			case fromRest:
				v = uint64(end - pos - ins.length)
			default:
				v, ok = m.number(ins, p, ins.scopeIn(p, scope), in, pos, end)
			}
			if !ok || !ins.allowed.Has(v) {
				return ^pos
			}
		}

		next := ins.next
		switch ins.op {
		case opNone:
		case opCopy1:
			*mem.As[byte](p.Add(ins.offset)) = *mem.As[byte](in.Add(pos - 1))
		case opCopy2:
			p.Add(ins.offset).Store16(in.Add(pos - 2).Load16())
		case opCopy4:
			p.Add(ins.offset).Store32(in.Add(pos - 4).Load32())
		case opCopy8:
			p.Add(ins.offset).Store64(in.Add(pos - 8).Load64())
		case opCopy4To8:
			mem.Copy4(p.Add(ins.offset), in.Add(pos-ins.size), ins.size)
		case opCopy8To16:
			mem.Copy8(p.Add(ins.offset), in.Add(pos-ins.size), ins.size)
		case opCopy16To32:
			mem.Copy16(p.Add(ins.offset), in.Add(pos-ins.size), ins.size)
		case opCopy32To48:
			mem.Copy32(p.Add(ins.offset), in.Add(pos-ins.size), ins.size)
		case opCopyAny:
			mem.Copy(p.Add(ins.offset), in.Add(pos-ins.size), ins.size)
		case opSwap2:
			p.Add(ins.offset).Store16(bits.ReverseBytes16(in.Add(pos - 2).Load16()))
		case opSwap4:
			p.Add(ins.offset).Store32(bits.ReverseBytes32(in.Add(pos - 4).Load32()))
		case opSwap8:
			p.Add(ins.offset).Store64(bits.ReverseBytes64(in.Add(pos - 8).Load64()))
		case opStore1:
			*mem.As[uint8](p.Add(ins.offset)) = uint8(v)
		case opStore2:
			*mem.As[uint16](p.Add(ins.offset)) = uint16(v)
		case opStore4:
			*mem.As[uint32](p.Add(ins.offset)) = uint32(v)
		case opStore8:
			*mem.As[uint64](p.Add(ins.offset)) = v
		case opUnless:
			if !ins.test.Has(v) {
				next = ins.other
			}
		case opBytes, opText:
			if v > uint64(end-pos) {
				return ^pos
			} else if v == 0 {
				break
			}
			length, from := int(v), in.Add(pos)
			pos += length
			if m.ZeroCopy && ins.plan.Kind == schema.Bytes {
				p.Add(ins.offset).SetSlice(from, length)
				break
			}
			to := m.CutBytes(length)
			if to.IsNil() {
				if to = m.newBytes(length, pos); to.IsNil() {
					return ^pos
				}
			}
			switch {
			case ins.op == opText:
				if !mem.CopyText(to, from, length) {
					return ^pos
				}
			case length >= 16 && length <= 32:
				mem.Copy16(to, from, length)
			default:
				mem.Copy(to, from, length)
			}
			if ins.plan.Kind == schema.String {
				*mem.As[string](p.Add(ins.offset)) = mem.String(to.Bytes(length))
			} else {
				p.Add(ins.offset).SetSlice(to, length)
			}
		case opList, opPointer, opArm:
			elem, offset := ins.elem, ins.offset
			if ins.op == opArm {
				i := ins.armIndex(v)
				if i < 0 {
					return ^pos
				}
				elem, offset, v = ins.arms[i].Program, ins.arms[i].offset, 1
			} else if v == 0 {
				break
			}
			n := elem.plan
			if heap.Product(v, n.MinSize) > uint64(end-pos) || levels.Below(n).IsSpent() {
				return ^pos
			}
			to := m.Cut(n, int(v))
			if to.IsNil() {
				if to = m.allocate(n, int(v), pos); to.IsNil() {
					return ^pos
				}
			}
			if ins.op == opList {
				p.Add(offset).SetSlice(to, int(v))
			} else {
				p.Add(offset).SetPtr(to)
			}
			start := pos
			if elem.bulk == noBulk {
				pos = m.run(elem.first, to, ins.scopeIn(p, scope), int(v), levels.Below(n), in, pos, end)
			} else {
				pos = m.each(elem, to, ins.scopeIn(p, scope), int(v), levels.Below(n), in, pos, end)
			}
			if pos < 0 || pos == start && ins.mustProgress {
				return min(pos, ^pos)
			}
		case opFrame:
			if v > uint64(end-pos) {
				return ^pos
			}
			frameEnd := pos + int(v)
			if m != nil {
				m.Learn(m.base + frameEnd)
			}
			pos = m.run(ins.other, p, scope, 1, levels, in, pos, frameEnd)
			if pos != frameEnd && (pos < 0 || !ins.plan.Pad || !areZeros(in, pos, frameEnd)) {
				return min(pos, ^pos)
			}
			pos = frameEnd
		case opMarker:
			marker := ins.plan.Const
			if len(marker) > end-pos {
				return ^pos
			}
			isSet := *mem.As[byte](in.Add(pos)) == marker[0] && bytes.Equal(in.Add(pos).Bytes(len(marker)), marker)
			if *mem.As[bool](p.Add(ins.offset)) = isSet; isSet {
				pos += len(marker)
			}
		case opHook:
			m.Levels = levels
			if pos = m.Hooked(ins.plan, p.Add(ins.offset), pos, end); pos < 0 {
				return pos
			}
		case opCheck:
			if ins.plan.Check(p.Add(ins.offset)) != nil {
				return ^pos
			}
		case opEvent:
			if !m.events(ins, p, in, pos) {
				return ^pos
			}
		default:
			if pos = m.other(ins, p, scope, v, levels, in, pos, end); pos < 0 {
				return pos
			}
		}

		if ins = next; ins == nil {
			if count--; count == 0 {
				return pos
			}
			ins, p = first, p.Add(first.stride)
		}
	}
}
