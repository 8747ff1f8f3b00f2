// Package corpus reads other projects' test data, which is not in this repository, for the examples' tests.
package corpus

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// File returns a file of the folder that STRICTWIRE_CORPUS names. Without that variable it skips the test.
func File(t *testing.T, name string) []byte {
	folder := os.Getenv("STRICTWIRE_CORPUS")
	if folder == "" {
		t.Skip("STRICTWIRE_CORPUS is not set")
	}
	data, err := os.ReadFile(filepath.Join(folder, name))
	require.NoError(t, err)
	return data
}

// Case is one line of a file of cases.
type Case struct {
	Name, Hex string
	Valid     bool
	Expected  map[string]string
}

// Each runs check on the bytes of each case in a file.
func Each(t *testing.T, name string, check func(t *testing.T, c Case, data []byte)) {
	file := File(t, name)
	require.NotEmpty(t, file)
	for line := range bytes.Lines(file) {
		var c Case
		require.NoError(t, json.Unmarshal(line, &c))
		data, err := hex.DecodeString(c.Hex)
		require.NoError(t, err)
		t.Run(c.Name, func(t *testing.T) { check(t, c, data) })
	}
}

// Decode requires the case's verdict, and that a valid one encodes back.
func Decode[T any](t *testing.T, c Case, data []byte, opts ...wire.Option) (v T) {
	err := wire.Unmarshal(data, &v, opts...)
	if require.Equal(t, c.Valid, err == nil, "%T: %v", v, err); c.Valid {
		again, err := wire.Marshal(&v, opts...)
		require.NoError(t, err)
		require.Equal(t, c.Hex, hex.EncodeToString(again))
	}
	return v
}
