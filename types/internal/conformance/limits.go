package conformance

import (
	"bytes"
	"io"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// Limit ties a constant to a tag: the value built for limit round-trips, and the one for limit+1 is refused.
func Limit[T any](t *testing.T, limit int, refusal error, build func(n int) *T) {
	t.Helper()
	data, err := wire.Marshal(build(limit))
	require.NoError(t, err, "at %d", limit)
	require.NoError(t, wire.Unmarshal(data, new(T)), "at %d", limit)
	_, err = wire.Marshal(build(limit + 1))
	assert.ErrorIs(t, err, refusal, "at %d", limit+1)
}

// FitsDefaultBudgets checks that data, a valid message that is as large in memory as its bytes allow, stays within the
// default MaxAlloc as measured, from a slice and from a stream that arrives in small pieces.
//
// Memory grows in step with the input, so a message of about a megabyte that stays under 64 times its size, without the
// budget's fixed part, stands for those up to MaxBytes.
func FitsDefaultBudgets[T any](t *testing.T, data []byte) {
	t.Helper()
	const perByte = 64
	for name, decode := range map[string]func() error{
		"slice":  func() error { return wire.Unmarshal(data, new(T), wire.MaxDepth(8)) },
		"stream": func() error { return wire.NewDecoder(trickle{bytes.NewReader(data)}, wire.MaxDepth(8)).Decode(new(T)) },
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		require.NoError(t, decode(), name)
		runtime.ReadMemStats(&after)
		assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(perByte*len(data)), name)
	}
}

type trickle struct{ r io.Reader }

func (t trickle) Read(p []byte) (int, error) { return t.r.Read(p[:min(len(p), 7)]) }
