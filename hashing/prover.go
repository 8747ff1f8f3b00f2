package hashing

import (
	"slices"
	"sync"
)

// A Prover holds every node of one tree, so that a proof takes no hashing. It is safe for concurrent use.
// It takes about 64 bytes for each leaf, or twice that if the tree is sorted.
type Prover struct {
	rules  Tree
	root   Digest
	count  int
	levels [][]Digest // from the leaves up, without the root; under Complete, from the full level up
	deep   []Digest   // the leaves below that
	zeros  []Digest   // under PadZero, the root of a subtree of padding at each height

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
		return &Prover{rules: t, root: root}, nil
	}
	p := &Prover{rules: t, count: len(leaves)}
	if t.Sorted {
		p.given = slices.Clone(leaves)
		p.ordered = t.ordered(leaves)
		leaves = p.ordered
	}
	if t.Odd == Complete {
		p.deep = make([]Digest, deepLeaves(len(leaves)))
		leaves = t.fullLevel(leaves, p.deep)
		t.LeafTag = ""
	}
	p.build(t, leaves)
	for a := (ascent{Tree: t}); t.Odd == PadZero && a.height < len(p.levels); a.height++ {
		zeros, _ := a.filler(Digest{})
		p.zeros = append(p.zeros, zeros)
	}
	return p, nil
}

func (p *Prover) build(t Tree, leaves []Digest) {
	for width := len(leaves); width > 1; width -= width / 2 {
		p.levels = append(p.levels, make([]Digest, width))
	}
	// climb keeps the given levels of the subtree that starts at a leaf, and returns the node above them.
	climb := func(level []Digest, leaf, fromHeight, toHeight int) Digest {
		for a := (ascent{Tree: t, height: fromHeight}); a.height < toHeight; {
			copy(p.levels[a.height][leaf>>a.height:], level)
			level = a.up(level)
		}
		return level[0]
	}
	height := min(subtreeHeight, len(p.levels))
	roots := make([]Digest, taskCount(len(leaves), subtreeLeaves))
	inParallel(len(leaves), subtreeLeaves, func(task, from, to int) {
		var nodes [subtreeLeaves]Digest
		roots[task] = climb(t.bottom(nodes[:to-from], leaves[from:to]), from, 0, height)
	})
	p.root = climb(roots, 0, height, len(p.levels))
}

// Root returns what [Tree.Root] does.
func (p *Prover) Root() Digest { return p.root }

// Prove returns what [Tree.Prove] does. The proof is the caller's to change. It keeps up to 64 KiB in memory, so clone
// one that you hold for long.
func (p *Prover) Prove(i int) (proof []Digest, index int, err error) {
	if err := checkIndex(i, p.count); err != nil {
		return nil, 0, err
	}
	index = i
	if p.ordered != nil {
		index, _ = slices.BinarySearchFunc(p.ordered, p.given[i], Digest.Compare)
	}
	if p.count == 1 {
		return nil, index, nil
	}
	at := index
	if p.rules.Odd == Complete {
		if index < len(p.deep) {
			proof = p.deep[index^1:][:1]
		}
		at, _ = onFullLevel(index, p.count)
	}
	if p.rules.Odd == Duplicate && p.isInRepeatedTail(at) {
		return nil, 0, errRepeatedTail
	}
	return p.withSiblings(proof, 0, at), index, nil
}

// withSiblings returns a new proof: start, and the siblings on the way from the node at an index of a level to the root.
func (p *Prover) withSiblings(start []Digest, fromHeight, at int) []Digest {
	s := slabs.Get().(*slab)
	if most := len(start) + len(p.levels) - fromHeight; len(s.free) < most {
		s.free = make([]Digest, slabDigests)
	}
	steps := append(s.free[:0], start...)
	for height := fromHeight; height < len(p.levels); height, at = height+1, at>>1 {
		var sibling Digest // through a variable, the copy needs no call
		switch level := p.levels[height]; {
		case at^1 < len(level):
			sibling = level[at^1]
		case p.rules.Odd == Duplicate:
			sibling = level[at]
		case p.rules.Odd == PadZero:
			sibling = p.zeros[height]
		default:
			continue
		}
		steps = append(steps, sibling)
	}
	s.free = s.free[len(steps):]
	slabs.Put(s)
	return slices.Clip(steps)
}

// Proofs are cut from slabs of 64 KiB, since allocating each by itself takes longer than filling it.
const slabDigests = 2 << 10

type slab struct{ free []Digest }

var slabs = sync.Pool{New: func() any { return new(slab) }}

func (p *Prover) isInRepeatedTail(at int) bool {
	for _, level := range p.levels {
		if isTailPair(at, len(level)) && level[at^1] == level[at] {
			return true
		}
		at >>= 1
	}
	return false
}
