package reference_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

// Structs inside a struct are dissolved, so the work at the end of one meets that at the start of the next. A size that
// outgrows its first byte then moves all that follows it.
func TestNeighboursOfEveryKind(t *testing.T) {
	type (
		sized struct {
			_    uint32 `wire:"leb128,sizeof=Body"`
			Body []byte
		}
		sizedAndSummed struct {
			_    uint32 `wire:"leb128,sizeof=Body"`
			Body []byte
			_    adler `wire:"u32be,sumof=..Body"`
		}
		summedFirst struct {
			_    adler  `wire:"u32be,sumof=.."`
			Body []byte `wire:"leb128"`
		}
		summedLast struct {
			Body []byte `wire:"size=leb128"`
			_    adler  `wire:"u32be,sumof=Body"`
		}
		sizedWithHeader struct {
			_    uint16 `wire:"u16be,sizeof=.."`
			Body []byte
		}
		marked struct {
			Body     []byte `wire:"size=leb128"`
			IsMarked bool   `wire:"marker=0000"`
			Zero     uint8
		}
	)
	var parts []any
	for _, body := range [][]byte{nil, counting(1), counting(127), counting(128), counting(5000)} {
		parts = append(parts, sized{Body: body}, sizedAndSummed{Body: body}, summedFirst{Body: body}, summedLast{Body: body},
			sizedWithHeader{Body: body})
	}
	for _, first := range parts {
		for _, second := range parts {
			agreeAtEdges(t, structOf(first, "", second, ""))
		}
	}

	// The marker's second byte is the first of the size, which is 1 here and must not be taken for the zero that keeps its place.
	v := structOf(marked{}, "", sizedWithHeader{Body: counting(254)}, "")
	got, err := wire.Marshal(v.Interface())
	require.NoError(t, err)
	require.Equal(t, append([]byte{0, 0, 1, 0}, counting(254)...), got)
}
