package mem

import (
	"encoding/binary"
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

// NotASCII is the bits that no eight bytes of ASCII have.
const NotASCII = 0x8080808080808080

// IsASCII reports whether the n bytes at p are few, and all below 0x80. For a longer text it is false without a look.
func (p Ptr) IsASCII(n int) bool {
	var all uint64
	switch {
	case n > 32:
		return false
	case n > 16:
		all = p.Load64() | p.Add(8).Load64() | p.Add(n-16).Load64() | p.Add(n-8).Load64()
	case n >= 8:
		all = p.Load64() | p.Add(n-8).Load64()
	case n >= 4:
		all = uint64(p.Load32() | p.Add(n-4).Load32())
	default:
		all = uint64(*As[byte](p) | *As[byte](p.Add(n / 2)) | *As[byte](p.Add(n - 1)))
	}
	return all&NotASCII == 0
}

// Copy4 copies from 4 to 8 bytes with no call, in moves that may overlap.
func Copy4(dst, src Ptr, n int) {
	*(*[4]byte)(dst.p) = *(*[4]byte)(src.p)
	*(*[4]byte)(unsafe.Add(dst.p, n-4)) = *(*[4]byte)(unsafe.Add(src.p, n-4))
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
