package hashing

import (
	"crypto/sha3"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The four-way path runs on every processor, slowly where there is no SIMD, so this test does too.
func TestFourAtOnceAgreesWithThePlainPath(t *testing.T) {
	for _, a := range []Algorithm{SHA3_256, Keccak256} {
		t.Run(a.String(), func(t *testing.T) { fourAtOnceAgrees(t, a) })
	}
}

func fourAtOnceAgrees(t *testing.T, a Algorithm) {
	in := make([]Digest, 18)
	for i := range in {
		in[i] = sha3.Sum256([]byte{byte(i)})
	}
	for _, width := range []int{1, 2} {
		for tagLength := range sha3Rate {
			d := Domain{a, strings.Repeat("t", tagLength)}
			count := 1 + tagLength%9
			want, chosen, fourWay := make([]Digest, count), slices.Clone(in), slices.Clone(in)
			sumGroupsOneByOne(d, want, in, width)
			sumGroups(d, chosen[:count], chosen, width)
			require.Equal(t, want, chosen[:count], "a tag of %d bytes", tagLength)
			if tagLength+width*digestSize < sha3Rate {
				sumGroupsFourAtOnce(d, fourWay[:count], fourWay, width)
				require.Equal(t, want, fourWay[:count], "a tag of %d bytes", tagLength)
			}
		}
	}
}

func TestTooManyAlgorithms(t *testing.T) {
	before := addedCount.Swap(int64(maxAdded - 1))
	defer addedCount.Store(before)
	first := func(data []byte) Digest { return Digest{data[0]} }
	last, extra := NewAlgorithm("last", first), NewAlgorithm("extra", first)
	digest, err := Domain{Algorithm: last}.Sum([]byte{7})
	require.NoError(t, err)
	require.Equal(t, Digest{7}, digest)
	_, err = Domain{Algorithm: extra}.Sum([]byte{7})
	require.ErrorContains(t, err, "more than 128 times")
}
