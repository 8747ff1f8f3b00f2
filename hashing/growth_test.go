package hashing_test

import (
	"crypto/sha256"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
)

func TestABuilderMatchesTheReferenceAsItGrows(t *testing.T) {
	random, given := rand.New(rand.NewPCG(1, 2)), leaves(6000)
	for _, tree := range trees {
		if tree.Sorted || tree.Odd == hashing.Complete {
			continue
		}
		builder := must(tree.Builder())
		for count := 0; count < len(given); {
			more := 1
			if count > 40 {
				more = min(random.IntN(4<<random.IntN(11)), len(given)-count)
			}
			builder.Append(given[count : count+more]...)
			count += more
			r := reference{Tree: tree, leaves: given[:count]}
			require.Equal(t, r.root(), must(builder.Root()), "%+v of %d", tree, count)
		}
	}
	assert.Equal(t, leaves(6000), given, "the input has changed")
}

func TestWhatABuilderRefuses(t *testing.T) {
	_, err := hashing.Tree{Algorithm: hashing.SHA256, Odd: hashing.Promote, Sorted: true}.Builder()
	assert.ErrorContains(t, err, "Sorted")
	_, err = hashing.Tree{Algorithm: hashing.SHA256, Odd: hashing.Complete}.Builder()
	assert.ErrorContains(t, err, "Complete")
	_, err = must(bitcoin.Builder()).Root()
	assert.ErrorIs(t, err, hashing.ErrEmpty)

	var zero hashing.Builder
	zero.Append(leaves(2)...)
	_, err = zero.Root()
	assert.ErrorContains(t, err, "not an algorithm")
}

var (
	hashes  atomic.Int64
	counted = hashing.NewAlgorithm("counted", func(data []byte) hashing.Digest {
		hashes.Add(1)
		return sha256.Sum256(data)
	})
)

func TestHashesAreNotRepeated(t *testing.T) {
	before, builder := hashes.Load(), must(hashing.Tree{Algorithm: counted, Odd: hashing.Promote}.Builder())
	for _, leaf := range leaves(200) {
		builder.Append(leaf)
		must(builder.Root())
	}
	assert.Less(t, hashes.Load()-before, int64(200*(1+8)), "one for each leaf, and one for each level of each root")

	before = hashes.Load()
	must(hashing.Tree{Algorithm: counted, Odd: hashing.PadZero}.Root(leaves(4097)))
	assert.Less(t, hashes.Load()-before, int64(4097+4*13), "the 4,095 zeros are not hashed")
}

var logTree = hashing.Tree{Algorithm: hashing.SHA256, NodeTag: "\x01", Odd: hashing.Promote, Empty: &hashing.Digest{7}}

// subproof is SUBPROOF of RFC 6962, 2.1.2.
func subproof(old int, given []hashing.Digest, isOldRoot bool) []hashing.Digest {
	rootOf := func(part []hashing.Digest) hashing.Digest { return (&reference{Tree: logTree, leaves: part}).root() }
	split := 1
	for 2*split < len(given) {
		split *= 2
	}
	switch {
	case old == len(given) && isOldRoot:
		return nil
	case old == len(given):
		return []hashing.Digest{rootOf(given)}
	case old <= split:
		return append(subproof(old, given[:split], isOldRoot), rootOf(given[split:]))
	}
	return append(subproof(old-split, given[split:], false), rootOf(given[:split]))
}

func TestConsistencyProofs(t *testing.T) {
	for count := 1; count <= 35; count++ {
		prover := must(logTree.Prover(leaves(count)))
		for old := 1; old <= count; old++ {
			oldRoot, proof := must(logTree.Root(leaves(old))), must(prover.ProveConsistency(old))
			require.Equal(t, subproof(old, leaves(count), true), proof)
			require.NoError(t, logTree.VerifyConsistency(oldRoot, prover.Root(), old, count, proof))
			refuseInconsistencies(t, oldRoot, prover.Root(), old, count, proof)
		}
	}
}

func refuseInconsistencies(t *testing.T, oldRoot, newRoot hashing.Digest, old, count int, proof []hashing.Digest) {
	refuses := func(what string, err error) {
		require.ErrorIs(t, err, hashing.ErrProof, "%s: %d of %d", what, old, count)
	}
	verify := logTree.VerifyConsistency
	refuses("other old root", verify(hashing.Digest{}, newRoot, old, count, proof))
	refuses("other new root", verify(oldRoot, hashing.Digest{}, old, count, proof))
	refuses("extra digest", verify(oldRoot, newRoot, old, count, append(slices.Clone(proof), newRoot)))
	for step := range proof {
		changed := slices.Clone(proof)
		changed[step][0] ^= 1
		refuses("changed digest", verify(oldRoot, newRoot, old, count, changed))
		refuses("missing digest", verify(oldRoot, newRoot, old, count, slices.Delete(changed, step, step+1)))
	}
	if old < count {
		refuses("swapped roots", verify(newRoot, oldRoot, old, count, proof))
	}
	for wrong := -1; wrong <= count+1; wrong++ {
		if wrong != old {
			refuses("wrong old count", verify(oldRoot, newRoot, wrong, count, proof))
		}
	}
	for _, wrong := range []int{-1, old - 1, 2 * count, math.MaxInt} {
		refuses("wrong new count", verify(oldRoot, newRoot, old, wrong, proof))
	}
}

func TestANewCountOfTheSameShapeIsNotBound(t *testing.T) {
	prover := must(logTree.Prover(leaves(7)))
	assert.NoError(t, logTree.VerifyConsistency(must(logTree.Root(leaves(3))), prover.Root(), 3, 6, must(prover.ProveConsistency(3))))
}

func TestEveryTreeStartsWithNoLeaves(t *testing.T) {
	prover := must(logTree.Prover(leaves(5)))
	assert.Empty(t, must(prover.ProveConsistency(0)))
	assert.NoError(t, logTree.VerifyConsistency(*logTree.Empty, prover.Root(), 0, 5, nil))
	assert.ErrorIs(t, logTree.VerifyConsistency(prover.Root(), prover.Root(), 0, 5, nil), hashing.ErrProof)
	assert.ErrorIs(t, logTree.VerifyConsistency(*logTree.Empty, prover.Root(), 0, 0, nil), hashing.ErrProof)
	assert.ErrorIs(t, tagged.VerifyConsistency(hashing.Digest{}, prover.Root(), 0, 5, nil), hashing.ErrEmpty)
}

func TestOnlyPromoteHasConsistencyProofs(t *testing.T) {
	for _, tree := range trees {
		_, err := must(tree.Prover(leaves(3))).ProveConsistency(2)
		assert.Equal(t, tree.Odd == hashing.Promote && !tree.Sorted, err == nil, "%+v", tree)
	}
	_, err := must(logTree.Prover(leaves(3))).ProveConsistency(4)
	assert.ErrorIs(t, err, hashing.ErrProof)
}
