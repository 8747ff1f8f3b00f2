package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// structs decodes count structs of n into the array at first. With a fault it returns the index of the struct.
//
// The shortcuts are written out here because a call would cost as much as they do. A break leaves one for the general code.
func (d *decoder) structs(n *plan.Plan, first mem.Ptr, count int) (int, *fault.Fault) {
	for i := range count {
		p := n.Index(first, i)
		for s := n.FirstStep; s != nil; s = s.Next {
			at := d.pos
			if size := s.RunSize; size > len(d.window)-at {
				if f := d.fields(s.Run, p); f != nil {
					return i, f
				}
				at = d.pos
			} else if size > 0 {
				to, from := p.Add(s.RunOffset), mem.OfBytes(d.window).Add(at)
				at += size
				d.pos = at
				switch {
				case size >= 4 && size <= 8:
					mem.Copy4(to, from, size)
				case size >= 32 && size <= 48:
					mem.Copy32(to, from, size)
				default:
					copy(to.Bytes(size), from.Bytes(size))
				}
			}
			switch left := len(d.window) - at; s.Op {
			case plan.OpNone:
				continue
			case plan.OpBytes:
				if left == 0 {
					break
				}
				length := int(d.window[at])
				if !s.Short.Has(uint64(length)) || length >= left {
					break
				}
				if length == 0 {
					d.pos++
					continue
				}
				from := mem.OfBytes(d.window).Add(at + 1)
				to := from
				if !d.zeroCopy {
					if length > len(d.bytes)-d.bytesUsed {
						break
					}
					to = mem.OfBytes(d.bytes).Add(d.bytesUsed)
					d.bytesUsed += length
					if length >= 16 && length <= 32 {
						mem.Copy16(to, from, length)
					} else {
						copy(to.Bytes(length), from.Bytes(length))
					}
				}
				d.pos = at + 1 + length
				p.Add(s.Offset).SetSlice(to, length)
				continue
			case plan.OpList:
				if left == 0 {
					break
				}
				length := int(d.window[at])
				if !s.Short.Has(uint64(length)) || product(uint64(length), s.Plan.ElemMin) >= uint64(left) || !d.CanDescend(s.Plan.Elem) {
					break
				}
				if length == 0 {
					d.pos++
					continue
				}
				elements, f := d.allocate(s.Plan.Elem, length, 0)
				if f != nil {
					break
				}
				p.Add(s.Offset).SetSlice(elements, length)
				d.pos++
				d.Down(s.Plan.Elem)
				k, f := d.structs(s.Plan.Elem, elements, length)
				d.Ascend(s.Plan.Elem)
				if f != nil {
					return i, s.InElement(k, f)
				}
				continue
			case plan.OpInt:
				if v, size, status := s.Plan.Enc.Consume(d.window[at:]); status == number.OK && s.Plan.Allowed.Has(v) {
					p.Add(s.Offset).SetUint(s.Plan.Size, v)
					d.pos += size
					continue
				}
			}
			if f := d.fields(s.Last, p); f != nil {
				return i, f
			}
		}
	}
	return 0, nil
}

// fields decodes fields of the struct at p with no shortcut.
func (d *decoder) fields(fields []plan.Field, p mem.Ptr) *fault.Fault {
	for i := range fields {
		fd := &fields[i]
		if fd.Event != plan.NoEvent {
			if f := d.event(fd, p); f != nil {
				return f.In(fd.Segment, f.Offset)
			}
			continue
		}
		m := d.enter(fd.Segment)
		if f := d.value(fd.Plan, p.Add(fd.Offset), p.Add(fd.Scope)); f != nil || d.trace != nil {
			if fd.Bits != nil {
				m.offset += fd.Bits.Bit / 8
			}
			if d.leave(m, fd.Segment, f) != nil {
				return f
			}
		}
	}
	return nil
}

func (d *decoder) event(fd *plan.Field, p mem.Ptr) *fault.Fault {
	switch fd.Event {
	case plan.Open:
		d.registers = append(d.registers, register{start: d.pinned})
		for range fd.Owner.Registers {
			d.registers = append(d.registers, register{})
		}
		if fd.Owner.HasSum {
			d.pinned = min(d.pinned, d.offset())
		}
	case plan.Begin:
		d.register(&fd.Plan.Node).start = d.offset()
	case plan.End:
		d.register(&fd.Plan.Node).end = d.offset()
	case plan.Judge:
		return d.judge(fd.Plan)
	case plan.Unpin:
		d.pinned = d.registers[len(d.registers)-1-fd.Owner.Registers].start
	case plan.Close:
		d.registers = d.registers[:len(d.registers)-1-fd.Owner.Registers]
	case plan.Bind:
		d.outer.Bind(fd.Binding, p.Add(fd.Scope))
	case plan.Unbind:
		d.outer.Unbind(fd.Binding)
	case plan.KeyRead:
		d.keyRead(fd.Plan, p.Add(fd.Offset))
	}
	return nil
}
