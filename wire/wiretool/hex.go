package wiretool

import (
	"fmt"
	"unicode"
)

const byteOrderMark = '\ufeff'

func isSpace(r rune) bool { return unicode.IsSpace(r) || r == byteOrderMark }

func digitValue(r rune) (byte, bool) {
	switch {
	case r >= '0' && r <= '9':
		return byte(r - '0'), true
	case r|0x20 >= 'a' && r|0x20 <= 'f':
		return byte(r|0x20) - 'a' + 10, true
	}
	return 0, false
}

// hexParser pairs digits across a line break, where a long run of digits is wrapped. It never pairs a digit that stands
// alone: "1 2" is not 0x12, and neither are 1 and 2 on two lines.
type hexParser struct {
	cursor
	group  int // characters since the last white space
	digits int // those of them that are digits of bytes

	half       bool // high holds a digit that has no partner yet
	high       byte
	highAt     position
	highAlone  bool     // no digit comes before it in its group
	firstSplit position // of the first digit that was paired across a line break
}

func (p *hexParser) take(data []byte, r rune) ([]byte, error) {
	p.advance(r)
	p.group++
	switch digit, isDigit := digitValue(r); {
	case isDigit:
		return p.digit(data, digit)
	case r|0x20 == 'x' && p.group == 2 && p.previous == '0':
		if !p.half {
			return data, p.unpaired() // the 0 was taken as the partner of an earlier digit
		}
		p.half = false
		p.digits = 0
	case isSpace(r):
		p.group = 0
		p.digits = 0
	default:
		return data, p.stray(r, "hex")
	}
	return data, nil
}

func (p *hexParser) finish(data []byte) ([]byte, error) {
	if p.half {
		return data, p.unpaired()
	}
	return data, nil
}

func (p *hexParser) digit(data []byte, value byte) ([]byte, error) {
	p.digits++
	switch {
	case !p.half:
		p.half = true
		p.high = value
		p.highAt = p.at
		p.highAlone = p.digits == 1
		return data, nil
	case p.group == 1 && p.highAt.line == p.at.line:
		return data, p.unpaired()
	case p.group == 1 && p.highAlone:
		return data, fmt.Errorf("%w; it may be a byte without its leading 0, or half of a byte that goes on in the next line, "+
			"so write two digits for each byte", p.unpaired())
	case p.group == 1 && p.firstSplit == position{}:
		p.firstSplit = p.highAt
	}
	p.half = false
	return append(data, p.high<<4|value), nil
}

func (p *hexParser) unpaired() error {
	err := fmt.Errorf("%v: there is an odd number of hex digits, and this one has no partner", p.highAt)
	if p.firstSplit != (position{}) && p.firstSplit != p.highAt {
		return fmt.Errorf("%w; the first line that ends in the middle of a byte is line %d", err, p.firstSplit.line+1)
	}
	return err
}
