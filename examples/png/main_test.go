package main

import (
	"bytes"
	"image"
	"image/png"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func TestImagePNGReadsTheResult(t *testing.T) {
	data, err := smallImage()
	require.NoError(t, err)
	var list strings.Builder
	data, err = addComment(data, &list)
	require.NoError(t, err)
	assert.Equal(t, `"IHDR" "tEXt" "IDAT" "IEND"`, strings.Join(strings.Fields(list.String()), " "))
	assert.Contains(t, string(data), "\x00\x00\x00\x18tEXtComment\x00declared in tags")

	picture, err := png.Decode(bytes.NewReader(data)) // it checks the CRC of every chunk
	require.NoError(t, err)
	assert.Equal(t, "shades", string(picture.(*image.Gray).Pix))

	data[bytes.Index(data, []byte("tags"))]++
	assert.ErrorIs(t, wire.Unmarshal(data, new(File)), wire.ErrChecksum)
}

func TestAFileEndsOnce(t *testing.T) {
	const endSize = 12
	data, err := smallImage()
	require.NoError(t, err)
	body, end := data[:len(data)-endSize], data[len(data)-endSize:]
	assert.ErrorIs(t, wire.Unmarshal(body, new(File)), errChunkOrder)
	assert.ErrorIs(t, wire.Unmarshal(slices.Concat(body, end, end), new(File)), errChunkOrder)
}

func TestGuarantees(t *testing.T) {
	data, err := smallImage()
	require.NoError(t, err)
	var sample File
	require.NoError(t, wire.Unmarshal(data, &sample))
	wiretest.Check(t, sample)
}
