package plan

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A ByteRange is Count numbers from Least up, each of which is one byte on the wire. That byte is First for the least. Most
// counts, sizes and flags lie in such a range, where one comparison does all their checks.
type ByteRange struct{ First, Count, Least uint64 }

// OneByteLengths returns the valid counts of a list, or sizes of a frame, that are one byte on the wire.
func (n *Plan) OneByteLengths() ByteRange {
	switch {
	case n.Rule != schema.Prefixed:
		return ByteRange{}
	case n.Kind == schema.Frame:
		return oneByteRange(n.Enc, schema.Range{Hi: n.MaxContent})
	}
	r := oneByteRange(n.Enc, n.Allowed)
	if n.HasNull && n.Null-r.Least < r.Count {
		r.Count = n.Null - r.Least
	}
	return r
}

// OneByteValues does the same for an Int, a Bool or a presence flag, and for the numbers that a discriminant can be.
func (n *Plan) OneByteValues() ByteRange {
	switch {
	case n.OneOf != nil:
		return ByteRange{}
	case n.Kind == schema.Int:
		return oneByteRange(n.Enc, n.Allowed)
	case n.Kind == schema.Union:
		return oneByteRange(n.Enc, schema.Range{Hi: math.MaxUint64})
	}
	return oneByteRange(n.Enc, schema.Range{Hi: 1})
}

func oneByteRange(enc *number.Encoding, allowed schema.Range) ByteRange {
	var least, base uint64
	end := enc.OneByte
	if enc.Form == number.RLPSize {
		end = number.RLPLongestShort + 1
		base = uint64(enc.Base)
	}
	if enc == number.RLPString {
		// The form of a string of one byte depends on its content.
		least = 2
	}
	// The bounds of a signed integer may start below zero, so this searches and does not compare.
	for least < end && !allowed.Has(least) {
		least++
	}
	r := ByteRange{First: base + least, Least: least}
	for least+r.Count < end && allowed.Has(least+r.Count) {
		r.Count++
	}
	return r
}
