package wiretool

import (
	"encoding/base64"
	"fmt"
)

func isBase64(r rune) bool {
	return r >= '0' && r <= '9' || r|0x20 >= 'a' && r|0x20 <= 'z' || r == '+' || r == '/' || r == '-' || r == '_' || r == '='
}

// base64Parser takes either alphabet, with or without padding. After padding, another text may follow.
type base64Parser struct {
	cursor
	group []byte // up to four characters
}

func (p *base64Parser) take(data []byte, r rune) ([]byte, error) {
	switch p.advance(r); {
	case isSpace(r):
		return data, nil
	case !isBase64(r):
		return data, p.stray(r, "base64")
	case r == '-':
		r = '+'
	case r == '_':
		r = '/'
	}
	p.group = append(p.group, byte(r))
	if len(p.group) < 4 {
		return data, nil
	}
	return p.decode(data, padded)
}

func (p *base64Parser) finish(data []byte) ([]byte, error) { return p.decode(data, unpadded) }

var padded, unpadded = base64.StdEncoding.Strict(), base64.RawStdEncoding.Strict()

func (p *base64Parser) decode(data []byte, encoding *base64.Encoding) ([]byte, error) {
	more, err := encoding.AppendDecode(data, p.group)
	if err != nil {
		return data, fmt.Errorf("%v: base64 cannot have the group %q, which ends here", p.at, p.group)
	}
	p.group = p.group[:0]
	return more, nil
}
