package wire_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

func collect[T any](dec *wire.Decoder, tag string) (all []T, err error) {
	for element, err := range wire.DecodeEach[T](dec, tag) {
		if err != nil {
			return all, err
		}
		all = append(all, element)
	}
	return all, nil
}

func decoderOf(text string, opts ...wire.Option) *wire.Decoder {
	return wire.NewDecoder(iotest.OneByteReader(bytes.NewReader(unhex(text))), opts...)
}

func TestAListIsStreamedBetweenOtherValues(t *testing.T) {
	const text = "09 02 07026869 0800 0a"
	items := []located{{7, "hi", wire.Extent{Start: 1, End: 5}}, {8, "", wire.Extent{Start: 5, End: 7}}}
	var out bytes.Buffer
	enc := wire.NewEncoder(&out)
	require.NoError(t, errors.Join(enc.Encode(uint8(9)), wire.EncodeEach(enc, "u8", 2, slices.Values(items)), enc.Encode(uint8(10))))
	assert.Equal(t, unhex(text), out.Bytes())

	var around uint8
	dec := decoderOf(text)
	require.NoError(t, dec.Decode(&around))
	got, err := collect[located](dec, "u8")
	require.NoError(t, err)
	assert.Equal(t, items, got)
	assert.EqualValues(t, 8, dec.InputOffset())
	require.NoError(t, dec.Decode(&around))
	assert.EqualValues(t, 10, around)
	_, err = collect[located](dec, "u8")
	assert.Equal(t, io.EOF, err)
}

func TestACutBetweenTwoElementsIsNoCleanEnd(t *testing.T) {
	dec := decoderOf("03 0100 0200")
	got, err := collect[uint16](dec, "u8,dive,u16le")
	assert.Equal(t, []uint16{1, 2}, got)
	fault{wire.ErrTruncated, "[2]", 5}.check(t, err, "")
	assert.Equal(t, err, dec.Err())
}

func TestABreakEndsTheDecoderUnlessTheListIsComplete(t *testing.T) {
	for last, isComplete := range map[uint16]bool{1: false, 2: true} {
		dec := decoderOf("02 0100 0200")
		for element, err := range wire.DecodeEach[uint16](dec, "u8,dive,u16le") {
			require.NoError(t, err)
			if element == last {
				break
			}
		}
		assert.Equal(t, isComplete, dec.Err() == nil)
	}
}

func TestBudgetsApplyToEachElement(t *testing.T) {
	got, err := collect[string](decoderOf("03 0161 0162 026364", wire.MaxBytes(2)), "u8,dive,u8")
	assert.Equal(t, []string{"a", "b"}, got)
	assert.ErrorIs(t, err, wire.ErrBudget)
}

func TestEncodeEachHoldsTheElementsToTheirTag(t *testing.T) {
	encode := func(tag string, count int, elements ...uint16) error {
		return wire.EncodeEach(wire.NewEncoder(io.Discard), tag+",dive,u16be", count, slices.Values(elements))
	}
	assert.NoError(t, encode("end=ffff", -1, 1, 2))
	assert.ErrorIs(t, encode("u8", 3, 1, 2), wire.ErrInvalid)
	assert.ErrorIs(t, encode("u8", 1, 1, 2), wire.ErrInvalid)
	assert.ErrorIs(t, encode("u8", -1), wire.ErrInvalid)
	assert.ErrorIs(t, encode("rest,max=1", -1, 1, 2), wire.ErrLimit)
	fault{wire.ErrNonCanonical, "[1]", 3}.check(t, encode("u8,sorted", 2, 2, 1), "")
	fault{wire.ErrInvalid, "[1]", 2}.check(t, encode("end=ffff", 2, 1, 0xffff), "")
	assert.ErrorAs(t, encode("size=u8", 0), new(*wire.TypeError))
	assert.ErrorAs(t, errorOf(collect[byte](decoderOf("00"), "u8")), new(*wire.TypeError))
}

func TestAStreamedListTakesConstantMemory(t *testing.T) {
	const count, size = 400_000, 100
	reader, writer := io.Pipe()
	go func() {
		_ = writer.CloseWithError(wire.EncodeEach(wire.NewEncoder(writer), "u32le,sorted,dive,u8", count, func(yield func([]byte) bool) {
			element := make([]byte, size)
			for i := range uint32(count) {
				binary.BigEndian.PutUint32(element, i)
				if !yield(element) {
					return
				}
			}
		}))
	}()
	before, read := liveHeap(), 0
	for element, err := range wire.DecodeEach[[]byte](wire.NewDecoder(reader), "u32le,sorted,dive,u8") {
		require.NoError(t, err)
		if read += len(element); read%(count*size/4) == 0 {
			assert.Less(t, liveHeap()-before, 1<<20)
		}
	}
	assert.Equal(t, count*size, read)
}
