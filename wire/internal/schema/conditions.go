package schema

import (
	"bytes"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A Condition holds if all its clauses do. What parameters decide has been taken out of it.
type Condition struct {
	Text    string
	Clauses []Clause
}

// A Clause is one if=. It holds if any of its terms does.
type Clause []Term

// A Term tests an earlier field.
type Term struct {
	Ref    *Ref
	Mask   uint64
	Values Range    // of the masked number or the length
	Texts  [][]byte // if there are any, they take the place of Values, and the content is compared
	Inside bool     // whether the term holds for Values, or for all others
	Domain Range    // all that the masked number or the length can be, unless the term is bare and about something else
	IsBare bool     // it asks only whether the field is zero, and Values is zero
}

// conditional builds if=.
func (b *builder) conditional(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n := b.newNode(If, t, at)
	n.Condition = new(Condition)
	var texts []string
	for _, written := range tg.If {
		b.clause(n.Condition, written, at)
		texts = append(texts, written.Text)
	}
	n.Condition.Text = strings.Join(texts, ",if=")
	n.LengthFields = at.sizes
	if at.count != nil {
		n.LengthFields = append(slices.Clip(at.sizes), at.count)
	}
	at.conditional, at.isRequired = true, true
	var err error
	n.Elem, err = b.value(t, tg.Without(tag.If), at)
	return n, err
}

// clause adds one to c, once the fields that it names are known.
func (b *builder) clause(c *Condition, written tag.Condition, at place) {
	refs := make([]*Ref, len(written.Terms))
	for i, term := range written.Terms {
		switch {
		case term.Param != nil:
		case term.Mask == nil && term.Values == nil:
			refs[i] = b.reference("if=", term.Path, anything, at)
		default:
			refs[i] = b.reference("if=", term.Path, integers|bools|lengths, at)
		}
	}
	b.later(at, func() error {
		var clause Clause
		alwaysHolds := false
		for i, term := range written.Terms {
			terms, err := termsOf(term, refs[i])
			if err != nil {
				return err
			}
			if term.Param == nil {
				clause = append(clause, terms...)
			} else if slices.ContainsFunc(terms, func(t Term) bool { return t.HoldsFor(ToBits(term.Param)) }) {
				alwaysHolds = true
			}
		}
		if !alwaysHolds {
			c.Clauses = append(c.Clauses, clause)
		}
		return nil
	})
}

// termsOf turns a mask and a comparison into ranges of values. The ref is nil for a parameter.
func termsOf(written tag.Term, ref *Ref) ([]Term, error) {
	t := Term{Ref: ref, Mask: math.MaxUint64, IsBare: written.Mask == nil && written.Values == nil}
	if ref != nil && ref.Source.IsText() && slices.ContainsFunc(written.Values, tag.IsQuoted) {
		return textTerm(t, written)
	}
	all, err := domainOf(written, ref)
	if err != nil {
		return nil, err
	}
	t.Domain = all.toRange()
	if written.Mask != nil {
		t.Mask = written.Mask.Uint64()
	}
	if written.Values == nil {
		t.Inside = written.Operator == "!"
		return []Term{t}, nil
	}
	if written.TakesSet() {
		return setTerms(t, all, written)
	}
	number, err := tag.Number(written.Values[0])
	if err != nil {
		return nil, fmt.Errorf("if=%s%s: %w", written.Path, written.Operator, err)
	}
	switch v := ToBits(number); written.Operator {
	case "<=", ">":
		t.Values = Range{t.Domain.Lo, v}
		t.Inside = written.Operator == "<="
	default:
		t.Values = Range{v, t.Domain.Hi}
		t.Inside = written.Operator == ">="
	}
	return []Term{t}, all.need("if="+written.Path+written.Operator, number)
}

func textTerm(t Term, written tag.Term) ([]Term, error) {
	word := "if=" + written.Path + written.Operator
	if !written.TakesSet() || written.Mask != nil || slices.ContainsFunc(written.Values, func(v string) bool { return !tag.IsQuoted(v) }) {
		return nil, tag.Hinted("write a condition such as if=Name=='ab'|'cd'", "%s: texts are compared with == or !=, each in single quotes; a number would be a length", word)
	}
	t.Inside = written.Operator == "=="
	for _, text := range written.Values {
		content, err := t.Ref.Source.readContent(word, text)
		if err != nil {
			return nil, err
		}
		t.Texts = append(t.Texts, content)
	}
	return []Term{t}, nil
}

// setTerms gives a term for each range in which == or != holds.
func setTerms(t Term, all Interval, written tag.Term) (terms []Term, err error) {
	word := "if=" + written.Path + written.Operator
	listed, err := tag.Intervals(written.Values)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", word, err)
	}
	var set Set
	for _, values := range listed {
		if err := all.needAll(word, Interval(values)); err != nil {
			return nil, err
		}
		set = append(set, Interval(values))
	}
	set = SetOf(set...)
	t.Inside = written.Operator == "=="
	if len(set) > 1 && !t.Inside { // the terms of a clause are joined by "or"
		set, t.Inside = set.Complement(all), true
	}
	for _, values := range set {
		t.Values = values.toRange()
		terms = append(terms, t)
	}
	return terms, nil
}

// domainOf returns all that a term can find, after its mask.
func domainOf(written tag.Term, ref *Ref) (Interval, error) {
	all := span(63, false) // of a length
	if ref == nil {
		all = span(64, true)
	} else if ref.Source.IsInteger() || ref.Source.IsBool() {
		all = ref.Source.integerSpan()
	}
	if written.Mask == nil {
		return all, nil
	}
	if ref != nil && !ref.Source.IsInteger() {
		return all, tag.Hinted("drop the mask", "if=%s: a mask needs an integer", written.Path)
	}
	masks := Interval{Lo: big.NewInt(1), Hi: span(new(big.Int).Sub(all.Hi, all.Lo).BitLen(), false).Hi}
	return Interval{Lo: new(big.Int), Hi: written.Mask}, masks.need("the mask ", written.Mask)
}

// AlwaysHolds reports whether parameters have decided so.
func (c *Condition) AlwaysHolds() bool { return len(c.Clauses) == 0 }

// NeverHolds reports whether they have decided the other way.
func (c *Condition) NeverHolds() bool {
	return slices.ContainsFunc(c.Clauses, func(clause Clause) bool { return len(clause) == 0 })
}

// Holds evaluates c for the struct at scope.
func (c *Condition) Holds(scope mem.Ptr, outer *Outer) bool {
	for _, clause := range c.Clauses {
		if !clause.holds(scope, outer) {
			return false
		}
	}
	return true
}

func (c Clause) holds(scope mem.Ptr, outer *Outer) bool {
	for i := range c {
		if c[i].Holds(scope, outer) {
			return true
		}
	}
	return false
}

// Holds evaluates t for the struct at scope.
func (t *Term) Holds(scope mem.Ptr, outer *Outer) bool {
	if t.IsBare {
		p := t.Ref.Locate(scope, outer)
		return (p.IsNil() || t.Ref.Source.DecodesAsZero(p, outer)) == t.Inside
	}
	if t.Texts != nil {
		return HasText(t.Texts, t.Ref.View(scope, outer)) == t.Inside
	}
	return t.HoldsFor(t.Ref.Read(scope, outer))
}

// HoldsFor evaluates t for a number or a length.
func (t *Term) HoldsFor(v uint64) bool { return t.Values.Has(v&t.Mask) == t.Inside }

// HasText reports whether content is one of the texts.
func HasText(texts [][]byte, content []byte) bool {
	return slices.ContainsFunc(texts, func(text []byte) bool { return bytes.Equal(text, content) })
}
