package peers_test

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"github.com/transparency-dev/merkle/compact"
	"github.com/transparency-dev/merkle/proof"
	"github.com/transparency-dev/merkle/rfc6962"
	"github.com/transparency-dev/merkle/testonly"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/hashing"
)

var logTree = hashing.Tree{Algorithm: hashing.SHA256, NodeTag: "\x01", Odd: hashing.Promote}

func asBytes(digests []hashing.Digest) [][]byte {
	all := make([][]byte, len(digests))
	for i := range digests {
		all[i] = digests[i][:]
	}
	return all
}

// Its package testonly has the one tree of that module that keeps its nodes.
func theirTree(leaves [][]byte) *testonly.Tree {
	tree := testonly.New(rfc6962.DefaultHasher)
	tree.Append(leaves...)
	return tree
}

func TestTreesAgreeWithTransparencyDev(t *testing.T) {
	for _, count := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 31, 100, 511, 512, 513, 2049, 3333} {
		leaves, theirs := make([]hashing.Digest, count), testonly.New(rfc6962.DefaultHasher)
		for i := range leaves {
			entry := fmt.Append(nil, i)
			theirs.AppendData(entry)
			var err error
			leaves[i], err = hashing.Domain{Algorithm: hashing.SHA256, Tag: "\x00"}.Sum(entry)
			require.NoError(t, err)
		}
		prover, err := logTree.Prover(leaves)
		require.NoError(t, err)
		root := prover.Root()
		require.Equal(t, theirs.Hash(), root[:])
		for i := range leaves {
			want, errTheirs := theirs.InclusionProof(uint64(i), uint64(count))
			ours, _, err := prover.Prove(i)
			require.NoError(t, cmp.Or(errTheirs, err))
			require.True(t, slices.EqualFunc(want, asBytes(ours), bytes.Equal), "leaf %d of %d", i, count)
			for _, index := range []int{i, i ^ 1, i ^ 2} {
				verdict := proof.VerifyInclusion(rfc6962.DefaultHasher, uint64(index), uint64(count), leaves[i][:], want, root[:])
				require.Equal(t, verdict == nil, logTree.Verify(root, leaves[i], index, count, ours) == nil)
			}
		}
	}
}

const logSize = 100_000

func BenchmarkPeersRoot(b *testing.B) {
	leaves := sample.Digests(logSize)
	theirs, factory := asBytes(leaves), compact.RangeFactory{Hash: rfc6962.DefaultHasher.HashChildren}
	sample.Measure(b, "strictwire", 0, func() error { _, err := logTree.Root(leaves); return err })
	sample.Measure(b, "transparency-dev", 0, func() error {
		all := factory.NewEmptyRange(0)
		for _, leaf := range theirs {
			if err := all.Append(leaf, nil); err != nil {
				return err
			}
		}
		_, err := all.GetRootHash(nil)
		return err
	})
}

func BenchmarkPeersAllProofs(b *testing.B) {
	leaves := sample.Digests(logSize)
	theirs := asBytes(leaves)
	sample.Measure(b, "strictwire", 0, func() error {
		prover, err := logTree.Prover(leaves)
		for i := 0; i < logSize && err == nil; i++ {
			_, _, err = prover.Prove(i)
		}
		return err
	})
	sample.Measure(b, "transparency-dev", 0, func() (err error) {
		tree := theirTree(theirs)
		for i := uint64(0); i < logSize && err == nil; i++ {
			_, err = tree.InclusionProof(i, logSize)
		}
		return err
	})
}

func TestConsistencyAgreesWithTransparencyDev(t *testing.T) {
	const most = 70
	leaves, tree := sample.Digests(most), logTree
	theirs := theirTree(asBytes(leaves))
	tree.Empty = new(hashing.Digest(theirs.HashAt(0)))
	for count := range most + 1 {
		prover, err := tree.Prover(leaves[:count])
		require.NoError(t, err)
		newRoot := prover.Root()
		for old := range count + 1 {
			want, errTheirs := theirs.ConsistencyProof(uint64(old), uint64(count))
			ours, err := prover.ProveConsistency(old)
			require.NoError(t, cmp.Or(errTheirs, err))
			require.True(t, slices.EqualFunc(want, asBytes(ours), bytes.Equal), "%d of %d", old, count)
			oldRoot := hashing.Digest(theirs.HashAt(uint64(old)))
			require.NoError(t, tree.VerifyConsistency(oldRoot, newRoot, old, count, ours))
			for _, counts := range [][2]int{{old + 1, count}, {old + 2, count + 2}, {old, count + 1}, {old, max(count-1, 0)}, {2 * old, 2 * count}} {
				verdict := proof.VerifyConsistency(rfc6962.DefaultHasher, uint64(counts[0]), uint64(counts[1]), want, oldRoot[:], newRoot[:])
				require.Equal(t, verdict == nil, tree.VerifyConsistency(oldRoot, newRoot, counts[0], counts[1], ours) == nil, "%d of %d as %v", old, count, counts)
			}
		}
	}
}

// Each call makes and checks the proofs of 1,000 old sizes, in a tree that is already built.
func BenchmarkPeersConsistency(b *testing.B) {
	const step = logSize / 1000
	leaves := sample.Digests(logSize)
	theirs := theirTree(asBytes(leaves))
	prover, err := logTree.Prover(leaves)
	sample.Must(b, err)
	var oldRoots []hashing.Digest
	for old := 1; old < logSize; old += step {
		oldRoots = append(oldRoots, hashing.Digest(theirs.HashAt(uint64(old))))
	}
	sample.Measure(b, "strictwire", 0, func() error {
		for i, oldRoot := range oldRoots {
			path, err := prover.ProveConsistency(1 + i*step)
			if err = cmp.Or(err, logTree.VerifyConsistency(oldRoot, prover.Root(), 1+i*step, logSize, path)); err != nil {
				return err
			}
		}
		return nil
	})
	newRoot := theirs.Hash()
	sample.Measure(b, "transparency-dev", 0, func() error {
		for i := range oldRoots {
			path, err := theirs.ConsistencyProof(uint64(1+i*step), logSize)
			if err = cmp.Or(err, proof.VerifyConsistency(rfc6962.DefaultHasher, uint64(1+i*step), logSize, path, oldRoots[i][:], newRoot)); err != nil {
				return err
			}
		}
		return nil
	})
}
