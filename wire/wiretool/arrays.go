package wiretool

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// Lists of numbers come bare, in brackets, or with the declaration that Go, C or Rust gives an array.

// A declaration ends where the list's opening bracket starts. Its groups are the elements' type and the array's length.
var declarations = []*regexp.Regexp{
	// Go: key := [3]byte{
	regexp.MustCompile(`^(?:(?:var\s+)?\w+\s*:?=\s*)?\[(?P<length>[\w.]*)\](?P<type>\w+)\s*\{`),
	// C: static const uint8_t key[3] = {
	regexp.MustCompile(`^(?:(?:static|const|constexpr)\s+)*(?P<type>[\w:]+(?: char| short| int| long)?)(?:\s+const)?\s+\w+\s*\[(?P<length>[^\]]*)\]\s*=\s*\{`),
	// Rust: const KEY: [u8; 3] = [
	regexp.MustCompile(`^(?:pub\s+)?(?:let|const|static)\s+(?:mut\s+)?\w+\s*:\s*&?\[(?P<type>\w+)(?:;\s*(?P<length>\w+))?\]\s*=\s*&?\[`),
	regexp.MustCompile(`^(?:vec!|&)?[\[{]`),
}

var byteTypes = []string{"", "byte", "uint8", "u8", "uint8_t", "std::uint8_t", "unsigned char", "char", "u_char", "BYTE"}

var (
	separatedStart = regexp.MustCompile(`^\w{1,4}\s*,`)
	emptyItem      = regexp.MustCompile(`(^|,)\s*,`)
	comment        = regexp.MustCompile(`(?s)/\*.*?\*/|//[^\n]*`)
	// xxd -i gives the length in a variable after the array.
	lengthVariable = regexp.MustCompile(`;\s*unsigned int \w+_len = (\d+);$`)
)

// A listHead is what comes before the first number of a list.
type listHead struct {
	text     string // which ends with the opening bracket, or is empty
	elemType string
	length   string
}

func headOf(text string) listHead {
	for _, declaration := range declarations {
		m := declaration.FindStringSubmatch(text)
		if m == nil {
			continue
		}
		head := listHead{text: m[0]}
		if i := declaration.SubexpIndex("type"); i >= 0 {
			head.elemType = m[i]
			head.length = m[declaration.SubexpIndex("length")]
		}
		return head
	}
	return listHead{}
}

func isList(text string) bool { return headOf(text).text != "" || separatedStart.MatchString(text) }

func readList(text string, _ int) ([]byte, error) {
	text = strings.TrimSpace(comment.ReplaceAllString(text, " "))
	head := headOf(text)
	if !slices.Contains(byteTypes, head.elemType) {
		return nil, fmt.Errorf("the elements are of type %s, which may be wider than a byte, in either byte order; paste an array of bytes", head.elemType)
	}
	lengths := []string{head.length}
	if m := lengthVariable.FindStringSubmatch(text); m != nil {
		lengths = append(lengths, m[1])
		text = strings.TrimSuffix(text, m[0])
	}
	items := strings.TrimRight(text[len(head.text):], ",; ")
	isInBrackets := head.text != ""
	if isInBrackets {
		closing := "}"
		if strings.HasSuffix(head.text, "[") {
			closing = "]"
		}
		if !strings.HasSuffix(items, closing) {
			return nil, fmt.Errorf("the list does not end with %s; is it cut short?", closing)
		}
		items = strings.TrimSuffix(items, closing)
	}
	data, err := readItems(items, isInBrackets)
	if err != nil {
		return nil, err
	}
	for _, length := range lengths {
		if err := checkLength(length, len(data)); err != nil {
			return nil, err
		}
	}
	return data, nil
}

// checkLength passes a length that is a name or is left out, since the text does not say what that is.
func checkLength(length string, items int) error {
	declared, err := strconv.ParseUint(strings.TrimSpace(length), 0, 64)
	switch {
	case err != nil || declared == uint64(items):
		return nil
	case declared < uint64(items):
		return fmt.Errorf("the array is declared with %d elements, and has %d", declared, items)
	}
	return fmt.Errorf("the array is declared with %d elements, and has %d; the others may be zeros, or may have been lost, so write them all", declared, items)
}

func readItems(items string, isInBrackets bool) (data []byte, err error) {
	if emptyItem.MatchString(items) {
		return nil, errors.New("the list has a comma with no number before it")
	}
	for item := range strings.FieldsFuncSeq(items, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		b, err := readItem(item, isInBrackets)
		if err != nil {
			return nil, fmt.Errorf("item %d of the list, %.20q, %w", len(data)+1, item, err)
		}
		data = append(data, b)
	}
	return data, nil
}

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
