package main

import (
	"encoding/hex"
	"encoding/json"
	"io"
	"strconv"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

type result struct {
	status         int
	stdout, stderr string
}

func wiredump(input string, args ...string) result {
	return wiredumpFrom(strings.NewReader(input), args...)
}

func wiredumpFrom(stdin io.Reader, args ...string) result {
	var stdout, stderr strings.Builder
	status := run(args, stdin, &stdout, &stderr)
	return result{status, stdout.String(), stderr.String()}
}

func raw(digits string) string {
	b, err := hex.DecodeString(digits)
	if err != nil {
		panic(err)
	}
	return string(b)
}

func inUTF16(text string, bigEndian bool) string {
	var b []byte
	for _, unit := range utf16.Encode([]rune(text)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		b = append(b, byte(unit), byte(unit>>8))
	}
	return string(b)
}

const (
	terms = "094e4941207465726d7300"
	core  = "02000000" + "00" + "0000000000000000" + "00" + "00" + "00000000"
)

// The identifiers are those of the conformance vector "no witness".
func TestIdentifiers(t *testing.T) {
	got := wiredump("", "rubin.Tx", "testdata/tx.hex")
	assert.Equal(t, exitValid, got.status)
	assert.True(t, strings.HasSuffix(got.stdout, `
valid:       rubin.Tx of 76 bytes
txid:        682f1a1dfe17b66d691b4bbb0233015de5bf7caf4c15d1bfdcd4021a7d7a11c5
wtxid:       6a1541ca0cf3aec9cf62e976c913685ad34bdfb1341c98f3bd2bb6218480c6fa
weight:      297
coinbase:    false
`), got.stdout)
}

func TestEveryListedTypeRuns(t *testing.T) {
	names := strings.Fields(wiredump("", "-list").stdout)
	require.Len(t, names, 22)
	for _, name := range names {
		assert.Equal(t, exitRefused, wiredump("", name).status, name)
	}
}

func TestAValidEncodingMayLackARootOrBreakRules(t *testing.T) {
	for name, c := range map[string]struct{ input, want string }{
		"panjuha.Block":   {strings.Repeat("00", 81), "merkle_root: none: "},
		"rubin.Block":     {strings.Repeat("00", 117), "rules:       broken: rubin: the block has no transactions"},
		"phantom.MicroTx": {"010011" + strings.Repeat("00", 17*33), "rules:       broken: wire: Outputs"},
	} {
		got := wiredump(c.input, name)
		assert.Equal(t, exitValid, got.status, name)
		assert.Contains(t, got.stdout, c.want)
	}
}

func TestRefusalHasTheProtocolsCode(t *testing.T) {
	for _, c := range []struct{ name, input, code string }{
		{"rubin.Tx", core + "fd010400", "TX_ERR_WITNESS_OVERFLOW"},
		{"rubin.Tx", core + "0103000000", "TX_ERR_SIG_ALG_INVALID"},
		{"panjuha.Transaction", "01000000fd1127", "LimitExceeded(vinCount)"},
		{"phantom.EvidenceEvent", "0104", "InvalidTag"},
	} {
		got := wiredump(c.input, c.name)
		assert.Equal(t, exitRefused, got.status)
		assert.Contains(t, got.stdout, "\n! ")
		assert.Contains(t, got.stdout, "code:        "+c.code+"\n")
	}
}

func TestJSON(t *testing.T) {
	assert.JSONEq(t, `{"type": "phantom.PayoutSet", "valid": true, "identifiers": {"root": "`+strings.Repeat("0", 64)+`", "rules": "kept"},
		"spans": [{"path": "Entries", "role": "count", "offset": 0, "length": 1, "encoding": "leb128", "value": "0"}]}`,
		wiredump("00", "phantom.PayoutSet", "-", "-json").stdout)

	var refused report
	got := wiredump("01000000fd0000", "-json", "panjuha.Transaction")
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &refused))
	assert.Equal(t, exitRefused, got.status)
	assert.Equal(t, refusal{refused.Error.Message, "NonCanonicalVarInt", "Inputs", 4}, *refused.Error)
}

func TestHexAsPeopleSaveIt(t *testing.T) {
	want := wiredump(raw(terms), "rgb.ContractTerms")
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
			assert.Equal(t, want, wiredump(saved, "rgb.ContractTerms"), "%q", saved)
			assert.Equal(t, want, wiredump(saved, "-hex", "rgb.ContractTerms"), "%q", saved)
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
		`"094e4941",`:           `line 1, column 1: '"' is not a hex digit`,
	} {
		for _, saved := range []string{text, "\ufeff" + text, inUTF16("\ufeff"+text, false)} {
			got := wiredump(saved, "rgb.ContractTerms")
			assert.Equal(t, result{exitMisuse, "", got.stderr}, got, "%q", saved)
			assert.Contains(t, got.stderr, want, "%q", saved)
		}
	}
	assert.Contains(t, wiredump("094e\xa04941", "rgb.Amount").stderr, "line 1, column 5: bytes that are not text")
}

func TestRawThatResemblesText(t *testing.T) {
	for digits, name := range map[string]string{
		"8001" + strings.Repeat("41", 128) + "00" + "0000": "rgb.AssetSpec",
		"3000000000000000": "rgb.Amount",
		"fffe8b3d5c771268": "rgb.Amount",
		"efbbbf0000000000": "rgb.Amount",
		"00":               "phantom.PayoutSet",
	} {
		got := wiredump(raw(digits), name)
		assert.Equal(t, exitValid, got.status, digits)
		assert.Equal(t, wiredump(digits, name), got, digits)
	}
	assert.Equal(t, wiredump("3031323334353637", "rgb.Amount"), wiredump("01234567", "-raw", "rgb.Amount"))
	assert.Equal(t, exitMisuse, wiredump(raw(terms), "-hex", "rgb.ContractTerms").status)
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
		assert.Equal(t, exitValid, wiredump(input, "-max-bytes", strconv.Itoa(len(input)), "rgb.ContractTerms").status)
		assert.Equal(t, exitRefused, wiredump(input, "-max-bytes", strconv.Itoa(len(input)-1), "rgb.ContractTerms").status)
	}
	for _, fill := range []byte{0, 'a', ' '} {
		stdin := &endless{fill: fill}
		got := wiredumpFrom(stdin, "-max-bytes=1000", "rgb.Amount")
		assert.Equal(t, exitRefused, got.status)
		assert.Contains(t, got.stdout, "over the size limit of 1000 bytes")
		assert.Equal(t, 1001, stdin.read)
	}
}

func TestMisuse(t *testing.T) {
	for args, want := range map[string]string{
		"":                        "no TYPE",
		"rubin.tx":                "did you mean rubin.Tx",
		"rubni.Block":             "did you mean rubin.Block",
		"Fragment":                "did you mean jormungandr.Fragment?",
		"panjuha.Tx":              "panjuha.Transaction",
		"zzz":                     "-list shows the types",
		"rubin.Tx missing.hex":    "missing.hex",
		"rubin.Tx testdata":       "directory",
		"rubin.Tx a b":            "more than one FILE",
		"-raw -hex rubin.Tx":      "exclude",
		"-max-bytes=-1 rubin.Tx":  "-max-bytes",
		"-verbose rubin.Tx a.hex": "-verbose",
	} {
		got := wiredump("", strings.Fields(args)...)
		assert.Equal(t, result{exitMisuse, "", got.stderr}, got, args)
		assert.Contains(t, got.stderr, want)
	}
	assert.Equal(t, result{exitValid, usage, ""}, wiredump("", "-h"))
}
