package number

import "math/bits"

// The first byte of an RLP item is one of these plus its size. Above RLPLongestShort, it says how many bytes the size has.
const (
	RLPStringBase   = 0x80
	RLPListBase     = 0xc0
	RLPLongestShort = 55
)

// RLPString and RLPList are the prefixes of frames, and hold a size. A string of one byte below RLPStringBase has no prefix:
// Consume then takes no bytes, and whoever writes one must leave it out.
var (
	RLPString = &Encoding{Name: "rlpstring", Form: RLPSize, Bits: 64, Base: RLPStringBase}
	RLPList   = &Encoding{Name: "rlplist", Form: RLPSize, Bits: 64, Base: RLPListBase}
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

// rlpPrefixSize is how many bytes the prefix for a size takes.
func rlpPrefixSize(size uint64) int {
	if size <= RLPLongestShort {
		return 1
	}
	return 1 + TrimmedSize(size)
}

func (e *Encoding) putRLPPrefix(b []byte, size uint64) {
	if len(b) == 1 {
		b[0] = e.Base + byte(size)
		return
	}
	b[0] = e.Base + RLPLongestShort + byte(len(b)-1)
	Store(b[1:], size, true)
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
	if rlpPrefixSize(size) != n {
		return size, n, LongForm
	}
	return size, n, OK
}

// ShortRLPNumber returns the digits of the trimmed number in the string that b starts with, and the size of that string with
// its prefix. The size is 0 unless the string is short, whole and in its one valid form.
func ShortRLPNumber(b []byte) (digits []byte, size int) {
	if len(b) == 0 || b[0] == 0 {
		return nil, 0
	}
	if b[0] < RLPStringBase {
		return b[:1], 1
	}
	size = 1 + int(b[0]-RLPStringBase)
	if size > 1+RLPLongestShort || size > len(b) || size > 1 && b[1] == 0 || size == 2 && b[1] < RLPStringBase {
		return nil, 0
	}
	return b[1:size], size
}

// CountRLPItems returns how many whole items b starts with. It leaves their content to be judged when they are read.
func CountRLPItems(b []byte) (count uint64) {
	for ; len(b) > 0; count++ {
		enc := RLPString
		if b[0] >= RLPListBase {
			enc = RLPList
		}
		size, n, status := enc.consumeRLPSize(b)
		if status != OK || size > uint64(len(b)-n) {
			break
		}
		b = b[n+int(size):]
	}
	return count
}
