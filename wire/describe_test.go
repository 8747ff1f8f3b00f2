package wire_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

func TestDescribe(t *testing.T) {
	type body struct {
		_    wire.Union
		Ping *struct{} `wire:"case=1|3..4"`
		Raw  *[]byte   `wire:"case=default,rest,max=9"`
	}
	type packet struct {
		_       wire.Defaults `wire:"be,count=leb128"`
		_       uint8         `wire:"bits=4,const=4"`
		Kind    uint8         `wire:"bits=4"`
		_       uint16        `wire:"sizeof=Body/4"`
		Levels  []int16       `wire:"min=1,max=8,sorted,dive,min=-3"`
		Extra   uint32        `wire:"if=Kind==2|Kind>8"`
		Body    body          `wire:"switch=Kind"`
		Trailer *string       `wire:"optional,end=00"`
	}
	got, err := wire.Describe[packet]()
	require.NoError(t, err)
	assert.Equal(t, `## packet

At least 7 bytes.

| Field | Offset | Size | Encoding | Bounds | Condition |
|-|-|-|-|-|-|
| (constant) | 0 | 4 bits | bits 0-3 | 4 | |
| Kind | 0 | 4 bits | bits 4-7 | | |
| (size of Body) | 1 | 2 | u16be, holding the length / 4 | | |
| Levels | 3 | 3+ | leb128 count, then elements of i16be | length 1 to 8; strictly ascending; each -3 to 32767 | |
| Extra | | 4 | u32be | | Kind==2 or Kind>8 |
| Body | | 0+ | in what its size leaves: body, whose case is Kind | | |
| Trailer | | 1+ | u8 flag, then if it is 1: bytes of UTF-8, ended by 00 | | |

## body

At least 0 bytes. It is one variant, whose case is an earlier field.

| Case | Variant | Size | Encoding | Bounds |
|-|-|-|-|-|
| 1, 3..4 | Ping | 0 | nothing | |
| default | Raw | 0+ | bytes, to the end | length at most 9 |
`, regexp.MustCompile(`( ) +|(-)-+`).ReplaceAllString(got, "$1$2"))

	_, err = wire.Describe[uint32]()
	assert.ErrorAs(t, err, new(*wire.TypeError))
}

func TestDescribeGivesATypeOneTableForEachFormat(t *testing.T) {
	type link struct {
		ID   uint32
		Next *link
	}
	type both struct {
		Little link
		Big    struct {
			_    wire.Defaults `wire:"xdr"`
			Link link
		}
	}
	got, err := wire.Describe[both](wire.Format("borsh"))
	require.NoError(t, err)
	assert.Equal(t, []string{"## both", "## link", "## both.Big", "## link (2)"}, regexp.MustCompile(`## .*`).FindAllString(got, -1))
}

func described[T any](t *testing.T, opts ...wire.Option) string {
	text, err := wire.Describe[T](opts...)
	require.NoError(t, err)
	return strings.Join(strings.Fields(text), " ")
}

func TestBoundsOfALengthTakeInItsConstant(t *testing.T) {
	type compact struct {
		_    uint32 `wire:"leb128,lenof=S+1"`
		_    int8   `wire:"sizeof=..T+2"`
		S, T string
	}
	assert.Contains(t, described[compact](t), "| 1 to 4294967295 |")
	assert.Contains(t, described[compact](t), "| 4 to 127 |")
}

func TestLeastSizesGoByTheFieldsThatStateThem(t *testing.T) {
	type payload struct {
		_     wire.Union
		Short *[]byte `wire:"case=0..126,len=^Len"`
		Long  *[]byte `wire:"case=127,len=^Len64"`
	}
	type frame struct {
		Len     uint8
		Len64   uint64  `wire:"if=Len==127,u64be,min=65536"`
		Payload payload `wire:"switch=Len"`
		Again   []byte  `wire:"if=Len==127,size=Len64"`
		Always  []byte  `wire:"len=Len64"`
	}
	for _, row := range []string{"| Short | 0+ |", "| Long | 65536+ |", "| Again | | 65536+ |", "| Always | | 0+ |"} {
		assert.Contains(t, described[frame](t), row)
	}
}

type (
	widened struct {
		Width uint8
		Cells []widenedCell `wire:"u8"`
	}
	widenedCell struct {
		Width uint8
		Data  []byte        `wire:"len=^Width"`
		Inner []widenedCell `wire:"u8"`
	}
	mixedTree struct {
		Value uint8
		Inner *struct {
			_    wire.Defaults `wire:"le"`
			Tree mixedTree
		} `wire:"optional"`
	}
)

func TestARecursiveTypeHasOneTable(t *testing.T) {
	assert.Equal(t, 1, strings.Count(described[widened](t), "## widenedCell"))
	assert.NotContains(t, described[mixedTree](t), "(2)")
}
