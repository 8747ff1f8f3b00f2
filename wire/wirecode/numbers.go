package wirecode

import (
	"encoding/binary"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
)

// An Encoding is one of varying width.
type Encoding struct{ enc *number.Encoding }

// EncodingOf returns the Encoding that a tag names.
func EncodingOf(name string) Encoding { return Encoding{number.LookupSize(name)} }

// Read consumes a number, whose sign is extended if the encoding has one.
func (e Encoding) Read(b []byte) (v uint64, rest []byte, ok bool) {
	if e.enc.Form == number.LEB128 && len(b) >= number.MaxSize {
		v, size := number.ValidLEB128((*[number.MaxSize]byte)(b))
		return v, b[size:], size > 0
	}
	v, size, status := e.enc.Consume(b)
	if status != number.OK {
		return 0, nil, false
	}
	return v, b[size:], true
}

// Size returns how many bytes a number takes.
func (e Encoding) Size(v uint64) int { return e.enc.Size(v) }

// Append appends a number that fits.
func (e Encoding) Append(b []byte, v uint64) []byte {
	b, room := extend(b, e.enc.Size(v))
	e.enc.Put(room, v)
	return b
}

// extend lengthens b by n bytes, and also returns those.
func extend(b []byte, n int) (longer, room []byte) {
	start := len(b)
	if n > cap(b)-start {
		b = slices.Grow(b, max(n, start))
	}
	b = b[:start+n]
	return b, b[start:]
}

// ReadRLP consumes an RLP string that holds a trimmed number, into zeroed words with the low one first.
func ReadRLP(b []byte, words []uint64) (rest []byte, ok bool) {
	digits, size := number.ShortRLPNumber(b)
	if size == 0 || len(digits) > 8*len(words) {
		return nil, false
	}
	i := 0
	for ; len(digits) >= 8; i++ {
		words[i] = binary.BigEndian.Uint64(digits[len(digits)-8:])
		digits = digits[:len(digits)-8]
	}
	for _, digit := range digits {
		words[i] = words[i]<<8 | uint64(digit)
	}
	return b[size:], true
}

// AppendRLP is the reverse of ReadRLP.
func AppendRLP(b []byte, words ...uint64) []byte {
	top := len(words) - 1
	for top > 0 && words[top] == 0 {
		top--
	}
	high := words[top]
	switch {
	case top > 0:
		return appendWideRLP(b, words[:top], high)
	case high == 0:
		return append(b, number.RLPStringBase)
	case high < number.RLPStringBase:
		return append(b, byte(high))
	case high < 1<<8:
		return append(b, number.RLPStringBase+1, byte(high))
	case high < 1<<16:
		return append(b, number.RLPStringBase+2, byte(high>>8), byte(high))
	case high < 1<<24:
		return append(b, number.RLPStringBase+3, byte(high>>16), byte(high>>8), byte(high))
	}
	// Two stores, which may overlap, cover any size from four to eight bytes.
	size := number.TrimmedSize(high)
	b, room := extend(b, 1+size)
	room[0] = number.RLPStringBase + byte(size)
	binary.BigEndian.PutUint32(room[1:], uint32(high>>(8*(size-4))))
	binary.BigEndian.PutUint32(room[len(room)-4:], uint32(high))
	return b
}

func appendWideRLP(b []byte, lower []uint64, high uint64) []byte {
	highSize := number.TrimmedSize(high)
	b, room := extend(b, 1+highSize+8*len(lower))
	room[0] = number.RLPStringBase + byte(len(room)-1)
	// The lower words then overwrite the zeros that this leaves.
	binary.BigEndian.PutUint64(room[1:], high<<(64-8*highSize))
	for i, word := range lower {
		binary.BigEndian.PutUint64(room[len(room)-8*i-8:], word)
	}
	return b
}
