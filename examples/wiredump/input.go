package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"iter"
	"math"
	"unicode"
	"unicode/utf8"
)

type inputForm uint8

const (
	detectedForm inputForm = iota
	hexForm
	rawForm
)

var errTooLarge = errors.New("the input is over the size limit")

// readMessage returns the bytes that r holds, raw or in hex. The limit is on r itself, so that too much is refused unparsed.
func readMessage(r io.Reader, form inputForm, limit int) ([]byte, error) {
	input, err := io.ReadAll(io.LimitReader(r, min(int64(limit), math.MaxInt64-1)+1))
	if err != nil {
		return nil, err
	}
	if len(input) > limit {
		return nil, fmt.Errorf("%w of %d bytes, which -max-bytes sets", errTooLarge, limit)
	}
	set, isText := detectCharset(input)
	if form == rawForm || form == detectedForm && !isText {
		return input, nil
	}
	data, err := parseHex(set.characters(input))
	if err != nil && form == detectedForm {
		return nil, fmt.Errorf("%w (if these are raw bytes, use -raw)", err)
	}
	return data, err
}

type charset uint8

const (
	utf8Text charset = iota
	utf16LE
	utf16BE
)

// characters gives utf8.RuneError for what is not a character. Hex needs no surrogate pairs.
func (set charset) characters(text []byte) iter.Seq[rune] {
	return func(yield func(rune) bool) {
		for rest := text; len(rest) > 0; {
			r, size := utf8.RuneError, 1
			switch {
			case set == utf8Text:
				r, size = utf8.DecodeRune(rest)
			case set == utf16LE && len(rest) > 1:
				r, size = rune(rest[1])<<8|rune(rest[0]), 2
			case len(rest) > 1:
				r, size = rune(rest[0])<<8|rune(rest[1]), 2
			}
			if rest = rest[size:]; !yield(r) {
				return
			}
		}
	}
}

// detectCharset reports whether input is text that someone could have meant as hex. It goes by the content and not by a
// byte-order mark, which may be missing, or may be how a raw message happens to start.
func detectCharset(input []byte) (set charset, isText bool) {
	for _, set := range []charset{utf8Text, utf16LE, utf16BE} {
		if set.couldBeHex(input) {
			return set, true
		}
	}
	switch {
	case bytes.HasPrefix(input, []byte{0xff, 0xfe}):
		return utf16LE, false
	case bytes.HasPrefix(input, []byte{0xfe, 0xff}):
		return utf16BE, false
	}
	return utf8Text, false
}

// couldBeHex allows any number of printable strays, which earn a message. A control code is allowed only as the one stray.
func (set charset) couldBeHex(input []byte) bool {
	expected, strays, binary, previous := 0, 0, false, rune(0)
	for r := range set.characters(input) {
		_, isDigit := digitValue(r)
		isPrefix := r|0x20 == 'x' && previous == '0'
		if previous = r; isDigit || isPrefix || isBlank(r) {
			expected++
			continue
		}
		strays++
		if binary = binary || r == utf8.RuneError || unicode.IsControl(r); binary && strays > 1 {
			return false
		}
	}
	// Nearly any two bytes are a printable character in UTF-16.
	return set == utf8Text && !binary || expected > 2*strays
}
