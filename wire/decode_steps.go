package wire

import (
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
)

// shortcutWindow is the input that shortcuts may use. Explain gives them none, and so sees every field.
func (d *decoder) shortcutWindow() []byte {
	if d.trace != nil {
		return nil
	}
	return d.window[d.pos:]
}

// structs decodes count structs of n into the array at first. With a fault it returns the index of the struct.
func (d *decoder) structs(n *plan, first mem.Ptr, count int) (int, *fault) {
	for i := range count {
		p := n.index(first, i)
		for j := range n.steps {
			s := &n.steps[j]
			in := d.shortcutWindow()
			switch s.op {
			case opCopy4:
				if len(in) >= 4 {
					*mem.As[[4]byte](p.Add(s.offset)) = [4]byte(in)
					d.pos += 4
					continue
				}
			case opCopy8:
				if len(in) >= 8 {
					*mem.As[[8]byte](p.Add(s.offset)) = [8]byte(in)
					d.pos += 8
					continue
				}
			case opCopy:
				if len(in) >= s.size {
					d.pos += s.size
					copy(p.Add(s.offset).Bytes(s.size), in)
					continue
				}
			case opInt:
				if v, size, status := s.plan.Enc.Consume(in); status == number.OK && s.plan.Allowed.Has(v) {
					p.Add(s.offset).SetUint(s.plan.Size, v)
					d.pos += size
					continue
				}
			case opBytes:
				if len(in) > 0 && s.short.Has(uint64(in[0])) && int(in[0]) < len(in) {
					if b, f := d.keep(in[1:1+int(in[0]):1+int(in[0])], d.zeroCopy); f == nil {
						*mem.As[[]byte](p.Add(s.offset)) = b
						d.pos += 1 + len(b)
						continue
					}
				}
			case opList:
				if done, f := d.shortList(s, p, in); f != nil {
					return i, f
				} else if done {
					continue
				}
			}
			if f := d.fields(s.fields, p); f != nil {
				return i, f
			}
		}
	}
	return 0, nil
}

// shortList is the shortcut of opList. It reports false if it has not begun.
func (d *decoder) shortList(s *step, p mem.Ptr, in []byte) (bool, *fault) {
	if len(in) == 0 || !s.short.Has(uint64(in[0])) {
		return false, nil
	}
	n, count := s.plan, int(in[0])
	if count == 0 {
		d.pos++
		return true, nil
	}
	if !n.flat || d.depthLeft == 0 || product(uint64(count), n.elemMin) >= uint64(len(in)) {
		return false, nil
	}
	first, f := d.allocate(n.elem, count, 0)
	if f != nil {
		return false, nil
	}
	p.Add(s.offset).SetSlice(first, count)
	d.pos++
	d.depthLeft--
	i, f := d.structs(n.elem, first, count)
	d.depthLeft++
	if f != nil {
		return true, f.in(segment{index: i}, f.offset).in(s.fields[0].segment, f.offset)
	}
	return true, nil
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
