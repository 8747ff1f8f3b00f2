package wiretool

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// A notation is a way in which people paste bytes, other than plain hex.
type notation struct {
	name string
	read func(text string, limit int) ([]byte, error)
}

var (
	jsonStart   = regexp.MustCompile(`^(\{\s*["}]|\[\s*["{\[])`)
	colonsStart = regexp.MustCompile(`^[[:xdigit:]]{1,2}:[[:xdigit:]]`)
)

// notationOf goes by the start of a text, and returns nil for what is to be tried as plain hex.
func notationOf(text string) (*notation, error) {
	switch {
	case jsonStart.MatchString(text):
		if isJSONLines(text) {
			return nil, errors.New("this looks like JSON Lines; to turn the values into bytes, use -encode -stream")
		}
		return nil, errors.New("this looks like JSON; to turn the value into bytes, use -encode")
	case byteStringStart.MatchString(text):
		return &notation{"a string in quotes, as Python writes bytes", readByteString}, nil
	case strings.HasPrefix(text, `"`) || strings.HasPrefix(text, "'"):
		return &notation{"a string in quotes", readQuoted}, nil
	case strings.HasPrefix(text, `\x`):
		return &notation{`\x escapes`, readEscapes}, nil
	case colonsStart.MatchString(text):
		return &notation{"hex between colons", readColons}, nil
	case isList(text):
		if strings.Contains(strings.ToLower(text), "0x") {
			return &notation{"a list of numbers, in hex where they have 0x", readList}, nil
		}
		return &notation{"a list of decimal numbers", readList}, nil
	}
	if ok, err := isDump(text); !ok {
		return nil, err
	}
	return &notation{"a dump with offsets", readDump}, nil
}

// isJSONLines reports whether a whole value on the first line has more after it.
func isJSONLines(text string) bool {
	first, rest, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return rest != "" && json.Valid([]byte(first))
}

func readColons(text string, _ int) (data []byte, err error) {
	for field := range strings.FieldsSeq(text) {
		for digits := range strings.SplitSeq(strings.TrimSuffix(field, ":"), ":") {
			if data, err = hex.AppendDecode(data, []byte(digits)); err != nil || len(digits) != 2 {
				return nil, fmt.Errorf("%.20q stands between colons, and is not two hex digits", digits)
			}
		}
	}
	return data, nil
}

// otherAlphabet returns a hint for text that is not hex, if it is like base58 or base64.
func otherAlphabet(text []byte, set charset, base64Advice string) string {
	const shortestKey = 26 // so much base64 seldom does without the characters that base58 leaves out
	if !set.couldBeBase64(text) {
		return ""
	}
	length, isBase58 := 0, true
	for r := range set.characters(text) {
		if !isSpace(r) {
			length++
			isBase58 = isBase58 && !strings.ContainsRune("0OIl+/-_=", r)
		}
	}
	if isBase58 && length >= shortestKey {
		return " (this looks like base58, which the tool does not read; convert it to hex)"
	}
	return " (if this is base64, " + base64Advice + ")"
}
