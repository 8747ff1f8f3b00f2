package wire_test

import (
	"math/big"
	"reflect"
	"runtime"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// The engine reuses pooled state and shared chunks. These tests look for what one value could leave behind for the next.

func TestALaterValueDoesNotKeepAnEarlierOneAlive(t *testing.T) {
	type part struct {
		Data []byte `wire:"u8"`
	}
	decode := func(text string) (parts []*part) {
		require.NoError(t, wire.Unmarshal(unhex(text), &parts, wire.Tag("u8")))
		return parts
	}
	// A pool may drop its state at any time, so one round could pass by luck.
	for range 5 {
		// The second part starts a chunk that has room for another.
		earlier := weak.Make(decode("02 0107 0108")[1])
		later := decode("01 0109")
		runtime.GC()
		require.Nil(t, earlier.Value())
		require.Equal(t, []byte{9}, later[0].Data)
	}
}

func TestValuesFromASharedChunkAreAligned(t *testing.T) {
	var v struct {
		Odd     []byte   `wire:"u8"`
		Numbers []uint64 `wire:"u8,dive,u8"`
		Odder   []byte   `wire:"u8"`
		Number  *uint32  `wire:"u8"`
		Oddest  []byte   `wire:"u8"`
		Wide    big.Int  `wire:"u128le"`
		Room    []byte   `wire:"rest"` // so that the first chunk is long enough for all
	}
	require.NoError(t, wire.Unmarshal(append(unhex("01aa 0107 01bb 08 01cc 09"), make([]byte, 200)...), &v))
	for _, part := range []any{v.Numbers, v.Number, v.Wide.Bits()} {
		at := reflect.ValueOf(part)
		assert.Zero(t, at.Pointer()%uintptr(at.Type().Elem().Align()), "%T", part)
	}
}

func TestEachEncodingHasItsOwnLimitOnPadding(t *testing.T) {
	const moreThanHalfTheLimit = 1<<30 + 1
	v := struct {
		Size uint32 `wire:"u32be"`
		Text string `wire:"size=Size,pad"`
	}{Size: moreThanHalfTheLimit}
	for range 8 {
		size, err := wire.Size(&v)
		require.NoError(t, err)
		require.Equal(t, 4+moreThanHalfTheLimit, size)
	}
}

// The checksum makes the long size widen while the marker is still open, which moves the marker's place in the buffer.
func TestAnOpenMarkerMovesWithAWidenedSize(t *testing.T) {
	type message struct {
		Body struct {
			_    crc      `wire:"u32be,sumof=Long"`
			Long []uint16 `wire:"size=leb128,dive,leb128"` // Its size is known only once it is written.
			Tail struct {
				IsMarked bool `wire:"marker=aabb"`
				First    uint8
			}
		}
		Second uint8
	}
	var v message
	v.Body.Long = make([]uint16, 5000)
	v.Body.Tail.First = 0xaa
	v.Second = 0xbb
	_, err := wire.Marshal(&v)
	assert.ErrorIs(t, err, wire.ErrInvalid)

	v.Second = 0xcc
	data, err := wire.Marshal(&v)
	require.NoError(t, err)
	assert.Equal(t, unhex("00 aa cc"), data[4+2+4999:])
}
