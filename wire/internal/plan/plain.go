package plan

import (
	"encoding/binary"
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Plain is data that cannot be invalid, and whose bytes on the wire are those in memory, perhaps in the other byte order:
// integers of their Go width, byte arrays, and structs of those. It needs one check of the bounds, and then only copies.
type Plain struct {
	Size             int // on the wire
	ToMemory, ToWire Moves

	// Most plain data is one copy, of the memory at Offset. The loops over a struct's fields make that copy without a call.
	IsOneCopy bool
	Offset    int
}

// Moves copies plain data in one direction.
type Moves []move

type move struct {
	to, from, size int
	isSwap         bool
}

var isHostBigEndian = binary.NativeEndian.Uint16([]byte{0, 1}) == 1

// plainOf returns nil unless n is plain.
func plainOf(n *schema.Node) *Plain {
	plain := new(Plain)
	if !plain.add(n, 0) {
		return nil
	}
	return plain
}

// add appends the value n, which lies at an offset in memory, and reports whether that is plain.
func (plain *Plain) add(n *schema.Node, offset int) bool {
	if !n.UsesOnly(0) {
		return false
	}
	switch n.Kind {
	case schema.Int:
		plain.addMove(offset, n.Size, n.Size > 1 && n.Enc.BigEndian != isHostBigEndian)
		return n.Enc.Width == n.Size && n.FillsEncoding()
	case schema.ByteArray:
		plain.addMove(offset, n.Size, false)
		return true
	case schema.Array:
		// An array that needs swaps is left to the code for lists, since it would take a move for each element.
		plain.addMove(offset, n.Size, false)
		elem := plainOf(n.Elem)
		return elem != nil && elem.ToWire.isOneCopy(n.Elem.Size)
	case schema.Struct:
		for _, f := range n.Fields {
			// Sort keys and extents need an event between the fields.
			if f.IsSortKey || n.Extents != nil || !plain.add(f.Node, offset+f.Offset) {
				return false
			}
		}
		return true
	}
	return false
}

func (plain *Plain) addMove(offset, size int, isSwap bool) {
	last := len(plain.ToWire) - 1
	switch {
	case size == 0:
	case last >= 0 && !isSwap && !plain.ToWire[last].isSwap && plain.ToWire[last].from+plain.ToWire[last].size == offset:
		// Neighbours with no gap in memory take one copy.
		plain.ToWire[last].size += size
		plain.ToMemory[last].size += size
	default:
		plain.ToWire = append(plain.ToWire, move{to: plain.Size, from: offset, size: size, isSwap: isSwap})
		plain.ToMemory = append(plain.ToMemory, move{to: offset, from: plain.Size, size: size, isSwap: isSwap})
	}
	plain.Size += size
	if len(plain.ToWire) > 0 {
		plain.IsOneCopy = len(plain.ToWire) == 1 && !plain.ToWire[0].isSwap
		plain.Offset = plain.ToWire[0].from
	}
}

// isOneCopy reports whether a value of this size in memory is the same on the wire.
func (moves Moves) isOneCopy(size int) bool {
	return len(moves) == 1 && !moves[0].isSwap && moves[0].size == size
}

// Copy moves one value.
func (moves Moves) Copy(dst, src mem.Ptr) {
	for i := range moves {
		m := &moves[i]
		to, from := dst.Add(m.to), src.Add(m.from)
		switch {
		case m.isSwap && m.size == 8:
			to.Store64(bits.ReverseBytes64(from.Load64()))
		case m.isSwap && m.size == 4:
			to.Store32(bits.ReverseBytes32(from.Load32()))
		case m.isSwap:
			to.Store16(bits.ReverseBytes16(from.Load16()))
		case m.size == 1:
			*mem.As[byte](to) = *mem.As[byte](from)
		case m.size == 4:
			to.Store32(from.Load32())
		case m.size == 8:
			to.Store64(from.Load64())
		case mem.IsMedium(m.size):
			mem.CopyMedium(to, from, m.size)
		default:
			mem.Copy(to, from, m.size)
		}
	}
}

// CopyRows moves count values between two arrays, whose elements have these sizes. Unless one copy serves for all, it works
// by columns: it does each move for many rows before the next, and so chooses a move once and not for each row.
func (moves Moves) CopyRows(dst, src mem.Ptr, dstSize, srcSize, count int) {
	if dstSize == srcSize && moves.isOneCopy(dstSize) {
		mem.Copy(dst, src, count*dstSize)
		return
	}
	const rowsInCache = 256
	for done := 0; done < count; done += rowsInCache {
		for _, m := range moves {
			m.column(dst.Add(done*dstSize+m.to), src.Add(done*srcSize+m.from), dstSize, srcSize, min(count-done, rowsInCache))
		}
	}
}

// column counts in offsets and not in addresses, which after the last row would lie outside the arrays.
func (m move) column(dst, src mem.Ptr, dstSize, srcSize, count int) {
	to, from, end := 0, 0, count*srcSize
	switch {
	case m.isSwap && m.size == 8:
		for ; from < end; to, from = to+dstSize, from+srcSize {
			dst.Add(to).Store64(bits.ReverseBytes64(src.Add(from).Load64()))
		}
	case m.isSwap && m.size == 4:
		for ; from < end; to, from = to+dstSize, from+srcSize {
			dst.Add(to).Store32(bits.ReverseBytes32(src.Add(from).Load32()))
		}
	case m.isSwap:
		for ; from < end; to, from = to+dstSize, from+srcSize {
			dst.Add(to).Store16(bits.ReverseBytes16(src.Add(from).Load16()))
		}
	case m.size == 1:
		for ; from < end; to, from = to+dstSize, from+srcSize {
			*mem.As[byte](dst.Add(to)) = *mem.As[byte](src.Add(from))
		}
	default:
		for ; from < end; to, from = to+dstSize, from+srcSize {
			mem.Copy(dst.Add(to), src.Add(from), m.size)
		}
	}
}

// A Step is any plain fields of a struct, and then one other field, one event, or one group of bit fields.
type Step struct {
	Plain       Plain
	PlainFields []Field
	Others      []Field   // none after the last plain fields, and several only in a Group
	LeastLeft   uint64    // the fewest bytes that this step and the later ones take
	Group       *BitGroup // if Others are one
}

// Steps divides the fields of a struct.
func (n *Plan) Steps() (steps []Step) {
	for fields := n.Fields; len(fields) > 0; {
		var step Step
		for _, f := range fields {
			if f.Event == NoEvent {
				step.LeastLeft = SaturatingSum(step.LeastLeft, f.Plan.MinSize)
			}
		}
		count := 0
		for ; count < len(fields) && fields[count].Event == NoEvent && fields[count].Plan.Plain != nil; count++ {
			step.Plain.add(fields[count].Plan.Source, fields[count].Offset)
		}
		step.PlainFields = fields[:count]
		fields = fields[count:]
		if len(fields) > 0 {
			step.Group, count = bitGroupPrefix(fields)
			step.Others = fields[:max(count, 1)]
		}
		steps = append(steps, step)
		fields = fields[len(step.Others):]
	}
	return steps
}
