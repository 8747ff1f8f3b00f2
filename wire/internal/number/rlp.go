package number

import (
	"encoding/binary"
	"math/bits"
)

// The first byte of an RLP item is one of these plus its size. Above RLPLongestShort, it says how many bytes the size has.
const (
	RLPStringBase   = 0x80
	RLPListBase     = 0xc0
	RLPLongestShort = 55
)

// RLPString and RLPList are the prefixes of frames, and hold a size. A string of one byte below RLPStringBase has no prefix:
// Consume then takes no bytes, and whoever writes one must leave it out.
//
// RLPInteger is a trimmed number together with its RLPString prefix. No tag names it.
var (
	RLPString  = &Encoding{Name: "rlpstring", Form: RLPSize, Bits: 64, Base: RLPStringBase}
	RLPList    = &Encoding{Name: "rlplist", Form: RLPSize, Bits: 64, Base: RLPListBase}
	RLPInteger = &Encoding{Name: "rlpstring,trimmed", Form: RLPTrimmed, Bits: 64, BigEndian: true, Base: RLPStringBase}
)

// LookupSize is like [Lookup], for the size of a frame.
func LookupSize(name string) *Encoding {
	switch name {
	case RLPString.Name:
		return RLPString
	case RLPList.Name:
		return RLPList
	}
	return Lookup(name)
}

// TrimmedSize is how many bytes v has without its leading zeros.
func TrimmedSize(v uint64) int { return (bits.Len64(v) + 7) / 8 }

func (e *Encoding) rlpSize(v uint64) int {
	if e.Form == RLPSize && v <= RLPLongestShort || e.Form == RLPTrimmed && v < RLPStringBase {
		return 1
	}
	return 1 + TrimmedSize(v)
}

// PutRLP is [Encoding.Put] for RLP's forms.
func (e *Encoding) PutRLP(b []byte, v uint64) {
	switch digits := byte(len(b) - 1); {
	case e.Form == RLPSize && digits == 0:
		b[0] = e.Base + byte(v)
	case e.Form == RLPSize:
		b[0] = e.Base + RLPLongestShort + digits
	case digits == 0 && v > 0:
		b[0] = byte(v)
	default:
		b[0] = e.Base + digits
	}
	Store(b[1:], v, true)
}

func (e *Encoding) consumeRLPSize(b []byte) (size uint64, n int, status Status) {
	switch {
	case len(b) == 0:
		return 0, 1, Short
	case (b[0] >= RLPListBase) != (e.Base == RLPListBase):
		return 0, 1, OtherKind
	case b[0] < RLPStringBase:
		return 1, 0, OK
	case b[0] == RLPStringBase+1 && len(b) == 1:
		return 0, 2, Short
	case b[0] == RLPStringBase+1 && b[1] < RLPStringBase:
		return 1, 1, LongForm
	case b[0]-e.Base <= RLPLongestShort:
		return uint64(b[0] - e.Base), 1, OK
	}
	n = 1 + int(b[0]-e.Base-RLPLongestShort)
	if len(b) < n {
		return 0, n, Short
	}
	size = Load(b[1:n], true)
	if e.rlpSize(size) != n {
		return size, n, LongForm
	}
	return size, n, OK
}

// QuickRLPInteger reads an RLPInteger from the start of b. Its length is 0 if it is not valid.
func QuickRLPInteger(b []byte) (v uint64, length int) {
	if len(b) == 0 {
		return 0, 0
	}
	v, length = uint64(b[0]), 1
	if v >= RLPStringBase {
		length += int(v - RLPStringBase)
		if length > min(len(b), 9) {
			return 0, 0
		}
		v = 0
		for _, digit := range b[1:length] {
			v = v<<8 | uint64(digit)
		}
	}
	if b[0] == 0 || RLPInteger.rlpSize(v) != length {
		return 0, 0
	}
	return v, length
}

// CountRLPItems reports false unless b is whole items. It leaves their forms to be judged when they are read.
func CountRLPItems(b []byte) (count uint64, ok bool) {
	for ; len(b) > 0; count++ {
		enc := RLPString
		if b[0] >= RLPListBase {
			enc = RLPList
		}
		size, n, status := enc.consumeRLPSize(b)
		if status != OK || size > uint64(len(b)-n) {
			return 0, false
		}
		b = b[n+int(size):]
	}
	return count, true
}

// QuickPutRLPWords writes a number of over 64 bits with its prefix, and returns its length. b has room for all the words, and
// their size is short.
func QuickPutRLPWords(b []byte, words []uint64) (length int) {
	top := len(words) - 1
	for words[top] == 0 {
		top--
	}
	length = 1 + TrimmedSize(words[top])
	binary.BigEndian.PutUint64(b[1:], words[top]<<(uint(72-8*length)&63))
	for i := top - 1; i >= 0; i-- {
		binary.BigEndian.PutUint64(b[length:], words[i])
		length += 8
	}
	b[0] = RLPStringBase + byte(length-1)
	return length
}
