package wire

import "github.com/strictwire/strictwire/wire/internal/mem"

// structs encodes count structs of n from the array at first. With a fault it returns the index of the struct.
// It mirrors [decoder.structs].
func (e *encoder) structs(n *plan, first mem.Ptr, count int) (int, *fault) {
	for i := range count {
		p := n.index(first, i)
		for s := n.firstStep; s != nil; s = s.next {
			at := len(e.buf)
			if size := s.runSize; size > cap(e.buf)-at {
				if f := e.fields(s.run, p); f != nil {
					return i, f
				}
				at = len(e.buf)
			} else if size > 0 {
				to, from := mem.OfBytes(e.buf).Add(at), p.Add(s.runOffset)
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
			switch s.op {
			case opNone:
				continue
			case opBytes:
				if b := *mem.As[[]byte](p.Add(s.offset)); s.short.Has(uint64(len(b))) && len(b) < cap(e.buf)-at {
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
			case opList:
				if elements, length := p.Add(s.offset).Slice(); s.short.Has(uint64(length)) && at < cap(e.buf) && e.canDescend(s.plan.elem) {
					e.buf = e.buf[:at+1]
					e.buf[at] = byte(length)
					e.down(s.plan.elem)
					k, f := e.structs(s.plan.elem, elements, length)
					e.ascend(s.plan.elem)
					if f != nil {
						return i, s.inElement(k, f)
					}
					continue
				}
			case opInt:
				if v := s.plan.Load(p.Add(s.offset)); s.plan.Allowed.Has(v) {
					e.number(s.plan.Enc, v)
					continue
				}
			}
			if f := e.fields(s.last, p); f != nil {
				return i, f
			}
		}
	}
	return 0, nil
}

// fields encodes fields of the struct at p with no shortcut.
func (e *encoder) fields(fields []field, p mem.Ptr) *fault {
	for i := range fields {
		fd, start := &fields[i], e.offset()
		if f := e.value(fd.plan, p.Add(fd.offset), p.Add(fd.scope)); f != nil {
			return f.in(fd.segment, start)
		}
	}
	return nil
}
