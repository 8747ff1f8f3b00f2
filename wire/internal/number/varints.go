package number

import (
	"encoding/binary"
	"math/bits"
)

// ToZigZag maps a signed number to the unsigned one that zigzag writes.
func ToZigZag(v uint64) uint64 { return v<<1 ^ uint64(int64(v)>>63) }

func unZigZag(v uint64) uint64 { return v>>1 ^ -(v & 1) }

// SizeLEB128 is the number of bytes that v takes in LEB128.
func SizeLEB128(v uint64) int { return (9*bits.Len64(v) + 64) / 64 }

func (e *Encoding) varintSize(v uint64) int {
	switch e.Form {
	case LEB128:
		return SizeLEB128(v)
	case ZigZag, SignedLEB128: // both spend one bit on the sign
		return SizeLEB128(ToZigZag(v))
	case CompactSize:
		return sizeByBound(v, 0xfd, 1<<16, 1<<32, [...]int{1, 3, 5, 9})
	case RLPSize:
		return rlpPrefixSize(v)
	case QUIC:
		return sizeByBound(v, 1<<6, 1<<14, 1<<30, [...]int{1, 2, 4, 8})
	}
	return sizeByBound(v, 1<<6, 1<<14, 1<<30, [...]int{1, 2, 4, 1 + TrimmedSize(v)})
}

func sizeByBound(v, first, second, third uint64, sizes [4]int) int {
	switch {
	case v < first:
		return sizes[0]
	case v < second:
		return sizes[1]
	case v < third:
		return sizes[2]
	}
	return sizes[3]
}

func (e *Encoding) putVarint(b []byte, v uint64) {
	form := e.Form
	log := uint64(bits.Len(uint(len(b))) - 1)
	switch {
	case form == LEB128:
		binary.PutUvarint(b, v)
	case form == ZigZag:
		binary.PutUvarint(b, ToZigZag(v))
	case form == SignedLEB128:
		for i := range b {
			b[i], v = byte(v)|0x80, uint64(int64(v)>>7)
		}
		b[len(b)-1] &= 0x7f
	case form == RLPSize:
		e.putRLPPrefix(b, v)
	case form == QUIC:
		Store(b, v, true)
		b[0] |= byte(log << 6)
	case form == SCALE && len(b) <= 4:
		Store(b, v<<2|log, false)
	case form == SCALE:
		b[0] = scalePrefix(len(b))
		Store(b[1:], v, false)
	case len(b) == 1:
		b[0] = byte(v)
	default:
		b[0] = 0xfd + byte(len(b)/4)
		Store(b[1:], v, e.BigEndian)
	}
}

func scalePrefix(size int) byte { return byte(size-5)<<2 | 3 }

func (e *Encoding) consumeVarint(b []byte) (v uint64, n int, status Status) {
	if e.Form <= SignedLEB128 {
		v, n, status = e.consumeGroups(b)
	} else {
		v, n, status = e.consumePrefixed(b)
	}
	if status == OK && e.varintSize(v) != n {
		status = LongForm
	}
	return v, n, status
}

// consumeGroups reads the forms with seven bits to a byte.
func (e *Encoding) consumeGroups(b []byte) (v uint64, n int, status Status) {
	for i, c := range b {
		if i == MaxSize-1 && c != 0 && c != e.lastGroup() {
			return 0, i + 1, TooWide
		}
		v |= uint64(c&0x7f) << (uint(7*i) & 63)
		if c >= 0x80 {
			continue
		}
		switch e.Form {
		case ZigZag:
			v = unZigZag(v)
		case SignedLEB128:
			v = SignExtend(v, min(7*(i+1), 64))
		}
		return v, i + 1, OK
	}
	return 0, len(b) + 1, Short
}

// lastGroup is the tenth byte of a number whose 64th bit is set.
func (e *Encoding) lastGroup() byte {
	if e.Form == SignedLEB128 {
		return 0x7f
	}
	return 1
}

// consumePrefixed reads the forms whose first byte gives their size.
func (e *Encoding) consumePrefixed(b []byte) (v uint64, n int, status Status) {
	if len(b) == 0 {
		return 0, 1, Short
	}
	n = e.sizeByPrefix(b[0])
	if len(b) < n {
		return 0, n, Short
	}
	switch {
	case e.Form == QUIC:
		return Load(b[:n], true) & (1<<(8*n-2) - 1), n, OK
	case e.Form == SCALE && n <= 4:
		return Load(b[:n], false) >> 2, n, OK
	case n == 1:
		return uint64(b[0]), 1, OK
	case n > 9 && b[n-1] == 0:
		return 0, n, LongForm
	case n > 9:
		return 0, n, TooWide
	}
	return Load(b[1:n], e.BigEndian), n, OK
}

func (e *Encoding) sizeByPrefix(first byte) int {
	switch {
	case e.Form == QUIC:
		return 1 << (first >> 6)
	case e.Form == SCALE && first&3 < 3:
		return 1 << (first & 3)
	case e.Form == SCALE:
		return 5 + int(first>>2)
	case first < 0xfd:
		return 1
	}
	return 1 + 2<<(first-0xfd)
}

// ValidLEB128 reads an LEB128 where its longest form is at hand. Its length is 0 if it is not valid.
func ValidLEB128(b *[MaxSize]byte) (v uint64, length int) {
	const highBits = 0x8080808080808080
	word := binary.LittleEndian.Uint64(b[:])
	last := ^word & highBits
	length = bits.TrailingZeros64(last)/8 + 1 // 9 if there are more than eight
	// Keep the bytes up to the last, and close the gaps between their groups of seven bits.
	v = word & (last ^ (last - 1)) &^ highBits
	v = v&0x007f007f007f007f | v&0x7f007f007f007f00>>1
	v = v&0x00003fff00003fff | v&0x3fff00003fff0000>>2
	v = v&0x000000000fffffff | v&0x0fffffff00000000>>4
	if length == 9 {
		v |= uint64(b[8]&0x7f) << 56
		if b[8] >= 0x80 && b[9] != 1 {
			return 0, 0
		} else if b[8] >= 0x80 {
			return v | 1<<63, MaxSize
		}
	}
	if b[length-1] == 0 && length > 1 {
		return 0, 0
	}
	return v, length
}

// PutLEB128 writes an LEB128 and returns its length. It may write to all of b.
func PutLEB128(b *[MaxSize]byte, v uint64) (length int) {
	groups := v&0x000000000fffffff | v&0x00fffffff0000000<<4
	groups = groups&0x00003fff00003fff | groups&0x0fffc0000fffc000<<2
	groups = groups&0x007f007f007f007f | groups&0x3f803f803f803f80<<1
	binary.LittleEndian.PutUint64(b[:], groups|0x8080808080808080)
	b[8], b[9], length = byte(v>>56), 1, SizeLEB128(v) // as three statements, it is too costly to be inlined
	b[length-1] &= 0x7f
	return length
}
