package encode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// each is like steps, with loops of their own for some kinds of elements.
func (e *encoder) each(buf []byte, n *plan.Plan, first, scope mem.Ptr, count int) (_ []byte, f *fault.Fault) {
	if n.Verbatim {
		e.buf = buf
		e.write(first.Bytes(count * n.Size))
		return e.buf, nil
	}
	for done := 0; done < count && f == nil; {
		var quickly, size int
		next, room, slowly := n.Index(first, done), buf[len(buf):cap(buf)], 1
		switch left := count - done; {
		case e.HoldsPlain(n):
			quickly, size = putPlain(room, n, next, left)
		case n.Flat != nil && e.HasLevelLeft():
			quickly, size = n.Flat.Put(room, next, left)
		case n.IsVarint:
			quickly, size = putVarints(room, n, next, left)
		case n.Whole != nil && n.Whole.Size > 0 && left >= plan.FewestRows:
			quickly, size = putColumns(room, n, next, left)
		default:
			slowly = left
		}
		if buf, done = buf[:len(buf)+size], done+quickly; done < count { // the buffer is full, or there is a doubt
			buf, f = e.steps(buf, n, n.Index(first, done), scope, done, slowly)
			done += slowly
		}
	}
	return buf, f
}

// The loops below write elements into room, until they have done count or meet one that is in doubt. They return how many
// they did, and their size.

func putColumns(room []byte, n *plan.Plan, first mem.Ptr, count int) (done, size int) {
	for run, rows := n.Whole, min(count, len(room)/n.Whole.Size); done < rows; {
		batch := min(rows-done, plan.ColumnRows)
		values, wire := plan.Strided{First: n.Index(first, done), Stride: n.Size}, plan.Strided{First: mem.OfBytes(room).Add(size), Stride: run.Size}
		if !run.Encode.ApplyToColumns(wire, values, &values, batch) {
			break
		}
		done, size = done+batch, size+batch*run.Size
	}
	return done, size
}

func putVarints(room []byte, n *plan.Plan, first mem.Ptr, count int) (done, size int) {
	for enc, allowed, isLEB128 := n.Enc, n.Allowed, n.Enc.Form == number.LEB128; done < count && len(room)-size >= number.MaxSize; done++ {
		v := n.Load(n.Index(first, done))
		if !allowed.Has(v) {
			break
		}
		if isLEB128 && count-done >= number.MaxSize { // the later elements cover what is written in excess
			size += number.QuickPutLEB128((*[number.MaxSize]byte)(room[size:]), v)
		} else {
			length := enc.Size(v)
			enc.Put(room[size:size+length], v)
			size += length
		}
	}
	return done, size
}

func putPlain(room []byte, n *plan.Plan, p mem.Ptr, count int) (done, size int) {
	out, end := mem.OfBytes(room), len(room)
	for s, at := n.FirstStep, 0; ; {
		run := s.Size
		if run >= end-at {
			return done, size
		}
		switch to := out.Add(at); {
		case run == 0:
		case run >= 4 && run <= 8:
			mem.Copy4(to, p.Add(s.Run.Offset), run)
		case run >= 32 && run <= 48:
			mem.Copy32(to, p.Add(s.Run.Offset), run)
		default:
			mem.Copy(to, p.Add(s.Run.Offset), run)
		}
		if at += run; s.Op != plan.OpNone {
			content, length := p.Add(s.Offset).Sequence()
			switch v := uint64(length); {
			case !s.Allowed.Has(v):
				return done, size
			case v < s.OneByte:
				*mem.As[byte](out.Add(at)) = byte(v)
				at++
			case end-at < number.MaxSize:
				return done, size
			default:
				width := s.Plan.Enc.Size(v)
				s.Plan.Enc.Put(out.Add(at).Bytes(width), v)
				at += width
			}
			switch {
			case length == 0:
			case length > end-at:
				return done, size
			case s.Op == plan.OpList:
				elements, taken := putPlain(out.Add(at).Bytes(end-at), s.Plan.Elem, content, length)
				if at += taken; elements < length {
					return done, size
				}
			case length >= 16 && length <= 32:
				mem.Copy16(out.Add(at), content, length)
				at += length
			default:
				mem.Copy(out.Add(at), content, length)
				at += length
			}
		}
		if s = s.Next; s == nil {
			if done, size = done+1, at; done == count {
				return done, size
			}
			s, p = n.FirstStep, p.Add(n.Size)
		}
	}
}
