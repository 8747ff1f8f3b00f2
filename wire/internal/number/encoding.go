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

// Form is the way in which an encoding lays out its bits.
type Form uint8

// The forms. Those from LEB128 to RLPSize are the varints.
const (
	Fixed Form = iota
	LEB128
	ZigZag
	SignedLEB128
	CompactSize // and bigsize
	QUIC
	SCALE
	RLPSize
	Trimmed  // it runs to the end of its frame
	BitField // it may share its bytes
)

// Encoding is one way to write a number.
type Encoding struct {
	Name      string
	Class     Class
	Form      Form
	Bits      int // that it holds
	Width     int // in bytes, if Form is Fixed
	Signed    bool
	BigEndian bool
	OneByte   uint64 // a value below this is written as that one byte
	Base      byte   // of RLP's forms
}

// MaxSize is the longest form of an [Integer].
const MaxSize = binary.MaxVarintLen64

// The encodings of one byte.
var (
	U8 = &Encoding{Name: "u8", Bits: 8, Width: 1, OneByte: 0x100}
	I8 = &Encoding{Name: "i8", Bits: 8, Width: 1, Signed: true, OneByte: 0x80}
)

// All lists every encoding that has a name of its own.
var All = func() []*Encoding {
	all := []*Encoding{
		U8, I8,
		{Name: "compactsize", Form: CompactSize, Bits: 64, OneByte: 0xfd},
		{Name: "bigsize", Form: CompactSize, Bits: 64, OneByte: 0xfd, BigEndian: true},
		{Name: "leb128", Form: LEB128, Bits: 64, OneByte: 0x80},
		{Name: "zigzag", Form: ZigZag, Bits: 64, OneByte: 1, Signed: true},
		{Name: "sleb128", Form: SignedLEB128, Bits: 64, OneByte: 0x40, Signed: true},
		{Name: "quicvarint", Form: QUIC, Bits: 62, OneByte: 0x40, BigEndian: true},
		{Name: "scalecompact", Form: SCALE, Bits: 64, OneByte: 1},
		{Name: "trimmed", Form: Trimmed, Bits: 64, BigEndian: true},
	}
	add := func(class Class, letters string, sizes ...int) {
		for _, letter := range letters {
			for _, size := range sizes {
				for _, order := range []string{"le", "be"} {
					all = append(all, &Encoding{
						Name: fmt.Sprintf("%c%d%s", letter, size, order), Class: class,
						Bits: size, Width: size / 8, Signed: letter == 'i', BigEndian: order == "be",
					})
				}
			}
		}
	}
	add(Integer, "ui", 16, 24, 32, 40, 48, 56, 64)
	add(Wide, "ui", 128, 256)
	add(Float, "f", 32, 64)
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

// IsVarint reports whether e is one of the varints.
func (e *Encoding) IsVarint() bool { return e.Form >= LEB128 && e.Form <= RLPSize }

// CanCount reports whether e can hold a count, a size, a discriminant or a flag.
func (e *Encoding) CanCount() bool { return e.Class == Integer && e.Form != Trimmed }

// Max is the largest value of an [Integer] encoding.
func (e *Encoding) Max() uint64 {
	if e.Signed {
		return math.MaxUint64 >> (65 - e.Bits)
	}
	return math.MaxUint64 >> (64 - e.Bits)
}

// Size is the number of bytes that v takes. e is not a bit field.
func (e *Encoding) Size(v uint64) int {
	switch e.Form {
	case Fixed:
		return e.Width
	case Trimmed:
		return TrimmedSize(v)
	}
	return e.varintSize(v)
}

// Put writes v, which must fit e, to b, which must be exactly e.Size(v) long.
func (e *Encoding) Put(b []byte, v uint64) {
	if e.IsVarint() {
		e.putVarint(b, v)
	} else {
		Store(b, v, e.BigEndian)
	}
}

// Status is the outcome of [Encoding.Consume].
type Status uint8

// The outcomes.
const (
	OK        Status = iota
	Short            // the input ends early; n is the least that is needed
	LongForm         // there is a shorter form
	TooWide          // it has more than 64 bits
	OtherKind        // it is an RLP list where a string should be, or the reverse
)

// Consume reads one number from the start of b, and returns how many bytes it took. A trimmed number takes all of b.
func (e *Encoding) Consume(b []byte) (v uint64, n int, status Status) {
	switch {
	case e.Form == Fixed:
		if len(b) < e.Width {
			return 0, e.Width, Short
		}
		v = Load(b[:e.Width], e.BigEndian)
		if e.Signed {
			v = SignExtend(v, e.Bits)
		}
		return v, e.Width, OK
	case (e.Form == LEB128 || e.Form == ZigZag) && len(b) >= MaxSize:
		// This is the common case of the commonest varints. Any fault is left to the loop over the bytes, which names it.
		v, n = ValidLEB128((*[MaxSize]byte)(b))
		if n == 0 {
			return e.consumeVarint(b)
		}
		if e.Form == ZigZag {
			v = unZigZag(v)
		}
		return v, n, OK
	case e.Form == RLPSize:
		return e.consumeRLPSize(b)
	case e.Form != Trimmed:
		return e.consumeVarint(b)
	case len(b) > 0 && b[0] == 0:
		return 0, len(b), LongForm
	case len(b) > 8:
		return 0, len(b), TooWide
	}
	return Load(b, true), len(b), OK
}

// SignExtend widens a two's complement integer of this many bits.
func SignExtend(v uint64, bits int) uint64 {
	shift := uint(64-bits) & 63
	return uint64(int64(v<<shift) >> shift)
}

// Load reads an unsigned integer of up to 8 bytes that is all of b.
func Load(b []byte, bigEndian bool) (v uint64) {
	switch len(b) {
	case 8:
		v = binary.LittleEndian.Uint64(b)
	case 4:
		v = uint64(binary.LittleEndian.Uint32(b))
	case 2:
		v = uint64(binary.LittleEndian.Uint16(b))
	default:
		for i, c := range b {
			v |= uint64(c) << (uint(8*i) & 63)
		}
	}
	if bigEndian {
		return Swap(v, len(b))
	}
	return v
}

// Store writes the low bytes of v to all of b.
func Store(b []byte, v uint64, bigEndian bool) {
	if bigEndian {
		v = Swap(v, len(b))
	}
	switch len(b) {
	case 8:
		binary.LittleEndian.PutUint64(b, v)
	case 4:
		binary.LittleEndian.PutUint32(b, uint32(v))
	case 2:
		binary.LittleEndian.PutUint16(b, uint16(v))
	default:
		for i := range b {
			b[i], v = byte(v), v>>8
		}
	}
}

// Swap reverses the low bytes of v.
func Swap(v uint64, width int) uint64 { return bits.ReverseBytes64(v) >> (uint(64-8*width) & 63) }
