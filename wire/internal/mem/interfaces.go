package mem

import (
	"math/bits"
	"reflect"
	"unsafe"
)

// An interface value is two words. The first tells its dynamic type. The second points to its value, or is the value if
// that is shaped like a pointer. The collector looks only at the second, so the two may be stored one after the other.

// DataWord is the offset of the second word.
const DataWord = bits.UintSize / 8

// Dynamic is the first word. It is zero for a nil interface, and otherwise points to what the runtime never frees.
type Dynamic struct{ word uintptr }

// DynamicOf returns the first word of an interface of this type that holds a t.
func DynamicOf(iface, t reflect.Type) Dynamic {
	holder := reflect.New(iface)
	holder.Elem().Set(reflect.Zero(t))
	return OfValue(holder).Dynamic()
}

// FitsDataWord reports whether an interface holds a t in its second word.
func FitsDataWord(t reflect.Type) bool {
	zero := reflect.Zero(t).Interface()
	return (*[2]unsafe.Pointer)(unsafe.Pointer(&zero))[1] == nil
}

// Dynamic loads the first word of the interface at p.
func (p Ptr) Dynamic() Dynamic { return *(*Dynamic)(p.p) }

// SetDynamic stores it. The caller completes the second word before anything but this library sees the interface.
func (p Ptr) SetDynamic(d Dynamic) { *(*Dynamic)(p.p) = d }

// Hash returns a number that is not negative, and whose low bits depend on all of d.
func (d Dynamic) Hash() int { return int(uint64(d.word) * 0x9e3779b97f4a7c15 >> 40) }
