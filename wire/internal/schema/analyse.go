package schema

import (
	"math"
	"math/bits"
	"slices"
)

const (
	endless = math.MaxUint64 // the minimum size of a value that must contain itself
	huge    = 1 << 62        // where finite sizes saturate
)

// analyse works out what depends on the whole graph, and refuses layouts that could not be read back.
func (b *builder) analyse() *Error {
	b.markOpen()
	// A hook is trusted to write something here, and held to that when it runs.
	b.measure(1)
	for _, n := range b.nodes {
		if err := n.checkLayout(); err != nil {
			return err
		}
	}
	b.measure(0)
	for _, n := range b.nodes {
		n.traits = n.findTraits()
	}
	return nil
}

func (n *Node) checkLayout() *Error {
	for i, f := range n.Fields {
		if n.MinSize == endless && f.Node.MinSize == endless {
			return n.fieldSite(f).blame(advise("make the pointer optional, or let the list be empty", "the type must contain itself, so no value of it ends"))
		}
		if n.Kind == Struct && f.Node.Open && i < len(n.Fields)-1 {
			return n.fieldSite(f).blame(advise("put it last, or give it a frame with size=", "it runs to the end of its frame (rest), and another field follows it"))
		}
	}
	if n.Kind != Array && n.Kind != List && n.Kind != Map {
		return nil
	}
	if n.Elem.Open || n.Key != nil && n.Key.Open {
		return n.site.blame(advise("give each a frame or a length rule of its own", "an element that runs to the end of its frame (rest) needs size= after dive"))
	}
	if n.Kind != Array && n.ElemMinSize() == 0 {
		return n.site.blame(advise("give what may be empty min=1, or use an array", "an element can take no bytes, so the input would not bound their number"))
	}
	return nil
}

func (n *Node) fieldSite(f Field) site {
	declared, _ := n.Type.FieldByName(f.Name)
	return site{n.Type, declared.Index[0]}
}

func (b *builder) markOpen() {
	for changed := true; changed; {
		changed = false
		for _, n := range slices.Backward(b.nodes) {
			if !n.Open && n.isOpen() {
				n.Open, changed = true, true
			}
		}
	}
}

func (n *Node) isOpen() bool {
	switch n.Kind {
	case Struct, Union:
		return slices.ContainsFunc(n.Fields, func(f Field) bool { return f.Node.Open })
	case Pointer, Optional, Switch, Checked:
		return n.Elem.Open
	}
	return n.IsList() && n.Rule == Rest
}

// measure lowers every MinSize from endless until none changes, which settles recursive types too.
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
	case Bool, Optional:
		return 1
	case Int, Count, Float, BigInt:
		return n.prefixSize()
	case ByteArray:
		return uint64(n.Len)
	case Array:
		return times(uint64(n.Len), n.Elem.MinSize)
	case Bytes, String, List, Map:
		return plus(n.prefixSize()+uint64(len(n.End)), times(n.MinCount(), n.ElemMinSize()))
	case Struct:
		var sum uint64
		for _, f := range n.Fields {
			sum = plus(sum, f.Node.MinSize)
		}
		return sum
	case Union:
		least := uint64(endless)
		for _, arm := range n.Fields {
			least = min(least, arm.Node.MinSize)
		}
		return plus(n.prefixSize(), least)
	case Hook:
		return hookSize
	}
	return plus(n.prefixSize(), n.Elem.MinSize)
}

func (n *Node) prefixSize() uint64 {
	if n.Enc == nil {
		return 0
	}
	return uint64(n.Enc.Size(0))
}

// MinCount is the fewest elements that a list can have.
func (n *Node) MinCount() uint64 {
	switch n.Rule {
	case Exact:
		return uint64(n.Len)
	case Carried:
		return max(n.Allowed.Lo, n.Partner.Allowed.Lo)
	case Referenced:
		if source := n.Ref.Source; source.Kind != Int {
			return max(n.Allowed.Lo, uint64(source.Len), source.Allowed.Lo)
		} else if !source.Signed || int64(source.Allowed.Lo) > 0 {
			return max(n.Allowed.Lo, source.Allowed.Lo)
		}
	}
	return n.Allowed.Lo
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
