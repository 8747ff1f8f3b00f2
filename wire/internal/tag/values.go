package tag

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"math/big"
	"regexp"
	"strings"
)

// Number reads an integer written as in Go, one byte in single quotes, or a parameter that has been filled in.
func Number(text string) (*big.Int, error) {
	if value := paramValue(text); value != nil {
		return value, nil
	}
	if IsQuoted(text) && len(text) == len("'a'") {
		return big.NewInt(int64(text[1])), nil
	}
	n, ok := new(big.Int).SetString(text, 0)
	if !ok {
		return nil, Hinted("write a number such as 12, 0xff or 'I'; for a constant of your program, write $Name and pass wire.Param", "%q is not an integer", text)
	}
	return n, nil
}

// IsQuoted reports whether text is in single quotes.
func IsQuoted(text string) bool {
	return len(text) >= 2 && text[0] == '\'' && strings.IndexByte(text[1:], '\'') == len(text)-2
}

func between(text string, least, most int64) (int, error) {
	n, err := Number(text)
	if err != nil {
		return 0, err
	}
	if !n.IsInt64() || n.Int64() < least || n.Int64() > most {
		return 0, Hinted("write a number in that range", "%d is outside the possible range, %d to %d", n, least, most)
	}
	return int(n.Int64()), nil
}

// Bytes reads bytes that are written in hex, or as text in single quotes.
func Bytes(text string) ([]byte, error) {
	if IsQuoted(text) {
		return []byte(text[1 : len(text)-1]), nil
	}
	if paramValue(text) != nil {
		return nil, Hinted("make the field an integer", "%s is a number, and this takes bytes", text)
	}
	b, err := hex.DecodeString(strings.TrimPrefix(text, "0x"))
	if err != nil || len(b) == 0 {
		return nil, Hinted("write bytes such as 00ff or 'RIFF'", "%q is not whole bytes in hex, or text in single quotes", text)
	}
	return b, nil
}

func someBytes(text string) ([]byte, error) {
	b, err := Bytes(text)
	if err == nil && len(b) == 0 {
		return nil, errors.New("it needs at least one byte")
	}
	return b, err
}

// Interval is the integers from Lo to Hi.
type Interval struct{ Lo, Hi *big.Int }

// ParseInterval reads a number, or two with .. between.
func ParseInterval(text string) (i Interval, err error) {
	from, to, isRange := cut(text, '.')
	to, hasSecondDot := strings.CutPrefix(to, ".")
	if isRange && !hasSecondDot {
		from = text
	}
	if i.Lo, err = Number(from); err != nil || !isRange {
		return Interval{i.Lo, i.Lo}, err
	}
	if i.Hi, err = Number(to); err == nil && i.Lo.Cmp(i.Hi) > 0 {
		err = Hinted("put the lower number first", "%s runs backwards", text)
	}
	return i, err
}

// Intervals reads the alternatives of oneof=, or of a comparison, as numbers.
func Intervals(alternatives []string) (all []Interval, err error) {
	for _, part := range alternatives {
		i, err := ParseInterval(part)
		if err != nil {
			return nil, err
		}
		all = append(all, i)
	}
	return all, nil
}

// Scale relates a length to the field that states it: a factor or a divisor, and then a constant.
type Scale struct{ Factor, Offset int }

// Unscaled is the Scale of a path that stands alone.
var Unscaled = Scale{Factor: 1}

var (
	filledParams = regexp.MustCompile(`\$[\pL\pN_]+\([^()]*\)`)
	scaledSyntax = regexp.MustCompile(`^([^-+*/()%&|<>\d][^-+*/()%&|<>]*)?([*/][-+]?\d\w*)?([-+]\d\w*)?$`)
)

func errExpression(text string, operator byte) error {
	hint := fmt.Sprintf("write a field with at most a factor and a constant, as in N%c4-8; or check the rule in CheckWire", operator)
	if strings.HasSuffix(text, "+7)/8") {
		hint = "for bits that are rounded up to bytes, take a []bool with len=N,dive,bits=1"
	}
	return Hinted(hint, "a tag has no general expressions")
}

// Scaled reads a name or a path, then the operator and a factor if wanted, then a constant if wanted.
func Scaled(text string, operator byte) (name string, s Scale, err error) {
	if !scaledSyntax.MatchString(filledParams.ReplaceAllString(text, "0")) {
		return "", s, errExpression(text, operator)
	}
	name, s = text, Unscaled
	if i := strings.IndexAny(name, "+-"); i >= 0 {
		if s.Offset, err = between(name[i:], -math.MaxInt32, math.MaxInt32); err != nil {
			return "", s, err
		}
		name = name[:i]
	}
	if i := strings.IndexAny(name, "*/"); i >= 0 {
		if name[i] != operator {
			return "", s, Hinted("to count in larger units, put the length in a _ field, as in lenof=Items/4", "len= and size= take a factor after *, and lenof= and sizeof= a divisor after /")
		}
		s.Factor, err = between(name[i+1:], 1, math.MaxInt32)
		name = name[:i]
	}
	return name, s, err
}
