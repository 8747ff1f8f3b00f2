package schema

import (
	"math"
	"math/bits"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

const (
	endless = math.MaxUint64 // the minimum size of a value that must contain itself
	huge    = 1 << 62        // where finite sizes saturate
)

// measure lowers every MinSize from endless until none changes.
func (b *builder) measure(hookSize uint64) {
	for _, n := range b.nodes {
		n.MinSize = endless
	}
	for changed := true; changed; {
		changed = false
		for _, n := range slices.Backward(b.nodes) {
			if size := n.minSize(hookSize); size < n.MinSize {
				n.MinSize, changed = size, true
			}
		}
	}
}

func (n *Node) minSize(hookSize uint64) uint64 {
	switch n.Kind {
	case Marker:
		return 0
	case If:
		if !n.Condition.AlwaysHolds() {
			return 0
		}
	case Optional:
		if !n.HasNull {
			return n.prefixSize()
		}
	case Bool, Int, Float, BigInt:
		return n.prefixSize()
	case ByteArray:
		return uint64(n.Len)
	case Array:
		return n.ElementsSize(uint64(n.Len), n.Elem.MinSize)
	case Bytes, String, List, Map:
		least := plus(n.prefixSize()+uint64(len(n.End)), n.ElementsSize(n.MinCount(), n.ElemMinSize()))
		if n.HasNull {
			return min(least, uint64(n.Enc.Size(n.Null)))
		}
		return least
	case Struct:
		var sum uint64
		for _, f := range n.Fields {
			sum = plus(sum, f.Node.MinSize)
		}
		if sum == 0 {
			return n.leastByMarkers()
		}
		return sum
	case Union:
		least := uint64(endless)
		for _, variant := range n.Fields {
			least = min(least, variant.Node.MinSize)
		}
		if n.IsPeek {
			return max(least, 1)
		}
		return plus(n.prefixSize(), least)
	case Hook:
		return hookSize
	case Align:
		return plus(n.Elem.MinSize, n.PaddingAfter(n.Elem.MinSize))
	case Frame:
		switch {
		case n.Rule == Exact && n.Elem.MinSize != endless:
			return uint64(n.Len)
		case n.Rule == Referenced && n.Pad:
			return max(n.Elem.MinSize, min(n.LeastStated(n.Ref.MayBeAbsent()), huge))
		case n.IsRLPFrame():
			return n.rlpFrameSize(n.Elem.MinSize)
		}
	}
	return plus(n.prefixSize(), n.Elem.MinSize)
}

// ElementsSize is how many bytes hold so many elements of a list or an array, each of this size unless they are packed.
// A huge size stays huge.
func (n *Node) ElementsSize(count, size uint64) uint64 {
	if n.IsPacked {
		return (times(count, uint64(n.Elem.Enc.Bits)) + 7) / 8
	}
	return times(count, size)
}

// PaddingAfter is how many zeros an Align adds to a value of this size.
func (n *Node) PaddingAfter(size uint64) uint64 {
	multiple := uint64(n.Len)
	if multiple&(multiple-1) == 0 {
		return -size & (multiple - 1)
	}
	return (multiple - size%multiple) % multiple
}

// prefixSize counts a group of bit fields as the first of them.
func (n *Node) prefixSize() uint64 {
	switch {
	case n.Enc == nil || n.Bit > 0:
		return 0
	case n.IsBitField():
		return uint64(n.Group)
	}
	return uint64(n.Enc.Size(0))
}

// MinCount is the fewest elements that a list can have.
func (n *Node) MinCount() uint64 {
	least := max(n.Allowed.Lo, uint64(len(n.Const)))
	switch {
	case n.Rule == Exact:
		return uint64(n.Len)
	case n.Rule == Referenced:
		return max(least, n.LeastStated(n.Ref.MayBeAbsent()))
	case n.Rule == ByLengthField && n.Partner.Scale == tag.Unscaled && !n.Partner.IsConditional:
		return max(least, n.Partner.Elem.Core().leastNatural())
	}
	return least
}

// LeastStated is the least length that the field at Ref can state.
func (n *Node) LeastStated(mayBeAbsent bool) uint64 {
	source := n.Ref.Source
	least := max(uint64(source.Len), source.Allowed.Lo)
	switch {
	case source.IsInteger() && source.Signed && int64(source.Allowed.Lo) < 0 && n.Scale.Offset > 0:
		return 0
	case mayBeAbsent || source.HasNull:
		least = 0
	case source.IsInteger():
		least = source.leastNatural()
	}
	if length, ok := ScaleUp(n.Scale, least, false); ok {
		return length
	}
	return 0
}

// LeastLength is the least length that the bounds of a Count or a Size let it carry.
func (n *Node) LeastLength() uint64 {
	units, ok := ScaleUp(tag.Scale{Factor: 1, Offset: -n.Scale.Offset}, n.Elem.Core().leastNatural(), false)
	if !ok {
		return 0
	}
	return times(units, uint64(n.Scale.Factor))
}

// leastNatural is the least value of an integer that is not negative.
func (n *Node) leastNatural() uint64 {
	natural := func(r Range) uint64 {
		if n.Signed && int64(r.Lo) < 0 {
			return 0
		}
		return r.Lo
	}
	listed := uint64(math.MaxUint64)
	for _, r := range n.OneOf {
		listed = min(listed, natural(r))
	}
	if n.OneOf == nil {
		listed = 0
	}
	return max(natural(n.Allowed), listed)
}

// ElemMinSize is the fewest bytes that an element of a list, or an entry of a map, can take.
func (n *Node) ElemMinSize() uint64 {
	switch n.Kind {
	case String:
		return 1
	case Map:
		return plus(n.Key.MinSize, n.Elem.MinSize)
	}
	return n.Elem.MinSize
}

func plus(a, b uint64) uint64 {
	if a == endless || b == endless {
		return endless
	}
	return min(a+b, huge)
}

func times(count, size uint64) uint64 {
	if count > 0 && size == endless {
		return endless
	}
	if high, low := bits.Mul64(count, size); high == 0 {
		return min(low, huge)
	}
	return huge
}
