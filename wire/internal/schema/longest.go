package schema

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/number"
)

// A longest is a size that no encoding of a node exceeds.
type longest struct {
	size   uint64 // or endless
	hasMax bool   // a max= is among the reasons
}

// A frame up to this size that holds a struct or a union is always read, so that its error can name the field at fault.
const largestAlwaysRead = 64 << 10

// boundFrames gives each frame the size beyond which it is refused unread, since its content would break a max=.
func (b *builder) boundFrames() {
	known := longestSizes{}
	for _, n := range b.nodes {
		if n.Kind != Frame {
			continue
		}
		content := known.of(n.Elem)
		switch {
		case !content.hasMax || content.size >= huge || n.Pad:
			n.MaxContent = math.MaxUint64
		case n.Elem.isListToTheEnd():
			n.MaxContent = content.size
		default:
			n.MaxContent = max(content.size, largestAlwaysRead)
		}
	}
}

// isListToTheEnd reports whether n is a list that takes its length from its frame, or a pointer to one.
func (n *Node) isListToTheEnd() bool {
	for n.Kind == Checked || n.Kind == Pointer || n.Kind == Optional {
		n = n.Elem
	}
	return n.IsList() && n.Rule == Rest
}

type longestSizes map[*Node]longest

func (known longestSizes) of(n *Node) longest {
	if l, ok := known[n]; ok {
		return l
	}
	known[n] = longest{size: endless} // A node that is met again inside itself can nest without end.
	known[n] = known.measure(n)
	return known[n]
}

func (known longestSizes) measure(n *Node) longest {
	switch {
	case n.IsFixed || n.Kind == Frame && n.Rule == Exact:
		return longest{size: n.MinSize}
	case n.Kind == Hook || n.Pad:
		return longest{size: endless}
	case n.Kind == Marker:
		return longest{size: uint64(len(n.Const))}
	case n.Kind == Struct || n.Kind == Union:
		return known.fields(n)
	case n.Kind == Array || n.IsList():
		return known.elements(n)
	case n.Elem == nil:
		return longest{size: n.longestNumber()}
	}
	l := known.of(n.Elem)
	l.size = plus(l.size, n.longestNumber())
	if n.Kind == Align && l.size != endless {
		l.size = plus(l.size, n.PaddingAfter(l.size))
	}
	return l
}

func (known longestSizes) fields(n *Node) (l longest) {
	for _, f := range n.Fields {
		field := known.of(f.Node)
		l.hasMax = l.hasMax || field.hasMax
		if n.Kind == Union {
			l.size = max(l.size, field.size)
		} else {
			l.size = plus(l.size, field.size)
		}
	}
	if !n.IsPeek {
		l.size = plus(l.size, n.longestNumber())
	}
	return l
}

func (known longestSizes) elements(n *Node) longest {
	each := longest{size: 1}
	if n.Kind != String {
		each = known.of(n.Elem)
	}
	if n.Kind == Map {
		key := known.of(n.Key)
		each = longest{plus(each.size, key.size), each.hasMax || key.hasMax}
	}
	count := uint64(n.Len)
	if n.Kind != Array && n.Rule != Exact {
		if n.Allowed.Hi == math.MaxUint64 {
			return longest{size: endless}
		}
		count, each.hasMax = n.Allowed.Hi, true
	}
	return longest{plus(n.ElementsSize(count, each.size), n.longestNumber()+uint64(len(n.End))), each.hasMax}
}

// longestNumber is the most bytes of the number that n is, or that n starts with.
func (n *Node) longestNumber() uint64 {
	switch {
	case n.Enc == nil:
		return 0
	case n.Kind == BigInt && !n.IsWords && n.Enc.Form == number.Trimmed:
		return uint64(n.Enc.WideBits() / 8)
	case n.Kind == BigInt:
		return uint64(n.Enc.WideSize(n.Wide.Fits.Hi))
	}
	return uint64(n.Enc.Size(n.Enc.Max()))
}
