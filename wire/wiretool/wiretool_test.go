package wiretool_test

import (
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretool"
)

func TestOptionsApplyToEveryJob(t *testing.T) {
	types := []wiretool.Type{wiretool.Of[[]uint16]("T", wire.Format("borsh"), wire.Tag("max=1"))}
	tool := func(input string, flags ...string) result {
		return runFrom(strings.NewReader(input), types, append(flags, "T")...)
	}
	assert.Contains(t, tool("010000000700").stdout, "u16le  7")
	assert.Equal(t, "[7]\n", tool("010000000700", "-value", "-stream").stdout)
	assert.Equal(t, "010000000700\n", tool("[7]", "-encode").stdout)
	assert.Equal(t, exitRefused, tool("[7, 8]", "-encode").status)
	assert.Contains(t, tool("", "-layout").stdout, "| u32le count, then elements of u16le | length at most 1 |")
}

func TestMistakesOfTheToolsAuthor(t *testing.T) {
	good := wiretool.Of[reading]("T")
	for want, types := range map[string][]wiretool.Type{
		"no types":                {},
		"is taken":                {good, good},
		`name "" is empty`:        {{}},
		"needs an encoding":       {wiretool.Of[uint32]("T")},
		`the fact "id" needs`:     {good.WithFacts(wiretool.FactOf("id", func(*order) (int, error) { return 0, nil }))},
		`the fact "absent" needs`: {good.WithFacts(wiretool.FactOf[reading, int]("absent", nil))},
	} {
		got := runFrom(strings.NewReader("010002"), types, "T")
		assert.Equal(t, result{exitMisuse, "", got.stderr}, got)
		assert.Contains(t, got.stderr, want)
	}
}

func TestFlagsThatExcludeEachOther(t *testing.T) {
	for _, flags := range []string{"-json -value", "-encode -layout", "-base64 -raw", "-html -stream"} {
		got := run[reading]("010002", strings.Fields(flags)...)
		assert.Equal(t, result{exitMisuse, "", got.stderr}, got)
		assert.Contains(t, got.stderr, "exclude each other")
	}
}

func TestAFailedWriteIsNoSuccess(t *testing.T) {
	closed, stdout := io.Pipe()
	require.NoError(t, closed.Close())
	assert.Equal(t, exitMisuse, wiretool.Run([]string{"tool", "T"}, strings.NewReader("010002"), stdout, io.Discard, wiretool.Of[reading]("T")))
}

func TestThePageStandsAloneAndKeepsTextAsText(t *testing.T) {
	type note struct {
		Text string `wire:"u8"`
		Done bool
	}
	const text = "</script><!--{{script}}<img src=x>"
	got := run[note](string(rune(len(text)))+text+"\x02", "-raw", "-html")
	require.Equal(t, exitRefused, got.status)
	assert.NotRegexp(t, `<img|<!--|<link|https?:|innerHTML`, got.stdout)

	scripts := regexp.MustCompile(`(?s)<script[^>]*>(.*?)</script>`).FindAllStringSubmatch(got.stdout, -1)
	require.Len(t, scripts, 2)
	var page struct {
		Paths, Values []string
		Fault         struct {
			Path   string
			Offset int
		}
	}
	require.NoError(t, json.Unmarshal([]byte(scripts[0][1]), &page))
	assert.Equal(t, []string{"34", `"` + text + `"`}, page.Values)
	assert.Equal(t, []any{"Done", 35}, []any{page.Fault.Path, page.Fault.Offset})
	hash := sha256.Sum256([]byte(scripts[1][1]))
	assert.Contains(t, got.stdout, "script-src 'sha256-"+base64.StdEncoding.EncodeToString(hash[:])+"'")
}
