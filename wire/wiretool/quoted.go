package wiretool

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// Strings in quotes hold hex, \x escapes, or Python's mix of escapes and text.

var (
	quoted          = regexp.MustCompile(`(?s)^(?:"([^"]*)"|'([^']*)')\s*[,;]?$`)
	byteStringStart = regexp.MustCompile(`^(?:bytearray)?\(?\s*b['"]`)
	byteString      = regexp.MustCompile(`(?s)^b(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")\s*`)
	hexText         = regexp.MustCompile(`^(?:0[xX])?(?:[[:xdigit:]]{2}[ :]?)+$`)
	octalEscape     = regexp.MustCompile(`^\\[0-7]{1,3}`)
)

var errNotOneString = errors.New("it starts with a quote, and is not one string")

func readQuoted(text string, limit int) ([]byte, error) {
	m := quoted.FindStringSubmatch(text)
	if m == nil {
		return nil, errNotOneString
	}
	content := strings.TrimSpace(m[1] + m[2])
	isEscapes := strings.HasPrefix(content, `\x`)
	switch {
	case isEscapes && strings.Contains(m[1]+m[2], " "):
		return nil, errors.New("a space inside the quotes may be the byte 20, or may only part the escapes; " +
			"put b before the quotes to keep it, or take the quotes off to drop it")
	case isEscapes:
		return readEscapes(content, limit)
	case colonsStart.MatchString(content):
		return readColons(content, limit)
	}
	data, err := io.ReadAll(hexReader(content))
	if err != nil {
		return nil, fmt.Errorf("inside the quotes, %w%s", err, otherAlphabet([]byte(content), utf8Text, "take them off and use -base64"))
	}
	return data, nil
}

// readEscapes takes nothing but \x and two digits. C would read more digits as a part of the same escape, and Go would not.
func readEscapes(text string, _ int) (data []byte, err error) {
	for field := range strings.FieldsSeq(text) {
		for ; field != ""; field = field[len(`\x00`):] {
			b, ok := hexEscape(field)
			if !ok {
				return nil, fmt.Errorf(`byte %d is not \x and two hex digits, but %.8q, which could be text or more hex; give each byte its own \x`, len(data), field)
			}
			data = append(data, b)
		}
	}
	return data, nil
}

// hexEscape reads the \x and two hex digits that text starts with.
func hexEscape(text string) (b byte, ok bool) {
	digits, isEscape := strings.CutPrefix(text, `\x`)
	if !isEscape || len(digits) < 2 {
		return 0, false
	}
	value, err := strconv.ParseUint(digits[:2], 16, 8)
	return byte(value), err == nil
}

// readByteString reads what Python prints for bytes or a bytearray. pprint cuts long ones into several strings in parentheses.
func readByteString(text string, _ int) (data []byte, err error) {
	rest := strings.TrimRight(text, ",; ")
	if inside, ok := strings.CutPrefix(strings.TrimPrefix(rest, "bytearray"), "("); ok {
		if rest, ok = strings.CutSuffix(inside, ")"); !ok {
			return nil, errors.New("the string has no ) after it; is it cut short?")
		}
	}
	hasEscapes := strings.Contains(rest, `\`)
	for rest = strings.TrimSpace(rest); rest != ""; {
		m := byteString.FindStringSubmatch(rest)
		if m == nil {
			return nil, errNotOneString
		}
		content, err := unwrap(m[1]+m[2], m[2] != "")
		if err != nil {
			return nil, err
		}
		if data, err = appendUnescaped(data, content); err != nil {
			return nil, err
		}
		rest = rest[len(m[0]):]
	}
	// Python's hexlify returns its hex as bytes, so this is as likely to be hex as to be data.
	if !hasEscapes && hexText.Match(data) {
		return nil, fmt.Errorf(`%.12q could be text or more hex; drop the b to read it as hex, or write its first character as \x%02x`, data, data[0])
	}
	return data, nil
}

// unwrap takes out the line breaks that a terminal put into a string.
func unwrap(content string, isInDoubleQuotes bool) (string, error) {
	if !strings.Contains(content, "\n") {
		return content, nil
	}
	if strings.Contains(content, " \n") || strings.Contains(content, "\n ") {
		return "", errors.New("a space beside a line break may be the byte 20, or may be indentation; put the string on one line")
	}
	// Rust's b"" may hold a line break as data. Among \x escapes alone, nobody would write it so.
	if _, err := readEscapes(content, 0); isInDoubleQuotes && err != nil {
		return "", errors.New(`a line break inside the quotes may be the byte 0a, or may be wrapping; write \n, or put the string on one line`)
	}
	return strings.ReplaceAll(content, "\n", ""), nil
}

var namedEscapes = map[string]byte{
	`\\`: '\\', `\'`: '\'', `\"`: '"',
	`\a`: '\a', `\b`: '\b', `\f`: '\f', `\n`: '\n', `\r`: '\r', `\t`: '\t', `\v`: '\v',
}

func appendUnescaped(data []byte, content string) ([]byte, error) {
	for content != "" {
		b, length, err := firstByte(content)
		if err != nil {
			return nil, fmt.Errorf("byte %d of the string, at %.8q, %w", len(data), content, err)
		}
		data = append(data, b)
		content = content[length:]
	}
	return data, nil
}

// firstByte reads the character or the escape that content starts with, and returns how much of content that is.
func firstByte(content string) (b byte, length int, err error) {
	if content[0] < ' ' || content[0] > '~' {
		return 0, 0, errors.New(`is not printable ASCII; write it with \x`)
	}
	if content[0] != '\\' {
		return content[0], 1, nil
	}
	if b, ok := hexEscape(content); ok {
		return b, len(`\x00`), nil
	}
	if b, ok := namedEscapes[content[:min(len(content), 2)]]; ok {
		return b, 2, nil
	}
	// \0 is the same in Python and Rust. Only Python takes the digits after it into the escape, and it never prints them.
	switch octal := octalEscape.FindString(content); {
	case octal == `\0`:
		return 0, len(octal), nil
	case octal != "":
		return 0, 0, errors.New(`may be an octal escape, or an escape and then digits; write it with \x`)
	}
	return 0, 0, errors.New("is not an escape of a byte")
}
