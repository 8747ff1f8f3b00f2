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

// A set is integers, as intervals that ascend and do not touch. So it has one text, however it was written.
type set []schema.Interval

var one = big.NewInt(1)

func setOf(intervals ...schema.Interval) (s set) {
	intervals = slices.DeleteFunc(slices.Clone(intervals), func(i schema.Interval) bool { return i.Lo.Cmp(i.Hi) > 0 })
	slices.SortFunc(intervals, func(a, b schema.Interval) int { return a.Lo.Cmp(b.Lo) })
	for _, next := range intervals {
		last := len(s) - 1
		if last < 0 || new(big.Int).Add(s[last].Hi, one).Cmp(next.Lo) < 0 {
			s = append(s, next)
		} else if next.Hi.Cmp(s[last].Hi) > 0 {
			s[last].Hi = next.Hi
		}
	}
	return s
}

func widen(r schema.Range, signed bool) schema.Interval {
	if signed {
		return schema.Interval{Lo: big.NewInt(int64(r.Lo)), Hi: big.NewInt(int64(r.Hi))}
	}
	return schema.Interval{Lo: new(big.Int).SetUint64(r.Lo), Hi: new(big.Int).SetUint64(r.Hi)}
}

func widenAll(ranges []schema.Range, signed bool) (intervals []schema.Interval) {
	for _, r := range ranges {
		intervals = append(intervals, widen(r, signed))
	}
	return intervals
}

// within returns the part of s that lies in bounds.
func (s set) within(bounds schema.Interval) set {
	s = slices.Clone(s)
	for i := range s {
		s[i].Lo = slices.MaxFunc([]*big.Int{s[i].Lo, bounds.Lo}, (*big.Int).Cmp)
		s[i].Hi = slices.MinFunc([]*big.Int{s[i].Hi, bounds.Hi}, (*big.Int).Cmp)
	}
	return setOf(s...)
}

// complement returns the integers of all that are not in s, which lies within it.
func (s set) complement(all schema.Interval) set {
	var gaps []schema.Interval
	from := all.Lo
	for _, i := range s {
		gaps = append(gaps, schema.Interval{Lo: from, Hi: new(big.Int).Sub(i.Lo, one)})
		from = new(big.Int).Add(i.Hi, one)
	}
	return setOf(append(gaps, schema.Interval{Lo: from, Hi: all.Hi})...)
}

func (s set) String() string {
	var parts []string
	for _, i := range s {
		if i.Lo.Cmp(i.Hi) == 0 {
			parts = append(parts, i.Lo.String())
		} else {
			parts = append(parts, fmt.Sprint(i.Lo, "..", i.Hi))
		}
	}
	return strings.Join(parts, "|")
}

// valuesOf returns the values that an integer can have.
func valuesOf(n *schema.Node) set {
	allowed, listed := n.Wide.Allowed, n.Wide.OneOf
	if n.Kind != schema.BigInt {
		allowed, listed = widen(n.Allowed, n.Signed), widenAll(n.OneOf, n.Signed)
	}
	if listed == nil {
		return set{allowed}
	}
	return setOf(listed...).within(allowed)
}

// armCases is the cases of one arm, as text.
type armCases struct {
	arm  int
	text string
}

// casesOf lists the arms of a Union or a Switch by their least case, with the default last.
func casesOf(n *schema.Node) (all []armCases) {
	signed := n.Enc != nil && n.Enc.Signed || n.Ref != nil && n.Ref.Source.Signed
	cases := slices.SortedFunc(slices.Values(n.Cases), func(a, b schema.Case) int {
		return cmp.Or(bytes.Compare(a.Bytes, b.Bytes), widen(a.Values, signed).Lo.Cmp(widen(b.Values, signed).Lo))
	})
	byArm := map[int][]schema.Case{}
	for _, c := range cases {
		if byArm[c.Arm] == nil && c.Arm != n.Default {
			all = append(all, armCases{arm: c.Arm})
		}
		byArm[c.Arm] = append(byArm[c.Arm], c)
	}
	for i := range all {
		var labels []string
		var values []schema.Interval
		for _, c := range byArm[all[i].arm] {
			labels, values = append(labels, label(c.Bytes)), append(values, widen(c.Values, signed))
		}
		all[i].text = setOf(values...).String()
		if n.Ref != nil && n.Ref.Source.IsText() {
			all[i].text = strings.Join(labels, "|")
		}
	}
	if n.Default >= 0 {
		all = append(all, armCases{n.Default, "default"})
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
	for _, t := range clause {
		subject, values := termSet(t)
		holds[subject] = append(holds[subject], values...)
	}
	var terms []string
	for _, subject := range slices.Sorted(maps.Keys(holds)) {
		terms = append(terms, subject+"=="+setOf(holds[subject]...).String())
	}
	return "if=" + strings.Join(terms, "|")
}
func termSet(t schema.Term) (subject string, values set) {
	source, isMasked := t.Ref.Source, t.Mask != math.MaxUint64
	signed := source.Signed && !isMasked
	all := widen(t.Domain, signed)
	if !source.IsInteger() && !source.IsList() && t.IsBare {
		all.Hi = one // it is zero, or it is not
	}
	values = setOf(widen(t.Values, signed))
	if !t.Inside {
		values = values.complement(all)
	}
	if !isMasked {
		return t.Ref.Path, values
	}
	if bits.OnesCount64(t.Mask) == 1 { // it gives only zero or itself
		zero := new(big.Int)
		values = slices.Concat(values.within(schema.Interval{Lo: zero, Hi: zero}), values.within(schema.Interval{Lo: all.Hi, Hi: all.Hi}))
	}
	return fmt.Sprintf("%s&%#x", t.Ref.Path, t.Mask), values
}
