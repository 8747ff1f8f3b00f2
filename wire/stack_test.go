package wire_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

//go:noinline
func callAtDepth(depth int, f func()) {
	if depth == 0 {
		f()
		return
	}
	callAtDepth(depth-1, f)
}

// A goroutine's stack moves when it grows, and an address that is held as a number then points into the old one.
// Each depth makes it grow at another call of the engine.
func TestTheStackMayMoveAtAnyCall(t *testing.T) {
	type record struct {
		Name   string `wire:"u8"`
		Amount uint16 `wire:"u16be"`
	}
	for depth := range 2000 {
		var (
			data                 []byte
			decoded              record
			errEncode, errDecode error
		)
		value := record{"ab", uint16(depth)}
		done := make(chan struct{})
		go callAtDepth(depth, func() {
			data, errEncode = wire.Marshal(&value)
			errDecode = wire.Unmarshal(data, &decoded)
			close(done)
		})
		<-done
		require.NoError(t, errEncode)
		require.Equal(t, []byte{2, 'a', 'b', byte(depth >> 8), byte(depth)}, data)
		require.NoError(t, errDecode)
		require.Equal(t, value, decoded)
	}
}
