package hashing_test

import (
	"crypto/sha256"
	"fmt"
	"math/bits"
	"runtime/metrics"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
)

func leaves(count int) []hashing.Digest {
	all := make([]hashing.Digest, count)
	for i := range all {
		all[i] = sha256.Sum256(fmt.Append(nil, i))
	}
	return all
}

var (
	bitcoin = hashing.Tree{Algorithm: hashing.DoubleSHA256, Odd: hashing.Duplicate}
	tagged  = hashing.Tree{Algorithm: hashing.SHA3_256, LeafTag: "\x00", NodeTag: "\x01", Odd: hashing.Promote}
	trees   = []hashing.Tree{
		bitcoin,
		tagged,
		{Algorithm: hashing.BLAKE3, NodeTag: "pair", Odd: hashing.Duplicate, Sorted: true, Empty: &hashing.Digest{7}},
		{Algorithm: hashing.SHA256, LeafTag: "leaf", Odd: hashing.Promote, Sorted: true},
	}
)

// reference builds a tree from the top down, and gathers the proof of the leaf at target.
type reference struct {
	hashing.Tree
	leaves []hashing.Digest
	target int
	proof  []hashing.Digest
}

func (r *reference) root() hashing.Digest {
	if r.Sorted {
		r.leaves = slices.SortedFunc(slices.Values(r.leaves), func(a, b hashing.Digest) int { return slices.Compare(a[:], b[:]) })
	}
	return r.node(0, 1<<bits.Len(uint(len(r.leaves)-1)))
}

func (r *reference) node(from, width int) hashing.Digest {
	if width == 1 && r.LeafTag == "" {
		return r.leaves[from]
	} else if width == 1 {
		return must(hashing.Domain{Algorithm: r.Algorithm, Tag: r.LeafTag}.Sum(r.leaves[from][:]))
	}
	middle := from + width/2
	left := r.node(from, width/2)
	right := left
	if middle < len(r.leaves) {
		right = r.node(middle, width/2)
	} else if r.Odd == hashing.Promote {
		return left
	}
	if r.target >= from && r.target < middle {
		r.proof = append(r.proof, right)
	} else if r.target >= middle && r.target < from+width {
		r.proof = append(r.proof, left)
	}
	return must(hashing.Domain{Algorithm: r.Algorithm, Tag: r.NodeTag}.Sum(append(left[:], right[:]...)))
}

func TestRootsAndProofsMatchTheReference(t *testing.T) {
	for _, tree := range trees {
		for count := 1; count <= 70; count++ {
			given := leaves(count)
			root := must(tree.Root(given))
			for i := range count {
				proof, index, err := tree.Prove(given, i)
				require.NoError(t, err)
				r := reference{Tree: tree, leaves: given, target: index}
				require.Equal(t, r.root(), root, "%+v of %d", tree, count)
				require.Equal(t, given[i], r.leaves[index])
				require.Equal(t, r.proof, proof)
				require.NoError(t, tree.Verify(root, given[i], index, count, proof))
			}
			require.Equal(t, leaves(count), given, "the input has changed")
		}
	}
}

func TestLargeRootsMatchTheReference(t *testing.T) {
	for _, tree := range trees {
		for _, count := range []int{511, 512, 513, 514, 1024, 1025, 2049, 2560, 3333} {
			r := reference{Tree: tree, leaves: leaves(count)}
			require.Equal(t, r.root(), must(tree.Root(leaves(count))), "%+v of %d", tree, count)
		}
	}
}

func TestNoLeaves(t *testing.T) {
	_, err := bitcoin.Root(nil)
	assert.ErrorIs(t, err, hashing.ErrEmpty)
	assert.Equal(t, hashing.Digest{7}, must(trees[2].Root(nil)))
	_, _, err = trees[2].Prove(nil, 0)
	assert.ErrorIs(t, err, hashing.ErrProof)
	assert.ErrorIs(t, trees[2].Verify(hashing.Digest{7}, hashing.Digest{7}, 0, 0, nil), hashing.ErrProof)
}

func TestForgedProofsFail(t *testing.T) {
	for _, tree := range trees[:2] {
		for count := 1; count <= 17; count++ {
			given := leaves(count)
			root := must(tree.Root(given))
			for i, leaf := range given {
				proof, _, err := tree.Prove(given, i)
				require.NoError(t, err)
				refuses := func(what string, leaf hashing.Digest, index, count int, proof []hashing.Digest) {
					require.ErrorIs(t, tree.Verify(root, leaf, index, count, proof), hashing.ErrProof, "%s: %+v, %d of %d", what, tree, index, count)
				}
				for other := -1; other <= 2*count; other++ {
					if other != i {
						refuses("wrong index", leaf, other, count, proof)
					}
				}
				refuses("count too low", leaf, i, i, proof)
				refuses("count too high", leaf, i, 2*count+1<<len(proof), proof)
				refuses("other leaf", hashing.Digest{}, i, count, proof)
				refuses("extra step", leaf, i, count, append(slices.Clone(proof), root))
				if count > 1 {
					refuses("missing step", leaf, i, count, proof[1:])
				}
				if i == count-1 {
					refuses("one more leaf", leaf, i, count+1, proof)
				}
				if i == count-1 && count%2 == 1 {
					refuses("duplicated last leaf", leaf, count, count+1, proof)
					refuses("duplicated last leaf", leaf, count, count+1, append([]hashing.Digest{leaf}, proof...))
				}
			}
		}
	}
}

func TestAnInnerNodeIsNotALeaf(t *testing.T) {
	for _, tree := range trees[:2] {
		root, left, right := must(tree.Root(leaves(4))), must(tree.Root(leaves(2))), must(tree.Root(leaves(4)[2:]))
		assert.ErrorIs(t, tree.Verify(root, left, 0, 4, []hashing.Digest{right}), hashing.ErrProof)
		if tree.LeafTag != "" { // only a leaf tag holds against a false count too
			assert.ErrorIs(t, tree.Verify(root, left, 0, 2, []hashing.Digest{right}), hashing.ErrProof)
		}
	}
}

func TestRepeatsTail(t *testing.T) {
	pick := func(letters string) (list []hashing.Digest) {
		for _, letter := range letters {
			list = append(list, hashing.Digest{byte(letter)})
		}
		return list
	}
	for long, short := range map[string]string{"abcc": "abc", "abcdefef": "abcdef", "abcdeee": "abcde", "abcdee": "abcde"} {
		require.Equal(t, must(bitcoin.Root(pick(short))), must(bitcoin.Root(pick(long))))
		assert.True(t, must(bitcoin.RepeatsTail(pick(long))), long)
		assert.False(t, must(tagged.RepeatsTail(pick(long))), long)
		_, _, err := bitcoin.Prove(pick(long), len(long)-1)
		assert.ErrorIs(t, err, hashing.ErrProof, long)
	}
	for _, list := range []string{"", "a", "aa", "abb", "abab", "aabc", "abcde"} {
		assert.False(t, must(bitcoin.RepeatsTail(pick(list))), list)
	}
}

func TestSmallTreesStartNoGoroutines(t *testing.T) {
	created := func() uint64 {
		sample := []metrics.Sample{{Name: "/sched/goroutines-created:goroutines"}}
		metrics.Read(sample)
		return sample[0].Value.Uint64()
	}
	given, quietRuns := leaves(1500), 0
	for range 5 { // the runtime may start some of its own
		before := created()
		if must(tagged.Root(given)); created() == before {
			quietRuns++
		}
	}
	assert.Positive(t, quietRuns)
}

// The root is that of four leaves, so the sibling is right but for the rule that the last of three is its own.
func TestALoneNodeMustBeItsOwnSibling(t *testing.T) {
	given := leaves(4)
	proof, _, err := bitcoin.Prove(given, 2)
	require.NoError(t, err)
	assert.ErrorIs(t, bitcoin.Verify(must(bitcoin.Root(given)), given[2], 2, 3, proof), hashing.ErrProof)
}
