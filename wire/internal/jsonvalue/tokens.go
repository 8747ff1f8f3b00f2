package jsonvalue

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"regexp"
	"unicode/utf8"
)

// A SyntaxError means that the text is not JSON.
type SyntaxError struct {
	Line, Column int
	Problem      string
}

func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Problem)
}

func syntaxError(text []byte, at int, problem string) error {
	lineStart := bytes.LastIndexByte(text[:at], '\n') + 1
	return &SyntaxError{1 + bytes.Count(text[:at], []byte("\n")), 1 + utf8.RuneCount(text[lineStart:at]), problem}
}

// A document is JSON as a flat list of its values and keys. Package json checks the text, but its own ways to read it hide
// repeated keys, and must take fields in the order of the text.
type document struct {
	source []byte
	tokens []extent
}

// An extent is where a value is in the source. That of an object or an array ends at the index of a token.
type extent struct{ from, to int32 }

// A token is an index in a document.
type token int32

func parse(text []byte) (document, error) {
	if len(text) > math.MaxInt32 {
		return document{}, &SyntaxError{1, 1, "the JSON is over 2 GiB"}
	}
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRune(text[at:])
		if r == utf8.RuneError && size == 1 {
			return document{}, syntaxError(text, at, "the text is neither UTF-8 nor UTF-16")
		}
		at += size
	}
	if e, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage))); ok {
		return document{}, syntaxError(text, max(int(e.Offset)-1, 0), "not JSON: "+e.Error())
	}
	return document{text, tokenize(text)}, nil
}

func tokenize(valid []byte) (tokens []extent) {
	var open []int
	for at := 0; at < len(valid); at++ {
		from := at
		switch valid[at] {
		case ' ', '\t', '\r', '\n', ',', ':':
			continue
		case '}', ']':
			tokens[open[len(open)-1]].to = int32(len(tokens))
			open = open[:len(open)-1]
			continue
		case '{', '[':
			open = append(open, len(tokens))
		case '"':
			for at++; valid[at] != '"'; at++ {
				if valid[at] == '\\' {
					at++
				}
			}
		default:
			for at+1 < len(valid) && bytes.IndexByte([]byte(" \t\r\n,]}"), valid[at+1]) < 0 {
				at++
			}
		}
		tokens = append(tokens, extent{int32(from), int32(at + 1)})
	}
	return tokens
}

// The kinds of value, as errors name them.
const (
	anObject = "an object"
	anArray  = "an array"
	aString  = "a string"
	aNumber  = "a number"
	aBool    = "true or false"
	null     = "null"
)

func (d *document) kind(t token) string {
	switch d.source[d.tokens[t].from] {
	case '{':
		return anObject
	case '[':
		return anArray
	case '"':
		return aString
	case 't', 'f':
		return aBool
	case 'n':
		return null
	}
	return aNumber
}

func (d *document) expect(t token, kind string) error {
	if d.kind(t) != kind {
		return fmt.Errorf("it must be %s, not %s", kind, d.kind(t))
	}
	return nil
}

// literal returns the source of a value that is no object or array.
func (d *document) literal(t token) []byte { return d.source[d.tokens[t].from:d.tokens[t].to] }

// items yields the elements of an array, or the keys and the values of an object in turn.
func (d *document) items(parent token) iter.Seq2[int, token] {
	return func(yield func(int, token) bool) {
		for i, t := 0, parent+1; t < token(d.tokens[parent].to) && yield(i, t); i++ {
			if kind := d.kind(t); kind == anObject || kind == anArray {
				t = token(d.tokens[t].to)
			} else {
				t++
			}
		}
	}
}

// Its group is half of a surrogate pair, which package json would replace without a word.
var escape = regexp.MustCompile(`(?i)\\(?:ud[89ab]..\\ud[c-f]..|(ud[89a-f]..)|.)`)

// text returns the content of a string.
func (d *document) text(t token) ([]byte, error) {
	if err := d.expect(t, aString); err != nil {
		return nil, err
	}
	quoted := d.literal(t)
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1], nil
	}
	for rest := quoted; ; {
		match := escape.FindSubmatchIndex(rest)
		if match == nil {
			break
		} else if match[2] >= 0 {
			return nil, fmt.Errorf(`\%s is half of a character`, rest[match[2]:match[3]])
		}
		rest = rest[match[1]:]
	}
	var text string
	err := json.Unmarshal(quoted, &text)
	return []byte(text), err
}
