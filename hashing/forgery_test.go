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
	for set := range 1 << 6 {
		all = append(all, hashing.Tree{
			Algorithm: hashing.SHA256, LeafTag: "\x00"[:set&1], NodeTag: "\x01"[:set>>1&1],
			Odd: hashing.Promote + hashing.OddRule(set>>2&3), Sorted: set>>4&1 == 1, SortPairs: set>>5&1 == 1,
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
	if tree.Odd == hashing.PadZero || tree.Odd == hashing.Complete {
		return // a count that is one too high can give these the same path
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
			if tree.Odd == hashing.Complete { // here, some leaves are higher than others
				isUnbound = tree.SortPairs && tree.LeafTag == "" && count != 4 && count != 8
			}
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

func TestPaddingPassesForALeafOnlyWithAFalseCountAndNoLeafTag(t *testing.T) {
	for _, leafTag := range []string{"", "leaf"} {
		tree := hashing.Tree{Algorithm: hashing.SHA256, LeafTag: leafTag, Odd: hashing.PadZero}
		three, withZero := leaves(3), append(leaves(3), hashing.Digest{})
		root := must(tree.Root(three))
		proof, _, err := tree.Prove(withZero, 3)
		require.NoError(t, err)
		assert.ErrorIs(t, tree.Verify(root, hashing.Digest{}, 3, 3, proof), hashing.ErrProof)
		assert.Equal(t, leafTag == "", tree.Verify(root, hashing.Digest{}, 3, 4, proof) == nil)
		assert.Equal(t, leafTag == "", must(tree.RepeatsTail(withZero)))
		assert.False(t, must(tree.RepeatsTail(append(leaves(4), hashing.Digest{}))), "four leaves have a lower tree")

		proof, _, err = tree.Prove(leaves(4), 2)
		require.NoError(t, err)
		assert.ErrorIs(t, tree.Verify(must(tree.Root(leaves(4))), three[2], 2, 3, proof), hashing.ErrProof, "a leaf is hidden in the padding")
	}
}

// Five leaves have the root of four, of which the last is the node above the first two.
func TestACompleteTreeWithNoLeafTagHasTheRootOfAShorterList(t *testing.T) {
	tree := hashing.Tree{Algorithm: hashing.SHA256, Odd: hashing.Complete}
	five := leaves(5)
	four := append(slices.Clone(five[2:]), must(tree.Root(five[:2])))
	assert.Equal(t, must(tree.Root(five)), must(tree.Root(four)))
}
