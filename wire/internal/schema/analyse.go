package schema

import (
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
)

// analyse works out what depends on the whole graph, and refuses layouts that could not be read back.
func (b *builder) analyse() *Error {
	// A hook is trusted to write something here, and held to that when it runs.
	b.measure(1)
	b.propagate(func(n *Node) *bool { return &n.IsFixed }, (*Node).isFixed)
	b.propagate(func(n *Node) *bool { return &n.Open }, (*Node).isOpen)
	for _, n := range b.nodes {
		if err := b.checkLayout(n); err != nil {
			return err
		}
	}
	b.measure(0)
	for _, n := range b.nodes {
		n.traits = n.findTraits()
		if n.Kind == Struct {
			n.placeMarkers()
		}
	}
	b.boundFrames()
	b.propagate(func(n *Node) *bool { return &n.SeesEnd }, (*Node).seesEnd)
	return nil
}

func (b *builder) checkLayout(n *Node) *Error {
	for _, f := range n.Fields {
		if n.MinSize == endless && f.Node.MinSize == endless {
			return f.site.blame(advise("make the pointer optional, or let the list be empty", "the type must contain itself, so no value of it ends"))
		}
	}
	var err error
	switch {
	case n.Kind == Struct:
		for i := range n.Fields {
			liftAlign(&n.Fields[i].Node)
		}
		return b.frameTrailers(n)
	case n.Kind == Frame:
		err = n.checkFrame()
	case n.Kind == Align && n.Elem.Open:
		err = advise("give it a length rule or a frame", "the value runs to the end of its frame, so it would take in the padding")
	case n.IsPacked:
	case n.IsPeek && slices.ContainsFunc(n.Fields, func(variant Field) bool { return variant.Node.IsFixed && variant.Node.MinSize == 0 }):
		err = advise("give it a field, such as a _ with const=", "a variant takes no bytes, and peek needs its first")
	case n.IsBitField() && n.Group == 0:
		err = errLooseBits(n.Enc.Bits)
	case n.Kind != Array && n.Kind != List && n.Kind != Map:
	case n.Elem.Open || n.Key != nil && n.Key.Open:
		err = errOpenElement(n)
	case n.Kind != Array && n.ElemMinSize() == 0:
		err = errEmptyElement(n.Elem)
	}
	if err != nil {
		return n.site.blame(err)
	}
	return nil
}

// propagate sets a flag on every node that earns it, until none changes, which serves recursive types too.
func (b *builder) propagate(flag func(*Node) *bool, earns func(*Node) bool) {
	for changed := true; changed; {
		changed = false
		for _, n := range slices.Backward(b.nodes) {
			if !*flag(n) && earns(n) {
				*flag(n), changed = true, true
			}
		}
	}
}

func (n *Node) isOpen() bool {
	switch n.Kind {
	case Struct, Union:
		for i, f := range n.Fields {
			if f.Node.Open && (n.Kind == Union || n.sizeAround(i) == nil) {
				return true
			}
		}
		return false
	case Optional:
		return n.Rule == Rest || n.Elem.Open
	case If:
		return n.Elem.Open && !n.Condition.NeverHolds()
	case Pointer, Switch, Checked:
		return n.Elem.Open
	case Bool, Int, BigInt:
		return n.Enc.Form == number.Trimmed
	case Frame:
		return n.Rule == Rest
	}
	return n.IsList() && n.Rule == Rest
}

func (n *Node) seesEnd() bool {
	switch {
	case n.Open || n.Kind == Hook || n.LooksBeyond:
		return true
	case n.Kind == Frame:
		return false
	}
	return n.Elem != nil && n.Elem.SeesEnd || n.Key != nil && n.Key.SeesEnd ||
		slices.ContainsFunc(n.Fields, func(f Field) bool { return f.Node.SeesEnd })
}

func (n *Node) isFixed() bool {
	if n.IsRLPFrame() {
		return n.Elem.IsFixed && (n.Enc == number.RLPList || n.Elem.MinSize != 1)
	}
	if n.Enc != nil && n.Enc.Form != number.Fixed && !n.IsBitField() {
		return false
	}
	switch n.Kind {
	case Bool, Int, Float, BigInt, ByteArray:
		return true
	case Bytes, String:
		return n.Rule == Exact
	case Array:
		return n.Elem.IsFixed
	case List:
		return n.Rule == Exact && n.Elem.IsFixed
	case Struct, Union:
		return !slices.ContainsFunc(n.Fields, func(f Field) bool {
			return !f.Node.IsFixed || n.Kind == Union && f.Node.MinSize != n.Fields[0].Node.MinSize
		})
	case Frame:
		return n.Rule == Exact || n.Elem.IsFixed && !n.Pad && n.Rule != Rest
	case If:
		return n.Condition.NeverHolds() || n.Condition.AlwaysHolds() && n.Elem.IsFixed
	case Count, Size, Sum, Pointer, Align, Switch, Checked:
		return n.Elem.IsFixed
	}
	return false
}
