// Package number appends and consumes the numeric encodings. It knows no Go types.
//
// An integer of up to 64 bits travels as a uint64, with its sign extended if its encoding is signed.
package number

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/bits"
)

// Class is the kind of number that an encoding holds.
type Class uint8

// The classes.
const (
	Integer Class = iota // up to 64 bits
	Wide                 // 128 or 256 bits
	Float
)

// Encoding is one way to write a number.
type Encoding struct {
	Name      string
	Class     Class
	Width     int // in bytes; 0 for a varint
	Signed    bool
	BigEndian bool
	OneByte   uint64 // a value below this is written as that one byte
}

// maxSize is the longest form of an [Integer].
const maxSize = binary.MaxVarintLen64

// The encodings with no byte order.
var (
	U8          = &Encoding{Name: "u8", Width: 1, OneByte: 0x100}
	I8          = &Encoding{Name: "i8", Width: 1, Signed: true, OneByte: 0x80}
	compactSize = &Encoding{Name: "compactsize", OneByte: 0xfd}
	leb128      = &Encoding{Name: "leb128", OneByte: 0x80}
)

// All lists every encoding.
var All = func() []*Encoding {
	all := []*Encoding{U8, I8, compactSize, leb128}
	add := func(class Class, letter byte, sizes ...int) {
		for _, size := range sizes {
			for _, order := range []string{"le", "be"} {
				all = append(all, &Encoding{
					Name: fmt.Sprintf("%c%d%s", letter, size, order), Class: class,
					Width: size / 8, Signed: letter == 'i', BigEndian: order == "be",
				})
			}
		}
	}
	add(Integer, 'u', 16, 24, 32, 64)
	add(Integer, 'i', 16, 32, 64)
	add(Wide, 'u', 128, 256)
	add(Wide, 'i', 128)
	add(Float, 'f', 32, 64)
	return all
}()

var byName = func() map[string]*Encoding {
	m := make(map[string]*Encoding, len(All))
	for _, e := range All {
		m[e.Name] = e
	}
	return m
}()

// Lookup returns the encoding with this name, or nil.
func Lookup(name string) *Encoding { return byName[name] }

// CanCount reports whether e can hold a count or a size.
func (e *Encoding) CanCount() bool { return e.Class == Integer && !e.Signed }

// Bits is the number of bits that e holds.
func (e *Encoding) Bits() int {
	if e.Width == 0 {
		return 64
	}
	return 8 * e.Width
}

// MaxCount is the largest value of an encoding that can count.
func (e *Encoding) MaxCount() uint64 { return math.MaxUint64 >> (64 - e.Bits()) }

// Size is the number of bytes that v takes.
func (e *Encoding) Size(v uint64) int {
	switch {
	case e.Width != 0:
		return e.Width
	case e == leb128:
		return (bits.Len64(v|1) + 6) / 7
	case v < 0xfd:
		return 1
	case v <= math.MaxUint16:
		return 3
	case v <= math.MaxUint32:
		return 5
	}
	return 9
}

// Put writes v, which must fit e, to b, which must be exactly e.Size(v) long.
func (e *Encoding) Put(b []byte, v uint64) {
	switch {
	case len(b) == 1:
		b[0] = byte(v)
	case e.Width != 0:
		putFixed(b, v, e.BigEndian)
	case e == leb128:
		binary.PutUvarint(b, v)
	default:
		b[0] = 0xfd + byte(len(b)/4)
		putFixed(b[1:], v, false)
	}
}

// Status is the outcome of [Encoding.Consume].
type Status uint8

// The outcomes.
const (
	OK       Status = iota
	Short           // the input ends early; n is the least that is needed
	LongForm        // a varint has a shorter form
	TooWide         // a varint has more than 64 bits
)

// Consume reads one number from the start of b, and returns how many bytes it took.
func (e *Encoding) Consume(b []byte) (v uint64, n int, status Status) {
	switch {
	case e.Width != 0:
		if len(b) < e.Width {
			return 0, e.Width, Short
		}
		v = fixed(b[:e.Width], e.BigEndian)
		if e.Signed {
			v = SignExtend(v, e.Width)
		}
		return v, e.Width, OK
	case e == leb128:
		return consumeLEB128(b)
	}
	return consumeCompactSize(b)
}

// SignExtend widens a two's complement integer of width bytes.
func SignExtend(v uint64, width int) uint64 {
	shift := uint(64-8*width) & 63
	return uint64(int64(v<<shift) >> shift)
}

func consumeLEB128(b []byte) (v uint64, n int, status Status) {
	for i, c := range b {
		if i == maxSize-1 && c > 1 {
			return 0, i + 1, TooWide
		}
		v |= uint64(c&0x7f) << (uint(7*i) & 63)
		if c < 0x80 {
			if c == 0 && i > 0 {
				return v, i + 1, LongForm
			}
			return v, i + 1, OK
		}
	}
	return 0, len(b) + 1, Short
}

func consumeCompactSize(b []byte) (v uint64, n int, status Status) {
	if len(b) == 0 {
		return 0, 1, Short
	}
	if b[0] < 0xfd {
		return uint64(b[0]), 1, OK
	}
	n = 1 + 2<<(b[0]-0xfd)
	if len(b) < n {
		return 0, n, Short
	}
	v = fixed(b[1:n], false)
	if compactSize.Size(v) != n {
		return v, n, LongForm
	}
	return v, n, OK
}

func fixed(b []byte, bigEndian bool) (v uint64) {
	switch len(b) {
	case 8:
		v = binary.LittleEndian.Uint64(b)
	case 4:
		v = uint64(binary.LittleEndian.Uint32(b))
	case 3:
		v = uint64(binary.LittleEndian.Uint16(b)) | uint64(b[2])<<16
	case 2:
		v = uint64(binary.LittleEndian.Uint16(b))
	default:
		return uint64(b[0])
	}
	if bigEndian {
		return swap(v, len(b))
	}
	return v
}

func putFixed(b []byte, v uint64, bigEndian bool) {
	if bigEndian {
		v = swap(v, len(b))
	}
	switch len(b) {
	case 8:
		binary.LittleEndian.PutUint64(b, v)
	case 4:
		binary.LittleEndian.PutUint32(b, uint32(v))
	case 3:
		b[0], b[1], b[2] = byte(v), byte(v>>8), byte(v>>16)
	default:
		binary.LittleEndian.PutUint16(b, uint16(v))
	}
}

func swap(v uint64, width int) uint64 { return bits.ReverseBytes64(v) >> (uint(64-8*width) & 63) }
