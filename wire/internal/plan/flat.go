package plan

import (
	"math"
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/mem"
)

// Flat encodes values that hold nothing but runs, byte strings, and options and unions of those. It makes no call, and
// so keeps all that it needs in registers. It only accepts, and only whole values.
type Flat struct {
	first *flatMove
	least int // the size if every string and arm is empty
}

// A flatMove writes at an offset from the end of the latest field whose size varies.
type flatMove struct {
	kind     moveKind
	shift    byte
	width    uint8 // of the number that such a field starts with
	swap     bool
	isUTF8   bool
	from, to int // for endValue, the size of the value in memory, and of its last run
	next     *flatMove
	lo, span uint64 // the range of a length
	padding  int    // one less than the multiple that a string is aligned to
	plan     *Plan
	arms     []Flat
}

// A longer string is quicker with the runtime's copy.
const longestFlat = 512

// flatOf returns the Flat of n, or nil. Every plan must have its steps.
func flatOf(n *Plan) *Flat {
	if n.Whole != nil || n.IsCheckedStruct {
		return nil
	}
	whole, last := chainOf(n, true)
	if last == nil {
		return nil
	}
	last.kind, last.from, last.next = endValue, n.Size, whole.first
	return &whole
}

// chainOf returns the moves of n, and the last, whose kind is still to be set. That is nil if n is not flat.
func chainOf(n *Plan, mayBranch bool) (flat Flat, last *flatMove) {
	flat.first = new(flatMove)
	last = flat.first
	for s := n.FirstStep; s != nil; s = s.Next {
		if last = last.addRun(&s.Run); last == nil || s.Size > math.MaxInt32/2-flat.least {
			return flat, nil
		}
		if flat.least += s.Size; s.Op == OpNone {
			last.to = s.Size
			break
		}
		if s.Op != OpBytes && !mayBranch || !last.setField(s) {
			return flat, nil
		}
		flat.least, last = flat.least+int(last.width), last.next
	}
	return flat, last
}

// addRun makes m the first of the moves of a run, and returns the blank one after them, or nil.
func (m *flatMove) addRun(run *Run) *flatMove {
	for _, each := range run.Encode {
		if each.kind.needsCall() {
			return nil
		}
		*m = flatMove{kind: each.kind, shift: each.shift, from: each.from, to: each.to, next: new(flatMove)}
		m = m.next
	}
	return m
}

// setField makes m the last field of s, if it can be that.
func (m *flatMove) setField(s *Step) bool {
	if s.Source == NoSource || s.Source == FromRule {
		return false
	}
	enc, most := s.Plan.Enc, s.Allowed.Hi
	if enc.Width == 0 {
		most = min(most, enc.OneByte-1)
	}
	if enc.Width == 0 && enc.OneByte <= 1 || enc.Width&(enc.Width-1) != 0 {
		return false
	}
	*m = flatMove{from: s.Offset, to: s.Size, width: uint8(max(enc.Width, 1)), swap: enc.BigEndian == littleEndianHost, plan: s.Plan, next: new(flatMove)}
	switch s.Op {
	case OpBytes:
		if most = min(most, longestFlat); s.Align != nil {
			m.padding = s.Align.Len - 1
		}
		m.kind, m.isUTF8, m.lo, m.span = writeString, s.IsUTF8, s.Allowed.Lo, most-s.Allowed.Lo
		return m.lo <= most && m.padding&(m.padding+1) == 0
	case OpOptional:
		m.kind = writeOption
		return m.addArm(s.Plan.Elem)
	case OpUnion:
		m.kind = writeUnion
		for _, arm := range s.Plan.Arms {
			if arm.Case > most || !m.addArm(arm.Plan) {
				return false
			}
		}
		return true
	}
	return false
}

func (m *flatMove) addArm(n *Plan) bool {
	arm, last := chainOf(n, false)
	if last == nil || n.IsCheckedStruct {
		return false
	}
	if last.kind, last.next = endArm, m.next; arm.least == 0 {
		arm.first = nil
	}
	m.arms = append(m.arms, arm)
	return true
}

// Put writes values from the array at first into room, until it has done count or meets one that is in doubt. It returns
// how many it did, and their size. There must be depth left for one more level.
func (flat *Flat) Put(room []byte, first mem.Ptr, count int) (done, size int) {
	// A struct of this many fields stays in memory, which leaves the registers to what every move needs.
	cold := struct {
		done, size, count, left, least int
		value                          mem.Ptr
	}{0, 0, count, len(room) - flat.least, flat.least, first}
	out, at, src := mem.OfBytes(room), 0, first
	if cold.left < 0 {
		return 0, 0
	}
	for m := flat.first; ; {
		var v uint64
		to, next := at+m.to, m.next
		switch m.kind {
		case copy1:
			*mem.As[byte](out.Add(to)) = *mem.As[byte](src.Add(m.from))
		case copy2:
			out.Add(to).Store16(src.Add(m.from).Load16())
		case copy4:
			out.Add(to).Store32(src.Add(m.from).Load32())
		case copy8:
			out.Add(to).Store64(src.Add(m.from).Load64())
		case copy16:
			*mem.As[[16]byte](out.Add(to)) = *mem.As[[16]byte](src.Add(m.from))
		case copy32:
			mem.Copy16(out.Add(to), src.Add(m.from), 32)
		case swap2:
			out.Add(to).Store16(bits.ReverseBytes16(src.Add(m.from).Load16()))
		case swap4:
			out.Add(to).Store32(bits.ReverseBytes32(src.Add(m.from).Load32()))
		case swap8:
			out.Add(to).Store64(bits.ReverseBytes64(src.Add(m.from).Load64()))
		case flag:
			b := *mem.As[byte](src.Add(m.from))
			if b > 1 {
				return cold.done, cold.size
			}
			*mem.As[byte](out.Add(to)) = b
		case writeFlag4:
			out.Add(to).Store32(uint32(*mem.As[byte](src.Add(m.from))) << (m.shift & 31))
		case zero:
			*mem.As[byte](out.Add(to)) = 0
		case writeBit:
			*mem.As[byte](out.Add(to)) |= *mem.As[byte](src.Add(m.from)) << (m.shift & 7)
		case notNaN64:
			if math.IsNaN(*mem.As[float64](src.Add(m.from))) {
				return cold.done, cold.size
			}
		case endArm:
			at, src = to, cold.value
		case endValue:
			if cold.done, cold.size, at, cold.left = cold.done+1, to, to, cold.left-cold.least; cold.done == cold.count || cold.left < 0 {
				return cold.done, cold.size
			}
			src = src.Add(m.from)
			cold.value = src
		case writeString:
			content, length := src.Add(m.from).Sequence()
			v, at = uint64(length), to+int(m.width)
			padding := -(int(m.width) + length) & m.padding
			if cold.left -= length + padding; v-m.lo > m.span || cold.left < 0 {
				return cold.done, cold.size
			}
			var all uint64
			switch {
			case length >= 16:
				for i := 0; i < length-16; i += 16 {
					all |= mem.Move16(out.Add(at+i), content.Add(i))
				}
				all |= mem.Move16(out.Add(at+length-16), content.Add(length-16))
			case length >= 4:
				step := length >> 3 << 2 // so that four moves cover every length, with no branch
				all = mem.Move4(out.Add(at), content) | mem.Move4(out.Add(at+step), content.Add(step))
				all |= mem.Move4(out.Add(at+length-4-step), content.Add(length-4-step)) | mem.Move4(out.Add(at+length-4), content.Add(length-4))
			default:
				for i := range length {
					b := *mem.As[byte](content.Add(i))
					*mem.As[byte](out.Add(at + i)), all = b, all|uint64(b)
				}
			}
			if m.isUTF8 && all&mem.NotASCII != 0 {
				return cold.done, cold.size
			}
			for at += length; padding > 0; at, padding = at+1, padding-1 {
				*mem.As[byte](out.Add(at)) = 0
			}
			goto number
		case writeOption, writeUnion:
			var content mem.Ptr
			var index int
			if at = to + int(m.width); m.kind == writeUnion {
				if index = m.plan.OnlyArm(src.Add(m.from)); index < 0 {
					return cold.done, cold.size
				}
				v, content = m.plan.Arms[index].Case, src.Add(m.from+m.plan.Arms[index].Offset).Deref()
			} else if content = src.Add(m.from).Deref(); content.IsNil() {
				goto number
			} else {
				v = 1
			}
			if arm := &m.arms[index]; arm.first != nil {
				if src, next, cold.left = content, arm.first, cold.left-arm.least; cold.left < 0 {
					return cold.done, cold.size
				}
			}
			goto number
		default:
			return cold.done, cold.size
		}
		m = next
		continue
	number:
		if m.width == 1 {
			*mem.As[byte](out.Add(to)) = byte(v)
		} else {
			if m.swap {
				v = bits.ReverseBytes64(v) >> ((64 - 8*m.width) & 63)
			}
			switch m.width {
			case 4:
				out.Add(to).Store32(uint32(v))
			case 2:
				out.Add(to).Store16(uint16(v))
			default:
				out.Add(to).Store64(v)
			}
		}
		m = next
	}
}
