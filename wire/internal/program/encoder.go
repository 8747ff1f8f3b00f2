package program

import (
	"encoding/binary"
	"math/bits"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/output"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// An Encoder is what encoding one value needs. The general code shares it.
type Encoder struct {
	output.Buffer
	plan.Depth
	Outer schema.Outer
	Temps plan.Temps

	// Hooked runs a hook, which appends to the Buffer.
	Hooked func(n *plan.Plan, p mem.Ptr) *fault.Fault
}

// doubt is the length that the loop returns in doubt.
const doubt = -1

// Run appends the value at p, one level deeper, and reports false in doubt.
func (m *Encoder) Run(prog *Program, p mem.Ptr) bool {
	levels := m.Levels
	ok := !levels.Below(prog.plan).IsSpent() && m.append(prog.first, p, mem.Ptr{}, levels.Below(prog.plan))
	m.Levels = levels
	return ok
}

// append runs the loop on one value, from the Buffer and back to it.
func (m *Encoder) append(first *instruction, p, scope mem.Ptr, levels plan.Levels) bool {
	_, at, _ := m.run(first, p, scope, 1, levels, mem.OfBytes(m.Bytes), len(m.Bytes), cap(m.Bytes))
	if at >= 0 {
		m.Bytes = m.Bytes[:at]
	}
	return at >= 0
}

// AppendAlone appends a top-level value whose program StandsAlone. It is also in doubt if dst has too little room.
func (prog *Program) AppendAlone(dst []byte, p mem.Ptr, maxDepth int) ([]byte, bool) {
	levels := plan.TopLevels(maxDepth).Below(prog.plan)
	if levels.IsSpent() {
		return nil, false
	}
	if cap(dst) == 0 {
		return prog.marshalAlone(p, levels)
	}
	_, at, _ := (*Encoder)(nil).run(prog.first, p, mem.Ptr{}, 1, levels, mem.OfBytes(dst), len(dst), cap(dst))
	return dst[:max(at, 0)], at >= 0
}

// marshalAlone writes a value that is likely to be small to the stack, and copies that.
func (prog *Program) marshalAlone(p mem.Ptr, levels plan.Levels) ([]byte, bool) {
	if prog.hasList {
		return nil, false
	}
	var room [256]byte
	_, at, _ := (*Encoder)(nil).run(prog.first, p, mem.Ptr{}, 1, levels, mem.OfBytes(room[:]), 0, len(room))
	if at <= 0 {
		return nil, false
	}
	return mem.Clone(room[:at]), true
}

// resume returns the Buffer as the loop holds it, or a doubt.
func (m *Encoder) resume(ok bool) (out mem.Ptr, at, end int) {
	if !ok {
		return mem.Ptr{}, doubt, 0
	}
	return mem.OfBytes(m.Bytes), len(m.Bytes), cap(m.Bytes)
}

// makeRoom returns the output with room for size more bytes after the first at.
func (m *Encoder) makeRoom(at, size int) (mem.Ptr, int, int) {
	if m != nil {
		m.Bytes = m.Bytes[:at]
		m.MakeRoom(size)
	}
	return m.resume(m != nil)
}

// write appends bytes for which there is no room.
func (m *Encoder) write(at int, content []byte) (mem.Ptr, int, int) {
	if m != nil {
		m.Bytes = m.Bytes[:at]
		m.Write(content)
	}
	return m.resume(m != nil)
}

// run is the loop. It appends count values with the instructions from first on. The output is at bytes at out, with room
// up to end, and it returns those three. While it runs, the length of the Buffer is brought up to date only for calls.
//
// The common operations are written out here, because a call would cost as much as they do.
func (m *Encoder) run(first *instruction, p, scope mem.Ptr, count int, levels plan.Levels, out mem.Ptr, at, end int) (mem.Ptr, int, int) {
	for ins := first; ; {
		if ins.size > end-at {
			if out, at, end = m.makeRoom(at, ins.size); at < 0 {
				return out, doubt, end
			}
		}
		at += ins.size

		var v uint64
		var content mem.Ptr // that the number counts or selects
		elem := ins.elem
		if ins.source != noSource {
			ok := true
			switch ins.source {
			case fromLength:
				var length int
				content, length = p.Add(ins.offset).Sequence()
				v = uint64(length)
			case fromField:
				v = (p.Add(ins.offset).Uint(int(ins.width))&ins.mask ^ ins.sign) - ins.sign
			case fromScope:
				v = ins.extract(ins.scopeIn(p, scope).Add(ins.at).Uint(int(ins.width)))
			case fromPointer:
				content = p.Add(ins.offset).Deref()
				v = toNumber(!content.IsNil())
			case fromArm:
				a := ins.onlyArm(p)
				if a == nil {
					return out, doubt, end
				}
				v, content, elem = a.value, p.Add(a.offset).Deref(), a.Program
			case fromConstant:
				v = ins.allowed.Lo
			default:
				v, ok = m.number(ins, p, ins.scopeIn(p, scope))
			}
			if !ok || !ins.allowed.Has(v) {
				return out, doubt, end
			}

			if v < ins.oneByte {
				*mem.As[byte](out.Add(at - 1)) = byte(v)
			} else if ins.form != noForm {
				switch ins.form {
				case form8:
					*mem.As[byte](out.Add(at - 1)) = byte(v)
				case form16LE:
					binary.LittleEndian.PutUint16(mem.As[[2]byte](out.Add(at - 2))[:], uint16(v))
				case form16BE:
					binary.BigEndian.PutUint16(mem.As[[2]byte](out.Add(at - 2))[:], uint16(v))
				case form32LE:
					binary.LittleEndian.PutUint32(mem.As[[4]byte](out.Add(at - 4))[:], uint32(v))
				case form32BE:
					binary.BigEndian.PutUint32(mem.As[[4]byte](out.Add(at - 4))[:], uint32(v))
				case form64LE:
					binary.LittleEndian.PutUint64(mem.As[[8]byte](out.Add(at - 8))[:], v)
				case form64BE:
					binary.BigEndian.PutUint64(mem.As[[8]byte](out.Add(at - 8))[:], v)
				case formBits8:
					b := mem.As[byte](out.Add(at - ins.back))
					*b = *b&^byte(ins.bits<<(ins.shift&7)) | byte(v&ins.bits<<(ins.shift&7))
				case formBits16BE:
					b := mem.As[[2]byte](out.Add(at - ins.back))
					mask, field := ins.bits<<(ins.shift&7), v&ins.bits<<(ins.shift&7)
					b[0], b[1] = b[0]&^byte(mask>>8)|byte(field>>8), b[1]&^byte(mask)|byte(field)
				default:
					if out, at, end = m.writeOdd(ins, v, out, at, end); at < 0 {
						return out, doubt, end
					}
				}
			}
		}

		next := ins.next
		switch ins.op {
		case opNone:
		case opCopy1:
			*mem.As[byte](out.Add(at - 1)) = *mem.As[byte](p.Add(ins.offset))
		case opCopy2:
			out.Add(at - 2).Store16(p.Add(ins.offset).Load16())
		case opCopy4:
			out.Add(at - 4).Store32(p.Add(ins.offset).Load32())
		case opCopy8:
			out.Add(at - 8).Store64(p.Add(ins.offset).Load64())
		case opCopy4To8:
			mem.Copy4(out.Add(at-ins.size), p.Add(ins.offset), ins.size)
		case opCopy8To16:
			mem.Copy8(out.Add(at-ins.size), p.Add(ins.offset), ins.size)
		case opCopy16To32:
			mem.Copy16(out.Add(at-ins.size), p.Add(ins.offset), ins.size)
		case opCopy32To48:
			mem.Copy32(out.Add(at-ins.size), p.Add(ins.offset), ins.size)
		case opSwap2:
			out.Add(at - 2).Store16(bits.ReverseBytes16(p.Add(ins.offset).Load16()))
		case opSwap4:
			out.Add(at - 4).Store32(bits.ReverseBytes32(p.Add(ins.offset).Load32()))
		case opSwap8:
			out.Add(at - 8).Store64(bits.ReverseBytes64(p.Add(ins.offset).Load64()))
		case opUnless:
			if !ins.test.Has(v) {
				next = ins.other
			}
		case opCopyAny:
			content, v = p.Add(ins.offset), uint64(ins.length)
			fallthrough
		case opBytes, opText:
			length := int(v)
			switch {
			case length == 0:
			case length > end-at:
				if ins.op == opText && !utf8.Valid(content.Bytes(length)) {
					return out, doubt, end
				}
				if out, at, end = m.write(at, content.Bytes(length)); at < 0 {
					return out, doubt, end
				}
				length = 0
			case ins.op == opText:
				if !mem.CopyText(out.Add(at), content, length) {
					return out, doubt, end
				}
			case length >= 16 && length <= 32:
				mem.Copy16(out.Add(at), content, length)
			default:
				mem.Copy(out.Add(at), content, length)
			}
			at += length
		case opArm:
			if ins.source != fromArm {
				a := ins.onlyArm(p)
				if i := ins.armIndex(v); i < 0 || a != &ins.arms[i] {
					return out, doubt, end
				}
				content, elem = p.Add(a.offset).Deref(), a.Program
			}
			v = 1
			fallthrough
		case opList, opPointer:
			switch n := elem.plan; {
			case v == 0:
			case ins.mustProgress:
				m.Bytes = m.Bytes[:at]
				out, at, end = m.resume(m.lastPointer(elem, content, ins.scopeIn(p, scope), levels))
			case levels.Below(n).IsSpent():
				return out, doubt, end
			case elem.bulk == bulkCopy && n.Size == 8 && v == 1 && 8 <= end-at:
				out.Add(at).Store64(content.Load64())
				at += 8
			case elem.bulk == noBulk:
				out, at, end = m.run(elem.first, content, ins.scopeIn(p, scope), int(v), levels.Below(n), out, at, end)
			default:
				out, at, end = m.each(elem, content, ins.scopeIn(p, scope), int(v), levels.Below(n), out, at, end)
			}
			if at < 0 {
				return out, doubt, end
			}
		case opFrame:
			var place output.Place
			var start uint64
			from := at
			if m != nil {
				place, start = m.PlaceAt(at-ins.size), m.LengthAt(at)
			}
			if out, at, end = m.run(ins.other, p, scope, 1, levels, out, at, end); at < 0 {
				return out, doubt, end
			}
			// The content is where it was written, and whole, unless the Buffer has counted bytes that it does not hold.
			switch size, isWhole := uint64(at-from), m == nil || m.LengthAt(from) == start; {
			case isWhole && size < ins.oneByte:
				*mem.As[byte](out.Add(from - 1)) = byte(size)
			case isWhole && ins.enc.Width > 0 && size <= ins.enc.Max():
				number.Store(out.Add(from-ins.size).Bytes(ins.size), size, ins.enc.BigEndian)
			case m == nil:
				return out, doubt, end
			default:
				m.Bytes = m.Bytes[:at]
				if out, at, end = m.resume(m.FillFrame(place, ins.enc, start) == nil); at < 0 {
					return out, doubt, end
				}
			}
		case opCheck:
			if ins.plan.Check(p.Add(ins.offset)) != nil {
				return out, doubt, end
			}
		case opEvent:
			m.Bytes = m.Bytes[:at]
			if out, at, end = m.resume(m.events(ins, p, levels)); at < 0 {
				return out, doubt, end
			}
		default:
			if out, at, end = m.other(ins, p, scope, v, levels, out, at, end); at < 0 {
				return out, doubt, end
			}
		}

		if ins = next; ins == nil {
			if count--; count == 0 {
				return out, at, end
			}
			ins, p = first, p.Add(first.stride)
		}
	}
}

// onlyArm returns the arm that is set in the union of the value at p, or nil unless there is just one.
// It counts and does not branch, since no processor can guess which that is.
func (ins *instruction) onlyArm(p mem.Ptr) *arm {
	var count, index uint64
	for i := range ins.arms {
		isSet := toNumber(*mem.As[*byte](p.Add(ins.arms[i].offset)) != nil)
		count, index = count+isSet, index+isSet*uint64(i)
	}
	if count != 1 {
		return nil
	}
	return &ins.arms[index]
}
