package wiretool_test

import (
	"encoding/hex"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretool"
)

func paste(input string, flags ...string) result {
	return runFrom(strings.NewReader(input), []wiretool.Type{wiretool.Of[[]byte]("T", wire.Tag("rest"))}, append(flags, "-value", "T")...)
}

func requirePasted(t *testing.T, text, want, name string) {
	t.Helper()
	for _, saved := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), inUTF16("\ufeff"+text, false), inUTF16(text, true)} {
		got := paste(saved)
		assert.Equal(t, result{exitValid, `"` + want + "\"\n", got.stderr}, got, "%q", saved)
		assert.Contains(t, got.stderr, "tool: the input is taken as "+name, "%q", saved)
	}
}

// The dumps are the output of those programs. The text of their last line looks like hex.
func TestDumps(t *testing.T) {
	want := hex.EncodeToString([]byte("\x01\x02 0123456789|\xff\x00" + strings.Repeat("\x00", 48) + "ab"))
	for _, name := range []string{"xxd", "xxd-a", "xxd-g1", "hexdump-C", "od-Ax-tx1", "od-Ax-tx1z", "od-tx1"} {
		text, err := os.ReadFile("testdata/" + name + ".txt")
		assert.NoError(t, err)
		requirePasted(t, string(text), want, "a dump with offsets, which gives 66 bytes")
	}
	for text, want := range map[string]string{
		"0000   01 02 03 04": "01020304",
		"0000   61 62                                             ab\n":                        "6162",
		"0000  30 31 32 33 34 35 36 37  38 39 61 62 63 64 65 00   01234567 89abcde·\n0010  ff": "30313233343536373839616263646500ff",
		"\t0x0000:  4500 0054 61                             E..Ta":                            "4500005461",
	} {
		requirePasted(t, text, want, "a dump")
	}
}

func TestOtherNotations(t *testing.T) {
	for text, name := range map[string]string{
		`"0x01020aff",`:                  "a string in quotes",
		`'01 02 0a ff'`:                  "a string in quotes",
		`b'\x01\x02\x0a\xff'`:            "a string in quotes",
		"01:02:\n  0A:ff\n":              "hex between colons",
		`\x01\x02\x0a\xff`:               `\x escapes`,
		"{0x01, 0x02, 0xa, 0XFF};":       "a list of numbers, in hex",
		"[]byte{\n0x1, 2,\n10, 0xff,\n}": "a list of numbers, in hex",
		"0x01, 0x02, 0x0a, 0xff":         "a list of numbers, in hex",
		"[1, 2, 10, 255]":                "a list of decimal numbers",
		"[1 2 10 255]":                   "a list of decimal numbers",
	} {
		requirePasted(t, text, "01020aff", name)
	}
}

// The bytes are what Python's own bytes.hex gives for each literal.
func TestPythonsBytes(t *testing.T) {
	for text, want := range map[string]string{
		`b'\x01a b\n\\'`:               "016120620a5c",
		`b' \x01 \x02 '`:               "2001200220",
		`b'\x0102'`:                    "013032",
		`b"it's\t\r"`:                  "69742773090d",
		`b'\'"\0'`:                     "272200",
		`b'abc'`:                       "616263",
		`b''`:                          "",
		`bytearray(b'\xff,)')`:         "ff2c29",
		"(b'\\x00a '\n b' b\\xfe')":    "0061202062fe",
		"b'\\x01\\x0\n2z'":             "01027a",
		"b\"\\x01\\x02\n\\x03\\x04\",": "01020304",
	} {
		requirePasted(t, text, want, "a string in quotes, as Python writes bytes")
	}
}

func TestArraysWithTheirDeclarations(t *testing.T) {
	for _, text := range []string{
		"[3]byte{1, 20, 255}",
		"[3]uint8{0x1, 0x14, 0xff}",
		"key := [...]byte{\n\t1, 20, // the version\n\t255,\n}",
		"var key = []uint8{1, 20, 255}",
		"static const uint8_t msg[3] = { 0x01, 0x14, 0xff };",
		"unsigned char msg[MSG_LEN] = {1, /* 2, */ 20, 255};",
		"unsigned char a_bin[] = {\n  0x01, 0x14, 0xff\n};\nunsigned int a_bin_len = 3;\n",
		"const KEY: [u8; 3] = [1, 20, 255];",
		"let key: &[u8] = &[1, 20, 255];",
	} {
		requirePasted(t, text, "0114ff", "a list of")
	}
}

// Read in the wrong byte order, the digit 0 and the space are white space, so hex that is mostly zeros is the hard case.
func TestHexInUTF16WithNoByteOrderMark(t *testing.T) {
	for _, text := range []string{"00", "0000", "00000001", "00 00 00 0a\r\n", "0a", "ff00", "0x00000000"} {
		want := result{exitValid, `"` + strings.TrimPrefix(strings.Join(strings.Fields(text), ""), "0x") + "\"\n", ""}
		assert.Equal(t, want, paste(inUTF16(text, true)), "big-endian %q", text)
		assert.Equal(t, want, paste(inUTF16(text, false)), "little-endian %q", text)
	}
	for _, digits := range []string{"0020", "2000", "0030", "000a000a"} {
		assert.Equal(t, `"`+digits+"\"\n", paste(raw(digits)).stdout)
	}
}

func TestUnpaddedBytesOnTheirOwnLinesAreNeverJoined(t *testing.T) {
	for _, text := range []string{"a\nff\n1", "ff\na\n1\n", "1\n2", "1\r\n0\r\n", "0xa\nf", "ff a\n1 ff", "'a\nb'"} {
		for _, flags := range [][]string{nil, {"-stream"}} {
			got := paste(text, flags...)
			assert.Equal(t, result{exitMisuse, "", got.stderr}, got, text)
			assert.Contains(t, got.stderr, "may be a byte without its leading 0, or half of a byte", text)
		}
	}
	assert.Equal(t, "\"0aff01\"\n", paste("0a\nff\n01\n").stdout)
}

func TestOnlyAGuessIsReported(t *testing.T) {
	assert.Equal(t, "tool: the input is taken as raw bytes\n", paste("\x01\x02").stderr)
	for _, text := range []string{"0102", "0000 0102 0304", "f9beb4d9 01 02", "00000000\n00000004"} {
		assert.Equal(t, result{exitValid, `"` + strings.Join(strings.Fields(text), "") + "\"\n", ""}, paste(text))
	}
	assert.Equal(t, result{exitValid, "\"000001020304\"\n", ""}, paste("0000   01 02 03 04", "-hex"))
	assert.Equal(t, result{exitValid, "\"5b315d\"\n", ""}, paste("[1]", "-raw"))
	assert.Equal(t, exitMisuse, paste("[1]", "-hex").status)
}

func TestWhatCannotBeReadForSureIsRefusedWithItsCause(t *testing.T) {
	for text, want := range map[string]string{
		"0000000 0201 0403\n0000004":                  "may be swapped",
		"000000 0201 0003\n000003":                    "may be swapped",
		"00000000: 04030201                     ....": "may be swapped",
		"00000000: 6261 6463                    abcd": "or the text of the bytes before it",
		"0000 01 02 03 04":                            "may be the offset of a dump, or bytes",
		"0010   01 02 03 04":                          "may be the offset of a dump, or bytes",
		"0000   01 02\n0004   03 04":                  "line 2 of the dump has the offset 0004, and 2 bytes come before it",
		"00000010: 0102":                              "0 bytes come before it",
		"0000   01 02\n03 04":                         "line 2 of the dump does not start with an offset",
		"0000   61 63      ab":                        "or the text of the bytes before it",
		"000000 01 02\n*":                             "how often",
		"0000000 01 02\n*\n0000010":                   "hex, octal or decimal",
		"12, 34":                                      "may be hex or decimal",
		"[01, 10]":                                    "suggests hex",
		"[10, ff]":                                    "suggests hex",
		"[1, 256]":                                    "item 2 of the list, \"256\", is not a byte",
		"[1,, 2]":                                     "no number before it",
		"[1, 2, ...":                                  "cut short",
		`\x0102`:                                      "could be text or more hex",
		`b'01'`:                                       "could be text or more hex",
		`b'0xff 01'`:                                  "drop the b to read it as hex",
		`"\x01 \x02"`:                                 "may be the byte 20, or may only part the escapes",
		"b'\\x01\n  \\x02'":                           "may be the byte 20, or may be indentation",
		"b\"GET\n/\"":                                 "may be the byte 0a, or may be wrapping",
		`b'\012'`:                                     "may be an octal escape",
		`b'\q'`:                                       "is not an escape",
		`b'\x1'`:                                      "is not an escape",
		`b'é'`:                                        "is not printable ASCII",
		`b'\x01\'`:                                    "is not one string",
		`bytearray(b'\x01'`:                           "cut short",
		"[4]byte{1, 2, 3}":                            "the others may be zeros, or may have been lost",
		"uint8_t a[1] = {1, 2};":                      "declared with 1 elements, and has 2",
		"unsigned char a[] = {1};\nunsigned int a_len = 2;": "declared with 2 elements",
		"[2]uint16{1, 2}":                     "may be wider than a byte",
		"static unsigned short a[] = {1, 2};": "may be wider than a byte",
		"[]byte{010, 1}":                      "suggests hex",
		"aa:b:cc":                             "not two hex digits",
		`"AQI="`:                              "take them off and use -base64",
		`{"Amount": "5"}`:                     "use -encode",
		"{\"A\": 1}\n{\"A\": 2}":              "use -encode -stream",
		"TokenkegQfeZyiNwAJbNbGKPFXCWuBvf9Ss623VQ5DA": "looks like base58",
	} {
		got := paste(text)
		assert.Equal(t, result{exitMisuse, "", got.stderr}, got, text)
		assert.Contains(t, got.stderr, want, text)
		assert.NotContains(t, got.stderr, "-raw", text)
	}
	assert.Equal(t, exitRefused, paste("000000 01 02\n*\nffffff", "-max-bytes", "1KiB").status)
}

func TestAStreamMayBePasted(t *testing.T) {
	assert.Equal(t, "1\n2\n", run[uint8]("[1, 2]", "-stream", "-value").stdout)
}

func TestHints(t *testing.T) {
	assert.Contains(t, run[uint8]("1\n2\n", "-encode").stderr, "add -stream")
	assert.Contains(t, run[uint8]("0102").stdout, "use -stream")
	for _, args := range [][]string{{"byte", "0x01"}, {"byte", "01", "02"}, {"0102"}} {
		assert.Contains(t, tool("", args...).stderr, "give it on standard input", args)
	}
	assert.NotContains(t, tool("", "byte", "missing.hex").stderr, "standard input")
}

func TestAnErrorInJSONHasItsClass(t *testing.T) {
	assert.Contains(t, run[bool]("02", "-json").stdout, `"class": "invalid"`)
	assert.Contains(t, run[bool]("01", "-json", "-max-bytes=1").stdout, `"class": "budget"`)
}

func TestASizeMayHaveAUnit(t *testing.T) {
	input := strings.Repeat("\x00", 1024)
	for size, want := range map[string]int{"1KiB": exitValid, "0x400": exitValid, "1 MiB": exitValid, "1kB": exitRefused, "1.5KiB": exitMisuse, "9999999999GiB": exitMisuse} {
		assert.Equal(t, want, paste(input, "-max-bytes", size).status, size)
	}
}

var flagsRead int

type countedFlag bool

func (countedFlag) CheckWire() error {
	flagsRead++
	return nil
}

func TestAPageStopsAtItsLimit(t *testing.T) {
	flagsRead = 0
	types := []wiretool.Type{wiretool.Of[[]countedFlag]("T", wire.Tag("rest"))}
	got := runFrom(strings.NewReader(strings.Repeat("\x01", 3_000_000)), types, "-html", "-raw", "T")
	assert.Contains(t, got.stderr, "too much for one page")
	assert.Equal(t, 1_000_001, flagsRead)
}
