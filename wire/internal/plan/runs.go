package plan

import (
	"cmp"
	"encoding/binary"
	"math"
	"math/bits"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A Run is fields of a fixed size that follow each other on the wire, however they lie in memory.
// It needs one bounds check.
type Run struct {
	Size           int
	Decode, Encode Moves

	// If IsCopy is set, the run is the same bytes as the memory at Offset.
	IsCopy bool
	Offset int
}

// An array with more moves than this is a list of its own, and not part of a run.
const maxUnrolled = 24

var littleEndianHost = binary.NativeEndian.Uint16([]byte{1, 0}) == 1

// add extends r by the n at offset, if moves can do all that n asks for.
func (r *Run) add(n *Plan, offset int) bool {
	if trial := (Run{Size: r.Size}); !trial.extend(n, offset) {
		return false
	}
	r.extend(n, offset)
	r.IsCopy = false
	if len(r.Decode) == 1 && r.Decode[0].kind == copyAny && r.Decode[0].size == r.Size {
		r.IsCopy, r.Offset = true, r.Decode[0].to
	}
	return true
}

// A copy of up to this many bytes is quicker as a few moves than as a call.
const longestSplit = 128

// finish returns moves with their short copies split, and in the order of their phases.
func finish(moves Moves) (finished Moves) {
	for _, m := range moves {
		if m.kind != copyAny || m.size > longestSplit {
			finished = append(finished, m)
			continue
		}
		for at := 0; at < m.size; {
			log := min(bits.Len(uint(m.size-at-1)), bits.Len(uint(m.size))-1, 5)
			at = min(at, m.size-1<<log) // the last may overlap the one before
			finished = append(finished, move{kind: copy1 + moveKind(log), from: m.from + at, to: m.to + at})
			at += 1 << log
		}
	}
	if slices.ContainsFunc(finished, func(m move) bool { return m.kind == copyAny }) {
		for i := range finished {
			if finished[i].kind == notNaN64 {
				finished[i].kind = lateNotNaN64 // it may be in the long copy
			}
		}
	}
	slices.SortStableFunc(finished, func(a, b move) int { return cmp.Compare(a.kind.phase(), b.kind.phase()) })
	return finished
}

const integerTraits = schema.Bounded | schema.Constant | schema.Unstored | schema.Listed | schema.InBits

func (r *Run) extend(n *Plan, offset int) bool {
	switch kind := n.Kind; {
	case !n.IsFixed || n.MinSize > math.MaxInt32-uint64(r.Size):
		return false
	case (kind == schema.Int || kind == schema.Bool) && n.UsesOnly(integerTraits):
		return r.integer(n, offset)
	case kind == schema.Float && n.UsesOnly(0):
		r.transfer(n, offset)
		r.check(move{kind: map[int]moveKind{4: notNaN32, 8: notNaN64}[n.Size], from: offset})
	case kind == schema.ByteArray && n.UsesOnly(schema.Constant|schema.Unstored):
		r.byteArray(n, offset)
	case kind == schema.Align && n.UsesOnly(0):
		return r.extend(n.Elem, offset) && r.constant(make([]byte, n.PaddingAfter(n.Elem.MinSize)))
	case kind == schema.Array && n.UsesOnly(0):
		return r.array(n, offset)
	case kind == schema.Struct && n.UsesOnly(0):
		return !slices.ContainsFunc(n.Fields, func(f Field) bool { return f.Event != NoEvent || !r.extend(f.Plan, offset+f.Offset) })
	default:
		return false
	}
	return true
}

func (r *Run) array(n *Plan, offset int) bool {
	var one Run
	switch {
	case !one.add(n.Elem, 0):
		return false
	case one.IsCopy && one.Size == n.Elem.Size || one.Size == 0:
		r.copy(offset, one.Size*n.Len)
	case n.Len > maxUnrolled/len(one.Decode):
		return false
	default:
		for i := range n.Len {
			r.extend(n.Elem, offset+i*n.Elem.Size)
		}
	}
	return true
}

func (r *Run) byteArray(n *Plan, offset int) {
	if n.Blank {
		r.constant(n.Const)
		return
	}
	if r.copy(offset, n.Len); n.IsConst {
		r.check(move{kind: holdsBytes, from: offset, content: n.Const})
	}
}

func (r *Run) integer(n *Plan, offset int) bool {
	isWhole := !n.IsBitField() && n.Enc.Width == n.Size
	switch {
	case n.Kind == schema.Bool && isWhole:
		r.pair(move{kind: flag, from: r.Size, to: offset})
		r.Size++
	case n.Kind == schema.Bool && n.Enc.Width == 4:
		r.wideFlag(n, offset)
	case n.Blank && !n.IsBitField():
		content := make([]byte, n.Enc.Width)
		n.Enc.Put(content, n.Allowed.Lo)
		r.constant(content)
	case isWhole && n.UsesOnly(0) && n.FillsEncoding():
		r.transfer(n, offset)
	case n.Group > 8:
		return false
	case n.Kind == schema.Bool && n.Enc.Bits == 1:
		r.bit(n, offset)
	default:
		c := conversionOf(n)
		r.Decode = append(r.Decode, move{kind: readInt, from: r.Size, to: offset, conversion: c})
		r.Encode = append(r.Encode, move{kind: writeInt, from: offset, to: r.Size, conversion: c})
		r.Size += n.Enc.Width
	}
	if n.IsBitField() && n.Bit == 0 {
		for i := range n.Group {
			r.Encode = append(r.Encode, move{kind: zero, to: r.Size + i})
		}
	}
	if n.IsBitField() && n.Bit+n.Enc.Bits == 8*n.Group {
		r.Size += n.Group
	}
	return true
}

func (r *Run) wideFlag(n *Plan, offset int) {
	var shift byte
	if n.Enc.BigEndian == littleEndianHost {
		shift = 24
	}
	r.Decode = append(r.Decode, move{kind: readFlag4, shift: shift, from: r.Size, to: offset})
	r.Encode = append(r.Encode, move{kind: writeFlag4, shift: shift, from: offset, to: r.Size})
	r.Size += 4
}

func (r *Run) bit(n *Plan, offset int) {
	at, shift := r.Size+n.Bit/8, byte(n.Bit%8)
	if n.Enc.BigEndian {
		shift = 7 - shift
	}
	r.Decode = append(r.Decode, move{kind: readBit, shift: shift, from: at, to: offset})
	r.Encode = append(r.Encode, move{kind: writeBit, shift: shift, from: offset, to: at})
}

// transfer moves a number that is as wide in memory as on the wire.
func (r *Run) transfer(n *Plan, offset int) {
	if n.Size == 1 || n.Enc.BigEndian != littleEndianHost {
		r.copy(offset, n.Size)
		return
	}
	r.pair(move{kind: map[int]moveKind{2: swap2, 4: swap4, 8: swap8}[n.Size], from: r.Size, to: offset})
	r.Size += n.Size
}

// copy joins the copy before it, if that ends where this starts both on the wire and in memory.
func (r *Run) copy(offset, size int) {
	m := move{from: r.Size, to: offset, size: size}
	if r.Size += size; size == 0 {
		return
	}
	if last, mirror := len(r.Decode)-1, len(r.Encode)-1; last >= 0 {
		if before := r.Decode[last]; before.kind == copyAny && before.from+before.size == m.from && before.to+before.size == m.to {
			m, r.Decode, r.Encode = move{from: before.from, to: before.to, size: before.size + size}, r.Decode[:last], r.Encode[:mirror]
		}
	}
	r.pair(m)
}

// pair adds a move from the wire to memory, and its mirror.
func (r *Run) pair(m move) {
	r.Decode = append(r.Decode, m)
	m.from, m.to = m.to, m.from
	r.Encode = append(r.Encode, m)
}

// check adds a move that only looks at memory, once that has been decoded.
func (r *Run) check(m move) { r.Decode, r.Encode = append(r.Decode, m), append(r.Encode, m) }

func (r *Run) constant(content []byte) bool {
	if len(content) > 0 {
		r.Decode = append(r.Decode, move{kind: readBytes, from: r.Size, content: content})
		r.Encode = append(r.Encode, move{kind: writeBytes, to: r.Size, content: content})
		r.Size += len(content)
	}
	return true
}
