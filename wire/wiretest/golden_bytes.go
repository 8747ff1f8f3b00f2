package wiretest

import (
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

var index = regexp.MustCompile(`\[\d+\]`)

func anyIndex(path string) string { return index.ReplaceAllString(path, "[]") }

// siteOf gives one name to the same field of all elements, and of all levels of a recursive type.
func siteOf(path string) string {
	names := strings.Split(anyIndex(path), ".")
	for i, name := range names {
		if later := slices.Index(names[i+1:], name); later >= 0 && i+later+2 < len(names) {
			return siteOf(strings.Join(slices.Delete(names, i, i+1+later), "."))
		}
	}
	return strings.Join(names, ".")
}

// probeBytes adds errors that no value has: in the first message that has a field, each of its numbers on both sides of where
// it comes to be refused, and then the shortest message found for each other class of error in each field.
func (l *lock) probeBytes(bases [][]byte) {
	probed := map[string]bool{}
	faults := map[string][]byte{}
	offer := func(data []byte) {
		if v := l.judge(data); v.Class != "" {
			data = l.shortest(data, v)
			if key := siteOf(v.Path) + " " + v.Class; faults[key] == nil || len(data) < len(faults[key]) {
				faults[key] = append([]byte{}, data...)
			}
		}
	}
	landmarks := landmarksOf(l.root)
	for _, base := range bases {
		spans, _ := l.explain(base, l.newValue())
		before := len(probed)
		for _, s := range spans {
			if site := siteOf(s.Path) + " " + s.Role; !probed[site] {
				probed[site] = true
				l.probeNumber(base, s, landmarks)
				offer(base[:s.Offset+s.Length-1])
				for _, b := range []byte{0, 2, 0xff} {
					changed := slices.Concat(base[:s.Offset], []byte{b}, base[s.Offset+1:])
					offer(changed)
					offer(l.sealed(changed))
				}
			}
		}
		if len(probed) == before && len(base) > 0 {
			continue // it has no field that a shorter message lacks
		}
		offer(append(slices.Clip(base), 0))
		for mutant := range l.mutants(base) {
			offer(mutant)
		}
	}
	for _, key := range slices.Sorted(maps.Keys(faults)) {
		l.add(faults[key])
	}
}

// sealed returns data with its sums right.
func (l *lock) sealed(data []byte) []byte {
	if mended := l.resealed(data); mended != nil {
		return mended
	}
	return data
}

// shortest drops bytes that come well after an error, if the verdict stays.
func (l *lock) shortest(data []byte, v verdict) []byte {
	for end := max(v.Offset, 0) + 12; end < len(data) && v.Class != ""; end *= 2 {
		if l.judge(data[:end]) == v {
			return data[:end]
		}
	}
	return data
}

// landmarksOf returns the numbers that the tags name, and their neighbours.
func landmarksOf(root *schema.Node) []uint64 {
	numbers := []uint64{0, 1, 2, 3}
	for _, n := range nodesOf(root) {
		ranges := append(slices.Clone(n.OneOf), n.Allowed)
		for _, c := range n.Cases {
			ranges = append(ranges, c.Values)
		}
		numbers = append(numbers, sides(ranges, schema.Range{Hi: math.MaxUint64}, schema.Range{Hi: math.MaxUint64})...)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

// A number may be refused in many separate ranges, as by a hook that wants it even.
const mostEdges = 12

// probeNumber searches between landmarks, and so also finds the bounds that are in hooks and checks.
func (l *lock) probeNumber(base []byte, s wire.Span, landmarks []uint64) {
	enc := number.Lookup(s.Encoding)
	if enc == nil || !enc.CanCount() || s.Role == "sum" {
		return
	}
	with := func(form []byte) []byte {
		return l.sealed(slices.Concat(base[:s.Offset], form, base[s.Offset+s.Length:]))
	}
	holding := func(v uint64) []byte {
		form := make([]byte, enc.Size(v))
		enc.Put(form, v)
		return with(form)
	}
	keep := func(data []byte) { l.add(l.shortest(data, l.judge(data))) }
	isRefused := func(v uint64) bool {
		switch got := l.judge(holding(v)); got.Class {
		case "", fault.Truncated, fault.Trailing, fault.Checksum, fault.Budget:
			return false
		default: // the value of a field may also be the length or the case of a later one
			return got.Offset == s.Offset || s.Role == "value" && slices.Contains([]string{fault.Limit, fault.UnknownCase, fault.Custom}, got.Class)
		}
	}
	own, _, _ := enc.Consume(base[s.Offset:])
	stops := slices.DeleteFunc(append(slices.Clone(landmarks), own, enc.Max()), func(v uint64) bool { return v > enc.Max() })
	slices.Sort(stops)
	for i, edges := 1, 0; i < len(stops) && edges < mostEdges; i++ {
		low, high := stops[i-1], stops[i]
		if isLowRefused := isRefused(low); isLowRefused != isRefused(high) {
			for high-low > 1 {
				if middle := low + (high-low)/2; isRefused(middle) == isLowRefused {
					low = middle
				} else {
					high = middle
				}
			}
			keep(holding(low))
			keep(holding(high))
			edges++
		}
	}
	// These show that there is no bound, and tell one byte from each kind of varint.
	if s.Role != "value" || enc.IsVarint() {
		keep(holding(enc.Max()))
	}
	if s.Length == 1 && (s.Role != "value" || enc.IsVarint()) {
		keep(with([]byte{base[s.Offset] | 0x80, 0}))
		keep(with([]byte{0xfd, base[s.Offset], 0}))
	}
}
