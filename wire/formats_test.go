package wire_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"os"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

type (
	untagged struct {
		Flag    bool
		U8      uint8
		U16     uint16
		U32     uint32
		U64     uint64
		U128    big.Int `wire:"u128le"`
		Text    string
		Key     [4]byte
		Data    []byte
		Numbers []uint16
		Maybe   *uint32
		Nested  [][]string
		Shape   enum
	}
	enum struct {
		_      wire.Union
		Point  *struct{}
		Circle *uint16
		Label  *string
	}
	signedWidths struct {
		I8  int8
		I16 int16
		I32 int32
		I64 int64
	}
	inBCS struct {
		untagged
		Table map[string]uint8
	}
	inSCALE struct {
		untagged
		signedWidths
		Small uint64  `wire:"scalecompact"`
		Large big.Int `wire:"scalecompact"`
	}
	inBincode struct {
		untagged
		signedWidths
		F32 float32
		F64 float64
	}
)

func matchesVector[T any](t *testing.T, format, text string, value []byte) {
	var want, got T
	require.NoError(t, json.Unmarshal(value, &want))
	data, err := wire.Marshal(&want, wire.Format(format))
	require.NoError(t, err)
	assert.Equal(t, text, hex.EncodeToString(data))

	// The bytes have one value, and it is the one that gives them.
	require.NoError(t, wire.Unmarshal(unhex(text), &got, wire.Format(format)))
	roundTrips(t, got, text, wire.Format(format))
}

func TestVectorsFromOtherImplementations(t *testing.T) {
	file, err := os.ReadFile("testdata/formats.jsonl")
	require.NoError(t, err)
	require.Equal(t, 90, bytes.Count(file, []byte("\n")))
	for line := range bytes.Lines(file) {
		var v struct {
			Format, Hex string
			Value       json.RawMessage
		}
		require.NoError(t, json.Unmarshal(line, &v))
		map[string]func(*testing.T, string, string, []byte){
			"bcs": matchesVector[inBCS], "scale": matchesVector[inSCALE], "bincode": matchesVector[inBincode],
		}[v.Format](t, v.Format, v.Hex, v.Value)
	}
}

// RFC 4506, section 7.
func TestXDRsOwnExample(t *testing.T) {
	type fileType struct {
		_                    wire.Union
		Text                 *struct{}
		Creator, Interpreter *string
	}
	type file struct {
		Name  string `wire:"max=255"`
		Type  fileType
		Owner string
		Data  []byte
	}
	roundTrips(t, file{"sillyprog", fileType{Interpreter: new("lisp")}, "john", []byte("(quit)")},
		"00000009 73696c6c 7970726f 67000000 00000002 00000004 6c697370 00000004 6a6f686e 00000006 28717569 74290000", wire.Format("xdr"))
}

func TestWord(t *testing.T) {
	type narrow struct {
		Flag   bool
		Byte   uint8
		Signed []int8
		Key    [3]byte
		Digits []byte `wire:"dive,max=9"`
		Own    uint8  `wire:"u8"`
		Maybe  *uint8 `wire:"optional"`
		Rest   []byte `wire:"rest"`
	}
	roundTrips(t, narrow{true, 2, []int8{-1}, [3]byte{1, 2, 3}, []byte{9}, 4, nil, []byte{5}},
		"00000001 00000002 00000001ffffffff 01020300 0000000109000000 04 00000000 05", wire.Format("xdr"))
	refusesBytes[uint8](t, "00000100", fault{class: wire.ErrOverflow}, wire.Format("xdr"))
}

type links struct {
	N    uint16
	Next *links
}

func TestOneTypeUnderTwoFormats(t *testing.T) {
	type inXDR struct {
		_ wire.Defaults `wire:"xdr"`
		L links
	}
	type both struct {
		_     wire.Defaults `wire:"borsh,optional=u16be"`
		First links
		Inner inXDR
		Last  links
	}
	l := links{1, &links{N: 2}}
	roundTrips(t, both{First: l, Inner: inXDR{L: l}, Last: l}, "0100 0001 0200 0000  00000001 00000001 00000002 00000000  0100 0001 0200 0000")
	roundTrips(t, l, "0100 01 0200 00", wire.Format("borsh"))

	codec := wire.MustCompile[links](wire.Format("borsh"))
	data, err := codec.Marshal(&l, wire.Format("borsh,be"))
	require.NoError(t, err)
	assert.Equal(t, unhex("0001 01 0002 00"), data)
}

func TestInnerDefaultsReplaceOuterOnesWhole(t *testing.T) {
	_, err := wire.Marshal(struct {
		_    wire.Defaults `wire:"be"`
		Text string
	}{}, wire.Format("borsh"))
	assert.ErrorContains(t, err, "needs a length rule")
}

func TestWhichPointersAreOptional(t *testing.T) {
	borsh := wire.Format("borsh")
	roundTrips(t, new(uint8(7)), "07", borsh)
	roundTrips(t, new(uint8(7)), "01 07", borsh, tag("optional"))
	type variants struct {
		_     wire.Defaults `wire:"borsh"`
		_     wire.Union
		Plain *uint8
		Twice **uint8
	}
	type fields struct {
		Variants [2]variants
		Flag     bool
		If       *uint8 `wire:"if=Flag"`
		Framed   *uint8 `wire:"size=u8"`
	}
	roundTrips(t, fields{[2]variants{{Plain: new(uint8(7))}, {Twice: new((*uint8)(nil))}}, true, new(uint8(8)), new(uint8(9))}, "0007 0100 01 08 010109", borsh)

	_, err := wire.Marshal(struct{ *interval }{}, borsh)
	assert.ErrorContains(t, err, "absent")
}

// deferring leaves its encoding to the defaults.
type deferring struct{ n uint16 }

func (d *deferring) MarshalWire(w *wire.Writer) error   { return w.Value("", d.n, "") }
func (d *deferring) UnmarshalWire(r *wire.Reader) error { return r.Value("", &d.n, "") }

func TestDefaultsReachIntoHooks(t *testing.T) {
	type big struct {
		_ wire.Defaults `wire:"be"`
		D deferring
	}
	roundTrips(t, struct {
		A deferring
		B big
		C deferring
	}{deferring{1}, big{D: deferring{2}}, deferring{3}}, "0100 0002 0300", wire.Format("le"))

	// A hook gets its own back after an inner one has had others.
	writeScript = func(w *wire.Writer) error { _ = w.Value("", big{}, ""); return w.Value("", uint16(1), "") }
	readScript = func(r *wire.Reader) error { _ = r.Value("", new(big), ""); return r.Value("", new(uint16), "const=1") }
	roundTrips(t, scripted{}, "0000 0100", wire.Format("le"))
}

func TestBadSettingsListTheChoices(t *testing.T) {
	for settings, problem := range map[string]string{
		"brosh": "unknown setting", "le,be": "conflicts", "le,borsh": "must be the first", "borsh,count=u8,count=u8": "repeats",
		"count=trimmed": "unknown setting", "word=4": "needs le or be", "le,word=3": "unknown setting", "le,": "unknown setting",
	} {
		_, err := wire.Marshal(true, wire.Format(settings))
		var e *wire.TypeError
		require.ErrorAs(t, err, &e, settings)
		assert.Contains(t, e.Problem, problem)
		assert.Contains(t, e.Fix, "borsh, bcs, scale, bincode, xdr or bitcoin")
	}
	for problem, v := range map[string]any{
		"needs its settings": struct{ _ wire.Defaults }{},
		"out of place":       struct{ Named wire.Defaults }{},
		"comes after": struct {
			N uint8
			_ wire.Defaults `wire:"le"`
		}{},
		"no fixed width": struct {
			_ wire.Defaults `wire:"le"`
			N int
		}{},
		"needs case=": struct {
			_ wire.Union
			_ wire.Defaults `wire:"borsh"`
			A *uint8        `wire:"case=1"`
			B *uint8
		}{},
	} {
		assert.ErrorContains(t, typeError(v), problem)
	}
}

func TestAdviceKeepsToTheDefaults(t *testing.T) {
	_, err := wire.Marshal([]int{}, wire.Format("xdr"))
	assert.ErrorContains(t, err, `try wire.Tag("dive,i32be")`)
}

func ExampleFormat() {
	type Transfer struct {
		Amount uint64
		Memo   *string
	}
	data, _ := wire.Marshal(Transfer{5, new("hi")}, wire.Format("borsh"))
	fmt.Printf("% x\n", data)
	// Output: 05 00 00 00 00 00 00 00 01 02 00 00 00 68 69
}

func ExampleDefaults() {
	type Entry struct {
		_     wire.Defaults `wire:"be,count=u16be"`
		ID    uint32
		Ports []uint16 `wire:"max=8"`
		Name  string   `wire:"u8"`
	}
	show(Entry{ID: 1, Ports: []uint16{80}, Name: "a"})
	// Output: 00 00 00 01 00 01 00 50 01 61
}

// The bytes are those that the Rust crates bcs, borsh, bincode and parity-scale-codec are specified to write.
func TestTheirTypesInGo(t *testing.T) {
	roundTrips(t, []uint16{1, 256}, "02 0100 0001", wire.Format("bcs"), tag("sorted"))

	type borshResult struct {
		_   wire.Union
		Err *string
		Ok  *uint8
	}
	roundTrips(t, borshResult{Ok: new(uint8(7))}, "01 07", wire.Format("borsh"))

	refusesBytes[uint8](t, "03", fault{class: wire.ErrLimit}, wire.Format("scale"), tag("max=2"))
	compact128 := tag("scalecompact,max=0xffffffff_ffffffff_ffffffff_ffffffff")
	require.NoError(t, wire.Unmarshal(unhex("33"+strings.Repeat("ff", 16)), new(big.Int), compact128))
	refusesBytes[big.Int](t, "37"+strings.Repeat("00", 16)+"01", fault{class: wire.ErrLimit}, compact128)
	refusesBytes[[]byte](t, "fe 01000002", fault{class: wire.ErrLimit}, wire.Format("bitcoin"), tag("max=0x02000000"))

	roundTrips(t, char('é'), "c3a9", wire.Format("bincode"))
	roundTrips(t, char('😀'), "f09f9880", wire.Format("bincode"))
	wiretest.Check(t, char('a'), char('€'))
}

// char is Rust's, as bincode writes it: in UTF-8, with no count.
type char rune

var errNoChar = errors.New("not a character")

func (c char) MarshalWire(w *wire.Writer) error {
	if !utf8.ValidRune(rune(c)) {
		return errNoChar
	}
	return w.Bytes(utf8.AppendRune(nil, rune(c)))
}

func (c *char) UnmarshalWire(r *wire.Reader) error {
	first, err := r.Peek(1)
	if err != nil {
		return err
	}
	var text string
	err = r.List("", &text, uint64(max(bits.LeadingZeros8(^first[0]), 1)), "")
	decoded, _ := utf8.DecodeRuneInString(text)
	*c = char(decoded)
	return err
}
