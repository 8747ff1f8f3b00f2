package wiretool_test

import (
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/types/rgb"
	"github.com/strictwire/strictwire/wire/wiretool"
)

const terms = "094e4941207465726d7300"

var rgbTypes = []wiretool.Type{
	wiretool.Of[rgb.ContractTerms]("rgb.ContractTerms"), wiretool.Of[rgb.Amount]("rgb.Amount"), wiretool.Of[rgb.AssetSpec]("rgb.AssetSpec"),
	wiretool.Of[uint8]("byte"),
}

func tool(input string, args ...string) result {
	return runFrom(strings.NewReader(input), rgbTypes, args...)
}

func TestHexAsPeopleSaveIt(t *testing.T) {
	want := tool(raw(terms), "-raw", "rgb.ContractTerms")
	require.Contains(t, want.stdout, `"NIA terms"`)
	for _, text := range []string{
		terms,
		strings.ToUpper("0x" + terms),
		"0x09 0x4e 0x49 0x41\n0x20 0x74 0x65 0x72 0x6d 0x73 0x00\n",
		"\n\n  09 4e4941\t2074\u00a065726d73 00  \n\n",
		"094e494\r\n1207465 \r\n\r\n  726d7300\r\n",
		"094e4941\r207465726d7300\r",
	} {
		for _, saved := range []string{
			text, "\ufeff" + text, inUTF16("\ufeff"+text, false), inUTF16("\ufeff"+text, true), inUTF16(text, false), inUTF16(text, true),
		} {
			assert.Equal(t, want, tool(saved, "rgb.ContractTerms"), "%q", saved)
			assert.Equal(t, want, tool(saved, "-hex", "rgb.ContractTerms"), "%q", saved)
		}
	}
}

func TestNearlyHexIsNotReadAsRaw(t *testing.T) {
	for text, want := range map[string]string{
		"094e49412":             "line 1, column 9: there is an odd number",
		"09 4 49 41 2":          "line 1, column 4: there is an odd number",
		"0x9\n0x4e":             "line 1, column 3: there is an odd number",
		"094e\n494\n1207\n4657": "the first line that ends in the middle of a byte is line 2",
		"094e\r\n49g1":          "line 2, column 3: 'g' is not a hex digit",
		"094e4941\x1a":          `line 1, column 9: '\x1a' is not a hex digit`,
		"094e\u200b4941":        `line 1, column 5: '\u200b' is not a hex digit`,
		"0x09 0x4e\x1a":         "line 1, column 10",
		"094e0x4941":            "line 1, column 6: 'x' is not a hex digit",
		`"094e49g1",`:           `inside the quotes, line 1, column 7: 'g' is not a hex digit`,
	} {
		for _, saved := range []string{text, "\ufeff" + text, inUTF16("\ufeff"+text, false)} {
			got := tool(saved, "rgb.ContractTerms")
			assert.Equal(t, result{exitMisuse, "", got.stderr}, got, "%q", saved)
			assert.Contains(t, got.stderr, want, "%q", saved)
		}
	}
	assert.Contains(t, tool("094e\xa04941", "rgb.Amount").stderr, "line 1, column 5: bytes that are not text")
}

func TestRawThatResemblesText(t *testing.T) {
	for digits, name := range map[string]string{
		"8001" + strings.Repeat("41", 128) + "00" + "0000": "rgb.AssetSpec",
		"3000000000000000": "rgb.Amount",
		"fffe8b3d5c771268": "rgb.Amount",
		"efbbbf0000000000": "rgb.Amount",
		"00":               "byte",
	} {
		got := tool(raw(digits), name)
		assert.Equal(t, exitValid, got.status, digits)
		assert.Equal(t, tool(digits, name).stdout, got.stdout, digits)
	}
	assert.Equal(t, tool("3031323334353637", "rgb.Amount"), tool("01234567", "-raw", "rgb.Amount"))
	assert.Equal(t, exitMisuse, tool(raw(terms), "-hex", "rgb.ContractTerms").status)
}

type endless struct {
	fill byte
	read int
}

func (e *endless) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = e.fill
	}
	e.read += len(p)
	return len(p), nil
}

func TestSizeLimit(t *testing.T) {
	for _, input := range []string{terms, raw(terms)} {
		assert.Equal(t, exitValid, tool(input, "-max-bytes", strconv.Itoa(len(input)), "rgb.ContractTerms").status)
		assert.Equal(t, exitRefused, tool(input, "-max-bytes", strconv.Itoa(len(input)-1), "rgb.ContractTerms").status)
	}
	for _, fill := range []byte{0, 'a', ' '} {
		stdin := &endless{fill: fill}
		got := runFrom(stdin, rgbTypes, "-max-bytes=1000", "rgb.Amount")
		assert.Equal(t, exitRefused, got.status)
		assert.Contains(t, got.stdout, "over the size limit of 1000 bytes")
		assert.Equal(t, 1001, stdin.read)
	}
}

func TestBase64(t *testing.T) {
	want := tool("fbff00fe01020304", "rgb.Amount")
	for _, text := range []string{"+/8A/gECAwQ=", "-_8A_gECAwQ", " +/8A/g\r\nECAwQ=\r\n"} {
		for _, saved := range []string{text, "\ufeff" + text, inUTF16("\ufeff"+text, false), inUTF16(text, true)} {
			assert.Equal(t, want, tool(saved, "-base64", "rgb.Amount"), "%q", saved)
		}
		for _, got := range []result{tool(text, "rgb.Amount"), tool(text, "-hex", "rgb.Amount"), tool(text, "-stream", "rgb.Amount"), tool(inUTF16("\ufeff"+text, false), "rgb.Amount")} {
			assert.Equal(t, exitMisuse, got.status)
			assert.Contains(t, got.stderr, "use -base64")
		}
	}
	for text, want := range map[string]string{"AAAA\nA*": "line 2, column 2: '*'", "AAAAA": `group "A"`, "AB==": `group "AB=="`, "A=AA": `group "A=AA"`, "AA=": `group "AA="`} {
		got := tool(text, "-base64", "rgb.Amount")
		assert.Equal(t, result{exitMisuse, "", got.stderr}, got, text)
		assert.Contains(t, got.stderr, want)
	}
	assert.NotContains(t, tool("12, 34", "rgb.Amount").stderr, "-base64")
}
