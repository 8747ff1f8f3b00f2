package hashing

import (
	"crypto/sha3"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

// The four-way path runs on every processor, slowly where there is no SIMD, so this test does too.
func TestFourWaySHA3AgreesWithThePlainPath(t *testing.T) {
	in := make([]Digest, 18)
	for i := range in {
		in[i] = sha3.Sum256([]byte{byte(i)})
	}
	for _, width := range []int{1, 2} {
		for tagLength := range sha3Rate {
			d := Domain{SHA3_256, strings.Repeat("t", tagLength)}
			count := 1 + tagLength%9
			want, chosen, fourWay := make([]Digest, count), slices.Clone(in), slices.Clone(in)
			sumGroupsOneByOne(d, want, in, width)
			sumGroups(d, chosen[:count], chosen, width)
			require.Equal(t, want, chosen[:count], "a tag of %d bytes", tagLength)
			if tagLength+width*digestSize < sha3Rate {
				sumGroupsSHA3x4(d.Tag, fourWay[:count], fourWay, width)
				require.Equal(t, want, fourWay[:count], "a tag of %d bytes", tagLength)
			}
		}
	}
}
