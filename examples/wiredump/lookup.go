package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func typeNames() (names []string) {
	for _, t := range messageTypes {
		names = append(names, t.name)
	}
	return names
}

func findType(name string) (messageType, error) {
	names := typeNames()
	if i := slices.Index(names, name); i >= 0 {
		return messageTypes[i], nil
	}
	const alike, most = 0.5, 3
	names = slices.DeleteFunc(names, func(known string) bool { return likeness(name, known) < alike })
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(likeness(name, b), likeness(name, a)) })
	if len(names) == 0 {
		return messageType{}, fmt.Errorf("unknown type %q; wiredump -list shows the types", name)
	}
	return messageType{}, fmt.Errorf("unknown type %q; did you mean %s? wiredump -list shows them all",
		name, strings.Join(names[:min(len(names), most)], " or "))
}

// likeness is from 0 to 1. A name with no dot may be a protocol or a type alone.
func likeness(typed, known string) float64 {
	best := sharedPairs(typed, known)
	if !strings.Contains(typed, ".") {
		for part := range strings.SplitSeq(known, ".") {
			best = max(best, sharedPairs(typed, part))
		}
	}
	return best
}

// sharedPairs is the share of neighbouring letters that two names have in common.
func sharedPairs(a, b string) float64 {
	a, b = " "+strings.ToLower(a)+" ", " "+strings.ToLower(b)+" "
	shared := 0
	for i := range len(b) - 1 {
		if strings.Contains(a, b[i:i+2]) {
			shared++
		}
	}
	return 2 * float64(shared) / float64(len(a)+len(b)-2)
}
