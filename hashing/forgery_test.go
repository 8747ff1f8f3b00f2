package hashing_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
)

func everyCombinationOfRules() (all []hashing.Tree) {
	for set := range 1 << 5 {
		all = append(all, hashing.Tree{
			Algorithm: hashing.SHA256, LeafTag: "\x00"[:set&1], NodeTag: "\x01"[:set>>1&1],
			Odd: hashing.Promote + hashing.OddRule(set>>2&1), Sorted: set>>3&1 == 1, SortPairs: set>>4&1 == 1,
		})
	}
	return all
}

func TestForgedProofsFail(t *testing.T) {
	for _, tree := range everyCombinationOfRules() {
		for count := 1; count <= 17; count++ {
			prover := must(tree.Prover(leaves(count)))
			for i, leaf := range leaves(count) {
				proof, index, err := prover.Prove(i)
				require.NoError(t, errors.Join(err, tree.Verify(prover.Root(), leaf, index, count, proof)))
				refuseForgeries(t, tree, prover.Root(), leaf, index, count, proof)
			}
		}
	}
}

func refuseForgeries(t *testing.T, tree hashing.Tree, root, leaf hashing.Digest, index, count int, proof []hashing.Digest) {
	refuses := func(what string, leaf hashing.Digest, index, count int, proof []hashing.Digest) {
		require.ErrorIs(t, tree.Verify(root, leaf, index, count, proof), hashing.ErrProof, "%s: %+v, %d of %d", what, tree, index, count)
	}
	for other := -1; other <= 2*count; other++ {
		if other != index && (!tree.SortPairs || other < 0 || other >= count) {
			refuses("wrong index", leaf, other, count, proof)
		}
		refuses("other leaf", hashing.Digest{}, other, count, proof)
	}
	refuses("count too low", leaf, index, index, proof)
	refuses("count too high", leaf, index, 2*count+1<<len(proof), proof)
	refuses("extra step", leaf, index, count, append(slices.Clone(proof), root))
	for step := range proof {
		changed, swapped := slices.Clone(proof), slices.Clone(proof)
		changed[step][31] ^= 1
		refuses("changed step", leaf, index, count, changed)
		refuses("missing step", leaf, index, count, slices.Delete(changed, step, step+1))
		if swapped[0], swapped[step] = swapped[step], swapped[0]; step > 0 {
			refuses("swapped steps", leaf, index, count, swapped)
		}
	}
	if index == count-1 {
		refuses("one more leaf", leaf, index, count+1, proof)
	}
	if index == count-1 && count%2 == 1 {
		refuses("duplicated last leaf", leaf, count, count+1, proof)
		refuses("duplicated last leaf", leaf, count, count+1, append([]hashing.Digest{leaf}, proof...))
	}
}

// The node above the first two leaves is offered as a leaf, at every index, with the rest of their proof.
func TestAnInnerNodeIsNotALeaf(t *testing.T) {
	for _, tree := range everyCombinationOfRules() {
		for count := 3; count <= 9; count++ {
			given := slices.SortedFunc(slices.Values(leaves(count)), hashing.Digest.Compare)
			root, inner := must(tree.Root(given)), must(tree.Root(given[:2]))
			proof, _, err := tree.Prove(given, 0)
			require.NoError(t, err)
			passes := false
			for index := range count {
				passes = passes || tree.Verify(root, inner, index, count, proof[1:]) == nil
			}
			// The limit that the manual states: at these counts, some leaf is promoted just once.
			isUnbound := tree.SortPairs && tree.LeafTag == "" && tree.Odd == hashing.Promote && (count == 3 || count == 6 || count == 7)
			assert.Equal(t, isUnbound, passes, "%+v of %d", tree, count)
			if tree.LeafTag != "" { // only a leaf tag holds against a false count too
				assert.ErrorIs(t, tree.Verify(root, inner, 0, count-count/2, proof[1:]), hashing.ErrProof)
			}
		}
	}
}

// The root is that of four leaves, so the sibling is right but for the rule that the last of three is its own.
func TestALoneNodeMustBeItsOwnSibling(t *testing.T) {
	given := leaves(4)
	proof, _, err := bitcoin.Prove(given, 2)
	require.NoError(t, err)
	assert.ErrorIs(t, bitcoin.Verify(must(bitcoin.Root(given)), given[2], 2, 3, proof), hashing.ErrProof)
}
