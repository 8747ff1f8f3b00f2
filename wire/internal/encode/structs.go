package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// structs encodes count structs of n from the array at first. With a fault it returns the index of the struct.
// It mirrors the function in package decode.
func (e *encoder) structs(n *plan.Plan, first mem.Ptr, count int) (int, *fault.Fault) {
	for i := range count {
		p := n.Index(first, i)
		for s := n.FirstStep; s != nil; s = s.Next {
			at := len(e.buf)
			if size := s.RunSize; size > cap(e.buf)-at {
				if f := e.fields(s.Run, p); f != nil {
					return i, f
				}
				at = len(e.buf)
			} else if size > 0 {
				to, from := mem.OfBytes(e.buf).Add(at), p.Add(s.RunOffset)
				at += size
				e.buf = e.buf[:at]
				switch {
				case size >= 4 && size <= 8:
					mem.Copy4(to, from, size)
				case size >= 32 && size <= 48:
					mem.Copy32(to, from, size)
				default:
					copy(to.Bytes(size), from.Bytes(size))
				}
			}
			switch s.Op {
			case plan.OpNone:
				continue
			case plan.OpBytes:
				if b := *mem.As[[]byte](p.Add(s.Offset)); s.Short.Has(uint64(len(b))) && len(b) < cap(e.buf)-at {
					to := mem.OfBytes(e.buf).Add(at)
					*mem.As[byte](to) = byte(len(b))
					e.buf = e.buf[:at+1+len(b)]
					if len(b) >= 16 && len(b) <= 32 {
						mem.Copy16(to.Add(1), mem.OfBytes(b), len(b))
					} else if len(b) > 0 {
						copy(to.Add(1).Bytes(len(b)), b)
					}
					continue
				}
			case plan.OpList:
				if elements, length := p.Add(s.Offset).Slice(); s.Short.Has(uint64(length)) && at < cap(e.buf) && e.CanDescend(s.Plan.Elem) {
					e.buf = e.buf[:at+1]
					e.buf[at] = byte(length)
					e.Down(s.Plan.Elem)
					k, f := e.structs(s.Plan.Elem, elements, length)
					e.Ascend(s.Plan.Elem)
					if f != nil {
						return i, s.InElement(k, f)
					}
					continue
				}
			case plan.OpInt:
				if v := s.Plan.Load(p.Add(s.Offset)); s.Plan.Allowed.Has(v) {
					e.number(s.Plan.Enc, v)
					continue
				}
			}
			if f := e.fields(s.Last, p); f != nil {
				return i, f
			}
		}
	}
	return 0, nil
}

// fields encodes fields of the struct at p with no shortcut.
func (e *encoder) fields(fields []plan.Field, p mem.Ptr) (f *fault.Fault) {
	for i := range fields {
		fd, start := &fields[i], e.offset()
		if fd.Event != plan.NoEvent {
			f = e.event(fd, p)
		} else {
			f = e.value(fd.Plan, p.Add(fd.Offset), p.Add(fd.Scope))
		}
		if f != nil {
			if bits := fd.Bits; bits != nil && bits.Bit > 0 {
				start += bits.Bit/8 - bits.Group
			}
			return f.In(fd.Segment, start)
		}
	}
	return nil
}

func (e *encoder) event(fd *plan.Field, p mem.Ptr) *fault.Fault {
	switch fd.Event {
	case plan.Open:
		e.registers = append(e.registers, register{place: e.here()})
		for range fd.Owner.Registers {
			e.registers = append(e.registers, register{})
		}
		if fd.Owner.HasSum || fd.Owner.HasMarker {
			e.pins++
		}
	case plan.Begin:
		e.register(&fd.Plan.Node).start = e.length()
	case plan.End:
		e.register(&fd.Plan.Node).end = e.length()
	case plan.Settle:
		return e.settle(fd.Plan, fd.Owner)
	case plan.Close:
		e.registers = e.registers[:len(e.registers)-1-fd.Owner.Registers]
		if fd.Owner.HasSum || fd.Owner.HasMarker {
			e.pins--
		}
	case plan.Bind:
		e.outer.Bind(fd.Binding, p.Add(fd.Scope))
	case plan.Unbind:
		e.outer.Unbind(fd.Binding)
	}
	return nil
}
