package decode

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// part decodes one value, by its steps unless there is a trace.
func (d *decoder) part(n *plan.Plan, p, scope mem.Ptr) *fault.Fault {
	if d.trace != nil {
		return d.value(n, p, scope)
	}
	return d.steps(n, p, scope, plan.NotAnElement, 1)
}

// steps decodes count values of n, numbered from index, into the array at first.
//
// The shortcuts are written out here because a call would cost as much as they do. A goto leaves one for the general code.
func (d *decoder) steps(n *plan.Plan, first, scope mem.Ptr, index, count int) *fault.Fault {
	for i := range count {
		p, valueStart := n.Index(first, i), d.offset()
		for s := n.FirstStep; s != nil; s = s.Next {
			at := d.pos
			if size := s.Size; size > 0 {
				fits := size <= len(d.window)-at
				if fits && s.IsCopy {
					to, from := p.Add(s.Run.Offset), mem.OfBytes(d.window).Add(at)
					if size >= 4 && size <= 8 {
						mem.Copy4(to, from, size)
					} else if size >= 32 && size <= 48 {
						mem.Copy32(to, from, size)
					} else {
						mem.Copy(to, from, size)
					}
				} else if !fits || !s.Decode.Apply(p, mem.OfBytes(d.window).Add(at), p) {
					if f := d.fields(s.RunFields, p, scope); f != nil {
						return plan.InElement(f, index, i, valueStart)
					}
					at = d.pos - size
				}
				at += size
				d.pos = at
			}
			if s.Op == plan.OpNone {
				continue
			} else if s.Op == plan.OpGeneral {
				if f := d.fields(s.Last, p, scope); f != nil {
					return plan.InElement(f, index, i, valueStart)
				}
				continue
			}

			// The number v ends at the index next. It is still in doubt if that is negative.
			var v uint64
			var next int
			switch left := len(d.window) - at; {
			case left > 0 && uint64(d.window[at]) < s.OneByte:
				v, next = uint64(d.window[at]), at+1
			case s.Source == plan.NoSource:
				next = at
			case s.Source == plan.FromPrefix32LE && left >= 4:
				v, next = uint64(binary.LittleEndian.Uint32(d.window[at:])), at+4
			case s.Source == plan.FromPrefix32BE && left >= 4:
				v, next = uint64(binary.BigEndian.Uint32(d.window[at:])), at+4
			default:
				v, next = d.stepNumber(s, p, scope)
			}
			op, start := s.Op, d.base+at
			if next < 0 || !s.Allowed.Has(v) {
				op = plan.OpGeneral
			}

			var f *fault.Fault
			switch left := uint64(len(d.window) - next); op {
			case plan.OpStore:
				p.Add(s.Offset).SetUint(s.Plan.Size, v)
				d.pos = next
				continue
			case plan.OpBytes:
				if v > left {
					goto general
				}
				length, end := int(v), next+int(v)
				if s.Align != nil {
					if end = d.afterPadding(s.Align, end); end < 0 {
						goto general
					}
				}
				if length == 0 {
					d.pos = end
					continue
				}
				from := mem.OfBytes(d.window).Add(next)
				to := from
				if s.IsUTF8 && !from.IsASCII(length) && !utf8.Valid(from.Bytes(length)) {
					goto general
				}
				if !d.zeroCopy || s.IsText {
					if length > len(d.bytes)-d.bytesUsed {
						if to = d.keepAt(next, length); to.IsNil() {
							goto general
						}
					} else if to, d.bytesUsed = mem.OfBytes(d.bytes).Add(d.bytesUsed), d.bytesUsed+length; length >= 16 && length <= 32 {
						mem.Copy16(to, from, length)
					} else {
						mem.Copy(to, from, length)
					}
				}
				if d.pos = end; s.IsText {
					*mem.As[string](p.Add(s.Offset)) = mem.String(to.Bytes(length))
				} else {
					p.Add(s.Offset).SetSlice(to, length)
				}
				continue
			case plan.OpList:
				elem := s.Plan.Elem
				if v == 0 {
					d.pos = next
					continue
				} else if product(v, s.Plan.ElemMin) > left || !d.CanDescend(elem) {
					goto general
				}
				elements := d.cut(elem, int(v))
				if elements.IsNil() {
					if elements = d.tryAllocate(elem, int(v)); elements.IsNil() {
						goto general
					}
				}
				p.Add(s.Offset).SetSlice(elements, int(v))
				d.pos = next
				d.Down(elem)
				if elem.Whole == nil && !elem.IsVarint {
					f = d.steps(elem, elements, s.Scope(p, scope), 0, int(v))
				} else {
					f = d.each(elem, elements, s.Scope(p, scope), 0, int(v))
				}
				d.Ascend(elem)
			case plan.OpOptional, plan.OpUnion:
				var arm *plan.Field
				elem, offset := s.Plan.Elem, s.Offset
				if op == plan.OpUnion {
					if arm = s.Arm(v); arm == nil {
						goto general
					}
					elem, offset = arm.Plan, offset+arm.Offset
				} else if v == 0 {
					d.pos = next
					continue
				}
				if !d.CanDescend(elem) {
					goto general
				}
				to := d.cut(elem, 1)
				if to.IsNil() {
					if to = d.tryAllocate(elem, 1); to.IsNil() {
						goto general
					}
				}
				p.Add(offset).SetPtr(to)
				if whole := elem.Whole; whole != nil && uint64(whole.Size) <= left {
					if d.pos = next + whole.Size; whole.Size == 0 || whole.Decode.Apply(to, mem.OfBytes(d.window).Add(next), to) {
						continue
					}
				}
				d.pos = next
				armStart := d.offset()
				d.Down(elem)
				f = d.steps(elem, to, s.Scope(p, scope), plan.NotAnElement, 1)
				if d.Ascend(elem); f != nil && arm != nil {
					f.In(arm.Segment, armStart)
				}
			case plan.OpFrame:
				d.pos = next
				f = d.fillFrame(s.Plan, v, p.Add(s.Offset), s.Scope(p, scope))
			case plan.OpMarker:
				if marker := s.Plan.Const; left > 0 && d.window[at] != marker[0] {
					continue
				}
				f = d.marker(s.Plan, p.Add(s.Offset))
			case plan.OpIf:
				if s.Plan.Condition.Holds(s.Scope(p, scope), &d.outer) {
					continue
				}
				if s.Plan.Carriers != nil {
					f = d.checkUnmeasured(s.Plan)
				}
				if f == nil {
					s = s.Next
				}
			default:
				goto general
			}
			if f != nil {
				return plan.InElement(s.Place(f, start), index, i, start)
			}
			continue
		general:
			if f = d.fields(s.Last, p, scope); f != nil {
				return plan.InElement(f, index, i, start)
			}
		}
		if n.IsCheckedStruct {
			if f := n.Check(p); f != nil {
				return plan.InElement(f, index, i, valueStart)
			}
		}
	}
	return nil
}

// stepNumber returns the number of a step and the index after it, or a negative index. It consumes nothing.
func (d *decoder) stepNumber(s *plan.Step, p, scope mem.Ptr) (v uint64, next int) {
	var f *fault.Fault
	switch n := s.Plan; {
	case s.Source != plan.FromRule:
		if v, size, status := n.Enc.Consume(d.window[d.pos:]); status == number.OK {
			return v, d.pos + size
		}
		return 0, -1
	case n.Kind == schema.Switch:
		v = n.Ref.Read(s.Scope(p, scope), &d.outer)
	case n.Rule == schema.Carried:
		v = d.register(n.Node.Partner).length
	case n.Rule == schema.Rest && d.complete() && (d.framed || !d.clipped):
		v = d.available()
	case n.Rule == schema.Rest:
		return 0, -1
	default:
		if v, f = n.Stated(s.Scope(p, scope), &d.outer); f != nil {
			return 0, -1
		}
	}
	return v, d.pos
}

// afterPadding returns the index after the zeros of an Align that starts here and whose value ends at end, or -1.
func (d *decoder) afterPadding(n *plan.Plan, end int) int {
	for range n.PaddingAfter(uint64(end - d.pos)) {
		if end == len(d.window) || d.window[end] != 0 {
			return -1
		}
		end++
	}
	return end
}
