package hashing

import (
	"errors"
	"fmt"
)

// ErrProof means that a proof of inclusion or of consistency does not hold, or that none can be made.
var ErrProof = errors.New("hashing: no proof of inclusion")

var errRepeatedTail = fmt.Errorf("%w: the leaf is in a repeated tail, which the root cannot tell from padding", ErrProof)

// Prove returns the siblings on the way from leaves[i] to the root, lowest first. A promoted node has no sibling, and a
// duplicated one is its own. Under PadZero, the padding is among the siblings.
// The index is where the leaf stands among the leaves: i, unless the tree is sorted.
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
// leaf with a short path, so compute leaf yourself from data that cannot be taken for two digests.
func (t Tree) Verify(root, leaf Digest, index, count int, proof []Digest) error {
	if err := t.check(); err != nil {
		return err
	}
	if err := checkIndex(index, count); err != nil {
		return err
	}
	node := t.leaf(leaf)
	steps := proofReader{rest: proof, class: ErrProof}
	at, width := index, count
	if t.Odd == Complete {
		if index < deepLeaves(count) {
			node = t.parent(node, steps.next(), index)
		}
		at, width = onFullLevel(index, count)
	}
	for a := (ascent{Tree: t}); width > 1; at, width, a.height = at/2, width-width/2, a.height+1 {
		isAlone := at^1 == width
		if isAlone && t.Odd == Promote {
			continue
		}
		sibling := steps.next()
		if steps.isShort {
			break
		}
		if isAlone {
			if want, _ := a.filler(node); sibling != want {
				return fmt.Errorf("%w: an odd node is not paired as the tree's rule says", ErrProof)
			}
		}
		if t.Odd == Duplicate && isTailPair(at, width) && sibling == node {
			return errRepeatedTail
		}
		node = t.parent(node, sibling, at)
	}
	return steps.verdict(node == root)
}

// A proofReader hands out the digests of a proof.
type proofReader struct {
	rest    []Digest
	isShort bool
	class   error // of a failure
}

func (r *proofReader) next() (digest Digest) {
	if len(r.rest) == 0 {
		r.isShort = true
		return Digest{}
	}
	digest, r.rest = r.rest[0], r.rest[1:]
	return digest
}

func (r *proofReader) verdict(leadsToRoot bool) error {
	switch {
	case r.isShort:
		return fmt.Errorf("%w: the proof is too short", r.class)
	case len(r.rest) > 0:
		return fmt.Errorf("%w: the proof is too long", r.class)
	case !leadsToRoot:
		return fmt.Errorf("%w: the proof leads to another root", r.class)
	}
	return nil
}

func checkIndex(index, count int) error {
	if index < 0 || index >= count {
		return fmt.Errorf("%w: there is no index %d among %d leaves", ErrProof, index, count)
	}
	return nil
}
