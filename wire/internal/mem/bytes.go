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

// IsMedium reports whether n is from 16 to 48, the sizes of most hashes, keys and scripts.
func IsMedium(n int) bool { return uint(n-16) <= 32 }

// CopyMedium is Copy for such an n. Its three moves may overlap each other, and take less time than a call.
func CopyMedium(dst, src Ptr, n int) {
	middle, last := n/2-8, n-16
	*(*[16]byte)(dst.p) = *(*[16]byte)(src.p)
	*(*[16]byte)(unsafe.Add(dst.p, middle)) = *(*[16]byte)(unsafe.Add(src.p, middle))
	*(*[16]byte)(unsafe.Add(dst.p, last)) = *(*[16]byte)(unsafe.Add(src.p, last))
}

// Clone copies b, with no spare capacity. It skips the clearing and the rounding of append.
func Clone(b []byte) []byte {
	out := make([]byte, len(b))
	copy(out, b)
	return out
}
