package hashing

import (
	"slices"
)

// A Prover holds every node of one tree, so that a proof takes no hashing. It is safe for concurrent use.
// It takes about 64 bytes for each leaf, or twice that if the tree is sorted.
type Prover struct {
	odd    OddRule
	root   Digest
	count  int
	levels [][]Digest // from the leaves up, without the root

	given, ordered []Digest // of a sorted tree
}

// Prover builds the tree over leaves, and keeps no reference to them. A large tree is shared among goroutines.
func (t Tree) Prover(leaves []Digest) (*Prover, error) {
	if err := t.check(); err != nil {
		return nil, err
	}
	if len(leaves) == 0 {
		root, err := t.emptyRoot()
		if err != nil {
			return nil, err
		}
		return &Prover{root: root}, nil
	}
	p := &Prover{odd: t.Odd, count: len(leaves)}
	if t.Sorted {
		p.given, p.ordered = slices.Clone(leaves), t.ordered(leaves)
		leaves = p.ordered
	}
	p.build(t, leaves)
	return p, nil
}

func (p *Prover) build(t Tree, leaves []Digest) {
	for width := len(leaves); width > 1; width -= width / 2 {
		p.levels = append(p.levels, make([]Digest, width))
	}
	// climb keeps the given levels of the subtree that starts at a leaf, and returns the node above them.
	climb := func(level []Digest, leaf, fromHeight, toHeight int) Digest {
		for height := fromHeight; height < toHeight; height++ {
			copy(p.levels[height][leaf>>height:], level)
			level = t.up(level)
		}
		return level[0]
	}
	height, roots := min(subtreeHeight, len(p.levels)), make([]Digest, taskCount(len(leaves), subtreeLeaves))
	inParallel(len(leaves), subtreeLeaves, func(task, from, to int) {
		var nodes [subtreeLeaves]Digest
		roots[task] = climb(t.bottom(nodes[:to-from], leaves[from:to]), from, 0, height)
	})
	p.root = climb(roots, 0, height, len(p.levels))
}

// Root returns what [Tree.Root] does.
func (p *Prover) Root() Digest { return p.root }

// Prove returns what [Tree.Prove] does. The proof is the caller's to change.
func (p *Prover) Prove(i int) (proof []Digest, index int, err error) {
	if err := checkIndex(i, p.count); err != nil {
		return nil, 0, err
	}
	if index = i; p.ordered != nil {
		index, _ = slices.BinarySearchFunc(p.ordered, p.given[i], Digest.Compare)
	}
	if p.count == 1 {
		return nil, index, nil
	}
	proof, steps, at := make([]Digest, len(p.levels)), 0, index
	for _, level := range p.levels {
		if sibling := at ^ 1; sibling < len(level) {
			if p.odd == Duplicate && isTailPair(at, len(level)) && level[sibling] == level[at] {
				return nil, 0, errRepeatedTail
			}
			node := level[sibling] // through a variable, the copy needs no call
			proof[steps] = node
			steps++
		} else if p.odd == Duplicate {
			proof[steps] = level[at]
			steps++
		}
		at >>= 1
	}
	return proof[:steps], index, nil
}
