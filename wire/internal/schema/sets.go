package schema

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
)

// A Set is integers, as intervals that ascend and do not touch. So it has one text, however it was written.
type Set []Interval

var zero, one = big.NewInt(0), big.NewInt(1)

// SetOf returns all the integers of some intervals.
func SetOf(intervals ...Interval) (s Set) {
	intervals = slices.DeleteFunc(slices.Clone(intervals), func(i Interval) bool { return i.Lo.Cmp(i.Hi) > 0 })
	slices.SortFunc(intervals, func(a, b Interval) int { return a.Lo.Cmp(b.Lo) })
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

// Within returns the part of s that lies in bounds.
func (s Set) Within(bounds Interval) Set {
	s = slices.Clone(s)
	for i := range s {
		s[i].Lo = slices.MaxFunc([]*big.Int{s[i].Lo, bounds.Lo}, (*big.Int).Cmp)
		s[i].Hi = slices.MinFunc([]*big.Int{s[i].Hi, bounds.Hi}, (*big.Int).Cmp)
	}
	return SetOf(s...)
}

// Complement returns the integers of all that are not in s, which lies within it.
func (s Set) Complement(all Interval) Set {
	var gaps []Interval
	from := all.Lo
	for _, i := range s {
		gaps = append(gaps, Interval{Lo: from, Hi: new(big.Int).Sub(i.Lo, one)})
		from = new(big.Int).Add(i.Hi, one)
	}
	return SetOf(append(gaps, Interval{Lo: from, Hi: all.Hi})...)
}

func (s Set) String() string {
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

// Interval returns r with its bounds as numbers.
func (r Range) Interval(signed bool) Interval {
	if signed {
		return Interval{Lo: big.NewInt(int64(r.Lo)), Hi: big.NewInt(int64(r.Hi))}
	}
	return Interval{Lo: new(big.Int).SetUint64(r.Lo), Hi: new(big.Int).SetUint64(r.Hi)}
}

// Values returns those that an integer can have.
func (n *Node) Values() Set {
	allowed, listed := n.Wide.Allowed, n.Wide.OneOf
	if n.Kind != BigInt {
		allowed = n.Allowed.Interval(n.Signed)
		for _, r := range n.OneOf {
			listed = append(listed, r.Interval(n.Signed))
		}
	}
	if listed == nil {
		return Set{allowed}
	}
	return SetOf(listed...).Within(allowed)
}
