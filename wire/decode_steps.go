package wire

import (
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
)

// structs decodes count structs of n into the array at first. With a fault it returns the index of the struct.
//
// The shortcuts are written out here because a call would cost as much as they do. A break leaves one for the general code.
func (d *decoder) structs(n *plan, first mem.Ptr, count int) (int, *fault) {
	for i := range count {
		p := n.index(first, i)
		for s := n.firstStep; s != nil; s = s.next {
			at := d.pos
			if size := s.runSize; size > len(d.window)-at {
				if f := d.fields(s.run, p); f != nil {
					return i, f
				}
				at = d.pos
			} else if size > 0 {
				to, from := p.Add(s.runOffset), mem.OfBytes(d.window).Add(at)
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
			switch left := len(d.window) - at; s.op {
			case opNone:
				continue
			case opBytes:
				if left == 0 {
					break
				}
				length := int(d.window[at])
				if !s.short.Has(uint64(length)) || length >= left {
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
				p.Add(s.offset).SetSlice(to, length)
				continue
			case opList:
				if left == 0 {
					break
				}
				length := int(d.window[at])
				if !s.short.Has(uint64(length)) || product(uint64(length), s.plan.elemMin) >= uint64(left) || !d.canDescend(s.plan.elem) {
					break
				}
				if length == 0 {
					d.pos++
					continue
				}
				elements, f := d.allocate(s.plan.elem, length, 0)
				if f != nil {
					break
				}
				p.Add(s.offset).SetSlice(elements, length)
				d.pos++
				d.down(s.plan.elem)
				k, f := d.structs(s.plan.elem, elements, length)
				d.ascend(s.plan.elem)
				if f != nil {
					return i, s.inElement(k, f)
				}
				continue
			case opInt:
				if v, size, status := s.plan.Enc.Consume(d.window[at:]); status == number.OK && s.plan.Allowed.Has(v) {
					p.Add(s.offset).SetUint(s.plan.Size, v)
					d.pos += size
					continue
				}
			}
			if f := d.fields(s.last, p); f != nil {
				return i, f
			}
		}
	}
	return 0, nil
}

// fields decodes fields of the struct at p with no shortcut.
func (d *decoder) fields(fields []field, p mem.Ptr) *fault {
	for i := range fields {
		fd := &fields[i]
		m := d.enter(fd.segment)
		if f := d.value(fd.plan, p.Add(fd.offset), p.Add(fd.scope)); f != nil || d.trace != nil {
			if d.leave(m, fd.segment, f) != nil {
				return f
			}
		}
	}
	return nil
}
