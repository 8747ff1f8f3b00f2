package layout

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"fmt"
	"maps"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// variantCases is the cases of one variant, as text.
type variantCases struct {
	variant int
	text    string
}

// casesOf lists the variants of a Union or a Switch by their least case, with the default last.
func casesOf(n *schema.Node) (all []variantCases) {
	signed := n.Enc != nil && n.Enc.Signed || n.Ref != nil && n.Ref.Source.Signed
	cases := slices.SortedFunc(slices.Values(n.Cases), func(a, b schema.Case) int {
		return cmp.Or(bytes.Compare(a.Bytes, b.Bytes), a.Values.Interval(signed).Lo.Cmp(b.Values.Interval(signed).Lo))
	})
	byVariant := map[int][]schema.Case{}
	for _, c := range cases {
		if byVariant[c.Variant] == nil && c.Variant != n.Default {
			all = append(all, variantCases{variant: c.Variant})
		}
		byVariant[c.Variant] = append(byVariant[c.Variant], c)
	}
	for i := range all {
		var texts [][]byte
		var values []schema.Interval
		for _, c := range byVariant[all[i].variant] {
			texts = append(texts, c.Bytes)
			values = append(values, c.Values.Interval(signed))
		}
		all[i].text = schema.SetOf(values...).String()
		if n.Ref != nil && n.Ref.Source.IsText() {
			all[i].text = labels(texts)
		}
	}
	if n.Default >= 0 {
		all = append(all, variantCases{n.Default, "default"})
	}
	return all
}

var plainLabel = regexp.MustCompile(`^[\w.-]*$`)

func label(content []byte) string {
	if plainLabel.Match(content) {
		return "'" + string(content) + "'"
	}
	return hex.EncodeToString(content)
}

// labels gives some texts in an order of their own.
func labels(texts [][]byte) string {
	var all []string
	for _, text := range slices.SortedFunc(slices.Values(texts), bytes.Compare) {
		all = append(all, label(text))
	}
	return strings.Join(slices.Compact(all), "|")
}

// conditionWords gives a word for each clause, in an order of their own.
func conditionWords(c *schema.Condition) (words []string) {
	if c.NeverHolds() {
		return []string{"if=never"}
	}
	for _, clause := range c.Clauses {
		words = append(words, clauseWord(clause))
	}
	slices.Sort(words)
	return slices.Compact(words)
}

// clauseWord gives, for each field and mask that a clause asks about, the values for which it holds.
func clauseWord(clause schema.Clause) string {
	holds := map[string][]schema.Interval{}
	var terms []string
	for _, t := range clause {
		if t.Texts != nil {
			terms = append(terms, t.Ref.Path+map[bool]string{true: "==", false: "!="}[t.Inside]+labels(t.Texts))
			continue
		}
		subject, values := termSet(t)
		holds[subject] = append(holds[subject], values...)
	}
	for _, subject := range slices.Sorted(maps.Keys(holds)) {
		terms = append(terms, subject+"=="+schema.SetOf(holds[subject]...).String())
	}
	return "if=" + strings.Join(terms, "|")
}

func termSet(t schema.Term) (subject string, values schema.Set) {
	source := t.Ref.Source
	isMasked := t.Mask != math.MaxUint64
	signed := source.Signed && !isMasked
	all := t.Domain.Interval(signed)
	if !source.IsInteger() && !source.IsList() && t.IsBare {
		all.Hi = big.NewInt(1) // it is zero, or it is not
	}
	values = schema.SetOf(t.Values.Interval(signed))
	if !t.Inside {
		values = values.Complement(all)
	}
	if !isMasked {
		return t.Ref.Path, values
	}
	if bits.OnesCount64(t.Mask) == 1 { // it gives only zero or itself
		zero := new(big.Int)
		values = slices.Concat(values.Within(schema.Interval{Lo: zero, Hi: zero}), values.Within(schema.Interval{Lo: all.Hi, Hi: all.Hi}))
	}
	return fmt.Sprintf("%s&%#x", t.Ref.Path, t.Mask), values
}
