package schema

import (
	"cmp"
	"fmt"
	"math/big"
	"math/bits"
	"reflect"
	"slices"
	"sync"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// An integer of over 64 bits is a big.Int, or an array of words.

func isWordArray(t reflect.Type) bool {
	return t.Kind() == reflect.Array && t.Len() > 0 && t.Elem().Kind() == reflect.Uint64
}

// isWords reports whether the tag makes one number of an array.
func isWords(t reflect.Type, tg tag.Tag) bool {
	return isWordArray(t) && tg.Has(tag.Encoding) && (tg.Encoding.Class == number.Wide || tg.Encoding.Form == number.Trimmed)
}

// Its upper bound is too large for each node to have a copy.
var trimmedSpan = sync.OnceValue(func() Interval { return span(number.Lookup("trimmed").WideBits(), false) })

func (b *builder) bigInt(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, tag.Encoding|boundWords, "a wide integer"); err != nil {
		return nil, err
	}
	tg.Encoding = cmp.Or(tg.Encoding, defaultEncoding(t, at))
	if err := needEncoding(t, tg, func(e *number.Encoding) bool { return e.WideBits() > 0 }); err != nil {
		return nil, err
	}
	n := b.newNode(BigInt, t, at)
	n.Enc = tg.Encoding
	n.IsConst = tg.Has(tag.Const)
	n.IsWords = t.Kind() == reflect.Array
	switch {
	case n.IsWords && n.Enc.Form == number.Fixed && (n.Enc.Signed || n.Enc.Width != n.Size):
		return nil, fmt.Errorf("%s does not apply to %s, which is an unsigned number of %d bits", n.Enc.Name, t, 8*n.Size)
	case n.IsWords:
		n.Wide.Fits = span(8*n.Size, false)
	case n.Enc.Form == number.Trimmed:
		n.Wide.Fits = trimmedSpan()
	default:
		n.Wide.Fits = span(n.Enc.WideBits(), n.Enc.Signed)
	}
	var err error
	if n.Wide.Allowed, err = narrow(n.Wide.Fits, tg); err != nil {
		return nil, err
	}
	n.Wide.OneOf, err = oneOf(n.Wide.Fits, n.Wide.Allowed, tg)
	return n, err
}

// Decimal returns v as text, but for a number too long to read.
func Decimal(v *big.Int) string {
	const longest = 1 << 10
	if v.BitLen() > longest {
		return fmt.Sprintf("a number of %d bits", v.BitLen())
	}
	return v.String()
}

// Words returns the memory of the BigInt at p, which IsWords.
func (n *Node) Words(p mem.Ptr) []uint64 { return mem.SliceOf[uint64](p, n.Size/8) }

// compareWide orders the BigInts at a and b. It allocates nothing, since decoding calls it for each element of a sorted list.
func (n *Node) compareWide(a, b mem.Ptr) int {
	if !n.IsWords {
		return mem.As[big.Int](a).Cmp(mem.As[big.Int](b))
	}
	for i, word := range slices.Backward(n.Words(a)) {
		if order := cmp.Compare(word, n.Words(b)[i]); order != 0 {
			return order
		}
	}
	return 0
}

// CompareToBound orders the BigInt at p and a number that its Go type can hold. It allocates nothing either.
func (n *Node) CompareToBound(p mem.Ptr, bound *big.Int) int {
	if !n.IsWords {
		return mem.As[big.Int](p).Cmp(bound)
	}
	for i, word := range slices.Backward(n.Words(p)) {
		if order := cmp.Compare(word, wordOf(bound, i)); order != 0 {
			return order
		}
	}
	return 0
}

// wordOf returns 64 bits of v, after its lowest 64×i. The words of a big.Int are as wide as those of the platform.
func wordOf(v *big.Int, i int) (word uint64) {
	const parts = 64 / bits.UintSize
	for part := range parts {
		if at := i*parts + part; at < len(v.Bits()) {
			word |= uint64(v.Bits()[at]) << (part * bits.UintSize)
		}
	}
	return word
}

// IsWithin reports whether the BigInt at p lies in an interval.
func (n *Node) IsWithin(p mem.Ptr, values Interval) bool {
	return n.CompareToBound(p, values.Lo) >= 0 && n.CompareToBound(p, values.Hi) <= 0
}

// BigInt returns the value of the BigInt at p, for reading. It allocates if that is an array of words.
func (n *Node) BigInt(p mem.Ptr) *big.Int {
	if !n.IsWords {
		return mem.As[big.Int](p)
	}
	v := new(big.Int)
	for _, word := range slices.Backward(n.Words(p)) {
		v.Lsh(v, 64).Or(v, new(big.Int).SetUint64(word))
	}
	return v
}

// SetBigInt sets the BigInt at p, and reports whether its Go type holds v.
func (n *Node) SetBigInt(p mem.Ptr, v *big.Int) bool {
	if !n.IsWords {
		mem.As[big.Int](p).Set(v)
		return true
	}
	fits := v.Sign() >= 0 && v.BitLen() <= 8*n.Size
	if fits {
		number.Lookup("trimmed").SetWords(n.Words(p), v.FillBytes(make([]byte, n.Size)))
	}
	return fits
}
