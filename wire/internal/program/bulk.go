package program

import (
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A bulk is a way to do all the elements of a list at once.
type bulk uint8

const (
	noBulk      bulk = iota
	bulkCopy         // their bytes are their memory
	bulkColumns      // they are only copies and swaps, so each instruction can be done to many before the next
	bulkVarints
)

const (
	fewestInBulk = 4   // for columns and varints to pay
	columnRows   = 128 // at once, so that they stay in the cache
)

func bulkOf(prog *Program) bulk {
	n, first := prog.plan, prog.first
	switch isOnly := first.next == nil; {
	case isOnly && first.isCopy() && first.length == n.Size, isOnly && first.isIdle() && n.Size == 0:
		return bulkCopy
	case isOnly && n.Kind == schema.Int && n.Enc.IsVarint() && n.OneOf == nil:
		return bulkVarints
	}
	for ins := first; ins != nil; ins = ins.next {
		if ins.op < opCopy1 || ins.op > opCopyAny {
			return noBulk
		}
	}
	return bulkColumns
}

func (ins *instruction) isIdle() bool {
	return ins.op == none && ins.form == none && ins.source == none
}

// columns moves count values between the array at values and their bytes at wire.
func (prog *Program) columns(values, wire mem.Ptr, count, purpose int) {
	valueSize := prog.plan.Size
	wireSize := int(prog.plan.MinSize)
	for done := 0; done < count; done += columnRows {
		rows := min(count-done, columnRows)
		at := done * wireSize
		for ins := prog.first; ins != nil; ins = ins.next {
			field := values.Add(done*valueSize + ins.offset)
			if purpose == decoding {
				ins.column(field, wire.Add(at), valueSize, wireSize, rows)
			} else {
				ins.column(wire.Add(at), field, wireSize, valueSize, rows)
			}
			at += max(ins.size, ins.length)
		}
	}
}

// column keeps offsets and not addresses, which after the last row would lie outside the arrays.
func (ins *instruction) column(dst, src mem.Ptr, dstStride, srcStride, count int) {
	to := 0
	from := 0
	end := count * srcStride
	switch ins.op {
	case opCopy1:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			*mem.As[byte](dst.Add(to)) = *mem.As[byte](src.Add(from))
		}
	case opSwap2:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			dst.Add(to).Store16(bits.ReverseBytes16(src.Add(from).Load16()))
		}
	case opSwap4:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			dst.Add(to).Store32(bits.ReverseBytes32(src.Add(from).Load32()))
		}
	case opSwap8:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			dst.Add(to).Store64(bits.ReverseBytes64(src.Add(from).Load64()))
		}
	default:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			mem.CopyShort(dst.Add(to), src.Add(from), ins.length)
		}
	}
}
