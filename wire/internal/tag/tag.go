// Package tag parses the text of a wire tag. Whether a tag suits a Go type is for package schema to say.
package tag

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
)

// Words is a set of the tag language's words.
type Words uint16

// The words, in the order of spellings.
const (
	Encoding Words = 1 << iota
	Case
	Size
	Optional
	Len
	LenOf
	Rest
	End
	Min
	Max
	Const
	Switch
	Sorted
	Dive
)

// A word that needs a value ends in "=".
var spellings = []string{
	"", "case=", "size=", "optional", "len=", "lenof=", "rest", "end=", "min=", "max=", "const=", "switch=", "sorted", "dive",
}

// Skip is the whole tag of a field that is not on the wire.
const Skip = "-"

// Tag is one level of a tag. The words optional and dive each start the next level.
type Tag struct {
	Words Words

	Encoding    *number.Encoding
	Cases       []*big.Int
	Min, Max    *big.Int
	End         []byte
	SortedBytes bool

	// The meaning of these depends on the Go type or on other fields.
	Size, Len, LenOf, Const, Switch string

	Inner *Tag // what follows optional or dive
	Keys  *Tag // what stands between keys and endkeys
}

// Has reports whether t has any of the words.
func (t Tag) Has(w Words) bool { return t.Words&w != 0 }

// Without returns t less the words, for the next layer to read.
func (t Tag) Without(w Words) Tag {
	t.Words &^= w
	return t
}

// Spell returns the first of the words that t has, as it is written.
func (t Tag) Spell(w Words) string {
	i := bits.TrailingZeros16(uint16(t.Words & w))
	if Words(1)<<i == Encoding {
		return t.Encoding.Name
	}
	return spellings[i]
}

// Optionals counts the optional words before the first dive of a tag. It allocates nothing.
func Optionals(text string) (count int) {
	for token := range strings.SplitSeq(text, ",") {
		switch token {
		case "optional":
			count++
		case "dive":
			return count
		}
	}
	return count
}

// Parse reads a tag. The empty text is the empty tag.
func Parse(text string) (Tag, error) {
	if text == "" {
		return Tag{}, nil
	}
	return parse(strings.Split(text, ","))
}

func parse(tokens []string) (Tag, error) {
	var t Tag
	for i, token := range tokens {
		word, value, err := classify(token)
		if err != nil {
			return t, err
		}
		if word == Encoding && t.Has(Encoding) {
			return t, fmt.Errorf("two encodings, %s and %s", t.Encoding.Name, token)
		}
		if t.Has(word) {
			return t, fmt.Errorf("%s is repeated", t.Spell(word))
		}
		if word == Optional && t.Has(^(Case | Size)) {
			return t, fmt.Errorf("optional must come before %s", t.Spell(^(Case | Size)))
		}
		t.Words |= word
		if word == Optional || word == Dive {
			err = t.parseInner(word, tokens[i+1:])
			return t, err
		}
		if err := t.set(word, value); err != nil {
			return t, fmt.Errorf("%q: %w", token, err)
		}
	}
	return t, nil
}

func (t *Tag) parseInner(word Words, tokens []string) error {
	if word == Dive && len(tokens) > 0 && tokens[0] == "keys" {
		end := slices.Index(tokens, "endkeys")
		if end < 0 {
			return errors.New("keys has no endkeys")
		}
		keys, err := parse(tokens[1:end])
		if err != nil {
			return err
		}
		t.Keys, tokens = &keys, tokens[end+1:]
	}
	inner, err := parse(tokens)
	t.Inner = &inner
	return err
}

func classify(token string) (word Words, value string, err error) {
	switch token {
	case "":
		return 0, "", errors.New("the tag has a stray comma")
	case Skip:
		return 0, "", errors.New(`"-" must be the whole tag of a field`)
	case "keys", "endkeys":
		return 0, "", errors.New("keys must follow dive, and endkeys must follow keys")
	case "sorted=bytes":
		return Sorted, "bytes", nil
	}
	if number.Lookup(token) != nil {
		return Encoding, token, nil
	}
	name, value, hasValue := strings.Cut(token, "=")
	if i := slices.Index(spellings, name+"="); i > 0 {
		if value == "" {
			return 0, "", fmt.Errorf("%s= needs a value", name)
		}
		return 1 << i, value, nil
	}
	if i := slices.Index(spellings, name); i > 0 && !hasValue {
		return 1 << i, "", nil
	}
	return 0, "", fmt.Errorf("unknown word %q", token)
}

func (t *Tag) set(word Words, value string) (err error) {
	switch word {
	case Encoding:
		t.Encoding = number.Lookup(value)
	case Case:
		for text := range strings.SplitSeq(value, "|") {
			n, err := Number(text)
			if err != nil {
				return err
			}
			t.Cases = append(t.Cases, n)
		}
	case Min:
		t.Min, err = Number(value)
	case Max:
		t.Max, err = Number(value)
	case End:
		t.End, err = Hex(value)
	case Sorted:
		t.SortedBytes = value != ""
	case Size:
		t.Size = value
	case Len:
		t.Len = value
	case LenOf:
		t.LenOf = value
	case Const:
		t.Const = value
	case Switch:
		t.Switch = value
	}
	return err
}

// Number reads an integer written as in Go.
func Number(text string) (*big.Int, error) {
	n, ok := new(big.Int).SetString(text, 0)
	if !ok {
		return nil, fmt.Errorf("%q is not an integer", text)
	}
	return n, nil
}

// Hex reads one or more bytes written in hex.
func Hex(text string) ([]byte, error) {
	b, err := hex.DecodeString(strings.TrimPrefix(text, "0x"))
	if err != nil || len(b) == 0 {
		return nil, fmt.Errorf("%q is not whole bytes in hex", text)
	}
	return b, nil
}

// Vocabulary lists every word and encoding as it is written.
func Vocabulary() []string {
	words := append(slices.Clone(spellings[1:]), "sorted=bytes", "keys", "endkeys")
	for _, e := range number.All {
		words = append(words, e.Name)
	}
	return words
}
