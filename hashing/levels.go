package hashing

import "math/bits"

// bottom fills level with the leaves of the given digests.
func (t Tree) bottom(level, given []Digest) []Digest {
	if t.LeafTag == "" {
		copy(level, given)
	} else {
		sumGroups(Domain{t.Algorithm, t.LeafTag}, level, given, 1)
	}
	return level
}

func (t Tree) leaf(given Digest) Digest {
	one := [1]Digest{given}
	return t.bottom(one[:], one[:])[0]
}

// pairUp overwrites the start of level with the nodes above its whole pairs, and returns those.
func (t Tree) pairUp(level []Digest) []Digest {
	for i := 1; t.SortPairs && i < len(level); i += 2 {
		if level[i].Below(level[i-1]) {
			level[i-1], level[i] = level[i], level[i-1]
		}
	}
	above := level[:len(level)/2]
	sumGroups(Domain{t.Algorithm, t.NodeTag}, above, level, 2)
	return above
}

func (t Tree) node(left, right Digest) Digest {
	pair := [2]Digest{left, right}
	return t.pairUp(pair[:])[0]
}

// parent returns the node above one that stands at an index of its level.
func (t Tree) parent(node, sibling Digest, index int) Digest {
	if index%2 == 0 {
		return t.node(node, sibling)
	}
	return t.node(sibling, node)
}

// An ascent is a walk from the leaves towards the root.
type ascent struct {
	Tree
	height int

	// The root of a subtree of zeros, which is raised only when it is needed.
	zeros       Digest
	zerosHeight int
}

// filler returns the sibling of a node that has none at this height, and reports false if it is promoted instead.
func (a *ascent) filler(lone Digest) (sibling Digest, ok bool) {
	if a.Odd != PadZero {
		return lone, a.Odd == Duplicate
	}
	for ; a.zerosHeight < a.height; a.zerosHeight++ {
		a.zeros = a.node(a.zeros, a.zeros)
	}
	return a.zeros, true
}

// raise returns the node above such a one.
func (a *ascent) raise(lone Digest) Digest {
	if sibling, ok := a.filler(lone); ok {
		return a.node(lone, sibling)
	}
	return lone
}

// up overwrites the start of level with the level above it, and returns that.
func (a *ascent) up(level []Digest) []Digest {
	above := a.pairUp(level)
	if len(level)%2 == 1 {
		above = append(above, a.raise(level[len(level)-1]))
	}
	a.height++
	return above
}

// deepLeaves is how many of so many leaves lie below the full level of a Complete tree.
func deepLeaves(count int) int {
	if count == 1 {
		return 0
	}
	return 2 * (count - 1<<(bits.Len(uint(count-1))-1))
}

// onFullLevel returns where on that level a leaf stands, or the node above it if it is deep, and the width of the level.
func onFullLevel(index, count int) (at, width int) {
	deep := deepLeaves(count)
	if index < deep {
		return count - deep + index/2, count - deep/2
	}
	return index - deep, count - deep/2
}

// fullLevel returns that level. If keep has room for the deep leaves, it gets them.
func (t Tree) fullLevel(given, keep []Digest) []Digest {
	deep := deepLeaves(len(given))
	level := make([]Digest, len(given)-deep/2)
	inParallel(len(given)-deep, subtreeLeaves, func(_, from, to int) {
		t.bottom(level[from:to], given[deep+from:deep+to])
	})
	inParallel(deep, subtreeLeaves, func(_, from, to int) {
		var nodes [subtreeLeaves]Digest
		leaves := t.bottom(nodes[:to-from], given[from:to])
		if keep != nil {
			copy(keep[from:], leaves)
		}
		at, _ := onFullLevel(from, len(given))
		copy(level[at:], t.pairUp(leaves))
	})
	return level
}
