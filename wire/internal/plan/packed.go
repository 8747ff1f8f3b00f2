package plan

import (
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// These are for a list or an array that IsPacked. The faults of its elements get offsets from start, which is that of b.

// PackedCount is how many elements a list with no count has in so many bytes.
func (n *Plan) PackedCount(size uint64) uint64 { return 8 * size / uint64(n.Elem.Enc.Bits) }

// Unpack reads count elements, which are all of b, into the array at first.
func (n *Plan) Unpack(first mem.Ptr, count int, b []byte, start int) *fault.Fault {
	enc, size := n.Elem.Enc, n.Elem.Size
	var at bitCursor
	for i := range count {
		v := enc.GetBits(b[at.bytes:], at.bits)
		first.Add(i*size).SetUint(size, v)
		if f := n.checkPacked(first, i, v, enc.Signed); f != nil {
			return f.In(fault.Segment{Index: i}, start+at.bytes)
		}
		at.pass(enc.Bits)
	}
	if at.bits == 0 {
		return nil
	}
	spare := b[at.bytes] >> at.bits
	if enc.BigEndian {
		spare = b[at.bytes] << at.bits
	}
	if spare != 0 {
		return fault.New(fault.ErrInvalid, "the spare bits of its last byte, %#02x, are not zero", b[at.bytes])
	}
	return nil
}

// Pack is its reverse.
func (n *Plan) Pack(b []byte, first mem.Ptr, count, start int) *fault.Fault {
	if n.Rule == schema.Rest && n.PackedCount(uint64(len(b))) != uint64(count) {
		return fault.New(fault.ErrInvalid, "it has no count, so its spare bits would be read as more than %d elements", count)
	}
	clear(b)
	var at bitCursor
	for i := range count {
		v := n.Elem.Load(n.Elem.Index(first, i))
		if f := n.checkPacked(first, i, v, n.Elem.Signed); f != nil {
			return f.In(fault.Segment{Index: i}, start+at.bytes)
		}
		n.Elem.Enc.PutBits(b[at.bytes:], at.bits, v)
		at.pass(n.Elem.Enc.Bits)
	}
	return nil
}

// checkPacked checks element i, whose number is v.
func (n *Plan) checkPacked(first mem.Ptr, i int, v uint64, signed bool) (f *fault.Fault) {
	switch {
	case n.Elem.Kind == schema.Int:
		f = n.Elem.CheckInt(v, signed)
	case v > 1:
		f = NotABool(v, false)
	}
	if f == nil && i > 0 && n.Order == schema.ByValue {
		f = n.CheckOrder(Element{At: n.Elem.Index(first, i-1)}, Element{At: n.Elem.Index(first, i)})
	}
	return f
}

// A bitCursor counts bytes and bits apart, since the bits of a long list would not fit an int of 32.
type bitCursor struct{ bytes, bits int }

func (c *bitCursor) pass(bits int) {
	c.bytes += (c.bits + bits) / 8
	c.bits = (c.bits + bits) % 8
}
