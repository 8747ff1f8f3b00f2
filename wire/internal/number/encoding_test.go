package number_test

import (
	"encoding/hex"
	"math/big"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/internal/number"
)

func unhex(t *testing.T, text string) []byte {
	b, err := hex.DecodeString(text)
	require.NoError(t, err)
	return b
}

// The varints are from their own specs' examples and rules.
var known = []struct {
	encoding string
	value    int64
	bytes    string
}{
	{"u24be", 0x010203, "010203"}, {"u24le", 0x010203, "030201"}, {"i16be", -2, "fffe"}, {"i8", -128, "80"},
	{"leb128", 127, "7f"}, {"leb128", 128, "8001"}, {"leb128", 12857, "b964"},
	{"sleb128", -128, "807f"}, {"sleb128", 127, "ff00"}, {"zigzag", -65, "8101"}, {"bigsize", 515, "fd0203"},
	{"quicvarint", 494878333, "9d7f3e7d"}, {"scalecompact", 65535, "feff0300"}, {"scalecompact", 1 << 30, "0300000040"},
	{"compactsize", 252, "fc"}, {"compactsize", 515, "fd0302"}, {"compactsize", 1 << 32, "ff0000000001000000"},
}

func TestKnownBytes(t *testing.T) {
	for _, c := range known {
		enc, v, want := number.Lookup(c.encoding), uint64(c.value), unhex(t, c.bytes)
		got := make([]byte, enc.Size(v))
		enc.Put(got, v)
		assert.Equal(t, want, got, "%+v", c)

		back, n, status := enc.Consume(append(want, 0xff))
		assert.Equal(t, []any{v, len(want), number.OK}, []any{back, n, status}, "%+v", c)
		for cut := range want {
			_, needed, status := enc.Consume(want[:cut])
			assert.True(t, status == number.Short && needed > cut && needed <= len(want), "%+v cut to %d", c, cut)
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, c := range []struct {
		encoding, bytes string
		want            number.Status
	}{
		{"leb128", "8000", number.LongForm},
		{"leb128", "ffffffffffffffffff02", number.TooWide},
		{"compactsize", "fdfc00", number.LongForm},
		{"compactsize", "ffffffffff00000000", number.LongForm},
	} {
		_, _, status := number.Lookup(c.encoding).Consume(unhex(t, c.bytes))
		assert.Equal(t, c.want, status, "%+v", c)
	}
}

func TestWide(t *testing.T) {
	enc, b, back := number.Lookup("i128be"), make([]byte, 16), new(big.Int)
	enc.PutWide(b, big.NewInt(-256))
	assert.Equal(t, unhex(t, strings.Repeat("ff", 15)+"00"), b)
	enc.SetWide(back, make([]big.Word, number.WideWords(len(b))), b)
	assert.Equal(t, "-256", back.String())
}

func TestBitFields(t *testing.T) {
	for lsb, want := range map[bool]string{false: "f00bff", true: "5f80ff"} {
		enc, b := number.NewBitField(11, true, lsb), unhex(t, "ffffff")
		enc.PutBits(b, 4, 5)
		assert.Equal(t, unhex(t, want), b)
		assert.EqualValues(t, 5, enc.GetBits(b, 4))
		assert.EqualValues(t, -1, int64(enc.GetBits(unhex(t, "ffffff"), 7)))
	}
}
