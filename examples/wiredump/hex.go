package main

import (
	"fmt"
	"iter"
	"unicode"
	"unicode/utf8"
)

const byteOrderMark = '\ufeff'

func isBlank(r rune) bool { return unicode.IsSpace(r) || r == byteOrderMark }

func digitValue(r rune) (byte, bool) {
	switch {
	case r >= '0' && r <= '9':
		return byte(r - '0'), true
	case r|0x20 >= 'a' && r|0x20 <= 'f':
		return byte(r|0x20) - 'a' + 10, true
	}
	return 0, false
}

type position struct{ line, column int }

func (p position) String() string { return fmt.Sprintf("line %d, column %d", p.line, p.column) }

// hexParser pairs digits across a line break, where text is wrapped, but not across a blank: "1 2" is not 0x12.
type hexParser struct {
	data     []byte
	at       position
	previous rune
	group    int // characters since the last blank

	half       bool // high holds a digit that has no partner yet
	high       byte
	highAt     position
	firstSplit position // of the first digit that was paired across a line break
}

func parseHex(text iter.Seq[rune]) ([]byte, error) {
	p := hexParser{at: position{line: 1}}
	for r := range text {
		if err := p.take(r); err != nil {
			return nil, err
		}
		p.previous = r
	}
	if p.half {
		return nil, p.unpaired()
	}
	return p.data, nil
}

func (p *hexParser) take(r rune) error {
	if r != byteOrderMark {
		p.at.column++
	}
	p.group++
	switch digit, isDigit := digitValue(r); {
	case isDigit:
		return p.digit(digit)
	case r|0x20 == 'x' && p.group == 2 && p.previous == '0':
		if !p.half {
			return p.unpaired() // the 0 was taken as the partner of an earlier digit
		}
		p.half = false
	case r == '\r' || r == '\n':
		if r == '\r' || p.previous != '\r' {
			p.at.line++
		}
		p.at.column, p.group = 0, 0
	case isBlank(r):
		p.group = 0
	case r == utf8.RuneError:
		return fmt.Errorf("%v: bytes that are not text, in the midst of hex", p.at)
	default:
		return fmt.Errorf("%v: %+q is not a hex digit", p.at, r)
	}
	return nil
}

func (p *hexParser) digit(value byte) error {
	switch {
	case !p.half:
		p.half, p.high, p.highAt = true, value, p.at
		return nil
	case p.group == 1 && p.highAt.line == p.at.line:
		return p.unpaired()
	case p.group == 1 && p.firstSplit.line == 0:
		p.firstSplit = p.highAt
	}
	p.data, p.half = append(p.data, p.high<<4|value), false
	return nil
}

func (p *hexParser) unpaired() error {
	err := fmt.Errorf("%v: there is an odd number of hex digits, and this one has no partner", p.highAt)
	if p.firstSplit.line != 0 && p.firstSplit != p.highAt {
		return fmt.Errorf("%w; the first line that ends in the middle of a byte is line %d", err, p.firstSplit.line)
	}
	return err
}
