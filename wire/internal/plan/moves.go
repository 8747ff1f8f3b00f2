package plan

import (
	"bytes"
	"math"
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Moves decode or encode a [Run]. They only accept: where they report false, the general code finds the fault.
type Moves []move

// A move is one small operation. Its offsets are into the source and the destination, or for a check into the value.
type move struct {
	kind       moveKind
	shift      byte // of a bit
	from, to   int
	size       int // of a copy
	content    []byte
	conversion *conversion
}

type moveKind uint8

const (
	copyAny moveKind = iota
	copy1
	copy2
	copy4
	copy8
	copy16
	copy32
	swap2
	swap4
	swap8
	flag
	readFlag4 // a bool of 4 bytes
	writeFlag4
	zero // a byte of a group of bit fields, each of which then adds its bits
	readBit
	writeBit
	notNaN64
	lateNotNaN64
	notNaN32
	holdsBytes
	readBytes
	writeBytes
	readInt
	writeInt

	// Only a Flat has these.
	writeString
	writeOption
	writeUnion
	endArm
	endValue
)

// phase orders moves so that those which need calls come last, and each after any that it looks at or adds to.
func (kind moveKind) phase() int {
	switch {
	case kind == copyAny:
		return 2
	case kind <= zero:
		return 0
	case kind <= notNaN64:
		return 1
	}
	return 3
}

func (kind moveKind) needsCall() bool { return kind.phase() > 1 }

// Apply moves one value from src to dst. Whichever of those is the Go value is also given as value.
func (ms Moves) Apply(dst, src, value mem.Ptr) bool {
	for i := range ms {
		switch m := &ms[i]; m.kind {
		case copy1:
			*mem.As[byte](dst.Add(m.to)) = *mem.As[byte](src.Add(m.from))
		case copy2:
			dst.Add(m.to).Store16(src.Add(m.from).Load16())
		case copy4:
			dst.Add(m.to).Store32(src.Add(m.from).Load32())
		case copy8:
			dst.Add(m.to).Store64(src.Add(m.from).Load64())
		case copy16:
			*mem.As[[16]byte](dst.Add(m.to)) = *mem.As[[16]byte](src.Add(m.from))
		case copy32:
			mem.Copy16(dst.Add(m.to), src.Add(m.from), 32)
		case readFlag4:
			v := bits.RotateLeft32(src.Add(m.from).Load32(), -int(m.shift))
			if v > 1 {
				return false
			}
			*mem.As[byte](dst.Add(m.to)) = byte(v)
		case writeFlag4:
			dst.Add(m.to).Store32(uint32(*mem.As[byte](src.Add(m.from))) << (m.shift & 31))
		case zero:
			*mem.As[byte](dst.Add(m.to)) = 0
		case readBit:
			*mem.As[byte](dst.Add(m.to)) = *mem.As[byte](src.Add(m.from)) >> (m.shift & 7) & 1
		case writeBit:
			*mem.As[byte](dst.Add(m.to)) |= *mem.As[byte](src.Add(m.from)) << (m.shift & 7)
		case swap2:
			dst.Add(m.to).Store16(bits.ReverseBytes16(src.Add(m.from).Load16()))
		case swap4:
			dst.Add(m.to).Store32(bits.ReverseBytes32(src.Add(m.from).Load32()))
		case swap8:
			dst.Add(m.to).Store64(bits.ReverseBytes64(src.Add(m.from).Load64()))
		case flag:
			b := *mem.As[byte](src.Add(m.from))
			if b > 1 {
				return false
			}
			*mem.As[byte](dst.Add(m.to)) = b
		case notNaN64:
			if math.IsNaN(*mem.As[float64](value.Add(m.from))) {
				return false
			}
		default:
			// A call here would make every move above save its registers.
			return ms[i:].applyAny(dst, src, value)
		}
	}
	return true
}

// applyAny does the moves that need calls.
func (ms Moves) applyAny(dst, src, value mem.Ptr) bool {
	for i := range ms {
		ok := true
		switch m := &ms[i]; m.kind {
		case copyAny:
			mem.Copy(dst.Add(m.to), src.Add(m.from), m.size)
		case lateNotNaN64:
			ok = !math.IsNaN(*mem.As[float64](value.Add(m.from)))
		case notNaN32:
			ok = !math.IsNaN(float64(*mem.As[float32](value.Add(m.from))))
		case holdsBytes:
			ok = bytes.Equal(value.Add(m.from).Bytes(len(m.content)), m.content)
		case readBytes:
			ok = bytes.Equal(src.Add(m.from).Bytes(len(m.content)), m.content)
		case writeBytes:
			mem.Copy(dst.Add(m.to), mem.OfBytes(m.content), len(m.content))
		case readInt:
			ok = m.conversion.read(dst, m.to, src.Add(m.from))
		case writeInt:
			ok = m.conversion.write(dst.Add(m.to), src, m.from)
		}
		if !ok {
			return false
		}
	}
	return true
}

// ColumnRows is how many elements [Moves.ApplyToColumns] should take at once, so that they stay in the cache.
const ColumnRows = 128

// FewestRows is how many elements it takes for columns to pay.
const FewestRows = 4

// Strided is an array of values, or of their encodings.
type Strided struct {
	First  mem.Ptr
	Stride int
}

// ApplyToColumns is like Apply for count elements, and does each move to all of them before the next.
func (ms Moves) ApplyToColumns(dst, src Strided, value *Strided, count int) bool {
	for i := range ms {
		m := &ms[i]
		if m.kind != copyAny && m.kind <= swap8 {
			m.kind.column(dst.First.Add(m.to), src.First.Add(m.from), dst.Stride, src.Stride, count)
			continue
		}
		for row := range count {
			if !ms[i:i+1].Apply(dst.First.Add(row*dst.Stride), src.First.Add(row*src.Stride), value.First.Add(row*value.Stride)) {
				return false
			}
		}
	}
	return true
}

// column keeps offsets and not addresses, which after the last row would lie outside the arrays.
func (kind moveKind) column(dst, src mem.Ptr, dstStride, srcStride, count int) {
	switch to, from, end := 0, 0, count*srcStride; kind {
	case copy1:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			*mem.As[byte](dst.Add(to)) = *mem.As[byte](src.Add(from))
		}
	case copy2:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			dst.Add(to).Store16(src.Add(from).Load16())
		}
	case copy4:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			dst.Add(to).Store32(src.Add(from).Load32())
		}
	case copy8:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			dst.Add(to).Store64(src.Add(from).Load64())
		}
	case copy16:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			*mem.As[[16]byte](dst.Add(to)) = *mem.As[[16]byte](src.Add(from))
		}
	case copy32:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			mem.Copy16(dst.Add(to), src.Add(from), 32)
		}
	case swap2:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			dst.Add(to).Store16(bits.ReverseBytes16(src.Add(from).Load16()))
		}
	case swap4:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			dst.Add(to).Store32(bits.ReverseBytes32(src.Add(from).Load32()))
		}
	case swap8:
		for ; from < end; to, from = to+dstStride, from+srcStride {
			dst.Add(to).Store64(bits.ReverseBytes64(src.Add(from).Load64()))
		}
	}
}

// A conversion moves an integer or a bool that has bounds, or another width in memory, or only some bits of its bytes.
type conversion struct {
	*Plan
	allowed schema.Range
	width   int // of the number, or of its group of bit fields
	shift   uint
	mask    uint64
}

func conversionOf(n *Plan) *conversion {
	c := &conversion{Plan: n, allowed: n.Allowed, width: max(n.Enc.Width, n.Group), shift: uint(n.Bit), mask: math.MaxUint64 >> (64 - n.Enc.Bits)}
	if n.Enc.BigEndian {
		c.shift = uint(8*c.width - n.Bit - n.Enc.Bits)
	}
	if n.Kind == schema.Bool {
		c.allowed = schema.Range{Hi: 1}
	}
	return c
}

func (c *conversion) allows(v uint64) bool {
	return c.allowed.Has(v) && (c.OneOf == nil || c.IsListed(v))
}

func (c *conversion) read(value mem.Ptr, offset int, wire mem.Ptr) bool {
	v := number.Load(wire.Bytes(c.width), c.Enc.BigEndian) >> (c.shift & 63) & c.mask
	if c.Enc.Signed {
		v = number.SignExtend(v, c.Enc.Bits)
	}
	if !c.allows(v) {
		return false
	}
	if !c.Blank {
		value.Add(offset).SetUint(c.Size, v)
	}
	return true
}

func (c *conversion) write(wire, value mem.Ptr, offset int) bool {
	v := c.allowed.Lo
	if !c.Blank {
		v = c.Load(value.Add(offset))
	}
	group := v & c.mask << (c.shift & 63)
	if c.IsBitField() {
		group |= number.Load(wire.Bytes(c.width), c.Enc.BigEndian)
	}
	number.Store(wire.Bytes(c.width), group, c.Enc.BigEndian)
	return c.allows(v)
}
