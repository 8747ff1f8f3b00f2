package main

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

const coinSize = 32

func written(t *testing.T, count string) []byte {
	var file bytes.Buffer
	require.NoError(t, run([]string{"write", count}, nil, &file))
	return file.Bytes()
}

func TestWhatIsWrittenIsRead(t *testing.T) {
	var out strings.Builder
	require.NoError(t, run([]string{"read"}, bytes.NewReader(written(t, "5000")), &out))
	assert.Contains(t, out.String(), "height 840000: 5000 coins worth 250000")
}

func TestAFileThatIsCutOrGoesOnIsRefused(t *testing.T) {
	file := written(t, "3")
	_, err := read(bytes.NewReader(file[:len(file)-coinSize]))
	assert.ErrorIs(t, err, wire.ErrTruncated)
	_, err = read(bytes.NewReader(append(file, 0)))
	assert.ErrorContains(t, err, "goes on")
}

func TestTheRootIsThatOfRFC6962(t *testing.T) {
	file := written(t, "2")
	coins := file[len(file)-2*coinSize:]
	first, second := sha256.Sum256(slices.Concat([]byte{0}, coins[:coinSize])), sha256.Sum256(slices.Concat([]byte{0}, coins[coinSize:]))
	summary, err := read(bytes.NewReader(file))
	require.NoError(t, err)
	assert.Contains(t, summary, fmt.Sprintf("%x", sha256.Sum256(slices.Concat([]byte{1}, first[:], second[:]))))
}
