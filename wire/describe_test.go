package wire_test

import (
	"regexp"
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

At least 0 bytes. It is one arm, whose case is an earlier field.

| Case | Arm | Size | Encoding | Bounds |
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
