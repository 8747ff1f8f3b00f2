package main

import (
	"bytes"
	"image"
	"image/png"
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

func TestGuarantees(t *testing.T) { wiretest.Check[File](t) }
