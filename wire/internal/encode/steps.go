package encode

import (
	"encoding/binary"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// part encodes one value by its steps.
func (e *encoder) part(n *plan.Plan, p, scope mem.Ptr) (f *fault.Fault) {
	e.buf, f = e.steps(e.buf, n, p, scope, plan.NotAnElement, 1)
	return f
}

// steps appends count values of n, numbered from index, from the array at first. It mirrors the function in package decode.
//
// While it runs the output is buf, and e.buf is brought up to date for each call that needs it.
func (e *encoder) steps(buf []byte, n *plan.Plan, first, scope mem.Ptr, index, count int) ([]byte, *fault.Fault) {
	for i := range count {
		p, valueStart := n.Index(first, i), 0
		if n.IsCheckedStruct {
			valueStart = e.offsetAt(len(buf))
		}
		for s := n.FirstStep; s != nil; s = s.Next {
			var f *fault.Fault
			at := len(buf)
			if size := s.Size; size > 0 {
				fits := size <= cap(buf)-at
				if fits && s.IsCopy {
					to, from := mem.OfBytes(buf).Add(at), p.Add(s.Run.Offset)
					if buf = buf[:at+size]; size >= 4 && size <= 8 {
						mem.Copy4(to, from, size)
					} else if size >= 32 && size <= 48 {
						mem.Copy32(to, from, size)
					} else {
						mem.Copy(to, from, size)
					}
				} else if fits && s.Encode.Apply(mem.OfBytes(buf).Add(at), p, p) {
					buf = buf[:at+size]
				} else if buf, f = e.general(buf, s.RunFields, p, scope, index, i); f != nil {
					return buf, f
				}
				at = len(buf)
			}

			// The number v comes before content: the bytes, the elements or the value that the field refers to.
			var v uint64
			var content mem.Ptr
			var arm *plan.Field
			switch s.Op {
			case plan.OpNone:
				continue
			case plan.OpStore:
				v = s.Plan.Load(p.Add(s.Offset))
			case plan.OpBytes, plan.OpList:
				var length int
				content, length = p.Add(s.Offset).Sequence()
				v = uint64(length)
			case plan.OpOptional:
				if content = p.Add(s.Offset).Deref(); !content.IsNil() {
					v = 1
				}
			case plan.OpUnion:
				only := s.Plan.OnlyArm(p.Add(s.Offset))
				if only < 0 {
					goto general
				}
				arm = &s.Plan.Arms[only]
				v, content = arm.Case, p.Add(s.Offset+arm.Offset).Deref()
			case plan.OpMarker:
				if !*mem.As[bool](p.Add(s.Offset)) {
					continue
				} else if len(s.Plan.Const) > cap(buf)-at {
					goto general
				}
				buf = append(buf, s.Plan.Const...)
				continue
			case plan.OpIf:
				if s.Plan.Condition.Holds(s.Scope(p, scope), &e.outer) {
					continue
				} else if s.Plan.Carriers != nil || s.Plan.Elem.Core().Blank || !s.Plan.Elem.IsZero(p.Add(s.Offset)) {
					if buf, f = e.general(buf, s.Last, p, scope, index, i); f != nil {
						return buf, f
					}
				}
				s = s.Next
				continue
			case plan.OpFrame:
				start := e.offsetAt(at)
				e.buf = buf
				if f = e.frame(s.Plan, p.Add(s.Offset), s.Scope(p, scope)); f != nil {
					return e.buf, plan.InElement(s.Place(f, start), index, i, start)
				}
				buf = e.buf
				continue
			default:
				goto general
			}
			if !s.Allowed.Has(v) {
				goto general
			}

			// Nothing is final until buf has been cut at next, so the general code can still start afresh.
			{
				next, room := at, cap(buf)-at
				switch {
				case v < s.OneByte && room > 0:
					*mem.As[byte](mem.OfBytes(buf).Add(at)) = byte(v)
					next++
				case s.Source == plan.FromPrefix32LE && room >= 4:
					binary.LittleEndian.PutUint32(buf[at:at+4], uint32(v))
					next += 4
				case s.Source == plan.FromPrefix32BE && room >= 4:
					binary.BigEndian.PutUint32(buf[at:at+4], uint32(v))
					next += 4
				default:
					if next = e.stepNumber(buf, s, v, arm, s.Scope(p, scope)); next < 0 {
						goto general
					}
				}

				elem := s.Plan.Elem
				switch {
				case s.Op == plan.OpBytes:
					length := int(v)
					if length > cap(buf)-next || s.IsUTF8 && length > 0 && !content.IsASCII(length) && !utf8.Valid(content.Bytes(length)) {
						goto general
					}
					if length >= 16 && length <= 32 {
						mem.Copy16(mem.OfBytes(buf).Add(next), content, length)
					} else if length > 0 {
						mem.Copy(mem.OfBytes(buf).Add(next), content, length)
					}
					if next += length; s.Align != nil {
						padding := int(s.Align.PaddingAfter(uint64(next - at)))
						if padding > cap(buf)-next {
							goto general
						}
						for range padding {
							*mem.As[byte](mem.OfBytes(buf).Add(next)) = 0
							next++
						}
					}
					buf = buf[:next]
					continue
				case arm != nil:
					elem = arm.Plan
				case v == 0 || s.Op == plan.OpStore:
					buf = buf[:next]
					continue
				}
				if !e.CanDescend(elem) {
					goto general
				}
				if whole := elem.Whole; whole != nil && s.Op != plan.OpList && whole.Size <= cap(buf)-next {
					if whole.Size == 0 || whole.Encode.Apply(mem.OfBytes(buf).Add(next), content, content) {
						buf = buf[:next+whole.Size]
						continue
					}
				}
				start := e.offsetAt(at)
				prefix := next - at
				if e.Down(elem); s.Op == plan.OpList {
					buf, f = e.each(buf[:next], elem, content, s.Scope(p, scope), int(v))
				} else {
					buf, f = e.steps(buf[:next], elem, content, s.Scope(p, scope), plan.NotAnElement, 1)
				}
				if e.Ascend(elem); f == nil {
					continue
				} else if arm != nil {
					f.In(arm.Segment, start+prefix)
				}
				return buf, plan.InElement(s.Place(f, start), index, i, start)
			}
		general:
			if buf, f = e.general(buf, s.Last, p, scope, index, i); f != nil {
				return buf, f
			}
		}
		if n.IsCheckedStruct {
			if f := n.Check(p); f != nil {
				return buf, plan.InElement(f, index, i, valueStart)
			}
		}
	}
	return buf, nil
}

// general hands fields of element i, among those from index on, to the general code.
func (e *encoder) general(buf []byte, fields []plan.Field, p, scope mem.Ptr, index, i int) ([]byte, *fault.Fault) {
	e.buf = buf
	start := e.offset()
	if f := e.fields(fields, p, scope); f != nil {
		return e.buf, plan.InElement(f, index, i, start)
	}
	return e.buf, nil
}

// stepNumber writes v after buf, or else checks it against the rule. It returns the index after it, or -1.
func (e *encoder) stepNumber(buf []byte, s *plan.Step, v uint64, arm *plan.Field, scope mem.Ptr) int {
	switch n, at := s.Plan, len(buf); {
	case s.Source != plan.FromRule:
		if size := n.Enc.Size(v); size <= cap(buf)-at {
			n.Enc.Put(buf[at:at+size], v)
			return at + size
		}
	case n.Kind == schema.Switch:
		if s.Arm(n.Ref.Read(scope, &e.outer)) == arm {
			return at
		}
	case n.Rule == schema.Carried:
		return at
	case n.Rule != schema.Rest:
		if stated, f := n.Stated(scope, &e.outer); f == nil && stated == v {
			return at
		}
	}
	return -1
}
