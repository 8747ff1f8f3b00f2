package wiretest

import (
	"math/big"
	"unicode/utf8"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Where an encoding changes width or sign.
var edges = []uint64{0, 0x40, 0x80, 0xfd, 1 << 8, 1 << 14, 1 << 16, 1 << 30, 1 << 31, 1 << 32, 1 << 63}

func (g *generator) integer(n *schema.Node) uint64 {
	for range attempts * len(n.OneOf) {
		if v := g.within(pick(g.random, n.OneOf...)); n.Allowed.Has(v) {
			return v
		}
	}
	return g.within(n.Allowed)
}

func (g *generator) within(allowed schema.Range) uint64 {
	for {
		v := pick(g.random, allowed.Lo, allowed.Lo+1, allowed.Hi, allowed.Hi-1,
			pick(g.random, edges...), pick(g.random, edges...)-1, allowed.Lo+g.random.Uint64()>>g.random.IntN(64))
		if allowed.Has(v) {
			return v
		}
	}
}

func (g *generator) bigInt(ranges schema.WideRanges) *big.Int {
	allowed := ranges.Allowed
	if ranges.OneOf != nil {
		allowed = pick(g.random, ranges.OneOf...)
	}
	var noise [72]byte
	if allowed.Hi.BitLen() > allowed.Lo.BitLen()+8*len(noise) { // the bound of a trimmed number is too long to be of use
		allowed.Hi = new(big.Int).Lsh(big.NewInt(1), uint(allowed.Lo.BitLen()+8*len(noise)))
	}
	g.bytes(noise[:])
	count := new(big.Int).Sub(allowed.Hi, allowed.Lo)
	inside := new(big.Int).SetBytes(noise[:])
	inside.Mod(inside, count.Add(count, big.NewInt(1))).Add(inside, allowed.Lo)
	if v := pick(g.random, allowed.Lo, allowed.Hi, big.NewInt(g.random.Int64N(3)-1), inside); allowed.Has(v) {
		return v
	}
	return inside
}

func (g *generator) bytes(b []byte) {
	g.fuel -= len(b)
	style := g.random.IntN(4)
	edge := pick(g.random, edgeBytes...)
	for i := range b {
		b[i] = byte(g.random.Uint32())
		if style == 0 {
			b[i] = edge
		}
	}
}

// text returns valid UTF-8 of exactly length bytes.
func (g *generator) text(length int) string {
	g.fuel -= length
	b := make([]byte, 0, length)
	for len(b) < length {
		r := pick(g.random, 'a'+g.random.Int32N(26), 'a'+g.random.Int32N(26), 0x7f, 0x80, '€', utf8.MaxRune)
		if len(b)+utf8.RuneLen(r) <= length {
			b = utf8.AppendRune(b, r)
		}
	}
	return string(b)
}
