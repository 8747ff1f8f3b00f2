package plan

import (
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Conditions, lengths and discriminants read earlier fields, in the same way in both directions.

// An operand is an integer, a bool or a length at a fixed offset, which is what most paths lead to.
type operand struct {
	offset, size int
	signBit      uint64 // or 0 if it is unsigned
}

// operandOf returns nil for a path that must be followed at run time.
func operandOf(ref *schema.Ref) *operand {
	if ref.IsOuter || len(ref.Offsets) != 1 {
		return nil
	}
	switch source := ref.Source; {
	case source.IsInteger() || source.IsBool():
		return integerAt(ref.Offsets[0], source)
	case source.Kind == schema.List || source.Kind == schema.Bytes || source.Kind == schema.String:
		// The length of a slice or a string is its second word.
		const wordSize = bits.UintSize / 8
		return &operand{offset: ref.Offsets[0] + wordSize, size: wordSize}
	}
	return nil
}

func integerAt(offset int, n *schema.Node) *operand {
	o := &operand{offset: offset, size: n.Size}
	if n.Signed {
		o.signBit = 1 << (8*n.Size - 1)
	}
	return o
}

// load extends the sign, if there is one.
func (o *operand) load(p mem.Ptr) uint64 {
	return (p.Add(o.offset).Uint(o.size) ^ o.signBit) - o.signBit
}

// rank returns an unsigned number that sorts as the operand does.
func (o *operand) rank(p mem.Ptr) uint64 { return p.Add(o.offset).Uint(o.size) ^ o.signBit }

func (n *Plan) findOperand() {
	switch {
	case n.Kind == schema.If:
		if clauses := n.Condition.Clauses; len(clauses) == 1 && len(clauses[0]) == 1 && clauses[0][0].Texts == nil {
			n.term = &clauses[0][0]
			n.operand = operandOf(n.term.Ref)
		}
	case n.Rule == schema.Referenced || n.Kind == schema.Count || n.Kind == schema.Switch && !n.Ref.Source.IsText():
		n.operand = operandOf(n.Ref)
	}
	switch key := n.SortKey; {
	case n.Order != schema.ByValue:
	case key == nil && n.Source.Head().IsInteger():
		n.sortKey = integerAt(0, n.Source.Head())
	case key != nil && key.Source.IsInteger() && !key.MayBeAbsent():
		n.sortKey = operandOf(key)
	}
}

// Holds evaluates the condition of an If, for the struct at scope.
func (n *Plan) Holds(scope mem.Ptr, outer *schema.Outer) bool {
	if n.operand != nil {
		return n.term.HoldsFor(n.operand.load(scope))
	}
	return n.Condition.Holds(scope, outer)
}

// IsPresent reports whether the field n has no condition, or one that holds.
func (n *Plan) IsPresent(scope mem.Ptr, outer *schema.Outer) bool {
	return n.Kind != schema.If || n.Holds(scope, outer)
}

// referenced returns the number or the length at the end of n's path.
func (n *Plan) referenced(scope mem.Ptr, outer *schema.Outer) uint64 {
	if n.operand != nil {
		return n.operand.load(scope)
	}
	return n.Ref.Read(scope, outer)
}

// Stated returns the count or the size that a tag or an earlier field states.
func (n *Plan) Stated(scope mem.Ptr, outer *schema.Outer) (uint64, *fault.Fault) {
	if n.Rule == schema.Exact {
		return uint64(n.Len), nil
	}
	v := n.referenced(scope, outer)
	signed := n.Ref.Source.Signed
	length, ok := schema.ScaleUp(n.Scale, v, signed)
	if !ok {
		return 0, NotALength(n.Ref.Path, v, signed)
	}
	return length, nil
}

func (n *Plan) tabulateCases() {
	if n.Cases == nil || n.Kind == schema.Switch && n.Ref.Source.IsText() {
		return
	}
	n.smallCases = make([]int32, max(len(n.Cases), 1<<8))
	for discriminant := range n.smallCases {
		n.smallCases[discriminant] = int32(n.VariantOfNumber(uint64(discriminant)))
	}
}

// Variant returns the index of the variant that an integer selects, or -1.
func (n *Plan) Variant(discriminant uint64) int {
	if discriminant < uint64(len(n.smallCases)) {
		return int(n.smallCases[discriminant])
	}
	return n.VariantOfNumber(discriminant)
}

// SelectedVariant returns the index of the variant that the earlier field of a Switch selects.
func (n *Plan) SelectedVariant(scope mem.Ptr, outer *schema.Outer) (int, *fault.Fault) {
	if n.operand == nil && n.Ref.Source.IsText() {
		text := n.Ref.View(scope, outer)
		if i := n.VariantOfText(text); i >= 0 {
			return i, nil
		}
		return 0, fault.New(fault.ErrUnknownCase, "no variant has case %s", fault.Text(text))
	}
	discriminant := n.referenced(scope, outer)
	if i := n.Variant(discriminant); i >= 0 {
		return i, nil
	}
	return 0, UnknownCase(discriminant, n.Ref.Source.Signed)
}
