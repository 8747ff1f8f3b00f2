package main

import (
	"encoding/binary"
	"encoding/json"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/wiretool"
)

const exitValid, exitRefused, exitMisuse = 0, 1, 2

type result struct {
	status         int
	stdout, stderr string
}

func wiredump(input string, args ...string) result {
	return wiredumpFrom(strings.NewReader(input), args...)
}

func wiredumpFrom(stdin io.Reader, args ...string) result {
	var stdout, stderr strings.Builder
	status := wiretool.Run(append([]string{"wiredump"}, args...), stdin, &stdout, &stderr, types...)
	return result{status, stdout.String(), stderr.String()}
}

const core = "02000000" + "00" + "0000000000000000" + "00" + "00" + "00000000"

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

	var refused struct{ Error map[string]any }
	got := wiredump("01000000fd0000", "-json", "panjuha.Transaction")
	require.NoError(t, json.Unmarshal([]byte(got.stdout), &refused))
	assert.Equal(t, exitRefused, got.status)
	assert.Equal(t, map[string]any{"message": refused.Error["message"], "class": "non_canonical", "code": "NonCanonicalVarInt", "path": "Inputs", "offset": 4.0}, refused.Error)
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
	help := wiredump("", "-h")
	assert.Equal(t, result{exitValid, help.stdout, ""}, help)
	assert.Contains(t, help.stdout, "Usage: wiredump [flags] TYPE [FILE]")
}

// heapWatcher is an output that notes the most memory in use as it is written to.
type heapWatcher struct {
	writes int
	most   uint64
	last   string
}

func (w *heapWatcher) Write(p []byte) (int, error) {
	if w.writes++; w.writes%50 == 0 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		w.most = max(w.most, stats.HeapAlloc)
	}
	w.last = w.last[max(len(w.last)-100, 0):] + string(p)
	return len(p), nil
}

// The value takes 6 MB, and its 300,000 spans would take six times that.
func TestSpansAreNotKept(t *testing.T) {
	input := core + "fea0860100" + strings.Repeat("000000", 100_000) + "00"
	var out heapWatcher
	assert.Equal(t, exitRefused, wiretool.Run([]string{"wiredump", "rubin.Tx"}, strings.NewReader(input), &out, io.Discard, types...))
	assert.Contains(t, out.last, "TX_ERR_WITNESS_OVERFLOW")
	assert.True(t, out.most > 0 && out.most < 16<<20, "%d bytes", out.most)
}

func TestAValueThatIsTooLargeInMemoryGetsNoCode(t *testing.T) {
	const items = 21_000_000 // too many with 32 bits too
	start := binary.LittleEndian.AppendUint32(append([]byte{0: 2, 18: 0}, 0xfe), items)
	got := wiredump(string(start)+strings.Repeat("\x00", 3*items+1), "-raw", "rubin.Tx")
	assert.Equal(t, exitRefused, got.status)
	assert.Contains(t, got.stdout, "more memory than MaxAlloc")
	assert.NotContains(t, got.stdout, "code:")
}
