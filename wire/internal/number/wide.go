package number

import (
	"encoding/binary"
	"math/big"
	"math/bits"
)

// The most bytes that a number takes: in scalecompact after its first, and trimmed. The second is our own limit, since printing
// a longer number takes more than linear time.
const (
	maxWidth        = 67
	maxTrimmedWidth = 32 << 10
)

// WideBits is how many bits of a big integer e holds, or 0 if it is not for those.
func (e *Encoding) WideBits() int {
	switch {
	case e.Form == SCALE:
		return 8 * maxWidth
	case e.Form == Trimmed:
		return 8 * maxTrimmedWidth
	case e.Class == Wide:
		return e.Bits
	}
	return 0
}

// WideSize is the number of bytes that v takes.
func (e *Encoding) WideSize(v *big.Int) int {
	if e.Form == Trimmed {
		return (v.BitLen() + 7) / 8
	}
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
	_, n, status = e.Consume(b)
	if status == TooWide {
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

const wordSize = bits.UintSize / 8

// word returns the bytes of b that hold word i of its number, counted from the low end.
func (e *Encoding) word(b []byte, i int) []byte { return e.part(b, i*wordSize, wordSize) }

// part returns up to size bytes of the number b, after its lowest from.
func (e *Encoding) part(b []byte, from, size int) []byte {
	to := min(from+size, len(b))
	if e.BigEndian {
		return b[len(b)-to : len(b)-from]
	}
	return b[from:to]
}

// WideWords is how many words a number of this many bytes needs.
func WideWords(size int) int { return (size + wordSize - 1) / wordSize }

// PutWide writes v, which must fit e, to b, which must be e.WideSize(v) long.
func (e *Encoding) PutWide(b []byte, v *big.Int) {
	if e.Form == SCALE && v.IsUint64() {
		e.Put(b, v.Uint64())
		return
	} else if e.Form == SCALE {
		b[0], b = scalePrefix(len(b)), b[1:]
	}
	words, isNegative := v.Bits(), v.Sign() < 0
	var borrow uint
	for i := range WideWords(len(b)) {
		var word uint
		if i < len(words) {
			word = uint(words[i])
		}
		if isNegative {
			word, borrow = bits.Sub(0, word, borrow)
		}
		Store(e.word(b, i), uint64(word), e.BigEndian)
	}
}

// SetWide sets v, which must be the zero big.Int, to the number that is all of b. It keeps WideWords(len(b)) zeroed words.
func (e *Encoding) SetWide(v *big.Int, words []big.Word, b []byte) {
	isShort := e.Form == SCALE && len(b) <= 4
	if e.Form == SCALE && !isShort {
		b = b[1:]
	}
	last := WideWords(len(b)) - 1
	isNegative := e.Signed && Load(e.word(b, last), e.BigEndian)>>(bits.UintSize-1) == 1
	var borrow, all uint
	for i := range last + 1 {
		word := uint(Load(e.word(b, i), e.BigEndian))
		if isNegative {
			word, borrow = bits.Sub(0, word, borrow)
		} else if isShort {
			word >>= 2
		}
		words[i], all = big.Word(word), all|word
	}
	if all == 0 {
		return // SetBits would leave a zero that is not deeply equal to a literal one
	}
	v.SetBits(words)
	if isNegative {
		v.Neg(v)
	}
}

// WordsSize is like [Encoding.WideSize], for a number that is held in words with the low one first.
func (e *Encoding) WordsSize(words []uint64) int {
	if e.Form == Fixed {
		return e.Width
	}
	for i := len(words) - 1; i >= 0; i-- {
		if words[i] != 0 {
			return 8*i + TrimmedSize(words[i])
		}
	}
	return 0
}

// PutWords is like [Encoding.PutWide] for those.
func (e *Encoding) PutWords(b []byte, words []uint64) {
	whole := len(b) / 8
	for i, word := range words[:whole] {
		if e.BigEndian {
			binary.BigEndian.PutUint64(b[len(b)-8*i-8:], word)
		} else {
			binary.LittleEndian.PutUint64(b[8*i:], word)
		}
	}
	if len(b)%8 != 0 {
		Store(e.part(b, 8*whole, 8), words[whole], e.BigEndian)
	}
}

// SetWords is like [Encoding.SetWide] for those. They have room for b.
func (e *Encoding) SetWords(words []uint64, b []byte) {
	for i := range (len(b) + 7) / 8 {
		words[i] = Load(e.part(b, 8*i, 8), e.BigEndian)
	}
}
