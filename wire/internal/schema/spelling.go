package schema

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

var (
	blanksAtSigns = regexp.MustCompile(`\s*([=|&<>*/+])\s*`)
	// These match such spellings as uint16be, be_u16 and U16EB, where the sign, width and order are all there.
	orderLast  = regexp.MustCompile(`^(u|i|s|f|uint|int|float)(\d+)[_-]?(le|be|el|eb|little|big)$`)
	orderFirst = regexp.MustCompile(`^(le|be)[_-]?(u|i|s|f|uint|int|float|)(\d+)$`)
)

// respell returns the tokens of a tag, each spelt rightly if there is no doubt of what it means.
func respell(written string, siblings []string) []string {
	tokens := tidyTokens(written)
	for i := 0; i < len(tokens) && i <= maxEditedTokens; i++ {
		if i+1 < len(tokens) && !isEncoding(tokens[i]) && encodingMeant(tokens[i]+tokens[i+1]) != "" {
			tokens = slices.Replace(tokens, i, i+2, tokens[i]+tokens[i+1]) // as in u32,be
		}
		tokens[i] = respellToken(tokens[i], siblings)
	}
	return tokens
}

// tidyTokens splits a tag at its commas and blanks, but not in quotes.
func tidyTokens(written string) (tokens []string) {
	for _, part := range tag.Split(withoutDoubledSigns(written), ',') {
		before, quoted, hasQuote := strings.Cut(part, "'")
		part = blanksAtSigns.ReplaceAllString(before, "$1")
		if hasQuote {
			part += "'" + quoted
		}
		tokens = append(tokens, tag.Split(part, ' ')...)
	}
	return slices.DeleteFunc(tokens, func(token string) bool { return token == "" })
}

// withoutDoubledSigns spells the "and" or the "or" of Go as a condition does. With both, their precedence would change.
func withoutDoubledSigns(written string) string {
	if strings.Contains(written, "'") || strings.Contains(written, "&&") && strings.Contains(written, "|") {
		return written
	}
	return strings.NewReplacer("&&", ",if=", "||", "|").Replace(written)
}

// The value of these may be hex, which is no name to spell again.
var bytesWords = []string{"end=", "marker=", "const=", "case="}

func respellToken(token string, siblings []string) string {
	name, value, hasValue := strings.Cut(token, "=")
	if strings.EqualFold(token, "uleb128") {
		return "leb128"
	}
	if !hasValue {
		return cmp.Or(encodingMeant(token), onlyNeighbour(token, tag.Vocabulary()), token)
	}
	name = cmp.Or(onlyNeighbour(name+"=", tag.Vocabulary()), name+"=")
	if _, err := tag.Number(value); err == nil || isEncoding(value) || strings.ContainsAny(value, "^!'.|&<>=*/+-") || slices.Contains(bytesWords, name) {
		return name + value
	}
	return name + cmp.Or(encodingMeant(value), onlyNeighbour(value, append(siblings, "bytes")), value)
}

func isEncoding(token string) bool { return number.Lookup(token) != nil }

// encodingMeant returns the fixed-width encoding that token spells another way, or "".
func encodingMeant(token string) string {
	var class, width, order string
	if m := orderLast.FindStringSubmatch(strings.ToLower(token)); m != nil {
		class, width, order = m[1], m[2], m[3]
	} else if m := orderFirst.FindStringSubmatch(strings.ToLower(token)); m != nil {
		class = cmp.Or(m[2], "u")
		width = m[3]
		order = m[1]
	} else {
		return ""
	}
	name := strings.Replace(class[:1], "s", "i", 1) + width + "le"
	if strings.Contains(order, "b") {
		name = strings.TrimSuffix(name, "le") + "be"
	}
	if !isEncoding(name) {
		return ""
	}
	return name
}

// onlyNeighbour returns the one word that text is a slip away from, or "". A changed letter in a short word, or any
// change to a word with digits, is more likely another word than a slip.
func onlyNeighbour(text string, words []string) string {
	var near []string
	for _, word := range words {
		switch {
		case strings.EqualFold(text, word):
			return word
		case strings.ContainsAny(word, "0123456789") || strings.HasSuffix(word, "=") != strings.HasSuffix(text, "="):
		case IsSlip(text, word) && (len(word) > 5 || IsAnagram(text, word)):
			near = append(near, word)
		}
	}
	if len(near) != 1 {
		return ""
	}
	return near[0]
}

// IsSlip reports whether text is word but for case and at most one letter, or one swap of two.
func IsSlip(text, word string) bool {
	return len(text) <= len(word)+1 && editDistance(strings.ToLower(text), strings.ToLower(word)) <= 1
}

// IsAnagram reports whether a and b have the same letters.
func IsAnagram(a, b string) bool {
	return slices.Equal(slices.Sorted(slices.Values([]byte(strings.ToLower(a)))), slices.Sorted(slices.Values([]byte(strings.ToLower(b)))))
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			d[i][j] = min(d[i-1][j]+1, d[i][j-1]+1, d[i-1][j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
