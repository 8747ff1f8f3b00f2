package conformance

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
)

// ProvesEach requires that the first leaves are these digests, and that each has a proof under root.
func ProvesEach(t *testing.T, tree hashing.Tree, root hashing.Digest, leavesOf func() ([]hashing.Digest, error), digests ...func() (hashing.Digest, error)) {
	t.Helper()
	leaves, err := leavesOf()
	require.NoError(t, err)
	for i, digest := range digests {
		leaf, err := digest()
		require.NoError(t, err)
		proof, index, err := tree.Prove(leaves, i)
		require.NoError(t, err)
		require.NoError(t, tree.Verify(root, leaf, index, len(leaves), proof), "leaf %d", i)
	}
}
