package schema

import (
	"math"
	"slices"
)

// A trailer is the fields that follow a value which runs to the end of its frame. Their size must be known before it is read.

// trailer returns the size of the fixed fields after i and up to last, and the others, if the fields before i give their sizes.
func (n *Node) trailer(i, last int) (size uint64, variable []*Node, ok bool) {
	for _, f := range n.Fields[i+1 : last+1] {
		switch {
		case f.Node.IsFixed:
			size = plus(size, f.Node.MinSize)
		case f.Node.isSizedBy(n.Fields[:i]):
			variable = append(variable, f.Node)
		default:
			return 0, nil, false
		}
	}
	return size, variable, size <= math.MaxInt32
}

// isSizedBy reports whether these earlier fields give the size of n. Package plan works that size out, case for case, in trailers.go.
func (n *Node) isSizedBy(earlier []Field) bool {
	isKnown := func(r *Ref) bool { return r.IsOuter && !r.IsHidden || !r.IsOuter && r.Field < len(earlier) }
	hasLengthField := n.Rule == ByLengthField && slices.ContainsFunc(earlier, func(f Field) bool { return f.Node.Core() == n.Partner })
	isStated := n.Rule == Exact || n.Rule == Referenced && isKnown(n.Ref)
	switch {
	case n.IsFixed:
		return true
	case n.Kind == If:
		return !slices.ContainsFunc(slices.Concat(n.Condition.Clauses...), func(t Term) bool { return !isKnown(t.Ref) }) && n.Elem.isSizedBy(earlier)
	case n.Kind == Frame && (isStated || hasLengthField && n.Partner.From == n.Partner.To):
		return true
	case n.Kind == Frame:
		return (n.Rule == ByLengthField && n.Partner.From < n.Partner.To || n.Enc != nil && n.Enc.Width > 0) && n.Elem.isSizedBy(earlier)
	case n.Kind == Switch:
		return isKnown(n.Ref) && !slices.ContainsFunc(n.Elem.Fields, func(variant Field) bool { return !variant.Node.IsFixed })
	case n.Kind == Map:
		return (isStated || hasLengthField) && n.Key.IsFixed && n.Elem.IsFixed
	case n.IsList():
		return (isStated || hasLengthField) && (n.Kind == String || n.Elem.isSizedBy(earlier))
	}
	return (n.IsWrapper() || n.Kind == Array) && n.Elem.isSizedBy(earlier)
}

// sizeAround returns the earlier Size that says where field i of a struct ends, since only a trailer follows in its range.
func (n *Node) sizeAround(i int) (innermost *Node) {
	for _, f := range n.Fields[:i] {
		if size := f.Node.Core(); size.Kind == Size && size.From <= i && i < size.To && (innermost == nil || size.To < innermost.To) {
			if _, _, ok := n.trailer(i, size.To); ok {
				innermost = size
			}
		}
	}
	return innermost
}

// frameTrailers puts a frame around each field of a struct that runs to the end of its own, so that a trailer can follow.
func (b *builder) frameTrailers(n *Node) *Error {
	for i := range len(n.Fields) - 1 {
		f := &n.Fields[i]
		if !f.Node.Open {
			continue
		}
		slot, last := &f.Node, len(n.Fields)-1
		if f.Node.Kind == If {
			slot = &f.Node.Elem
		}
		if f.Node.IsOptionalRest() {
			if (*slot).Elem.Open || !n.Fields[i+1].Node.IsOptionalRest() {
				return f.site.blame(advise("put it last, or only before other fields with optional=rest", "only optional=rest may follow optional=rest, whose value must then end by itself"))
			}
			continue
		}
		frame := b.wrap(Frame, f.Node.Type, *slot, place{site: f.site})
		frame.Rule, frame.MinSize, frame.Open = Rest, (*slot).MinSize, true
		if size := n.sizeAround(i); size != nil {
			frame.Rule, frame.Partner, frame.Open, last = ByLengthField, size, false, size.To
		}
		trailer, variable, ok := n.trailer(i, last)
		if !ok {
			return f.site.blame(advise("put it last, or give it a frame with size=",
				"it runs to the end of its frame (rest), and another field follows it whose size no earlier field gives"))
		}
		frame.Trailer = int(trailer)
		frame.VariableTrailer = variable
		*slot = frame
	}
	return nil
}

// IsFrameOfStatedSize reports whether n is a frame whose size a tag or an earlier field gives, with no other field in that size.
func (n *Node) IsFrameOfStatedSize() bool {
	if n.Kind != Frame || n.Rule == Prefixed {
		return false
	}
	return n.Rule != ByLengthField || n.Partner.From == n.Partner.To
}
