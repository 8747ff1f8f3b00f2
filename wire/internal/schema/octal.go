package schema

import (
	"reflect"
	"regexp"
)

// An Octal is a number in a tag that is octal only because it starts with a zero.
type Octal struct {
	Owner  reflect.Type
	Field  string // empty for the top-level value
	Digits string
}

var quotedOrLeadingZero = regexp.MustCompile(`'[^']*'|\b0[\d_]+\b`)

// Octals returns those in the tag of the top-level value, and in the tags of some structs that it holds.
func (r Request) Octals(structs []reflect.Type) []Octal {
	found := r.octalsAt(site{r.Type, topLevel}, "", r.Tag)
	for _, t := range structs {
		for f := range t.Fields() {
			found = append(found, r.octalsAt(site{t, f.Index[0]}, f.Name, f.Tag.Get("wire"))...)
		}
	}
	return found
}

func (r Request) octalsAt(s site, field, text string) (found []Octal) {
	for _, match := range quotedOrLeadingZero.FindAllStringIndex(text, -1) {
		digits := text[match[0]:match[1]]
		if digits[0] != '0' {
			continue
		}
		// The same digits may be bytes in hex, as in end=0600. Only a number is still valid with Go's prefix for octal.
		respelt := text[:match[0]] + "0o" + digits[1:] + text[match[1]:]
		if _, err := r.build(map[site]string{s: respelt}); err == nil {
			found = append(found, Octal{s.owner, field, digits})
		}
	}
	return found
}
