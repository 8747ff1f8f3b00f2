package schema

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Traits is a set of what a node may ask for beyond the plainest form of its kind.
type Traits uint32

// The traits.
const (
	Bounded  Traits = 1 << iota // Allowed is narrower than what fits
	Constant                    // it has one value
	Unstored                    // it is a _ field
	Sorted                      // its elements ascend
	Listed                      // it has oneof
	InBits                      // it is a bit field
	ToEnd                       // it is a trimmed number
	Binary                      // it is a string that need not be UTF-8
	Scaled                      // its length has a factor or a constant
	Nullable                    // a count stands for nil
	Padding                     // zeros fill the rest of its frame
)

// UsesOnly reports whether n has no traits but these.
func (n *Node) UsesOnly(handled Traits) bool { return n.traits&^handled == 0 }

func (n *Node) findTraits() (all Traits) {
	add := func(trait Traits, has bool) {
		if has {
			all |= trait
		}
	}
	add(Bounded, n.IsInteger() && n.Allowed != n.Fits || n.Wide.Allowed != n.Wide.Fits || n.IsList() && n.Allowed != Range{0, math.MaxUint64})
	add(Constant, n.IsConst)
	add(Unstored, n.Blank)
	add(Sorted, n.Order != Unordered)
	add(Listed, n.OneOf != nil || n.Wide.OneOf != nil || n.Texts != nil)
	add(InBits, n.IsBitField())
	add(ToEnd, n.Enc != nil && n.Enc.Form == number.Trimmed)
	add(Binary, n.IsBinary)
	add(Scaled, n.Scale != tag.Unscaled)
	add(Nullable, n.HasNull)
	add(Padding, n.Pad)
	return all
}
