package wire_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

func TestExplainShowsEveryRole(t *testing.T) {
	var v struct {
		_      [1]byte `wire:"const=aa"`
		_      uint8   `wire:"lenof=Shapes"`
		Shapes []shape `wire:"size=u16be"`
		Name   string  `wire:"end=00"`
		Ratio  float32 `wire:"f32be"`
		Chain  hookedChain
		Blob   blob
	}
	spans, err := wire.Explain(unhex("aa 01 0003 010102 1b5b00 3fc00000 00 01ff"), &v)
	require.NoError(t, err)
	var got []string
	for _, s := range spans {
		got = append(got, fmt.Sprint(s))
	}
	assert.Equal(t, []string{
		"{_ value 0 1 bytes aa}",
		"{Shapes count 1 1 u8 1}",
		"{Shapes size 2 2 u16be 3}",
		"{Shapes[0] case 4 1 u8 1 (Circle)}",
		"{Shapes[0].Circle value 5 2 u16be 258}",
		`{Name value 7 2 utf8 "\x1b["}`,
		"{Name end 9 1 bytes 00}",
		"{Ratio value 10 4 f32be 1.5}",
		"{Chain.next presence 14 1 bool false}",
		"{Blob value 15 1 compactsize 1}",
		"{Blob value 16 1 bytes ff}",
	}, got)
}

func dump(t *testing.T, data []byte, v any, opts ...wire.Option) string {
	spans, err := wire.Explain(data, v, opts...)
	var out strings.Builder
	require.NoError(t, wire.Dump(&out, data, spans, err))
	return out.String()
}

func TestDumpMarksTheFault(t *testing.T) {
	assert.Equal(t, ""+
		"  0  02                       (count)   u8  2\n"+
		"  1  01                       [0].From  u8  1\n"+
		"  2  02                       [0].To    u8  2\n"+
		"! 3  04                       [1].From  u8  4\n"+
		"! 4  03                       [1].To    u8  3\n"+
		"! 5  (end of input)           [1]: the interval runs backwards\n",
		dump(t, unhex("02 0102 0403"), new([]interval), tag("u8")))
	assert.Equal(t, ""+
		"  0  01                       (value)  bool  true\n"+
		"! 1  ff ff                    2 bytes left after the value\n",
		dump(t, unhex("01 ffff"), new(bool)))
}

func TestDumpShortensLongValues(t *testing.T) {
	data := []byte(strings.Repeat("é", 500))
	assert.Equal(t, "     0  c3 a9 c3 a9 c3 a9 c3 ..  (value)  bytes  "+strings.Repeat("c3a9", 8)+"... (1000 bytes)\n", dump(t, data, new([]byte), tag("rest")))
	assert.Contains(t, dump(t, data, new(string), tag("rest")), `  "`+strings.Repeat("é", 47)+"... (1000 bytes)\n")
}

func TestDumpSendsNoControlCodes(t *testing.T) {
	const hostile = "\x1b[2J\r\u009b\u202e"
	readScript = func(r *wire.Reader) error {
		_ = r.Value(hostile, new(string), "rest")
		return fmt.Errorf("bad name %s\x9b", hostile)
	}
	out := dump(t, []byte(hostile), new(scripted))
	assert.Equal(t, 3, strings.Count(out, `\x1b[2J\r\u009b\u202e`), out)
	assert.NotContains(t, out, "\x9b")
}

func TestDumpErrors(t *testing.T) {
	assert.ErrorContains(t, wire.Dump(new(strings.Builder), []byte{1}, []wire.Span{{Offset: 1, Length: 1}}, nil), "outside")
	full := writeFunc(func([]byte) (int, error) { return 0, errOwn })
	assert.Equal(t, errOwn, wire.Dump(full, []byte{1}, []wire.Span{{Length: 1}}, nil))
}

func TestExplainShowsBitsMarkersPaddingAndSums(t *testing.T) {
	var v struct {
		Marked bool     `wire:"marker=ff"`
		High   uint8    `wire:"bits=3"`
		_      uint16   `wire:"bits=12,sizeof=Text"`
		Flag   bool     `wire:"bits=1"`
		Text   string   `wire:"size=3,pad"`
		_      fletcher `wire:"sumof=Text"`
		Raw    string   `wire:"rest,binary"`
	}
	assert.Equal(t, ""+
		"  0  ff                       Marked (marker)  bytes       ff\n"+
		"  1  a0 07                    High             bits 0-2    5\n"+
		"  1  a0 07                    Text (size)      bits 3-14   3\n"+
		"  1  a0 07                    Flag             bits 15-15  true\n"+
		"  3  01                       Text             utf8        \"\\x01\"\n"+
		"  4  00 00                    Text (padding)   bytes       0000\n"+
		"  6  01 03                    _ (sum)          bytes       0103\n"+
		"  8  80                       Raw              bytes       80\n",
		dump(t, unhex("ff a007 010000 0103 80"), &v))
}
