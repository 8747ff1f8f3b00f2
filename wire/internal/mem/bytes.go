package mem

import (
	"encoding/binary"
	"unicode/utf8"
	"unsafe"
)

// These work on memory that holds no pointers, at any alignment.

// Load16 loads 2 bytes in the host's order.
func (p Ptr) Load16() uint16 { return binary.NativeEndian.Uint16((*[2]byte)(p.p)[:]) }

// Load32 loads 4.
func (p Ptr) Load32() uint32 { return binary.NativeEndian.Uint32((*[4]byte)(p.p)[:]) }

// Load64 loads 8.
func (p Ptr) Load64() uint64 { return binary.NativeEndian.Uint64((*[8]byte)(p.p)[:]) }

// Store16 stores 2 bytes in the host's order.
func (p Ptr) Store16(v uint16) { binary.NativeEndian.PutUint16((*[2]byte)(p.p)[:], v) }

// Store32 stores 4.
func (p Ptr) Store32(v uint32) { binary.NativeEndian.PutUint32((*[4]byte)(p.p)[:], v) }

// Store64 stores 8.
func (p Ptr) Store64(v uint64) { binary.NativeEndian.PutUint64((*[8]byte)(p.p)[:], v) }

// Copy copies n bytes.
func Copy(dst, src Ptr, n int) { copy(dst.Bytes(n), src.Bytes(n)) }

// Copy4 copies from 4 to 8 bytes with no call, in moves that may overlap.
func Copy4(dst, src Ptr, n int) {
	*(*[4]byte)(dst.p) = *(*[4]byte)(src.p)
	*(*[4]byte)(unsafe.Add(dst.p, n-4)) = *(*[4]byte)(unsafe.Add(src.p, n-4))
}

// Copy8 is like [Copy4], for 8 to 16 bytes.
func Copy8(dst, src Ptr, n int) {
	*(*[8]byte)(dst.p) = *(*[8]byte)(src.p)
	*(*[8]byte)(unsafe.Add(dst.p, n-8)) = *(*[8]byte)(unsafe.Add(src.p, n-8))
}

// Copy16 is like [Copy4], for 16 to 32 bytes.
func Copy16(dst, src Ptr, n int) {
	*(*[16]byte)(dst.p) = *(*[16]byte)(src.p)
	*(*[16]byte)(unsafe.Add(dst.p, n-16)) = *(*[16]byte)(unsafe.Add(src.p, n-16))
}

// Copy32 is like [Copy4], for 32 to 48 bytes.
func Copy32(dst, src Ptr, n int) {
	*(*[16]byte)(dst.p) = *(*[16]byte)(src.p)
	*(*[16]byte)(unsafe.Add(dst.p, 16)) = *(*[16]byte)(unsafe.Add(src.p, 16))
	*(*[16]byte)(unsafe.Add(dst.p, n-16)) = *(*[16]byte)(unsafe.Add(src.p, n-16))
}

// Move4 copies 4 bytes, and returns their bits.
func Move4(dst, src Ptr) uint64 {
	b := (*[4]byte)(src.p)
	*(*[4]byte)(dst.p) = *b
	return uint64(binary.NativeEndian.Uint32(b[:]))
}

// Move16 copies 16 bytes, and returns the bits that either half has.
func Move16(dst, src Ptr) uint64 {
	b := (*[16]byte)(src.p)
	*(*[16]byte)(dst.p) = *b
	return binary.NativeEndian.Uint64(b[:8]) | binary.NativeEndian.Uint64(b[8:])
}

// CopyText copies n bytes, at least one, and reports whether they are UTF-8. Short ASCII is checked as it is copied.
func CopyText(dst, src Ptr, n int) bool {
	all := uint64(NotASCII)
	switch {
	case n >= 16 && n <= 32:
		all = Move16(dst, src) | Move16(dst.Add(n-16), src.Add(n-16))
	case n >= 4 && n < 16:
		step := n >> 3 << 2 // so that four moves cover every length, with no branch
		all = Move4(dst, src) | Move4(dst.Add(step), src.Add(step))
		all |= Move4(dst.Add(n-4-step), src.Add(n-4-step)) | Move4(dst.Add(n-4), src.Add(n-4))
	case n < 4:
		all = MoveFew(dst, src, n)
	default:
		Copy(dst, src, n)
	}
	return all&NotASCII == 0 || utf8.Valid(src.Bytes(n))
}

// NotASCII is the bits that no eight bytes of ASCII have.
const NotASCII = 0x8080808080808080

// Clone copies b, with no spare capacity. It skips the clearing and the rounding of append.
func Clone(b []byte) []byte {
	out := make([]byte, len(b))
	copy(out, b)
	return out
}

// CopyShort is like [Copy], and quicker for up to 32 bytes. There must be at least one.
func CopyShort(dst, src Ptr, n int) {
	switch {
	case n > 32 || n < 4:
		Copy(dst, src, n)
	case n >= 16:
		Copy16(dst, src, n)
	case n >= 8:
		Copy8(dst, src, n)
	default:
		Copy4(dst, src, n)
	}
}

// LoadFew loads a little-endian number of 1 to 3 bytes with no branch.
func (p Ptr) LoadFew(size int) uint64 {
	middle, last := uint(size>>1), uint(size-1)
	return uint64(*(*byte)(p.p)) | uint64(*(*byte)(unsafe.Add(p.p, middle)))<<(8*middle&63) | uint64(*(*byte)(unsafe.Add(p.p, last)))<<(8*last&63)
}

// StoreFew is its reverse.
func (p Ptr) StoreFew(size int, v uint64) {
	middle, last := uint(size>>1), uint(size-1)
	*(*byte)(p.p) = byte(v)
	*(*byte)(unsafe.Add(p.p, middle)) = byte(v >> (8 * middle & 63))
	*(*byte)(unsafe.Add(p.p, last)) = byte(v >> (8 * last & 63))
}

// LoadSeveral is like LoadFew, for 4 to 8 bytes.
func (p Ptr) LoadSeveral(size int) uint64 {
	low := (*[4]byte)(p.p)
	high := (*[4]byte)(unsafe.Add(p.p, size-4))
	return uint64(binary.LittleEndian.Uint32(low[:])) | uint64(binary.LittleEndian.Uint32(high[:]))<<(uint(8*size-32)&63)
}

// StoreSeveral is its reverse.
func (p Ptr) StoreSeveral(size int, v uint64) {
	low := (*[4]byte)(p.p)
	high := (*[4]byte)(unsafe.Add(p.p, size-4))
	binary.LittleEndian.PutUint32(low[:], uint32(v))
	binary.LittleEndian.PutUint32(high[:], uint32(v>>(uint(8*size-32)&63)))
}

// MoveFew copies 1 to 3 bytes with no branch, and returns all their bits together.
func MoveFew(dst, src Ptr, n int) uint64 {
	first := *(*byte)(src.p)
	middle := *(*byte)(unsafe.Add(src.p, n>>1))
	last := *(*byte)(unsafe.Add(src.p, n-1))
	*(*byte)(dst.p) = first
	*(*byte)(unsafe.Add(dst.p, n>>1)) = middle
	*(*byte)(unsafe.Add(dst.p, n-1)) = last
	return uint64(first | middle | last)
}
