// Package tag parses the text of a wire tag. Whether a tag suits a Go type is for package schema to say.
package tag

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
)

// Words is a set of the tag language's words.
type Words uint32

// The words, in the order of spellings.
const (
	Encoding Words = 1 << iota
	Case
	If
	Align
	Size
	Pad
	Optional
	Marker
	Bits
	LSB
	Len
	LenOf
	SizeOf
	SumOf
	ExtentOf
	Rest
	End
	Null
	Min
	Max
	Const
	OneOf
	Switch
	Sorted
	Binary
	Peek
	Dive
)

// A word that needs a value ends in "=". Optional and Sorted may have one.
var spellings = []string{
	"", "case=", "if=", "align=", "size=", "pad", "optional", "marker=", "bits=", "lsb", "len=", "lenof=", "sizeof=", "sumof=",
	"extentof=", "rest", "end=", "null=", "min=", "max=", "const=", "oneof=", "switch=", "sorted", "binary", "peek", "dive",
}

// Wrappers are the words that apply to a value of any type, and so may come before optional.
const Wrappers = Case | If | Align | Size | Pad

// Skip is the whole tag of a field that is not on the wire.
const Skip = "-"

// Tag is one level of a tag. The words optional and dive each start the next level.
type Tag struct {
	Words Words

	Encoding    *number.Encoding
	Flag        *number.Encoding // of optional=, and nil if it has no value or is optional=rest
	UntilEnd    bool             // optional=rest
	Min, Max    *big.Int
	Null        *big.Int
	Bits, Align int
	End, Marker []byte
	If          []Condition // all must hold

	// The meaning of these depends on the Go type or on other fields.
	Cases, OneOf                                                     []string
	Size, Len, LenOf, SizeOf, SumOf, ExtentOf, Const, Switch, Sorted string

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
	i := bits.TrailingZeros32(uint32(t.Words & w))
	if Words(1)<<i == Encoding {
		return t.Encoding.Name
	}
	return spellings[i]
}

// Optionals counts the optional words before the first dive of a tag, and looks for null= there. It allocates nothing.
func Optionals(text string) (count int, hasNull bool) {
	for more := true; more; {
		var token string
		token, text, more = cut(text, ',')
		switch {
		case token == "optional" || strings.HasPrefix(token, "optional="):
			count++
		case strings.HasPrefix(token, "null="):
			hasNull = true
		case token == "dive":
			return count, hasNull
		}
	}
	return count, hasNull
}

// cut is like strings.Cut, but passes over text in single quotes.
func cut(text string, separator byte) (before, after string, found bool) {
	quoted := false
	for i := range len(text) {
		quoted = quoted != (text[i] == '\'')
		if text[i] == separator && !quoted {
			return text[:i], text[i+1:], true
		}
	}
	return text, "", false
}

// Split is like strings.Split, but passes over text in single quotes.
func Split(text string, separator byte) (parts []string) {
	for more := true; more; {
		var part string
		part, text, more = cut(text, separator)
		parts = append(parts, part)
	}
	return parts
}

// Parse reads a tag. The empty text is the empty tag.
func Parse(text string) (Tag, error) {
	if text == "" {
		return Tag{}, nil
	}
	return parse(Split(text, ','))
}

func parse(tokens []string) (Tag, error) {
	var t Tag
	for i, token := range tokens {
		word, value, err := classify(token)
		if err != nil {
			return t, err
		}
		if word == Encoding && t.Has(Encoding) {
			return t, Hinted(KeepOne+", and put that of the elements after dive", "two encodings, %s and %s", t.Encoding.Name, token)
		}
		if t.Has(word) && word != If {
			return t, Hinted(KeepOne, "%s is repeated", t.Spell(word))
		}
		if word == Optional && t.Has(^Wrappers) {
			return t, Hinted("move it to the front", "optional must come before %s", t.Spell(^Wrappers))
		}
		t.Words |= word
		if err := t.set(word, value); err != nil {
			return t, fmt.Errorf("%q: %w", token, err)
		}
		if word == Optional || word == Dive {
			err = t.parseInner(word, tokens[i+1:])
			return t, err
		}
	}
	return t, nil
}

func (t *Tag) parseInner(word Words, tokens []string) error {
	if word == Dive && len(tokens) > 0 && tokens[0] == "keys" {
		end := slices.Index(tokens, "endkeys")
		if end < 0 {
			return Hinted("write dive,keys,KEY,endkeys,VALUE", "keys has no endkeys")
		}
		keys, err := parse(tokens[1:end])
		if err != nil {
			return err
		}
		t.Keys, tokens = &keys, tokens[end+1:]
	}
	inner, err := parse(tokens)
	t.Inner = &inner
	if inner.Has(If) || t.Keys != nil && t.Keys.Has(If) {
		return Hinted("move it to the front", "if= is about the whole field, so it must come before %s", t.Spell(word))
	}
	return err
}

func classify(token string) (word Words, value string, err error) {
	switch token {
	case "":
		return 0, "", errors.New("the tag has a stray comma")
	case Skip:
		return 0, "", Hinted("drop the - or the rest of the tag", `"-" must be the whole tag of a field`)
	case "keys", "endkeys":
		return 0, "", Hinted("write dive,keys,KEY,endkeys,VALUE", "keys must follow dive, and endkeys must follow keys")
	}
	if number.Lookup(token) != nil {
		return Encoding, token, nil
	}
	name, value, hasValue := strings.Cut(token, "=")
	if i := slices.Index(spellings, name+"="); i > 0 {
		if value == "" {
			return 0, "", Hinted("write it after the =, with no space", "%s= needs a value", name)
		}
		return 1 << i, value, nil
	}
	if i := slices.Index(spellings, name); i > 0 && (!hasValue || value != "" && 1<<i&(Optional|Sorted) != 0) {
		return 1 << i, value, nil
	}
	return 0, "", errUnknownWord(token)
}

func (t *Tag) set(word Words, value string) (err error) {
	switch word {
	case Encoding:
		t.Encoding = number.Lookup(value)
	case Optional:
		t.Flag = number.Lookup(value)
		t.UntilEnd = value == "rest"
		if value != "" && !t.UntilEnd && (t.Flag == nil || !t.Flag.CanCount()) {
			return Hinted("write optional, optional=rest, or an encoding as in optional=u32be", "optional= takes rest, or the encoding of its flag")
		}
	case Case:
		t.Cases = Split(value, '|')
	case If:
		var c Condition
		c, err = parseCondition(value)
		t.If = append(t.If, c)
	case OneOf:
		t.OneOf = Split(value, '|')
	case Min:
		t.Min, err = Number(value)
	case Max:
		t.Max, err = Number(value)
	case Null:
		t.Null, err = Number(value)
	case Bits:
		t.Bits, err = between(value, 1, 64)
	case Align:
		t.Align, err = between(value, 1, 1<<20)
	case End:
		t.End, err = someBytes(value)
	case Marker:
		t.Marker, err = someBytes(value)
	default:
		texts := map[Words]*string{
			Size: &t.Size, Len: &t.Len, LenOf: &t.LenOf, SizeOf: &t.SizeOf, SumOf: &t.SumOf, ExtentOf: &t.ExtentOf,
			Const: &t.Const, Switch: &t.Switch, Sorted: &t.Sorted,
		}
		if text := texts[word]; text != nil {
			*text = value
		}
	}
	return err
}

// Vocabulary lists every word and encoding as it is written.
func Vocabulary() []string {
	words := append(slices.Clone(spellings[1:]), "sorted=bytes", "optional=", "sorted=", "keys", "endkeys")
	for _, e := range number.All {
		words = append(words, e.Name)
	}
	return words
}
