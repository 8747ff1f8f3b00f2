package number

import (
	"fmt"
	"iter"
)

// NewBitField returns the encoding of a field of 1 to 64 bits. It fills bytes from the top bit down, or with lsb from
// the low bit up.
func NewBitField(bits int, signed, lsb bool) *Encoding {
	return &Encoding{Name: fmt.Sprint("bits=", bits), Form: BitField, Bits: bits, Signed: signed, BigEndian: !lsb}
}

// GetBits reads a bit field that has at bits of b before it.
func (e *Encoding) GetBits(b []byte, at int) (v uint64) {
	for done := 0; done < e.Bits; {
		inByte, inValue, width := e.piece(at, done)
		v |= uint64(b[(at+done)/8]>>inByte&(1<<width-1)) << inValue
		done += width
	}
	if e.Signed {
		return SignExtend(v, e.Bits)
	}
	return v
}

// PutBits writes a bit field there, and leaves the other bits alone.
func (e *Encoding) PutBits(b []byte, at int, v uint64) {
	for done := 0; done < e.Bits; {
		inByte, inValue, width := e.piece(at, done)
		mask := byte(1<<width-1) << inByte
		to := &b[(at+done)/8]
		*to = *to&^mask | byte(v>>inValue)<<inByte&mask
		done += width
	}
}

// A Piece is those bits of a number that lie in one byte. It locates them by their lowest bit.
type Piece struct{ Byte, InByte, InValue, Width int }

// Pieces yields those of a bit field that has at bits before it, or of a number of a fixed width.
func (e *Encoding) Pieces(at int) iter.Seq[Piece] {
	return func(yield func(Piece) bool) {
		for done := 0; done < e.Bits; {
			inByte, inValue, width := e.piece(at, done)
			if !yield(Piece{(at + done) / 8, inByte, inValue, width}) {
				return
			}
			done += width
		}
	}
}

// piece locates, by their lowest bit, those bits of a field after the done ones that lie in one byte.
func (e *Encoding) piece(at, done int) (inByte, inValue, width int) {
	before := (at + done) % 8
	width = min(8-before, e.Bits-done)
	if e.BigEndian {
		return 8 - before - width, e.Bits - done - width, width
	}
	return before, done, width
}
