package wiretool

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

func names(types []Type) (all []string) {
	for _, t := range types {
		all = append(all, t.name)
	}
	return all
}

func checkNames(types []Type) error {
	if len(types) == 0 {
		return errors.New("the tool has no types; give it some with wiretool.Of")
	}
	all := names(types)
	for i, name := range all {
		if name == "" || name[0] == '-' || slices.Index(all, name) != i {
			return fmt.Errorf("the type name %q is empty, is taken, or would be taken for a flag", name)
		}
	}
	return nil
}

func (t *tool) find(name string) (Type, error) {
	names := names(t.types)
	if i := slices.Index(names, name); i >= 0 {
		return t.types[i], nil
	}
	const alike, most = 0.5, 3
	names = slices.DeleteFunc(names, func(known string) bool { return likeness(name, known) < alike })
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(likeness(name, b), likeness(name, a)) })
	if len(names) == 0 {
		return Type{}, fmt.Errorf("unknown type %q; %s -list shows the types", name, t.name)
	}
	return Type{}, fmt.Errorf("unknown type %q; did you mean %s? %s -list shows them all",
		name, strings.Join(names[:min(len(names), most)], " or "), t.name)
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
	a = " " + strings.ToLower(a) + " "
	b = " " + strings.ToLower(b) + " "
	shared := 0
	for i := range len(b) - 1 {
		if strings.Contains(a, b[i:i+2]) {
			shared++
		}
	}
	return 2 * float64(shared) / float64(len(a)+len(b)-2)
}
