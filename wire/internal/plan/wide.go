package plan

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// These are for a BigInt, at p.

// CheckWide checks it against its bounds.
func (n *Plan) CheckWide(p mem.Ptr) *fault.Fault {
	isUnbounded := n.UsesOnly(schema.ToEnd)
	if isUnbounded && n.IsWords {
		return nil
	}
	// Most numbers are plainly in range, which is quicker to see than to compare them with both ends.
	if isUnbounded && !n.Enc.Signed && fitsUnsigned(mem.As[big.Int](p), n.Enc.WideBits()) {
		return nil
	}
	isListed := func(values schema.Interval) bool { return n.IsWithin(p, values) }
	if n.IsWithin(p, n.Wide.Allowed) && (n.Wide.OneOf == nil || slices.ContainsFunc(n.Wide.OneOf, isListed)) {
		return nil
	}
	v, allowed := n.BigInt(p), n.Wide.Allowed
	switch {
	case allowed.Has(v):
		return notListed(schema.Decimal(v))
	case v.Sign() < 0 && !n.Enc.Signed:
		return fault.New(fault.ErrOverflow, "a negative value does not fit %s", n.Enc.Name)
	case !n.Wide.Fits.Has(v):
		return fault.New(fault.ErrOverflow, "a value of %d bits does not fit %s", v.BitLen(), n.Enc.Name)
	case n.IsConst:
		return fault.New(fault.ErrInvalid, "value %s is not the constant %d", schema.Decimal(v), allowed.Lo)
	case v.Cmp(allowed.Lo) < 0:
		return fault.New(fault.ErrLimit, "value %s is below min %d", schema.Decimal(v), allowed.Lo)
	default:
		return fault.New(fault.ErrLimit, "value %s exceeds max %d", schema.Decimal(v), allowed.Hi)
	}
}

// LongestTrimmed is the most bytes that it can take if it is trimmed.
func (n *Plan) LongestTrimmed() uint64 {
	if n.IsWords {
		return uint64(n.Size)
	}
	return uint64(n.Enc.WideBits() / 8)
}

// WideSize is how many bytes it takes.
func (n *Plan) WideSize(p mem.Ptr) int {
	if n.Enc.Width > 0 {
		return n.Enc.Width
	}
	if n.IsWords {
		return n.Enc.WordsSize(n.Words(p))
	}
	return n.Enc.WideSize(mem.As[big.Int](p))
}

// LowWord returns its low 64 bits, if it is not negative.
func (n *Plan) LowWord(p mem.Ptr) uint64 {
	if n.IsWords {
		return n.Words(p)[0]
	}
	return mem.As[big.Int](p).Uint64()
}

// PutWide writes it to b, which has that size.
func (n *Plan) PutWide(b []byte, p mem.Ptr) {
	if n.IsWords {
		n.Enc.PutWords(b, n.Words(p))
	} else {
		n.Enc.PutWide(b, mem.As[big.Int](p))
	}
}

func fitsUnsigned(v *big.Int, width int) bool {
	return v.Sign() >= 0 && len(v.Bits())*bits.UintSize <= width
}
