package program

import (
	"encoding/binary"
	"math/big"
	"math/bits"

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
	// EachHooked does that for the elements of a slice, which must each take a byte, and reports false in doubt.
	EachHooked func(n *plan.Plan, first mem.Ptr, count int) bool
}

// A writing is one call of the loop: count values, from the one at p on. The output is at bytes at out, with room up to end.
// The loop keeps what it needs most in registers, and puts that here around each call, so that nothing else is saved.
// The length of the Buffer is brought up to date only for what needs it.
type writing struct {
	*Encoder // nil if the program stands alone
	first    *instruction
	scope    mem.Ptr
	count    int
	levels   plan.Levels

	ins     *instruction
	p, out  mem.Ptr
	at, end int
	frames  [frameSlots]openFrame
}

// An openFrame is where the content of a frame starts.
type openFrame struct {
	output.Place
	length uint64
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

// AppendAlone appends a top-level value whose program StandsAlone, and returns the new length of dst. That is negative in
// doubt, or if dst has too little room.
func (prog *Program) AppendAlone(dst []byte, p mem.Ptr, maxDepth int) int {
	levels := plan.TopLevels(maxDepth).Below(prog.plan)
	if levels.IsSpent() {
		return doubt
	}
	_, at, _ := (*Encoder)(nil).run(prog.first, p, mem.Ptr{}, 1, levels, mem.OfBytes(dst), len(dst), cap(dst))
	return at
}

// run is the loop, and returns the output. The common operations are written out in it, since a call would cost as much as
// they do.
func (m *Encoder) run(ins *instruction, p, scope mem.Ptr, count int, levels plan.Levels, out mem.Ptr, at, end int) (mem.Ptr, int, int) {
	var w writing // a literal would be built elsewhere and copied, which stalls the processor
	w.Encoder, w.first, w.scope, w.count, w.levels = m, ins, scope, count, levels
	for {
		var v uint64
		var content mem.Ptr // that the number counts or selects
		var elem *Program
		var width int // of a number that is stored at content
		var ok bool
		if ins.size > end-at {
			w.ins, w.p, w.out, w.at, w.end = ins, p, out, at, end
			if !w.makeRoom(ins.size) {
				return mem.Ptr{}, doubt, 0
			}
			ins, p, out, at, end = w.ins, w.p, w.out, w.at, w.end
		}
		at += ins.size

		switch ins.entry {
		case opCopy1, opFlag:
			*mem.As[byte](out.Add(at - 1)) = *mem.As[byte](p.Add(ins.offset))
			goto next
		case opCopy2:
			out.Add(at - 2).Store16(p.Add(ins.offset).Load16())
			goto next
		case opCopy4:
			out.Add(at - 4).Store32(p.Add(ins.offset).Load32())
			goto next
		case opCopy8:
			out.Add(at - 8).Store64(p.Add(ins.offset).Load64())
			goto next
		case opCopy4To8:
			mem.Copy4(out.Add(at-ins.size), p.Add(ins.offset), ins.size)
			goto next
		case opCopy8To16:
			mem.Copy8(out.Add(at-ins.size), p.Add(ins.offset), ins.size)
			goto next
		case opCopy16To32:
			mem.Copy16(out.Add(at-ins.size), p.Add(ins.offset), ins.size)
			goto next
		case opCopy32To48:
			mem.Copy32(out.Add(at-ins.size), p.Add(ins.offset), ins.size)
			goto next
		case opCopy48To96:
			mem.Copy32(out.Add(at-ins.size), p.Add(ins.offset), 48)
			mem.Copy32(out.Add(at-48), p.Add(ins.offset+ins.size-48), 48)
			goto next
		case opSwap2:
			out.Add(at - 2).Store16(bits.ReverseBytes16(p.Add(ins.offset).Load16()))
			goto next
		case opSwap4:
			out.Add(at - 4).Store32(bits.ReverseBytes32(p.Add(ins.offset).Load32()))
			goto next
		case opSwap8:
			out.Add(at - 8).Store64(bits.ReverseBytes64(p.Add(ins.offset).Load64()))
			goto next
		case opBits:
			var group uint64
			for i := range ins.bits {
				f := &ins.bits[i]
				v = f.allowed.Lo
				if f.width > 0 {
					v = (p.Add(f.offset).Uint(f.width) ^ f.sign) - f.sign
				}
				if !f.allowed.Has(v) {
					return mem.Ptr{}, doubt, 0
				}
				group |= v & f.mask << (f.shift & 63)
			}
			v = group
			content = out.Add(at - ins.size)
			width = ins.size
			goto store
		case opIfByte:
			if ins.test.Has(uint64(*mem.As[byte](p.Add(ins.offset))) & ins.mask) {
				goto next
			}
			ins = ins.other
			goto jump
		case opOpenFrame:
			frame := &w.frames[ins.slot%frameSlots]
			frame.At = at
			if w.Encoder != nil {
				frame.Place = w.PlaceAt(at)
				frame.length = w.LengthAt(at)
			}
			goto next
		case opCloseFrame:
			// The content is where it was written, and whole, unless the Buffer has since counted bytes that it does not hold.
			frame := &w.frames[ins.slot%frameSlots]
			v = uint64(at - frame.At)
			switch {
			case w.Encoder != nil && w.LengthAt(frame.At) != frame.length:
				goto operation
			case v < ins.oneByte, ins.base != 0 && v <= number.RLPLongestShort && v != 1:
				*mem.As[byte](out.Add(frame.At - 1)) = byte(v) + ins.base
			case ins.length > 0 && v <= ins.allowed.Hi:
				content = out.Add(frame.At - ins.length)
				width = ins.length
				goto store
			default:
				goto operation
			}
			goto next

		case fromField:
			v = ins.extract(p.Add(ins.offset).Uint(int(ins.width)))
		case fromScope:
			v = ins.extract(ins.scopeIn(p, w.scope).Add(ins.at).Uint(int(ins.width)))
		case opCopyThenBytes:
			to := out.Add(at - ins.size)
			from := p.Add(ins.offset)
			switch {
			case ins.size <= 8:
				mem.Copy4(to, from, ins.size)
			case ins.size > 32:
				mem.Copy32(to, from, ins.size)
			case ins.size > 16:
				mem.Copy16(to, from, ins.size)
			default:
				mem.Copy8(to, from, ins.size)
			}
			ins = ins.next
			if at == end {
				continue
			}
			at++
			fallthrough
		case opCountedBytes:
			var length int
			content, length = p.Add(ins.offset).Sequence()
			v = uint64(length)
			if v < ins.oneByte && ins.allowed.Has(v) {
				*mem.As[byte](out.Add(at - 1)) = byte(v)
				goto byteString
			}
		case fromLength:
			var length int
			content, length = p.Add(ins.offset).Sequence()
			v, elem = uint64(length), ins.elem
		case fromPointer:
			content = p.Add(ins.offset).Deref()
			elem = ins.elem
			v = toNumber(!content.IsNil())
		case fromArm:
			a := ins.onlyArm(p)
			if a == nil {
				return mem.Ptr{}, doubt, 0
			}
			v = a.value
			content = p.Add(a.offset).Deref()
			elem = a.Program
		case fromInterface:
			i := ins.box.Arm(p.Add(ins.offset).Dynamic())
			if i < 0 {
				return mem.Ptr{}, doubt, 0
			}
			a := &ins.arms[i]
			v = a.value
			content = p.Add(a.offset)
			elem = a.Program
			if !a.InPlace {
				content = content.Deref()
			}
			if content.IsNil() {
				return mem.Ptr{}, doubt, 0
			}
		case fromWords:
			for offset := 8; offset < ins.length; offset += 8 {
				v |= *mem.As[uint64](p.Add(ins.offset + offset))
			}
			if v != 0 {
				goto operation
			}
			v = *mem.As[uint64](p.Add(ins.offset))
		case fromBigInt:
			wide := mem.As[big.Int](p.Add(ins.offset))
			if !wide.IsUint64() {
				goto operation
			}
			v = wide.Uint64()
		case fromConstant:
			v = ins.allowed.Lo
		case fromTerm, fromPlan:
			w.ins, w.p, w.out, w.at, w.end = ins, p, out, at, end
			if v, ok = w.number(); !ok {
				return mem.Ptr{}, doubt, 0
			}
			ins, p, out, at, end = w.ins, w.p, w.out, w.at, w.end
		default:
			goto operation
		}

		switch {
		case !ins.allowed.Has(v):
			return mem.Ptr{}, doubt, 0
		case v < ins.oneByte:
			*mem.As[byte](out.Add(at - 1)) = byte(v)
		case ins.form == none:
		case ins.form == form32LE:
			binary.LittleEndian.PutUint32(mem.As[[4]byte](out.Add(at - 4))[:], uint32(v))
		case ins.form == form32BE:
			binary.BigEndian.PutUint32(mem.As[[4]byte](out.Add(at - 4))[:], uint32(v))
		case ins.form == form16BE:
			binary.BigEndian.PutUint16(mem.As[[2]byte](out.Add(at - 2))[:], uint16(v))
		case ins.form == form16LE:
			binary.LittleEndian.PutUint16(mem.As[[2]byte](out.Add(at - 2))[:], uint16(v))
		case ins.form == form64LE:
			binary.LittleEndian.PutUint64(mem.As[[8]byte](out.Add(at - 8))[:], v)
		case ins.form == formRLPSize && v <= number.RLPLongestShort && v != 1:
			*mem.As[byte](out.Add(at - 1)) = byte(v) + ins.base
		case ins.form == formRLPInteger && v-1 < number.RLPStringBase-1:
			*mem.As[byte](out.Add(at - 1)) = byte(v)
		case ins.form == formRLPInteger && end-at >= 8:
			width = number.TrimmedSize(v)
			*mem.As[byte](out.Add(at - 1)) = number.RLPStringBase + byte(width)
			if width == 0 {
				goto next
			}
			content = out.Add(at)
			at += width
			goto store
		case ins.enc.Width > 0 && ins.op == none:
			content = out.Add(at - ins.size)
			width = ins.size
			goto store
		default:
			w.ins, w.p, w.out, w.at, w.end = ins, p, out, at, end
			v, content, elem = w.longNumber(v, content, elem)
			if w.at < 0 {
				return mem.Ptr{}, doubt, 0
			}
			ins, p, out, at, end = w.ins, w.p, w.out, w.at, w.end
		}

		switch ins.op {
		case none, opRLPWide:
			goto next
		case opUnless:
			if ins.test.Has(v) {
				goto next
			}
			ins = ins.other
			goto jump
		case opBytes, opText:
			goto byteString
		case opPadding:
			size := int(ins.plan.PaddingAfter(v + uint64(ins.length)))
			if size > min(end-at, 3) {
				goto operation
			}
			if size > 0 {
				out.Add(at).StoreFew(size, 0)
				at += size
			}
			goto next
		case opAgrees:
			if _, length := p.Add(ins.offset).Sequence(); uint64(length) != v {
				return mem.Ptr{}, doubt, 0
			}
			goto next
		case opArm:
			if ins.source != fromArm && ins.source != fromInterface {
				if ins.box != nil {
					goto operation
				}
				a := ins.onlyArm(p)
				if v >= uint64(len(ins.table)) || a == nil || ins.table[v] < 0 || a != &ins.arms[ins.table[v]] {
					goto operation
				}
				content = p.Add(a.offset).Deref()
				elem = a.Program
			}
			v = 1
		case opList, opPointer:
			if v == 0 {
				goto next
			}
		default:
			goto operation
		}

		// What is left is v values of elem, one level deeper.
		if w.levels.Below(elem.plan).IsSpent() {
			return mem.Ptr{}, doubt, 0
		}
		switch size := elem.plan.Size; {
		case ins.mustProgress:
			goto operation
		case elem.bulk != bulkCopy || v > 1 || size > end-at:
		case size == 0:
			goto next
		case size >= 16 && size <= 32:
			mem.Copy16(out.Add(at), content, size)
			at += size
			goto next
		case size >= 4 && size <= 8:
			mem.Copy4(out.Add(at), content, size)
			at += size
			goto next
		}
		w.ins, w.p = ins, p
		if elem.bulk == noBulk || elem.bulk != bulkCopy && v < fewestInBulk {
			out, at, end = w.run(elem.first, content, ins.scopeIn(p, w.scope), int(v), w.levels.Below(elem.plan), out, at, end)
		} else {
			out, at, end = w.each(elem, content, int(v), w.levels.Below(elem.plan), out, at, end)
		}
		if at < 0 {
			return mem.Ptr{}, doubt, 0
		}
		ins, p = w.ins, w.p
		goto next

	store:
		if ins.enc.BigEndian {
			v = number.Swap(v, width)
		}
		if width < 4 {
			content.StoreFew(width, v)
		} else {
			content.StoreSeveral(width, v)
		}
		goto next

	byteString:
		switch length := int(v); {
		case length == 0:
			goto next
		case length > 32 || length > end-at:
			goto operation
		case length >= 16:
			ok = (mem.Move16(out.Add(at), content)|mem.Move16(out.Add(at+length-16), content.Add(length-16)))&mem.NotASCII == 0
		case length < 4:
			ok = mem.MoveFew(out.Add(at), content, length)&mem.NotASCII == 0
		default:
			step := length >> 3 << 2 // so that four moves cover every length, with no branch
			last := length - 4
			all := mem.Move4(out.Add(at), content) | mem.Move4(out.Add(at+step), content.Add(step))
			ok = (all|mem.Move4(out.Add(at+last-step), content.Add(last-step))|mem.Move4(out.Add(at+last), content.Add(last)))&mem.NotASCII == 0
		}
		if !ok && ins.op == opText {
			goto operation
		}
		at += int(v)
		goto next

	operation:
		w.ins, w.p, w.out, w.at, w.end = ins, p, out, at, end
		switch {
		case ins.op == opBytes && v <= uint64(end-at):
			w.at += int(v)
			mem.Copy(out.Add(at), content, int(v))
			ok = true
		case ins.op == opEvents:
			ok = w.events()
		case ins.op == opCheck:
			ok = ins.plan.Check(w.field()) == nil
		case ins.op == opRLPWide:
			ok = w.rlpWide(ins.plan, w.field())
		default:
			ok = ins.op == opCloseFrame && ins.base != 0 && w.closeRLPFrame(v) || w.other(v)
		}
		if !ok {
			return mem.Ptr{}, doubt, 0
		}
		ins, p, out, at, end = w.ins, w.p, w.out, w.at, w.end

	next:
		ins = ins.next
	jump:
		if ins == nil {
			if w.count--; w.count == 0 {
				return out, at, end
			}
			ins = w.first
			p = p.Add(ins.stride)
		}
	}
}

// onlyArm returns the arm that is set in the union of the value at p, or nil unless there is just one.
// It counts and does not branch, since no processor can guess which that is.
func (ins *instruction) onlyArm(p mem.Ptr) *arm {
	var count, index uint64
	for i := range ins.arms {
		isSet := toNumber(*mem.As[*byte](p.Add(ins.arms[i].offset)) != nil)
		count += isSet
		index += isSet * uint64(i)
	}
	if count != 1 {
		return nil
	}
	return &ins.arms[index]
}
