package plan

import (
	"math"
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func hasVariableTrailer(field *schema.Node) bool {
	if field.Kind == schema.If {
		field = field.Elem
	}
	return field.Rule == schema.Rest && field.VariableTrailer != nil
}

// TrailerSize returns how many bytes the fields after the frame n will take. A huge size stays huge.
func (states FieldStates) TrailerSize(n *Plan, scope mem.Ptr, outer *schema.Outer) (uint64, *fault.Fault) {
	total := uint64(n.Trailer)
	for _, later := range n.VariableTrailer {
		size, f := states.knownSize(later, scope, outer)
		if f != nil {
			return 0, f
		}
		total = SaturatingSum(total, size)
	}
	return total, nil
}

// SaturatingSum adds two sizes, so that a huge one stays huge.
func SaturatingSum(a, b uint64) uint64 {
	if sum, carry := bits.Add64(a, b, 0); carry == 0 {
		return sum
	}
	return math.MaxUint64
}

func (states FieldStates) knownSize(n *Plan, scope mem.Ptr, outer *schema.Outer) (uint64, *fault.Fault) {
	switch {
	case n.IsFixed:
		return n.MinSize, nil
	case !n.IsPresent(scope, outer):
		return 0, nil
	case n.Kind == schema.Switch:
		variant, f := n.SelectedVariant(scope, outer)
		return n.Variants[variant].Plan.MinSize, f
	case n.IsList() || n.Kind == schema.Array:
		return states.knownElementsSize(n, scope, outer)
	case n.IsFrameOfStatedSize():
		return states.knownLength(n, scope, outer)
	}
	size, f := states.knownSize(n.Elem, scope, outer)
	switch {
	case n.Kind == schema.Align:
		size = SaturatingSum(size, n.PaddingAfter(size))
	case n.Enc != nil:
		size = SaturatingSum(size, uint64(n.Enc.Width))
	}
	return size, f
}

func (states FieldStates) knownLength(n *Plan, scope mem.Ptr, outer *schema.Outer) (uint64, *fault.Fault) {
	switch {
	case n.Kind == schema.Array:
		return uint64(n.Len), nil
	case n.Rule == schema.ByLengthField:
		return states.Of(n.Node.Partner).Length, nil
	}
	return n.Stated(scope, outer)
}

func (states FieldStates) knownElementsSize(n *Plan, scope mem.Ptr, outer *schema.Outer) (uint64, *fault.Fault) {
	count, f := states.knownLength(n, scope, outer)
	each := n.ElemMinSize()
	if f == nil && count > 0 && (n.Kind == schema.List || n.Kind == schema.Array) {
		each, f = states.knownSize(n.Elem, scope, outer)
	}
	return n.ElementsSize(count, min(each, math.MaxInt64)), f
}
