package wiretool_test

import (
	"bytes"
	"encoding/base64"
	"encoding/json"
	"math/big"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

type Common struct{ Version uint8 }

type order struct {
	_ wire.Defaults `wire:"le,count=u8,case=u8,optional=u8"`
	_ [2]byte       `wire:"const=cafe"`
	Common
	_      uint8 `wire:"lenof=Note"`
	ID     uint64
	Total  big.Int `wire:"i128le"`
	Key    [2]byte
	Note   string
	Rates  [3]float32
	Tip    uint8 `wire:"if=Version>1"`
	Gift   **bool
	Stock  map[uint16]bool
	Action struct {
		_    wire.Union
		Wait *struct{}
		Ship *[]byte
	}
}

const (
	orderHex = "cafe" + "01" + "03" + "ffffffffffffffff" + "feffffffffffffffffffffffffffffff" + "0aff" + "1bc3a9" + "cdcccc3d000080ff00000080" +
		"0100" + "02020001000100" + "0101ab"
	orderJSON = `{"Version":1,"ID":"18446744073709551615","Total":"-2","Key":"0aff","Note":"\u001bé","Rates":[0.1,"-Infinity","-0"],` +
		`"Gift":[null],"Stock":[{"key":2,"value":true},{"key":256,"value":false}],"Action":{"Ship":"ab"}}`
)

func TestValueAndBack(t *testing.T) {
	var indented bytes.Buffer
	require.NoError(t, json.Indent(&indented, []byte(orderJSON+"\n"), "", "  "))
	assert.Equal(t, result{exitValid, indented.String(), ""}, run[order](orderHex, "-value"))

	edited := strings.ReplaceAll(indented.String(), "\n", "\r\n")
	for _, saved := range []string{orderJSON, edited, "\ufeff" + edited, inUTF16("\ufeff"+edited, false), inUTF16("\ufeff"+edited, true), inUTF16(edited, false)} {
		assert.Equal(t, result{exitValid, orderHex + "\n", ""}, run[order](saved, "-encode"))
	}
	assert.Equal(t, raw(orderHex), run[order](orderJSON, "-encode", "-raw").stdout)
	assert.Equal(t, base64.StdEncoding.EncodeToString([]byte(raw(orderHex)))+"\n", run[order](orderJSON, "-encode", "-base64").stdout)

	// The count follows the text, and a character outside the first plane survives each way of saving it.
	want := strings.NewReplacer("cafe0103", "cafe0104", "1bc3a9", "f09f9880").Replace(orderHex) + "\n"
	for _, saved := range []string{strings.Replace(orderJSON, `\u001bé`, `\ud83d\ude00`, 1), inUTF16(strings.Replace(orderJSON, `\u001bé`, "😀", 1), false)} {
		assert.Equal(t, want, run[order](saved, "-encode").stdout)
	}
}

func TestEncodeNamesWhatIsWrong(t *testing.T) {
	for _, c := range []struct{ from, to, want string }{
		{`"Version":1`, `"Version":1,"version":1`, "version: there is no such field"},
		{`"Version":1`, `"Version":1,"\u001b":1`, `"\u001b": there is no such field`},
		{`"Version":1`, `"Version":1,"Version":1`, "Version: the field is repeated"},
		{`"Version":1,`, ``, "Version: the field is missing"},
		{`"Version":1`, `"Version":2`, "Tip: the field is missing"},
		{`"Version":1`, `"Version":1,"Tip":0`, "Tip: the field is given, and if=Version>1 does not hold"},
		{`"Version":1`, `"Version":"1"`, "Version: it must be a number, not a string"},
		{`"Version":1`, `"Version":null`, "Version: it must be a number, not null"},
		{`"Version":1`, `"Version":1.5`, `Version: "1.5" is not a whole number`},
		{`"Version":1`, `"Version":256`, "Version: 256 does not fit uint8"},
		{`"Version":1`, `"Version":-1`, "Version: -1 does not fit uint8"},
		{`615"`, `616"`, "ID: 18446744073709551616 does not fit uint64"},
		{`"-2"`, `"` + strings.Repeat("9", 40) + `"`, "Total at byte 12"},
		{`"0aff"`, `"0a"`, "Key: it must have 2 bytes, not 1"},
		{`"0aff"`, `"0afg"`, `Key: "0afg" is not bytes in hex`},
		{`"0aff"`, `[10,255]`, "Key: it must be a string of hex digits, not an array"},
		{`\u001b`, `\\\ud83d`, `Note: \ud83d is half of a character`},
		{`0.1,`, ``, "Rates: it must have 3 elements, not 2"},
		{`0.1,`, `0.1,0,`, "Rates: it must have 3 elements, not 4"},
		{`0.1`, `1e39`, "Rates[0]: 1e39 does not fit float32"},
		{`0.1`, `"NaN"`, "Rates[0] at byte 33"},
		{`[null]`, `true`, "Gift: it must be an array"},
		{`"key":256`, `"key":2`, "Stock[1].key: an earlier entry has this key"},
		{`"value":true`, `"value":1`, "Stock[0].value: it must be true or false"},
		{`{"Ship":"ab"}`, `{}`, "Action: it must have just one of the variants [Wait Ship]"},
		{`{"Ship":"ab"}`, `{"Ship":"ab","Wait":{}}`, "Action: it must have just one"},
		{`{"Ship":"ab"}`, `{"Wait":{"For":1}}`, "Action.Wait.For: there is no such field"},
	} {
		got := run[order](strings.Replace(orderJSON, c.from, c.to, 1), "-encode")
		assert.Equal(t, result{exitRefused, "", got.stderr}, got, c.to)
		assert.Contains(t, got.stderr, c.want)
	}
	for text, want := range map[string]string{
		"": "line 1, column 1", "{\n \"A\": 1,\n}": "line 3, column 1", "{} {}": "line 1, column 4", "[\"\xe9\"]": "line 1, column 3: the text is neither",
		inUTF16("[\"", false) + "\x3d\xd8\"\x00": "half of a UTF-16 character", strings.Repeat("[", 100_000): "depth",
	} {
		got := run[order](text, "-encode")
		assert.Equal(t, result{exitMisuse, "", got.stderr}, got)
		assert.Contains(t, got.stderr, want)
	}
	assert.Equal(t, exitRefused, run[order](orderJSON, "-encode", "-max-bytes=9").status)
}

func TestARefusedMessageHasNoValue(t *testing.T) {
	got := run[order](orderHex[:10], "-value")
	assert.Equal(t, result{exitRefused, "", got.stderr}, got)
	assert.Contains(t, got.stderr, "ID at byte 4")
}

// The fields of label are in plain sight, and those of sealed are not. A stamp holds a type that has a text of its own.
type (
	label  struct{ Text string }
	sealed struct{ n uint64 }
	stamp  struct{ At time.Time }
	// JSON would lose the difference between a nil list and an empty one.
	maybe struct{ Items []uint16 }
)

func (l *label) MarshalWire(w *wire.Writer) error   { return w.Value("", &l.Text, "u8,binary") }
func (l *label) UnmarshalWire(r *wire.Reader) error { return r.Value("", &l.Text, "u8,binary") }

func (s *sealed) MarshalWire(w *wire.Writer) error { return w.Uint("leb128", s.n) }
func (s *sealed) UnmarshalWire(r *wire.Reader) (err error) {
	s.n, err = r.Uint("leb128")
	return err
}

func (s *stamp) MarshalWire(w *wire.Writer) error { return w.Uint("u8", uint64(s.At.Unix())) }
func (s *stamp) UnmarshalWire(r *wire.Reader) error {
	seconds, err := r.Uint("u8")
	s.At = time.Unix(int64(seconds), 0).UTC()
	return err
}

func (m *maybe) MarshalWire(w *wire.Writer) error { return w.Value("", m.Items != nil, "") }
func (m *maybe) UnmarshalWire(r *wire.Reader) error {
	var isThere bool
	err := r.Value("", &isThere, "")
	if isThere {
		m.Items = []uint16{}
	}
	return err
}

func TestHookedTypes(t *testing.T) {
	type all struct {
		Label  label
		Sealed sealed
		Stamp  stamp
		Maybe  maybe
	}
	const digits, text = "0161" + "8001" + "3c" + "00", `{"Label":{"Text":"a"},"Sealed":"8001","Stamp":{"At":"1970-01-01T00:01:00Z"},"Maybe":{"Items":[]}}`
	assert.JSONEq(t, text, run[all](digits, "-value").stdout)
	assert.Equal(t, digits+"\n", run[all](text, "-encode").stdout)
	assert.Contains(t, run[all](strings.Replace(text, "8001", "8000", 1), "-encode").stderr, "tool: Sealed: ")

	for digits, name := range map[string]string{"01ff80013c00": "wiretool_test.label", "016180013c01": "wiretool_test.maybe"} {
		got := run[all](digits, "-value")
		assert.Equal(t, result{exitMisuse, "", got.stderr}, got)
		assert.Contains(t, got.stderr, name)
	}
}

func FuzzEncode(f *testing.F) {
	f.Add(orderJSON)
	f.Add(inUTF16(orderJSON, true))
	f.Fuzz(func(t *testing.T, text string) {
		if encoded := run[order](text, "-encode"); encoded.status == exitValid {
			assert.Equal(t, encoded, run[order](run[order](encoded.stdout, "-hex", "-value").stdout, "-encode"))
		}
	})
}
