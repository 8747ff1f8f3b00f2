package hashing

import (
	"errors"
	"math/bits"
	"slices"
)

// Tree states the rules of a binary merkle tree. One leaf is its own root, once the leaf rule has been applied.
type Tree struct {
	Algorithm Algorithm
	// LeafTag makes each leaf Algorithm(LeafTag || digest). If it is empty, the digests are the leaves as given.
	LeafTag string
	// NodeTag starts each inner node: Algorithm(NodeTag || left || right). It may be empty.
	NodeTag string
	// Odd says what becomes of a node with no sibling. It must be set.
	Odd OddRule
	// Sorted puts the given digests in ascending order first, so that the root does not depend on their order.
	Sorted bool
	// Empty is the root of no leaves. If it is nil, no leaves are [ErrEmpty].
	Empty *Digest
	// SortPairs makes each node hash its lesser child first. A proof then does not bind the leaf's index; see [Tree.Verify].
	SortPairs bool
}

// OddRule says what becomes of the last node of a level with an odd number of nodes.
type OddRule uint8

// The rules for an odd node.
const (
	Promote   OddRule = iota + 1 // it moves up unchanged
	Duplicate                    // it is paired with itself; see [Tree.RepeatsTail]
	PadZero                      // the bottom level is filled up to a power of two with zero digests, to which no LeafTag is applied

	// Complete leaves no node odd. Of n leaves the first 2n - 2^ceil(log2 n) are paired, and those nodes go after the other
	// leaves to make a full level. With Sorted and SortPairs, it is OpenZeppelin's StandardMerkleTree.
	Complete
)

// ErrEmpty means that a tree has no leaves, and its rules give that no root.
var ErrEmpty = errors.New("hashing: the tree has no leaves")

// Large trees are reduced in subtrees of this height, which fit in cache and can go to different goroutines.
const (
	subtreeHeight = 9
	subtreeLeaves = 1 << subtreeHeight
)

// Root returns the root of the tree over leaves. A large tree is shared among goroutines.
func (t Tree) Root(leaves []Digest) (Digest, error) {
	if err := t.check(); err != nil {
		return Digest{}, err
	}
	if len(leaves) == 0 {
		return t.emptyRoot()
	}
	leaves = t.ordered(leaves)
	if t.Odd == Complete {
		leaves = t.fullLevel(leaves, nil)
		t.LeafTag = ""
	}
	var level []Digest
	a := ascent{Tree: t}
	if len(leaves) <= subtreeLeaves {
		level = t.bottom(make([]Digest, len(leaves)), leaves)
	} else {
		level = t.subtreeRoots(leaves)
		a.height = subtreeHeight
	}
	for len(level) > 1 {
		level = a.up(level)
	}
	return level[0], nil
}

func (t Tree) emptyRoot() (Digest, error) {
	if t.Empty == nil {
		return Digest{}, ErrEmpty
	}
	return *t.Empty, nil
}

func (t Tree) subtreeRoots(leaves []Digest) []Digest {
	roots := make([]Digest, taskCount(len(leaves), subtreeLeaves))
	inParallel(len(leaves), subtreeLeaves, func(task, from, to int) {
		var nodes [subtreeLeaves]Digest
		level := t.bottom(nodes[:to-from], leaves[from:to])
		// The last subtree may be down to one node early. It is still an odd node of the whole tree's level.
		for a := (ascent{Tree: t}); a.height < subtreeHeight; {
			level = a.up(level)
		}
		roots[task] = level[0]
	})
	return roots
}

// RepeatsTail reports whether a shorter list has the same root, as [a b c] has that of [a b c c] when odd nodes are
// duplicated, and that of [a b c 0] under PadZero. A node that remembers bad blocks by their root must refuse such a list without remembering it.
//
// With SortPairs a repeat need not stand at the end to do that, so any two equal siblings below the top count, or any zero leaf.
func (t Tree) RepeatsTail(leaves []Digest) (bool, error) {
	if err := t.check(); err != nil || t.Odd != Duplicate && t.Odd != PadZero || len(leaves) <= 2 {
		return false, err
	}
	level := t.bottom(make([]Digest, len(leaves)), t.ordered(leaves))
	if t.Odd == PadZero {
		return t.endsInPadding(level), nil
	}
	for a := (ascent{Tree: t}); len(level) > 2; level = a.up(level) {
		for i := 1; i < len(level); i += 2 {
			if (t.SortPairs || isTailPair(i, len(level))) && level[i] == level[i-1] {
				return true, nil
			}
		}
	}
	return false, nil
}

// endsInPadding reports whether a bottom level less one zero would be padded to the same width.
func (t Tree) endsInPadding(level []Digest) bool {
	last := len(level) - 1
	if bits.OnesCount(uint(last)) == 1 {
		return false
	}
	return level[last] == Digest{} || t.SortPairs && slices.Contains(level, Digest{})
}

// isTailPair reports whether node index is in a last pair that duplication could also have made.
func isTailPair(index, width int) bool { return width > 2 && width%2 == 0 && index >= width-2 }

func (t Tree) check() error {
	if err := t.Algorithm.check(); err != nil {
		return err
	}
	if t.Odd < Promote || t.Odd > Complete {
		return errors.New("hashing: set Tree.Odd to hashing.Promote, hashing.Duplicate, hashing.PadZero or hashing.Complete")
	}
	return nil
}

func (t Tree) ordered(leaves []Digest) []Digest {
	if t.Sorted {
		leaves = slices.Clone(leaves)
		slices.SortFunc(leaves, Digest.Compare)
	}
	return leaves
}
