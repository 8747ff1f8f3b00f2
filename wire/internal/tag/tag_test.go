package tag_test

import (
	"math/big"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

func TestLevels(t *testing.T) {
	outer, err := tag.Parse("size=u8,optional,leb128,max=0x10,dive,keys,u16be,endkeys,end=00ff")
	require.NoError(t, err)
	assert.Equal(t, tag.Size|tag.Optional, outer.Words)

	list := outer.Inner
	assert.Equal(t, tag.Encoding|tag.Max|tag.Dive, list.Words)
	assert.Equal(t, big.NewInt(16), list.Max)
	assert.Equal(t, "u16be", list.Keys.Encoding.Name)
	assert.Equal(t, []byte{0, 0xff}, list.Inner.End)
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"u8,":                 "stray comma",
		"u8,i8":               "two encodings",
		"rest,rest":           "rest is repeated",
		"rest=1":              "unknown keyword",
		"max":                 "needs a value",
		"max=x":               "not an integer",
		"end=0":               "hex",
		"u8,optional":         "must come before u8",
		"keys":                "must follow dive",
		"dive,keys,u8":        "no endkeys",
		"dive,keys,x,endkeys": "unknown keyword",
		"u8,-":                "whole tag",
	} {
		_, err := tag.Parse(text)
		assert.ErrorContains(t, err, want, text)
	}
}

func optionals(text string) int {
	count, _ := tag.Optionals(text)
	return count
}

func TestOptionalsStopAtDive(t *testing.T) {
	assert.Equal(t, 2, optionals("size=u8,optional,optional,u8,dive,optional"))
	assert.Zero(t, optionals(""))
}

func TestQuotesHideSeparators(t *testing.T) {
	parsed, err := tag.Parse("case='a,b'|'|'|ff,const=',optional,'")
	require.NoError(t, err)
	assert.Equal(t, []string{"'a,b'", "'|'", "ff"}, parsed.Cases)
	assert.Zero(t, optionals("const=',optional,'"))
}

func TestScaled(t *testing.T) {
	path, scale, err := tag.Scaled("^Header.N*4-20", '*')
	require.NoError(t, err)
	assert.Equal(t, []any{"^Header.N", tag.Scale{Factor: 4, Offset: -20}}, []any{path, scale})
}

func TestConditions(t *testing.T) {
	parsed, err := tag.Parse("if=!Short|Flags&0x10>=2")
	require.NoError(t, err)
	assert.Equal(t, []tag.Term{
		{Path: "Short", Operator: "!"},
		{Path: "Flags", Mask: big.NewInt(16), Operator: ">=", Values: []string{"2"}},
	}, parsed.If[0].Terms)
}

func TestTheManualListsEveryWord(t *testing.T) {
	page, err := os.ReadFile("../../../docs/tags.md")
	require.NoError(t, err)
	table, _, _ := strings.Cut(string(page), "\n## ")
	for _, word := range tag.Vocabulary() {
		name, _, _ := strings.Cut(word, "=")
		if !strings.ContainsAny(name, "0123456789") { // a few stand for all the widths
			assert.Regexp(t, "`"+name+"=?`", table)
		}
	}
}
