package wiretest_test

import (
	"errors"
	"math/big"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

// agreeWith holds a T against an old decoder that is right, but for what the flaw makes of an input and its value.
func agreeWith[T any](t *testing.T, flaw func(data []byte, v *T) bool, opts ...wire.Option) *recorder {
	r := &recorder{TB: t}
	wiretest.Of[T](opts...).Agree(r, func(data []byte, v *T) error {
		if err := wire.Unmarshal(data, v, opts...); err != nil || !flaw(data, v) {
			return err
		}
		return errors.New("the flaw")
	})
	return r
}

func findsLength[T any](t *testing.T, words string, length func(*T) int, edges ...int) {
	for _, edge := range edges {
		r := agreeWith(t, func(_ []byte, v *T) bool { return length(v) == edge }, wire.Tag(words))
		assert.Contains(t, r.failure, "the flaw", "%T under %q, at %d", *new(T), words, edge)
	}
}

func TestAgreeTriesTheEdgesOfEveryCount(t *testing.T) {
	for words, edges := range map[string][]int{
		"size=rlpstring": {55, 56, 255, 256, 65535, 65536}, "compactsize": {252, 253, 65535, 65536}, "leb128": {127, 128, 16383, 16384},
		"quicvarint": {63, 64, 16384}, "scalecompact": {63, 64, 16383}, "zigzag": {64, 8191, 8192}, "u16be": {255, 256, 32768}, "u8": {255},
	} {
		findsLength(t, words, func(v *[]byte) int { return len(*v) }, edges...)
	}
	findsLength(t, "size=rlplist,dive,u16be", func(v *[]uint16) int { return len(*v) }, 55, 56, 255, 256, 32768)
	findsLength(t, "u16be,sorted,dive,u32be", func(v *[]uint32) int { return len(*v) }, 56, 256)
	findsLength(t, "u16be,dive,keys,u8,endkeys", func(v *map[string]bool) int { return len(*v) }, 55, 255)
	type stated struct {
		N     uint16 `wire:"leb128"`
		_     uint16 `wire:"compactsize,lenof=Later"`
		Items []bool `wire:"len=N"`
		Later string
	}
	findsLength(t, "", func(v *stated) int { return len(v.Items) }, 256, 16384)
	findsLength(t, "", func(v *stated) int { return len(v.Later) }, 253)
	findsLength(t, "size=rlpstring,trimmed", func(v *big.Int) int { return len(v.Bytes()) }, 55, 56, 255, 256)
}

func TestAgreeTriesTheEdgesOfAFrameAroundOtherFields(t *testing.T) {
	type item struct {
		Nonce uint64
		Data  []byte
	}
	// The list's prefix takes 1 to 4 bytes.
	for _, total := range []int{1 + 55, 2 + 56, 2 + 255, 3 + 256, 3 + 65535, 4 + 65536} {
		r := agreeWith(t, func(data []byte, _ *item) bool { return len(data) == total }, wire.Format("rlp"))
		assert.Contains(t, r.failure, "the flaw", total)
	}
}

func TestAgreeSaysWhereTheOldDecoderAcceptsOneMoreThanMax(t *testing.T) {
	type message struct {
		Kind   uint8    `wire:"max=3"`
		Script []byte   `wire:"u32le,max=$Script"`
		Flags  []bool   `wire:"u32le,max=$Flags"`
		Huge   [][]byte `wire:"u32le,max=100000000,dive,u8"`
	}
	r := &recorder{TB: t}
	wiretest.Of[message](wire.Param("Script", 2_000_000), wire.Param("Flags", 70_000)).Agree(r, func(data []byte, v *message) error {
		return wire.Unmarshal(data, v, wire.Param("Script", 2_000_001), wire.Param("Flags", 70_001))
	})
	assert.Empty(t, r.failure)
	assert.Contains(t, r.log, "Script at byte 1: length 2000001 exceeds max 2000000")
	assert.Regexp(t, `Flags at byte \d+: length 70001 exceeds max 70000`, r.log)
	assert.Contains(t, r.log, "max=100000000 of Huge is too large to try")
	assert.NotContains(t, r.log, "Kind")
}

func TestAgreeTellsNilFromEmptyUnderNull(t *testing.T) {
	type column struct {
		Value []byte `wire:"i32be,null=-1"`
	}
	r := agreeWith(t, func(_ []byte, v *column) bool {
		v.Value = append([]byte(nil), v.Value...)
		return false
	})
	assert.Contains(t, r.failure, "Value is nil or empty here")
}
