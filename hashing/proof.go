package hashing

import (
	"errors"
	"fmt"
)

// ErrProof means that an inclusion proof does not hold, or that none can be made.
var ErrProof = errors.New("hashing: no proof of inclusion")

var errRepeatedTail = fmt.Errorf("%w: the leaf is in a repeated tail, which the root cannot tell from padding", ErrProof)

// Prove returns the siblings on the way from leaves[i] to the root, lowest first. A promoted node has no sibling, and a
// duplicated one is its own. The index is where the leaf stands in the tree: i, unless the tree is sorted.
//
// It builds the whole tree. For more than one proof, use a [Prover].
func (t Tree) Prove(leaves []Digest, i int) (proof []Digest, index int, err error) {
	if err := t.check(); err != nil {
		return nil, 0, err
	}
	if err := checkIndex(i, len(leaves)); err != nil {
		return nil, 0, err
	}
	p, err := t.Prover(leaves)
	if err != nil {
		return nil, 0, err
	}
	return p.Prove(i)
}

// Verify checks that leaf stands at index among the count leaves under root. If not, the error matches [ErrProof].
//
// A root does not commit to its count, so take count from the source that you trust for root, not from the prover.
//
// With SortPairs, a proof holds at any index whose path is as long. Without a LeafTag, an inner node can then pass as a
// promoted leaf, so compute leaf yourself from data that cannot be taken for two digests.
func (t Tree) Verify(root, leaf Digest, index, count int, proof []Digest) error {
	if err := t.check(); err != nil {
		return err
	}
	if err := checkIndex(index, count); err != nil {
		return err
	}
	node := t.bottom(make([]Digest, 1), []Digest{leaf})[0]
	for at, width := index, count; width > 1; at, width = at/2, width-width/2 {
		alone := at^1 == width
		if alone && t.Odd == Promote {
			continue
		}
		if len(proof) == 0 {
			return fmt.Errorf("%w: the proof is too short", ErrProof)
		}
		sibling := proof[0]
		switch proof = proof[1:]; {
		case alone && sibling != node:
			return fmt.Errorf("%w: an odd node is not paired with itself", ErrProof)
		case t.Odd == Duplicate && isTailPair(at, width) && sibling == node:
			return errRepeatedTail
		case at%2 == 0:
			node = t.node(node, sibling)
		default:
			node = t.node(sibling, node)
		}
	}
	switch {
	case len(proof) > 0:
		return fmt.Errorf("%w: the proof is too long", ErrProof)
	case node != root:
		return fmt.Errorf("%w: the proof leads to another root", ErrProof)
	}
	return nil
}

func checkIndex(index, count int) error {
	if index < 0 || index >= count {
		return fmt.Errorf("%w: there is no index %d among %d leaves", ErrProof, index, count)
	}
	return nil
}
