package layout

import (
	"slices"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A node's MinSize holds wherever it stands. A row can say more, since it knows which variant it is, or that its condition holds.

// A certainty reports whether a condition is sure to hold where a row applies.
type certainty func(*schema.Condition) bool

func nothingIsSure(*schema.Condition) bool { return false }

// underCondition is that of a field with if=.
func underCondition(own *schema.Condition) certainty {
	return func(c *schema.Condition) bool { return c.Text == own.Text }
}

// inVariant is that of one variant of a Switch, or nothing if there is none.
func inVariant(n *schema.Node, variant int) certainty {
	if n == nil || variant == n.Default || n.Ref.Source.IsText() {
		return nothingIsSure
	}
	holds := func(t schema.Term) bool {
		return t.Ref.Source == n.Ref.Source && !slices.ContainsFunc(n.Cases, func(c schema.Case) bool {
			return c.Variant == variant && (c.Values.Lo != c.Values.Hi || !t.HoldsFor(c.Values.Lo))
		})
	}
	return func(c *schema.Condition) bool {
		return !slices.ContainsFunc(c.Clauses, func(clause schema.Clause) bool { return !slices.ContainsFunc(clause, holds) })
	}
}

// leastSize is the fewest bytes that n takes. It does not follow pointers, which may lead back to n.
func leastSize(n *schema.Node, isSure certainty) uint64 {
	const huge = 1 << 62
	var least uint64
	switch {
	case n.Rule == schema.Referenced:
		least = min(n.LeastStated(slices.ContainsFunc(n.Ref.Conditions, func(c *schema.Condition) bool { return !isSure(c) })), huge)
		if n.IsList() {
			least = n.ElementsSize(least, n.ElemMinSize())
		}
	case n.Kind == schema.Struct:
		for _, f := range n.Fields {
			least = min(least+leastSize(f.Node, isSure), huge)
		}
	case n.Kind == schema.Frame && n.Rule == schema.ByLengthField && n.Partner.From == n.Partner.To && !n.Partner.IsConditional:
		least = min(n.Partner.LeastLength(), huge)
	case n.Kind == schema.Checked || n.Kind == schema.Align:
		least = leastSize(n.Elem, isSure)
	}
	return max(least, n.MinSize)
}

// storedIn returns the integer of a Count or a Size, with the lower bound that its constant and what it measures give it.
func storedIn(lengthField, owner *schema.Node) *schema.Node {
	integer := *lengthField.Elem.Core()
	if integer.Allowed == integer.Fits && lengthField.Scale.Offset <= 0 && (integer.Kind != schema.Int || integer.FillsEncoding()) {
		return &integer // it has no bounds of its own to show
	}
	var length uint64
	if lengthField.Kind == schema.Size {
		for _, f := range owner.Fields[lengthField.From : lengthField.To+1] {
			length = min(length+f.Node.MinSize, integer.Allowed.Hi)
		}
	} else if !lengthField.Partner.IsConditional {
		length = lengthField.Partner.MinCount()
	}
	factor := uint64(lengthField.Scale.Factor)
	least := uint64(max(int64(length/factor+min(length%factor, 1))+int64(lengthField.Scale.Offset), 0))
	if integer.Allowed.Has(least) {
		integer.Allowed.Lo = least
	}
	return &integer
}
