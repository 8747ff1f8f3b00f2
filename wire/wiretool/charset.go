package wiretool

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"
)

type charset uint8

const (
	utf8Text charset = iota
	utf16LE
	utf16BE
)

// first gives utf8.RuneError for what is not a character, and each half of a surrogate pair by itself.
func (set charset) first(text []byte) (r rune, size int) {
	switch {
	case set == utf8Text:
		return utf8.DecodeRune(text)
	case len(text) < 2:
		return utf8.RuneError, 1
	case set == utf16LE:
		return rune(text[1])<<8 | rune(text[0]), 2
	}
	return rune(text[0])<<8 | rune(text[1]), 2
}

// read is like first, and waits for no more of in than one character.
func (set charset) read(in *bufio.Reader) (rune, error) {
	for n := 1; ; n++ {
		b, err := in.Peek(n)
		if err != nil && (len(b) == 0 || err != io.EOF) {
			return 0, err
		}
		if err != nil || set == utf8Text && utf8.FullRune(b) || set != utf8Text && n == 2 {
			r, size := set.first(b)
			_, err = in.Discard(size)
			return r, err
		}
	}
}

func (set charset) characters(text []byte) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for rest := text; len(rest) > 0; {
			r, size := set.first(rest)
			rest = rest[size:]
			if !yield(r) {
				return
			}
		}
	}
}

// tidy returns text in UTF-8, with plain spaces and line endings, and none at either end.
func (set charset) tidy(text []byte) string {
	var out strings.Builder
	for r := range set.characters(text) {
		if isSpace(r) && r > unicode.MaxASCII {
			r = ' '
		}
		out.WriteRune(r)
	}
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimSpace(out.String()))
}

// detectCharset reports whether input is text that someone could have meant as hex. It goes by the content and not by a
// byte-order mark, which may be missing, or may be how a raw message happens to start.
func detectCharset(input []byte) (set charset, isText bool) {
	for _, set := range []charset{utf8Text, utf16LE, utf16BE} {
		if set.couldBeHex(input) {
			return set, true
		}
	}
	for _, set := range []charset{utf16LE, utf16BE} {
		if set.isNotation(input) {
			return set, true
		}
	}
	const longEnough = 18
	set = markedCharset(input)
	return set, set != utf8Text && len(input) >= longEnough && set.couldBeBase64(input)
}

func markedCharset(text []byte) charset {
	switch {
	case bytes.HasPrefix(text, []byte{0xff, 0xfe}):
		return utf16LE
	case bytes.HasPrefix(text, []byte{0xfe, 0xff}):
		return utf16BE
	}
	return utf8Text
}

// charsetOf is for input that is known to be text, and to start with ASCII.
func charsetOf(in *bufio.Reader) charset {
	switch start, _ := in.Peek(2); { // the next read meets any error again
	case len(start) == 2 && start[0] == 0:
		return utf16BE
	case len(start) == 2 && start[1] == 0:
		return utf16LE
	default:
		return markedCharset(start)
	}
}

func (set charset) couldBeBase64(input []byte) bool {
	for r := range set.characters(input) {
		if !isBase64(r) && !isSpace(r) {
			return false
		}
	}
	return true
}

// isNotation reports whether input is printable ASCII in this charset, and starts as a list, a string or a dump does.
func (set charset) isNotation(input []byte) bool {
	const shortestNotation = len("[1]")
	length := 0
	for r := range set.characters(input) {
		if !isSpace(r) && (r < ' ' || r > '~') {
			return false
		}
		length++
	}
	if length < shortestNotation {
		return false
	}
	pasted, _ := notationOf(set.tidy(input[:min(len(input), sampleSize)]))
	return pasted != nil
}

// couldBeHex allows any number of printable strays, which earn a message. A control code is allowed only as the one stray.
func (set charset) couldBeHex(input []byte) bool {
	expected := 0
	digits := 0
	strays := 0
	binary := false
	isWide := false
	previous := rune(0)
	for r := range set.characters(input) {
		_, isDigit := digitValue(r)
		isPrefix := r|0x20 == 'x' && previous == '0'
		previous = r
		if isDigit {
			digits++
		}
		if set != utf8Text && unicode.IsSpace(r) && r > unicode.MaxLatin1 {
			// In the wrong byte order the digit 0 is U+3000 and a space is U+2000. Both are white space, so they prove nothing.
			continue
		}
		if isDigit || isPrefix || isSpace(r) {
			expected++
			continue
		}
		strays++
		isWide = isWide || r > unicode.MaxASCII
		binary = binary || r == utf8.RuneError || unicode.IsControl(r)
		if binary && strays > 1 {
			return false
		}
	}
	if set == utf8Text {
		return !binary || expected > 2*strays
	}
	// Nearly any two bytes are a printable character in UTF-16, so there it takes a byte-order mark and ASCII alone.
	isMarked := set == markedCharset(input)
	if isMarked && !binary && !isWide && expected > 2 {
		return true
	}
	// The raw bytes 00 20 are a number far more often than they are one space.
	if !isMarked && digits < 2 {
		return false
	}
	return expected > 2*strays
}

// asUTF8 reads text that starts with ASCII, and drops any byte-order mark.
func asUTF8(in *bufio.Reader) io.Reader {
	if set := charsetOf(in); set != utf8Text {
		return &textReader{in: in, set: set, parser: new(utf16Parser)}
	}
	if start, _ := in.Peek(1); len(start) == 1 && start[0] == string(byteOrderMark)[0] {
		if r, _, _ := in.ReadRune(); r != byteOrderMark {
			_ = in.UnreadRune() // it cannot fail after ReadRune
		}
	}
	return in
}

// utf16Parser turns code units into UTF-8.
type utf16Parser struct {
	cursor
	high rune // the first half of a pair
}

func (p *utf16Parser) take(data []byte, r rune) ([]byte, error) {
	switch p.advance(r); {
	case p.high != 0:
		r = utf16.DecodeRune(p.high, r)
		if r == utf8.RuneError {
			return p.finish(data)
		}
		p.high = 0
	case utf16.IsSurrogate(r):
		p.high = r
		return data, nil
	case r == byteOrderMark && p.at == position{}:
		return data, nil
	}
	return utf8.AppendRune(data, r), nil
}

func (p *utf16Parser) finish(data []byte) ([]byte, error) {
	if p.high != 0 {
		return data, fmt.Errorf("%v: half of a UTF-16 character", p.at)
	}
	return data, nil
}
