// Package mem holds the library's only use of unsafe.
//
// Callers keep three rules: an address never points past the end of its allocation, memory that holds pointers is
// written only through [As], [Ptr.SetPtr], [Ptr.SetSlice] or reflection, and [Ptr.Bytes] and the functions in bytes.go touch
// only memory that holds none, or none but nil.
package mem

import (
	"reflect"
	"sync/atomic"
	"unsafe"
)

// Ptr is the address of a Go value. The collector sees it as a pointer.
type Ptr struct{ p unsafe.Pointer }

type sliceHeader struct {
	data     unsafe.Pointer
	len, cap int
}

// Of returns the address that v holds.
func Of[T any](v *T) Ptr { return Ptr{unsafe.Pointer(v)} }

// OfValue returns the address that v, a pointer or a slice, holds.
func OfValue(v reflect.Value) Ptr { return Ptr{v.UnsafePointer()} }

// As returns p as a pointer to T, which must have the layout of the value there.
func As[T any](p Ptr) *T { return (*T)(p.p) }

// IsNil reports whether p points nowhere.
func (p Ptr) IsNil() bool { return p.p == nil }

// Add returns the address offset bytes further into the same allocation.
func (p Ptr) Add(offset int) Ptr { return Ptr{unsafe.Add(p.p, offset)} }

// Value returns the settable value of type t at p.
func (p Ptr) Value(t reflect.Type) reflect.Value { return p.Pointer(t).Elem() }

// Pointer returns p as a pointer to t.
func (p Ptr) Pointer(t reflect.Type) reflect.Value { return reflect.NewAt(t, p.p) }

// Deref loads the pointer stored at p.
func (p Ptr) Deref() Ptr { return Ptr{*(*unsafe.Pointer)(p.p)} }

// SetPtr stores the pointer to at p.
func (p Ptr) SetPtr(to Ptr) { *(*unsafe.Pointer)(p.p) = to.p }

// Sequence loads the start and the length of the slice or the string stored at p.
func (p Ptr) Sequence() (first Ptr, length int) {
	h := (*struct {
		data unsafe.Pointer
		len  int
	})(p.p)
	return Ptr{h.data}, h.len
}

// Number returns the address as a number, to hash or to align.
func (p Ptr) Number() uint64 { return uint64(uintptr(p.p)) }

// OfString returns the address of s's first byte.
func OfString(s string) Ptr { return Ptr{unsafe.Pointer(unsafe.StringData(s))} }

// OfType returns the address that identifies t.
func OfType(t reflect.Type) Ptr { return Inside(t) }

// Inside returns the pointer that the interface value v holds. Its dynamic type must be a pointer type.
func Inside[Interface any](v Interface) Ptr { return Ptr{(*[2]unsafe.Pointer)(unsafe.Pointer(&v))[1]} }

// SetSlice stores a slice with no spare capacity at p.
func (p Ptr) SetSlice(first Ptr, length int) {
	h := (*sliceHeader)(p.p)
	h.len, h.cap, h.data = length, length, first.p
}

// Bytes views n bytes at p.
func (p Ptr) Bytes(n int) []byte { return unsafe.Slice((*byte)(p.p), n) }

// SliceOf views n values of T at p.
func SliceOf[T any](p Ptr, n int) []T { return unsafe.Slice((*T)(p.p), n) }

// Uint loads an integer of the given size, without extending its sign.
func (p Ptr) Uint(size int) uint64 {
	switch size {
	case 8:
		return *(*uint64)(p.p)
	case 4:
		return uint64(*(*uint32)(p.p))
	case 2:
		return uint64(*(*uint16)(p.p))
	}
	return uint64(*(*uint8)(p.p))
}

// SetUint stores the low size bytes of v as an integer.
func (p Ptr) SetUint(size int, v uint64) {
	switch size {
	case 8:
		*(*uint64)(p.p) = v
	case 4:
		*(*uint32)(p.p) = uint32(v)
	case 2:
		*(*uint16)(p.p) = uint16(v)
	default:
		*(*uint8)(p.p) = uint8(v)
	}
}

// OfBytes returns the address of b's first byte.
func OfBytes(b []byte) Ptr { return Ptr{unsafe.Pointer(unsafe.SliceData(b))} }

// String views b as a string. Nothing may write to b afterwards.
func String(b []byte) string { return unsafe.String(unsafe.SliceData(b), len(b)) }

// StringBytes views s as bytes, for reading only.
func StringBytes(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// Allocator makes zeroed arrays with their real type, so that the collector knows where their pointers are.
type Allocator struct {
	// Growing a slice in place here saves the header that reflect.MakeSlice would allocate.
	slice sliceHeader
}

// Array returns room for at least n elements of the slice type that prototype points to, and how many there is room for.
func (a *Allocator) Array(prototype any, n int) (first Ptr, capacity int) {
	reflect.ValueOf(Rebind(prototype, Of(&a.slice))).Elem().Grow(n)
	first = Ptr{a.slice.data}
	capacity = a.slice.cap
	a.slice = sliceHeader{}
	return first, capacity
}

// CopyArray copies n elements of type elem, with write barriers.
func CopyArray(elem reflect.Type, dst, src Ptr, n int) {
	reflect.Copy(reflect.SliceAt(elem, dst.p, n), reflect.SliceAt(elem, src.p, n))
}

// Overlaps reports whether b shares memory with the size bytes at p.
func Overlaps(b []byte, p Ptr, size int) bool {
	from := uintptr(unsafe.Pointer(unsafe.SliceData(b)))
	start := uintptr(p.p)
	return from < start+uintptr(size) && start < from+uintptr(len(b))
}

// CopyOf returns the address of a new copy of v.
func CopyOf(v reflect.Value) Ptr {
	to := reflect.New(v.Type())
	to.Elem().Set(v)
	return OfValue(to)
}

// Wrapping is proof that Outer is a struct whose one field is an Inner.
type Wrapping[Outer, Inner any] struct{}

// Wrapper returns that proof, or panics.
func Wrapper[Outer, Inner any]() Wrapping[Outer, Inner] {
	if t := reflect.TypeFor[Outer](); t.NumField() != 1 || t.Field(0).Type != reflect.TypeFor[Inner]() {
		panic("mem: " + t.String() + " does not wrap " + reflect.TypeFor[Inner]().String())
	}
	return Wrapping[Outer, Inner]{}
}

// Inside returns the one field of outer.
func (Wrapping[Outer, Inner]) Inside(outer *Outer) *Inner { return As[Inner](Of(outer)) }

// Rebind returns the interface value that has the dynamic type of prototype, which must be a pointer type, and points to p.
// It does what reflect.NewAt and a type assertion would, in no time.
func Rebind[Interface any](prototype Interface, p Ptr) Interface {
	(*[2]unsafe.Pointer)(unsafe.Pointer(&prototype))[1] = p.p
	return prototype
}

// IsWithin reports whether p lies in the size bytes at start.
func (p Ptr) IsWithin(start Ptr, size int) bool { return uintptr(p.p)-uintptr(start.p) < uintptr(size) }

// A Slot holds a pointer for a package that the slot's owner cannot import. It is safe for concurrent use.
type Slot struct{ p unsafe.Pointer }

// Load returns what [Store] has put in s, or nil. T must be the same.
func Load[T any](s *Slot) *T { return (*T)(atomic.LoadPointer(&s.p)) }

// Ptr is like [Load], and costs less to inline.
func (s *Slot) Ptr() Ptr { return Ptr{atomic.LoadPointer(&s.p)} }

// Store puts v in s.
func Store[T any](s *Slot, v *T) { atomic.StorePointer(&s.p, unsafe.Pointer(v)) }

// SizeOf returns the size of a T in memory.
func SizeOf[T any]() int { return int(unsafe.Sizeof(*new(T))) }
