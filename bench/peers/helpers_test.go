package peers_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/wire"
)

func randomBytes(random *rand.Rand, n int) (b []byte) {
	for range n {
		b = append(b, byte(random.Uint32()))
	}
	return b
}

// noneStricter is for a peer that is as strict as we are. It fails on the inputs that Agree would only log.
type noneStricter struct{ *testing.T }

func (t noneStricter) Logf(format string, args ...any) {
	if line := fmt.Sprintf(format, args...); strings.Contains(line, "only the old decoder accepts") {
		t.Error(line)
	}
}

// decoded returns the value of bytes that a peer has written, and requires that we write the same.
func decoded[T any](t *testing.T, data []byte) (v T) {
	require.NoError(t, wire.Unmarshal(data, &v))
	require.True(t, bytes.Equal(data, sample.Encode(t, &v)))
	return v
}
