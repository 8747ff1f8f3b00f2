package tag

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"math/big"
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
		return nil, fmt.Errorf("%q is not an integer", text)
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
		return 0, fmt.Errorf("%d is outside the possible range, %d to %d", n, least, most)
	}
	return int(n.Int64()), nil
}

// Bytes reads bytes that are written in hex, or as text in single quotes.
func Bytes(text string) ([]byte, error) {
	if IsQuoted(text) {
		return []byte(text[1 : len(text)-1]), nil
	}
	if paramValue(text) != nil {
		return nil, fmt.Errorf("%s is a number, and this takes bytes; use an integer field", text)
	}
	b, err := hex.DecodeString(strings.TrimPrefix(text, "0x"))
	if err != nil || len(b) == 0 {
		return nil, fmt.Errorf("%q is not whole bytes in hex, or text in single quotes", text)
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
		err = fmt.Errorf("%s runs backwards", text)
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

// Scaled reads a name or a path, then the operator and a factor if wanted, then a constant if wanted.
func Scaled(text string, operator byte) (name string, s Scale, err error) {
	name, s = text, Unscaled
	if i := strings.IndexAny(name, "+-"); i >= 0 {
		if s.Offset, err = between(name[i:], -math.MaxInt32, math.MaxInt32); err != nil {
			return "", s, err
		}
		name = name[:i]
	}
	if i := strings.IndexAny(name, "*/"); i >= 0 {
		if name[i] != operator {
			return "", s, errors.New("len= and size= take a factor after *, and lenof= and sizeof= a divisor after /")
		}
		s.Factor, err = between(name[i+1:], 1, math.MaxInt32)
		name = name[:i]
	}
	return name, s, err
}
