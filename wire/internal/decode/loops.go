package decode

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// each is like steps, with loops of their own for elements of a fixed size and for varints.
func (d *decoder) each(n *plan.Plan, first, scope mem.Ptr, index, count int) *fault.Fault {
	done := 0
	switch whole := n.Whole; {
	case n.IsVarint:
		done = d.varints(n, first, count)
	case whole == nil || whole.Size == 0:
	case n.Verbatim:
		done = min(count, int(d.available())/n.Size)
		d.pos += copy(first.Bytes(done*n.Size), d.window[d.pos:])
	default:
		for rows := min(count, int(d.available())/whole.Size); rows-done >= plan.FewestRows; {
			batch := min(rows-done, plan.ColumnRows)
			values, wire := plan.Strided{First: n.Index(first, done), Stride: n.Size}, plan.Strided{First: mem.OfBytes(d.window).Add(d.pos), Stride: whole.Size}
			if !whole.Decode.ApplyToColumns(values, wire, &values, batch) {
				break
			}
			done, d.pos = done+batch, d.pos+batch*whole.Size
		}
	}
	if done == count {
		return nil
	}
	return d.steps(n, n.Index(first, done), scope, index+done, count-done)
}

// varints decodes elements until it has count or meets one that is in doubt, and returns how many.
func (d *decoder) varints(n *plan.Plan, first mem.Ptr, count int) (done int) {
	window, pos, enc, allowed, size := d.window, d.pos, n.Enc, n.Allowed, n.Size
	for ; done < count; done++ {
		var v uint64
		var length int
		if enc.Form == number.LEB128 && len(window)-pos >= number.MaxSize {
			v, length = number.QuickLEB128((*[number.MaxSize]byte)(window[pos:]))
		} else if value, taken, status := enc.Consume(window[pos:]); status == number.OK {
			v, length = value, taken
		}
		if length == 0 || !allowed.Has(v) {
			break
		}
		first.Add(done*size).SetUint(size, v)
		pos += length
	}
	d.pos = pos
	return done
}
