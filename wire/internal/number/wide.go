package number

import (
	"math/big"
	"slices"
)

// maxWidth is the size of the widest encoding.
const maxWidth = 32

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

// PutWide writes v, which must fit e, to b, which must be e.Width long.
func (e *Encoding) PutWide(b []byte, v *big.Int) {
	v.FillBytes(b)
	if v.Sign() < 0 {
		negate(b)
	}
	if !e.BigEndian {
		slices.Reverse(b)
	}
}

// SetWide sets v, which must be the zero big.Int, to the e.Width bytes of b.
func (e *Encoding) SetWide(v *big.Int, b []byte) {
	var buf [maxWidth]byte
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
