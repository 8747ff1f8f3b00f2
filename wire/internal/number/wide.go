package number

import (
	"encoding/binary"
	"math/big"
	"slices"
)

// maxWidth is the most bytes that a number takes: those of scalecompact, after its first.
const maxWidth = 67

// WideBits is how many bits of a big integer e holds, or 0 if it is not for those.
func (e *Encoding) WideBits() int {
	switch {
	case e.Form == SCALE:
		return 8 * maxWidth
	case e.Class == Wide:
		return e.Bits
	}
	return 0
}

// WideSize is the number of bytes that v takes.
func (e *Encoding) WideSize(v *big.Int) int {
	if e.Form == Fixed || v.IsUint64() {
		return e.Size(v.Uint64())
	}
	return 1 + (v.BitLen()+7)/8
}

// MeasureWide is like [Encoding.Consume] for a big integer, which [Encoding.SetWide] then reads.
func (e *Encoding) MeasureWide(b []byte) (n int, status Status) {
	if e.Form == Fixed && len(b) < e.Width {
		return e.Width, Short
	} else if e.Form == Fixed {
		return e.Width, OK
	}
	if _, n, status = e.Consume(b); status == TooWide {
		return n, OK
	}
	return n, status
}

// Span returns the least and the greatest integer of this many bits.
func Span(bits int, signed bool) (lo, hi *big.Int) {
	lo, hi = new(big.Int), big.NewInt(1)
	if signed {
		lo.Neg(hi.Lsh(hi, uint(bits-1)))
	} else {
		hi.Lsh(hi, uint(bits))
	}
	return lo, hi.Sub(hi, big.NewInt(1))
}

// PutWide writes v, which must fit e, to b, which must be e.WideSize(v) long.
func (e *Encoding) PutWide(b []byte, v *big.Int) {
	if e.Form == SCALE && v.IsUint64() {
		e.Put(b, v.Uint64())
		return
	} else if e.Form == SCALE {
		b[0], b = scalePrefix(len(b)), b[1:]
	}
	v.FillBytes(b)
	if v.Sign() < 0 {
		negate(b)
	}
	if !e.BigEndian {
		slices.Reverse(b)
	}
}

// SetWide sets v, which must be the zero big.Int, to the number that is all of b.
func (e *Encoding) SetWide(v *big.Int, b []byte) {
	var buf [maxWidth]byte
	if e.Form == SCALE && len(b) <= 4 {
		b = binary.LittleEndian.AppendUint32(buf[:0], uint32(Load(b, false)>>2))
	} else if e.Form == SCALE {
		b = b[1:]
	}
	magnitude := buf[:copy(buf[:], b)]
	if buf == [maxWidth]byte{} {
		return // SetBytes would leave a zero that is not deeply equal to a literal one
	}
	if !e.BigEndian {
		slices.Reverse(magnitude)
	}
	negative := e.Signed && magnitude[0] >= 0x80
	if negative {
		negate(magnitude)
	}
	if v.SetBytes(magnitude); negative {
		v.Neg(v)
	}
}

// negate takes the two's complement of a big-endian integer.
func negate(b []byte) {
	carry := true
	for i := len(b) - 1; i >= 0; i-- {
		b[i] = ^b[i]
		if carry {
			b[i]++
			carry = b[i] == 0
		}
	}
}
