package wire_test

import (
	"bytes"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

func TestCodec(t *testing.T) {
	codec, v := wire.MustCompile[uint16](tag("u16be")), uint16(0x102)
	data, err := codec.Marshal(&v)
	require.NoError(t, err)
	assert.Equal(t, unhex("0102"), data)
	data, err = codec.Append(data, &v, tag("u24le"))
	require.NoError(t, err)
	assert.Equal(t, unhex("0102 020100"), data)
	size, err := codec.Size(&v)
	require.NoError(t, err)
	assert.Equal(t, 2, size)

	n, err := codec.UnmarshalPrefix(data[1:], &v)
	require.NoError(t, err)
	assert.Equal(t, [2]int{2, 0x202}, [2]int{n, int(v)})
	assert.ErrorIs(t, codec.Unmarshal(data, &v), wire.ErrTrailing)
	assert.ErrorIs(t, codec.Unmarshal(data[:2], &v, wire.MaxBytes(1)), wire.ErrBudget)
	assert.ErrorIs(t, codec.Unmarshal(data[:2], nil), wire.ErrInvalid)
	_, err = codec.Marshal(nil)
	assert.ErrorIs(t, err, wire.ErrInvalid)
}

func TestCompileReportsBadTags(t *testing.T) {
	_, err := wire.Compile[uint16]()
	assert.ErrorAs(t, err, new(*wire.TypeError))
	assert.PanicsWithError(t, err.Error(), func() { wire.MustCompile[uint16]() })
}

func TestZeroCodecHasTheDefaults(t *testing.T) {
	var v stamp
	require.NoError(t, new(wire.Codec[stamp]).Unmarshal(unhex("01 0002"), &v))
	assert.Equal(t, stamp{1, 2}, v)
}

func TestAppendWithEveryAmountOfRoom(t *testing.T) {
	type framed struct {
		Tag   uint16 `wire:"u16be"`
		Inner []byte `wire:"size=leb128"`
	}
	content := bytes.Repeat([]byte{7}, 200)
	want := append(unhex("aa cc01 0001 c801"), content...)
	for room := range len(want) + 2 {
		buf := bytes.Repeat([]byte{0xaa}, 1+room)
		got, err := wire.Append(buf[:1:1+room], framed{1, content}, tag("size=leb128"))
		require.NoError(t, err)
		require.Equal(t, want, got, "room for %d", room)
		require.Equal(t, len(buf) >= len(want), &got[0] == &buf[0], "room for %d", room)
		require.Equal(t, bytes.Repeat([]byte{0xaa}, max(len(buf)-len(want), 0)), buf[min(len(want), len(buf)):])
	}
}
