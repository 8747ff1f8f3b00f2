package hashing_test

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"math/bits"
	"os"
	"runtime/metrics"
	"slices"
	"sync"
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
		contract,
		{Algorithm: personalised, LeafTag: "leaf", Odd: hashing.Duplicate, SortPairs: true},
		{Algorithm: hashing.SHA256, Odd: hashing.PadZero},
		{Algorithm: hashing.SHA3_256, LeafTag: "leaf", NodeTag: "node", Odd: hashing.PadZero, SortPairs: true},
		{Algorithm: hashing.SHA256, LeafTag: "leaf", Odd: hashing.Complete},
		airdrop,
	}
	airdrop  = hashing.Tree{Algorithm: hashing.Keccak256, Odd: hashing.Complete, Sorted: true, SortPairs: true}
	contract = hashing.Tree{Algorithm: hashing.Keccak256, Odd: hashing.Promote, SortPairs: true}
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
	if r.Odd == hashing.Complete {
		return r.inArray(0)
	}
	return r.node(0, 1<<bits.Len(uint(len(r.leaves)-1)))
}

func (r *reference) node(from, width int) hashing.Digest {
	if from >= len(r.leaves) && width == 1 {
		return hashing.Digest{}
	} else if width == 1 && r.LeafTag == "" {
		return r.leaves[from]
	} else if width == 1 {
		return must(hashing.Domain{Algorithm: r.Algorithm, Tag: r.LeafTag}.Sum(r.leaves[from][:]))
	}
	middle := from + width/2
	left := r.node(from, width/2)
	right := left
	if middle < len(r.leaves) || r.Odd == hashing.PadZero {
		right = r.node(middle, width/2)
	} else if r.Odd == hashing.Promote {
		return left
	}
	if r.target >= from && r.target < middle {
		r.proof = append(r.proof, right)
	} else if r.target >= middle && r.target < from+width {
		r.proof = append(r.proof, left)
	}
	return r.join(left, right)
}

// inArray lays a complete tree out as a binary heap, with the leaves backwards at its end. So its left is our right.
func (r *reference) inArray(i int) hashing.Digest {
	if last := 2*len(r.leaves) - 2; i >= len(r.leaves)-1 {
		return r.node(last-i, 1)
	}
	children := []hashing.Digest{r.inArray(2*i + 1), r.inArray(2*i + 2)}
	for at := 2*len(r.leaves) - 2 - r.target; at > 0; at = (at - 1) / 2 {
		if (at-1)/2 == i {
			r.proof = append(r.proof, children[at%2])
		}
	}
	return r.join(children[1], children[0])
}

func (r *reference) join(left, right hashing.Digest) hashing.Digest {
	if r.SortPairs && slices.Compare(left[:], right[:]) > 0 {
		left, right = right, left
	}
	return must(hashing.Domain{Algorithm: r.Algorithm, Tag: r.NodeTag}.Sum(append(left[:], right[:]...)))
}

func TestRootsAndProofsMatchTheReference(t *testing.T) {
	for _, tree := range trees {
		for count := 1; count <= 70; count++ {
			given := leaves(count)
			root := must(tree.Root(given))
			for i := range count {
				// Each proof builds the tree twice, so a larger tree proves only a spread of its leaves and its last ones.
				if count > 20 && i%7 != 0 && i < count-3 {
					continue
				}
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

func TestLargeTreesMatchTheReference(t *testing.T) {
	for _, tree := range trees {
		for _, count := range []int{511, 512, 513, 514, 1024, 1025, 2049, 2560, 3333} {
			prover := must(tree.Prover(leaves(count)))
			for _, i := range []int{0, 510, count - 1} {
				proof, index, err := prover.Prove(i)
				require.NoError(t, err)
				r := reference{Tree: tree, leaves: leaves(count), target: index}
				require.Equal(t, r.root(), prover.Root(), "%+v of %d", tree, count)
				require.Equal(t, r.proof, proof)
			}
			require.Equal(t, prover.Root(), must(tree.Root(leaves(count))))
		}
	}
}

func TestNoLeaves(t *testing.T) {
	_, err := bitcoin.Root(nil)
	assert.ErrorIs(t, err, hashing.ErrEmpty)
	assert.Equal(t, hashing.Digest{7}, must(trees[2].Root(nil)))
	_, err = bitcoin.Prover(nil)
	assert.ErrorIs(t, err, hashing.ErrEmpty)
	assert.Equal(t, hashing.Digest{7}, must(trees[2].Prover(nil)).Root())
	_, _, err = must(trees[2].Prover(nil)).Prove(0)
	assert.ErrorIs(t, err, hashing.ErrProof)
	_, _, err = trees[2].Prove(nil, 0)
	assert.ErrorIs(t, err, hashing.ErrProof)
	assert.ErrorIs(t, trees[2].Verify(hashing.Digest{7}, hashing.Digest{7}, 0, 0, nil), hashing.ErrProof)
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

func TestRepeatsTailWithSortedPairs(t *testing.T) {
	tree := hashing.Tree{Algorithm: hashing.SHA256, Odd: hashing.Duplicate, SortPairs: true}
	short, long := []hashing.Digest{{1}, {2}, {3}}, []hashing.Digest{{3}, {3}, {1}, {2}}
	require.Equal(t, must(tree.Root(short)), must(tree.Root(long)))
	assert.True(t, must(tree.RepeatsTail(long)))
	assert.False(t, must(tree.RepeatsTail(short)))
}

func TestAProverIsItsOwnAndSafeToShare(t *testing.T) {
	for _, tree := range trees {
		given := leaves(100)
		prover := must(tree.Prover(given))
		clear(given)
		var users sync.WaitGroup
		for range 4 {
			users.Go(func() {
				for i, leaf := range leaves(100) {
					proof, index, err := prover.Prove(i)
					assert.NoError(t, errors.Join(err, tree.Verify(prover.Root(), leaf, index, 100, proof)))
					clear(append(proof, hashing.Digest{}))
					clear(proof)
				}
			})
		}
		users.Wait()
	}
}

func TestSortedPairsMatchMerkletreejs(t *testing.T) {
	var vectors []struct {
		Leaves []hashing.Digest
		Root   hashing.Digest
		Proofs map[int][]hashing.Digest
	}
	require.NoError(t, json.Unmarshal(must(os.ReadFile("testdata/merkletreejs.json")), &vectors))
	require.NotEmpty(t, vectors)
	for _, v := range vectors {
		require.Equal(t, v.Root, must(contract.Root(v.Leaves)))
		prover := must(contract.Prover(v.Leaves))
		for i, want := range v.Proofs {
			proof, _, err := prover.Prove(i)
			require.NoError(t, err)
			require.True(t, slices.Equal(want, proof), "leaf %d of %d", i, len(v.Leaves))
			require.NoError(t, contract.Verify(v.Root, v.Leaves[i], i, len(v.Leaves), want))
		}
	}
}
