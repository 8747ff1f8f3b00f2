package peers_test

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
)

func randomBytes(random *rand.Rand, n int) (b []byte) {
	for range n {
		b = append(b, byte(random.Uint32()))
	}
	return b
}

// mutants returns copies of data, in each of which one byte is changed, dropped or made into several.
func mutants(random *rand.Rand, data []byte, count int) (all [][]byte) {
	for range min(count, count*len(data)) {
		at := random.IntN(len(data))
		b := data[at]
		patches := [][]byte{{}, {0}, {1}, {2}, {0xff}, {b + 1}, {b - 1}, {b ^ 1<<random.IntN(8)}, {b, 0}, {0xfd, b, 0}, {0xfd, 0, b}}
		all = append(all, slices.Concat(data[:at], patches[random.IntN(len(patches))], data[at+1:]))
	}
	return all
}

// verdicts counts the inputs that were accepted and refused. Agreement means little unless there are many of each.
type verdicts map[bool]int

func (v verdicts) requireBoth(t *testing.T, least int) {
	require.GreaterOrEqual(t, min(v[true], v[false]), least, "%v", v)
}
