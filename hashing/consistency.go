package hashing

import (
	"errors"
	"fmt"
	"math/bits"
)

// consistencyError is ErrProof in other words.
type consistencyError struct{}

func (consistencyError) Error() string { return "hashing: no proof of consistency" }

func (consistencyError) Unwrap() error { return ErrProof }

// ProveConsistency returns the proof of RFC 6962, 2.1.2, that the tree of the first oldCount leaves is the start of this one.
// It is empty if oldCount is zero, or all the leaves. The tree must have Promote, and not Sorted.
func (p *Prover) ProveConsistency(oldCount int) ([]Digest, error) {
	if err := p.rules.checkGrowth(oldCount, p.count); err != nil {
		return nil, err
	}
	if oldCount == 0 || oldCount == p.count {
		return nil, nil
	}
	height, at := lastFullSubtree(oldCount)
	var start []Digest
	if at > 0 { // otherwise it is the old root, which the verifier has
		start = p.levels[height][at:][:1]
	}
	return p.withSiblings(start, height, at), nil
}

// VerifyConsistency checks that the newCount leaves under newRoot start with the oldCount under oldRoot. If not, the error
// matches [ErrProof]. Take each count from the source that you trust for its root.
//
// Every tree starts with no leaves. So with an oldCount of zero, an empty proof holds for any newRoot and shows nothing about
// it. The oldRoot must then be the tree's Empty.
func (t Tree) VerifyConsistency(oldRoot, newRoot Digest, oldCount, newCount int, proof []Digest) error {
	if err := t.checkGrowth(oldCount, newCount); err != nil {
		return err
	}
	steps := proofReader{rest: proof, class: consistencyError{}}
	switch {
	case oldCount == 0 && t.Empty == nil:
		return fmt.Errorf("%w: %w", consistencyError{}, ErrEmpty)
	case oldCount == 0:
		return steps.verdict(oldRoot == *t.Empty && (newCount > 0 || newRoot == oldRoot))
	case oldCount == newCount:
		return steps.verdict(oldRoot == newRoot)
	}
	height, at := lastFullSubtree(oldCount)
	inOld := oldRoot
	if at > 0 {
		inOld = steps.next()
	}
	inNew := inOld
	for width := (newCount-1)>>height + 1; width > 1; at, width = at/2, width-width/2 {
		if at^1 == width {
			continue
		}
		sibling := steps.next()
		inNew = t.parent(inNew, sibling, at)
		if at%2 == 1 { // the old tree has only what lies to the left
			inOld = t.node(sibling, inOld)
		}
	}
	return steps.verdict(inOld == oldRoot && inNew == newRoot)
}

// lastFullSubtree returns the height of the highest node whose last leaf is number count, and its index on that level.
func lastFullSubtree(count int) (height, at int) {
	height = bits.TrailingZeros(uint(count))
	return height, count>>height - 1
}

func (t Tree) checkGrowth(oldCount, newCount int) error {
	switch err := t.check(); {
	case err != nil:
		return err
	case t.Odd != Promote || t.Sorted:
		return errors.New("hashing: a proof of consistency needs a tree with Promote, and without Sorted")
	case oldCount < 0 || oldCount > newCount:
		return fmt.Errorf("%w: %d leaves cannot grow to %d", consistencyError{}, oldCount, newCount)
	}
	return nil
}
