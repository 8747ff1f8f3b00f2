package reference_test

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire"
)

var varints = []string{"compactsize", "bigsize", "leb128", "sleb128", "zigzag", "quicvarint", "scalecompact", "trimmed"}

func isSigned(encoding string) bool {
	return encoding[0] == 'i' || encoding == "sleb128" || encoding == "zigzag"
}

func bitsOf(encoding string) int {
	if encoding == "quicvarint" {
		return 62
	} else if slices.Contains(varints, encoding) {
		return 64
	}
	bits, _ := strconv.Atoi(strings.TrimRight(encoding[1:], "lbe"))
	return bits
}

func sum(n *big.Int, times, plus int64) *big.Int {
	return new(big.Int).Add(new(big.Int).Mul(n, big.NewInt(times)), big.NewInt(plus))
}

func unsigned(bytes int, order string) string { return fmt.Sprint("u", 8*bytes, order) }

// encodeNumber returns nothing of use for a number that does not fit.
func encodeNumber(n *big.Int, encoding string) []byte {
	below := func(bits int) bool { return n.BitLen() <= bits }
	switch encoding {
	case "leb128", "sleb128":
		group := byte(new(big.Int).Mod(n, big.NewInt(128)).Int64())
		if fitsBits(n, 7, encoding == "sleb128") || n.Sign() < 0 && encoding == "leb128" {
			return []byte{group}
		}
		return append([]byte{group + 0x80}, encodeNumber(new(big.Int).Rsh(n, 7), encoding)...)
	case "zigzag":
		if n.Sign() < 0 {
			return encodeNumber(sum(n, -2, -1), "leb128")
		}
		return encodeNumber(sum(n, 2, 0), "leb128")
	case "compactsize", "bigsize":
		if n.Cmp(big.NewInt(0xfd)) < 0 {
			return encodeNumber(n, "u8")
		}
		step := slices.IndexFunc([]int{16, 32, 999}, below)
		return append([]byte{0xfd + byte(step)}, encodeNumber(n, unsigned(2<<step, compactOrder[encoding]))...)
	case "quicvarint":
		step := slices.IndexFunc([]int{6, 14, 30, 999}, below)
		b := encodeNumber(n, unsigned(1<<step, "be"))
		b[0] += byte(64 * step)
		return b
	case "scalecompact":
		if step := slices.IndexFunc([]int{6, 14, 30}, below); step >= 0 {
			return encodeNumber(sum(n, 4, int64(step)), unsigned(1<<step, "le"))
		}
		return append([]byte{byte(4*(len(n.Bytes())-4) + 3)}, encodeNumber(n, unsigned(len(n.Bytes()), "le"))...)
	case "trimmed":
		return n.Bytes()
	}
	bits := bitsOf(encoding)
	b := new(big.Int).Mod(n, power(bits)).FillBytes(make([]byte, bits/8))
	if !strings.HasSuffix(encoding, "be") {
		slices.Reverse(b)
	}
	return b
}

var compactOrder = map[string]string{"compactsize": "le", "bigsize": "be"}

func asSigned(n *big.Int, bits int) *big.Int {
	if n.BitLen() == bits {
		n.Sub(n, power(bits))
	}
	return n
}

func (r *reader) number(encoding string) (*big.Int, *refusal) {
	if slices.Contains(varints, encoding) {
		start := r.pos
		n, bad := r.varint(encoding)
		if bad == nil && len(encodeNumber(n, encoding)) != r.pos-start {
			bad = refuse(wire.ErrNonCanonical)
		}
		return n, bad
	}
	b, bad := r.take(big.NewInt(int64(bitsOf(encoding) / 8)))
	if !strings.HasSuffix(encoding, "be") {
		slices.Reverse(b)
	}
	n := new(big.Int).SetBytes(b)
	if isSigned(encoding) {
		n = asSigned(n, bitsOf(encoding))
	}
	return n, bad
}

// narrow is like number, for all but a big.Int.
func (r *reader) narrow(encoding string) (*big.Int, *refusal) {
	n, bad := r.number(encoding)
	if bad == nil && !fitsEncoding(n, encoding) {
		bad = refuse(wire.ErrOverflow)
	}
	return n, bad
}

func (r *reader) length(encoding string) (*big.Int, *refusal) {
	n, bad := r.narrow(encoding)
	if bad != nil {
		return n, bad
	}
	return natural(n)
}

func (r *reader) varint(encoding string) (n *big.Int, bad *refusal) {
	if encoding == "trimmed" {
		b, _ := r.take(big.NewInt(int64(r.left())))
		return new(big.Int).SetBytes(b), nil
	}
	if n, bad = r.number("u8"); bad != nil {
		return n, bad
	}
	switch first := int(n.Int64()); {
	case compactOrder[encoding] != "" && first < 0xfd:
		return n, nil
	case compactOrder[encoding] != "":
		return r.number(unsigned(2<<(first-0xfd), compactOrder[encoding]))
	case encoding == "scalecompact" && first%4 == 3:
		return r.number(unsigned(first/4+4, "le"))
	case encoding == "scalecompact":
		r.pos--
		n, bad = r.number(unsigned(1<<(first%4), "le"))
		return n.Rsh(n, 2), bad
	case encoding == "quicvarint":
		r.pos--
		n, bad = r.number(unsigned(1<<(first/64), "be"))
		return n.Mod(n, power(8<<(first/64)-2)), bad
	}
	bits := 7
	for ; n.Bit(bits) == 1; bits += 7 {
		next, bad := r.number("u8")
		if n.SetBit(n, bits, 0).Or(n, next.Lsh(next, uint(bits))); bad != nil {
			return n, bad
		} else if bits == 63 && n.Bit(70) == 1 {
			return n, refuse(wire.ErrOverflow)
		}
	}
	switch {
	case encoding == "sleb128":
		return asSigned(n, bits), nil
	case encoding == "zigzag" && n.Bit(0) == 1:
		return sum(n.Rsh(n, 1), -1, -1), nil
	case encoding == "zigzag":
		return n.Rsh(n, 1), nil
	}
	return n, nil
}

// bitsAt gives the place, in its byte and in its value, of bit i of a bit field that starts at bit start.
func bitsAt(s spec, start, i int) (inByte, inValue int) {
	if s.has("lsb") {
		return (start + i) % 8, i
	}
	return 7 - (start+i)%8, s.int("bits") - 1 - i
}

// raw reads an integer or a bool, which may be a bit field.
func (r *reader) raw(t reflect.Type, s spec) (*big.Int, *refusal) {
	if isWide(t) {
		return r.number(s.encoding)
	} else if !s.has("bits") {
		return r.narrow(encodingOf(t, s))
	}
	n := new(big.Int)
	for i := range s.int("bits") {
		if r.left() == 0 {
			return n, r.endsEarly()
		}
		inByte, inValue := bitsAt(s, r.bit-i+64, i)
		n.SetBit(n, inValue, uint(r.data[r.pos]>>inByte&1))
		r.pos, r.bit = r.pos+(r.bit+1)/8, (r.bit+1)%8
	}
	if isSigned(encodingOf(t, s)) {
		n = asSigned(n, s.int("bits"))
	}
	return n, nil
}
