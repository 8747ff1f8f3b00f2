package reference_test

import (
	"slices"
	"strings"
)

// A kind is a set of the Go types that a field may have.
type kind uint32

const (
	aBool kind = 1 << iota
	anInt
	aHookedInt
	aBigInt
	aFloat
	aString
	someBytes
	aByteArray
	anArray
	aList
	aMap
	aStruct
	aUnion
	aSwitch // a union with no discriminant of its own
	aHook
	aSum

	anyKind  = aSum<<1 - 1
	named    = anyKind &^ aSum
	counters = anInt | aHookedInt
	integers = counters | aBigInt
	lists    = aString | someBytes | aList | aMap
	texts    = aString | someBytes | aByteArray
	ordered  = aBool | integers | texts | aUnion | anArray | aList | aStruct
)

// A trait is a word of a tag, in one of its forms, or something else that can be true of a field: a method of its type, the
// place where it stands, or that another field refers to it.
type trait struct {
	name  string
	kinds kind
	group string // a field has one trait of a group at most
	needs string // one of these others
	bars  string // others that it cannot be with
}

// The traits of a field that is not named, and of one that others refer to.
const (
	unnamed = "_,lenof,sizeof,sumof"
	sources = "gives len,gives size,gives if,gives case,sort key"
	targets = sources + ",counted,framed,in size,in outer size,summed,after marker,before trailer,before settled"
)

var traits = []trait{
	{name: "fixed", kinds: aBool | anInt | aBigInt | aFloat | lists | aSum, group: "encoding"},
	{name: "varint", kinds: aBool | anInt | aBigInt | lists, group: "encoding"},
	{name: "trimmed", kinds: aBool | anInt | aBigInt, group: "encoding", bars: "lenof,sizeof"},
	{name: "bits", kinds: aBool | anInt | aSum, group: "encoding"},
	{name: "lsb", kinds: aBool | anInt | aSum, needs: "bits"},
	{name: "marker", kinds: aBool, group: "encoding", bars: "_,align,size=ENC,size=RLP,size=N,size=Path,framed,optional,optional=rest,element,variant,key,in struct,in embedded"},
	{name: "len=N", kinds: lists, group: "encoding", bars: "min,max"},
	{name: "len=Path", kinds: lists, group: "encoding"},
	{name: "rest", kinds: lists, group: "encoding"},
	{name: "end", kinds: lists, group: "encoding"},
	{name: "counted", kinds: lists, group: "encoding", bars: "_,optional,optional=rest,in struct,in embedded"},

	{name: "min", kinds: integers | lists, bars: "_"},
	{name: "max", kinds: integers | lists, bars: "_"},
	{name: "oneof", kinds: integers | texts, bars: "_"},
	{name: "const", kinds: integers | texts, bars: "min,max,oneof,lenof,sizeof"},
	{name: "null", kinds: someBytes | aList | aMap, needs: "fixed,varint", bars: "_"},
	{name: "binary", kinds: aString},
	{name: "sorted", kinds: anArray | aList | aMap, group: "order"},
	{name: "sorted=bytes", kinds: anArray | aList | aMap, group: "order"},
	{name: "switch", kinds: aSwitch},
	{name: "peek", kinds: aUnion, bars: "check,sort key"},
	{name: "packed", kinds: anArray | aList, bars: "end,sorted=bytes,check"},
	{name: "words", kinds: aBigInt, bars: "varint"},

	{name: "if", kinds: anyKind, bars: "sort key,element,variant,key"},
	{name: "align", kinds: anyKind},
	{name: "size=ENC", kinds: named, group: "size", bars: "lenof,sizeof"},
	{name: "size=RLP", kinds: named, group: "size", bars: "lenof,sizeof"},
	{name: "size=N", kinds: named, group: "size", bars: "lenof,sizeof"},
	{name: "size=Path", kinds: named, group: "size", bars: "lenof,sizeof"},
	{name: "pad", kinds: named, needs: "size=N,size=Path"},
	{name: "pointer", kinds: named, group: "pointer", bars: unnamed + ",key"},
	{name: "optional", kinds: named, group: "pointer", bars: unnamed + ",key,gives len,gives size,gives case,sort key"},
	{name: "optional=rest", kinds: named, group: "pointer", bars: unnamed + ",key,gives len,gives size,gives case,sort key"},

	{name: "_", kinds: aBool | counters | texts, group: "name", bars: sources + ",check"},
	{name: "lenof", kinds: counters, group: "name", bars: sources},
	{name: "sizeof", kinds: counters, group: "name", bars: sources},
	{name: "sumof", kinds: aSum, group: "name", bars: "summed"},
	{name: "embedded", kinds: aStruct | aUnion, group: "name", bars: "check"},
	{name: "check", kinds: anInt | aString | aList | aStruct | aUnion},
	{name: "hooks", kinds: aHookedInt | aHook},

	{name: "element", kinds: named, group: "place", bars: unnamed + ",embedded," + targets},
	{name: "variant", kinds: named, group: "place", bars: unnamed + ",embedded," + targets},
	{name: "key", kinds: aBool | counters | aString | aByteArray, group: "place", bars: unnamed + "," + targets},
	{name: "in struct", kinds: named, group: "place", bars: "lenof,sizeof"},
	{name: "in embedded", kinds: named, group: "place", bars: "lenof,sizeof"},

	{name: "gives len", kinds: counters | lists | aByteArray | anArray},
	{name: "gives size", kinds: counters},
	{name: "gives if", kinds: named},
	{name: "gives case", kinds: aBool | counters | texts},
	{name: "sort key", kinds: ordered},
	{name: "framed", kinds: anyKind},
	{name: "in size", kinds: anyKind},
	{name: "in outer size", kinds: anyKind, needs: "in size"},
	{name: "summed", kinds: anyKind},
	{name: "after marker", kinds: anyKind},
	{name: "before trailer", kinds: anyKind},
	{name: "before settled", kinds: anyKind},
}

// A relation is how one field, the user, refers to another.
type relation struct {
	user, target  string
	isTargetFirst bool
}

var relations = []relation{
	{"len=Path", "gives len", true}, {"size=Path", "gives size", true}, {"if", "gives if", true}, {"switch", "gives case", true},
	{"lenof", "counted", false}, {"sizeof", "framed", false}, {"sizeof", "in size", false}, {"sizeof", "in outer size", false},
	{"sumof", "summed", false}, {"marker", "after marker", false},
}

func traitNamed(name string) trait {
	return traits[slices.IndexFunc(traits, func(t trait) bool { return t.name == name })]
}

func isAmong(name, list string) bool { return slices.Contains(strings.Split(list, ","), name) }

// traitSet is the traits of one field.
type traitSet []string

func (s traitSet) has(list string) bool {
	return slices.ContainsFunc(s, func(name string) bool { return isAmong(name, list) })
}

// kinds is the types that can have all of s, and is empty if any two of them conflict.
func (s traitSet) kinds() kind {
	all := anyKind
	for _, name := range s {
		t := traitNamed(name)
		all &= t.kinds
		isRival := func(other string) bool { return other != name && t.group != "" && traitNamed(other).group == t.group }
		if s.has(t.bars) || slices.ContainsFunc(s, isRival) {
			return 0
		}
	}
	return all
}

func (s traitSet) with(names ...string) traitSet {
	s = slices.Clone(s)
	for _, name := range names {
		if !slices.Contains(s, name) {
			s = append(s, name)
		}
	}
	return s
}

// choices returns those of the names that can join s, together with what they need.
func (s traitSet) choices(names ...string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !s.with(name).isPossible() })
}

func (s traitSet) isPossible() bool {
	if s.kinds() == 0 {
		return false
	}
	for _, name := range s {
		if needs := traitNamed(name).needs; needs != "" && !s.has(needs) {
			return len(s.choices(strings.Split(needs, ",")...)) > 0
		}
	}
	return true
}

func traitNames() (names []string) {
	for _, t := range traits {
		names = append(names, t.name)
	}
	return names
}
