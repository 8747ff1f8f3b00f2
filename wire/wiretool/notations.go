package wiretool

import (
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// A notation is a way in which people paste bytes, other than plain hex.
type notation struct {
	name string
	read func(text string, limit int) ([]byte, error)
}

var (
	jsonStart      = regexp.MustCompile(`^(\{\s*["}]|\[\s*["{\[])`)
	listStart      = regexp.MustCompile(`^(?:\[\]byte|vec!)?[\[{]`)
	separatedStart = regexp.MustCompile(`^\w{1,4}\s*,`)
	colonsStart    = regexp.MustCompile(`^[[:xdigit:]]{1,2}:[[:xdigit:]]`)
	quoted         = regexp.MustCompile(`(?s)^(?:"([^"]*)"|b?'([^']*)'|b"([^"]*)")\s*[,;]?$`)
)

// notationOf goes by the start of a text, and returns nil for what is to be tried as plain hex.
func notationOf(text string) (*notation, error) {
	switch {
	case jsonStart.MatchString(text):
		if isJSONLines(text) {
			return nil, errors.New("this looks like JSON Lines; to turn the values into bytes, use -encode -stream")
		}
		return nil, errors.New("this looks like JSON; to turn the value into bytes, use -encode")
	case strings.HasPrefix(text, `"`) || strings.HasPrefix(text, "'") || strings.HasPrefix(text, "b'") || strings.HasPrefix(text, `b"`):
		return &notation{"a string in quotes", readQuoted}, nil
	case strings.HasPrefix(text, `\x`):
		return &notation{`\x escapes`, readEscapes}, nil
	case colonsStart.MatchString(text):
		return &notation{"hex between colons", readColons}, nil
	case listStart.MatchString(text) || separatedStart.MatchString(text):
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

func readQuoted(text string, limit int) ([]byte, error) {
	m := quoted.FindStringSubmatch(text)
	if m == nil {
		return nil, errors.New("it starts with a quote, and is not one string")
	}
	switch content := strings.TrimSpace(m[1] + m[2] + m[3]); {
	case strings.HasPrefix(content, `\x`) || text[0] == 'b':
		return readEscapes(content, limit)
	case colonsStart.MatchString(content):
		return readColons(content, limit)
	default:
		data, err := io.ReadAll(hexReader(content))
		if err != nil {
			return nil, fmt.Errorf("inside the quotes, %w%s", err, otherAlphabet([]byte(content), utf8Text, "take them off and use -base64"))
		}
		return data, nil
	}
}

func readEscapes(text string, _ int) (data []byte, err error) {
	for field := range strings.FieldsSeq(text) {
		for ; field != ""; field = field[len(`\x00`):] {
			digits, isEscape := strings.CutPrefix(field[:min(len(field), len(`\x00`))], `\x`)
			if data, err = hex.AppendDecode(data, []byte(digits)); err != nil || !isEscape || len(digits) != 2 {
				return nil, fmt.Errorf(`byte %d is not \x and two hex digits, but %.8q, which could be text or more hex; give each byte its own \x`, len(data), field)
			}
		}
	}
	return data, nil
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

func readList(text string, _ int) (data []byte, err error) {
	opening := listStart.FindString(text)
	items := strings.TrimRight(text[len(opening):], ",;")
	if opening != "" {
		closing := map[byte]string{'[': "]", '{': "}"}[opening[len(opening)-1]]
		if !strings.HasSuffix(items, closing) {
			return nil, fmt.Errorf("the list does not end with %s; is it cut short?", closing)
		}
		items = strings.TrimSuffix(items, closing)
	}
	if emptyItem.MatchString(items) {
		return nil, errors.New("the list has a comma with no number before it")
	}
	for item := range strings.FieldsFuncSeq(items, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		b, err := readItem(item, opening != "")
		if err != nil {
			return nil, fmt.Errorf("item %d of the list, %.20q, %w", len(data)+1, item, err)
		}
		data = append(data, b)
	}
	return data, nil
}

var emptyItem = regexp.MustCompile(`(^|,)\s*,`)

func readItem(item string, isInBrackets bool) (byte, error) {
	digits, isHex := strings.CutPrefix(strings.ToLower(item), "0x")
	inHex, errHex := strconv.ParseUint(digits, 16, 8)
	inDecimal, errDecimal := strconv.ParseUint(digits, 10, 8)
	switch {
	case isHex && errHex == nil:
		return byte(inHex), nil
	case isHex || errDecimal != nil && errHex != nil:
		return 0, errors.New("is not a byte: 0 to 255, or 0x00 to 0xff")
	case errDecimal != nil || len(item) > 1 && item[0] == '0':
		return 0, errors.New("suggests hex, where the others may be hex or decimal; write 0x before each, or drop the brackets and commas")
	case !isInBrackets:
		return 0, errors.New("may be hex or decimal; put the list in [ ] for decimal, or drop the commas for hex")
	}
	return byte(inDecimal), nil
}

// otherAlphabet returns a hint for text that is not hex, if it is like base58 or base64.
func otherAlphabet(text []byte, set charset, base64Advice string) string {
	const shortestKey = 26 // so much base64 seldom does without the characters that base58 leaves out
	if !set.couldBeBase64(text) {
		return ""
	}
	length, isBase58 := 0, true
	for r := range set.characters(text) {
		if !isBlank(r) {
			length++
			isBase58 = isBase58 && !strings.ContainsRune("0OIl+/-_=", r)
		}
	}
	if isBase58 && length >= shortestKey {
		return " (this looks like base58, which the tool does not read; convert it to hex)"
	}
	return " (if this is base64, " + base64Advice + ")"
}
