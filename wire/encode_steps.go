package wire

import "github.com/strictwire/strictwire/wire/internal/mem"

// structs encodes count structs of n from the array at first. With a fault it returns the index of the struct.
func (e *encoder) structs(n *plan, first mem.Ptr, count int) (int, *fault) {
	for i := range count {
		p := n.index(first, i)
		for j := range n.steps {
			s := &n.steps[j]
			at := len(e.buf)
			room := e.buf[at:cap(e.buf)]
			switch s.op {
			case opCopy4:
				if len(room) >= 4 {
					*(*[4]byte)(room) = *mem.As[[4]byte](p.Add(s.offset))
					e.buf = e.buf[:at+4]
					continue
				}
			case opCopy8:
				if len(room) >= 8 {
					*(*[8]byte)(room) = *mem.As[[8]byte](p.Add(s.offset))
					e.buf = e.buf[:at+8]
					continue
				}
			case opCopy:
				if len(room) >= s.size {
					e.buf = e.buf[:at+s.size]
					copy(room, p.Add(s.offset).Bytes(s.size))
					continue
				}
			case opInt:
				if v := s.plan.Load(p.Add(s.offset)); s.plan.Allowed.Has(v) {
					e.number(s.plan.Enc, v)
					continue
				}
			case opBytes:
				if b := *mem.As[[]byte](p.Add(s.offset)); s.short.Has(uint64(len(b))) && len(b) < len(room) {
					e.buf = e.buf[:at+1+len(b)]
					room[0] = byte(len(b))
					copy(room[1:], b)
					continue
				}
			case opList:
				elements, length := p.Add(s.offset).Slice()
				if s.plan.flat && s.short.Has(uint64(length)) && len(room) > 0 && e.depthLeft > 0 {
					room[0], e.buf = byte(length), e.buf[:at+1]
					e.depthLeft--
					k, f := e.structs(s.plan.elem, elements, length)
					e.depthLeft++
					if f != nil {
						return i, f.in(segment{index: k}, f.offset).in(s.fields[0].segment, f.offset)
					}
					continue
				}
			}
			if f := e.fields(s.fields, p); f != nil {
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
