package hashing

import (
	"errors"
	"math/bits"
)

// A Builder takes the leaves of a tree as they come. It keeps one node for each level, so it can give a root and no proof.
// It is not safe for concurrent use. A copy of it goes on by itself.
type Builder struct {
	rules Tree
	count uint64
	peaks [64]Digest // for each bit that count has, the root of a full subtree of that height
}

// Builder returns one with no leaves. It refuses a tree that needs all its leaves first.
func (t Tree) Builder() (*Builder, error) {
	switch err := t.check(); {
	case err != nil:
		return nil, err
	case t.Sorted:
		return nil, errors.New("hashing: a tree with Sorted needs all its leaves first; give them in order without it, or call Root")
	case t.Odd == Complete:
		return nil, errors.New("hashing: a tree with Complete needs all its leaves first; call Root")
	}
	return &Builder{rules: t}, nil
}

// Append adds leaves. Many at once are shared among goroutines, as in [Tree.Root].
func (b *Builder) Append(leaves ...Digest) {
	if b.rules.check() != nil {
		return // it is a zero Builder, which Root will say
	}
	for len(leaves) > 0 {
		// Take the highest full subtree that can start here.
		height := min(bits.TrailingZeros64(b.count), bits.Len(uint(len(leaves)))-1, subtreeHeight)
		taken := 1 << height
		switch height {
		case 0:
			b.push(b.rules.leaf(leaves[0]), 0)
		case subtreeHeight:
			taken = len(leaves) - len(leaves)%subtreeLeaves
			for _, root := range b.rules.subtreeRoots(leaves[:taken]) {
				b.push(root, height)
			}
		default:
			b.push(b.rules.lowSubtreeRoot(leaves[:taken]), height)
		}
		leaves = leaves[taken:]
	}
}

func (t Tree) lowSubtreeRoot(leaves []Digest) Digest {
	var nodes [subtreeLeaves / 2]Digest
	level := t.bottom(nodes[:len(leaves)], leaves)
	for len(level) > 1 {
		level = t.pairUp(level)
	}
	return level[0]
}

// push adds a full subtree, which joins those of its height as a carry does in addition.
func (b *Builder) push(node Digest, height int) {
	before := b.count
	b.count += 1 << height
	for ; before>>height&1 == 1; height++ {
		node = b.rules.node(b.peaks[height], node)
	}
	b.peaks[height] = node
}

// Root returns what [Tree.Root] does for the leaves so far. More may be added afterwards.
func (b *Builder) Root() (Digest, error) {
	if err := b.rules.check(); err != nil {
		return Digest{}, err
	}
	if b.count == 0 {
		return b.rules.emptyRoot()
	}
	lowest := bits.TrailingZeros64(b.count)
	last := b.peaks[lowest] // of its level
	for a := (ascent{Tree: b.rules, height: lowest}); a.height < bits.Len64(b.count-1); a.height++ {
		if a.height > lowest && b.count>>a.height&1 == 1 {
			last = a.node(b.peaks[a.height], last)
		} else {
			last = a.raise(last)
		}
	}
	return last, nil
}
