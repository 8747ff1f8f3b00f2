package schema

import "math"

// Traits is a set of what a node may ask for beyond the plainest form of its kind.
// A shortcut names those that it handles, so one that is added here keeps a node from every shortcut.
type Traits uint32

// The traits.
const (
	Bounded  Traits = 1 << iota // Allowed is narrower than what fits
	Constant                    // it has one value
	Unstored                    // it is a _ field
	Sorted                      // its elements ascend
)

// UsesOnly reports whether n has no traits but these.
func (n *Node) UsesOnly(handled Traits) bool { return n.traits&^handled == 0 }

func (n *Node) findTraits() (all Traits) {
	for trait, has := range map[Traits]bool{
		Bounded:  n.Kind == Int && n.Allowed != n.Fits || n.IsList() && n.Allowed != Range{0, math.MaxUint64},
		Constant: n.IsConst,
		Unstored: n.Blank,
		Sorted:   n.Order != Unordered,
	} {
		if has {
			all |= trait
		}
	}
	return all
}
