package reference_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// A draft is a field that has its traits, and not yet its type and tag.
type draft struct {
	name    string
	traits  traitSet
	kind    kind
	targets map[string]*draft // by the trait that refers to each
}

// A drafter makes a struct around the fields that are asked for, with whatever others those need.
type drafter struct {
	dice
	fields []*draft
	count  *int // of the names so far, which all differ
	depth  int
	links  [][2]*draft // each user and its target

	later []reflect.StructField // than the one that is being declared
}

// settle adds to s what it needs, and perhaps a few more traits, and picks a kind.
func (g *drafter) settle(s traitSet, extras int) *draft {
	for range extras {
		if name := one(g.dice, traitNames()...); s.with(name).isPossible() {
			s = s.with(name)
		}
	}
	for _, name := range s {
		if needs := traitNamed(name).needs; needs != "" && !s.has(needs) {
			s = s.with(one(g.dice, s.choices(strings.Split(needs, ",")...)...))
		}
	}
	var kinds []kind
	for k := aBool; k <= aSum; k <<= 1 {
		if s.kinds()&k != 0 && (k != aSum || s.has("sumof") || s.kinds() == aSum) {
			kinds = append(kinds, k)
		}
	}
	*g.count++
	f := &draft{name: fmt.Sprint("F", *g.count), traits: s, kind: one(g.dice, kinds...), targets: map[string]*draft{}}
	hasEncoding := slices.ContainsFunc(s, func(name string) bool { return traitNamed(name).group == "encoding" })
	isFramed := s.has("size=ENC,size=RLP,size=N,size=Path,framed") && !s.has("optional,optional=rest")
	switch {
	case f.kind == aSum:
		f.traits = s.with("sumof")
	case f.kind == aSwitch:
		f.traits = s.with("switch")
	case f.kind == aHook || f.kind == aHookedInt:
		f.traits = s.with("hooks")
	case hasEncoding || f.kind&lists != 0 && isFramed && g.upTo(1) == 0:
	case f.kind&(anInt|aBigInt|lists) != 0:
		f.traits = s.with(one(g.dice, s.choices("fixed", "varint")...))
	}
	if f.kind&texts != 0 && s.has("_") && f.kind != aByteArray {
		f.traits = f.traits.with("const")
	}
	return f
}

func (g *drafter) insert(f *draft, from, to int) {
	g.fields = slices.Insert(g.fields, from+g.upTo(to-from), f)
}

// add places a field anywhere, and makes the fields that it is related to.
func (g *drafter) add(s traitSet, extras int) {
	f := g.settle(s, extras)
	g.insert(f, 0, len(g.fields))
	g.relate(f, relation{})
}

// relate makes the other end of each relation of f, but for the one that it has already.
func (g *drafter) relate(f *draft, except relation) {
	for _, r := range relations {
		if r != except && f.traits.has(r.target) {
			g.partner(f, r, traitSet{r.user}, g.extras())
		}
	}
	for _, r := range relations {
		if f.traits.has(r.user) && f.targets[r.user] == nil && (r.user != "sizeof" || r.target == "in size" || g.upTo(1) == 0) {
			g.partner(f, r, traitSet{r.target}, g.extras())
		}
	}
	if f.traits.has("before trailer") {
		after := slices.Index(g.fields, f) + 1
		g.insert(g.settle(traitSet{"fixed", "oneof"}[:2-g.upTo(1)], 0), after, after)
	}
	if f.traits.has("before settled") {
		trailer, after := g.settle(traitSet{one(g.dice, "len=Path", "len=Path", "size=Path", "counted", "framed", "if", "switch")}, g.extras()), slices.Index(g.fields, f)+1
		g.insert(trailer, after, after)
		g.relate(trailer, relation{})
	}
}

func (g *drafter) extras() int {
	if len(g.fields) > 3 {
		return 0
	}
	return one(g.dice, 0, 0, 1, 2)
}

// partner makes the field with the traits s, which stands at the other end of r from f.
func (g *drafter) partner(f *draft, r relation, s traitSet, extras int) {
	other, at := g.settle(s, extras), slices.Index(g.fields, f)
	user, target := f, other
	if s[0] == r.user {
		user, target = other, f
	}
	isBefore := (other == target) == r.isTargetFirst
	switch {
	case r.user == "marker" && isBefore:
		g.insert(other, at, at)
	case r.user == "marker":
		g.insert(other, at+1, at+1)
	case r.user == "sumof":
		g.insert(other, 0, len(g.fields))
	case isBefore:
		g.insert(other, 0, at)
	default:
		g.insert(other, at+1, len(g.fields))
	}
	user.targets[r.user], g.links = target, append(g.links, [2]*draft{user, target})
	if r.user == "sizeof" && r.target != "framed" {
		user.targets["range"] = target
		if g.upTo(3) > 0 || g.fields[len(g.fields)-1] == target {
			g.insert(g.settle(traitSet{"fixed"}, 0), slices.Index(g.fields, target)+1, len(g.fields))
		}
	}
	if other == target {
		g.relate(other, r)
	} else {
		g.relate(other, relation{})
	}
}

// inner returns a drafter for a struct inside this one.
func (g *drafter) inner() *drafter { return &drafter{dice: g.dice, count: g.count, depth: g.depth + 1} }

// build returns the struct, or a struct that holds a list of it.
func (g *drafter) build() reflect.Type {
	var fields []reflect.StructField
	sortKey := ""
	for _, f := range slices.Backward(g.fields) {
		g.later = fields
		fields = append(g.declare(f), fields...)
		if f.traits.has("sort key") {
			sortKey = "sorted=" + f.path()
		}
	}
	t := reflect.StructOf(fields)
	if sortKey == "" && g.upTo(3) > 0 {
		return t
	}
	if g.upTo(3) == 0 {
		t = reflect.PointerTo(t)
	}
	*g.count++
	words := join(one(g.dice, "u8", "u8", "size=leb128", "end=ff"), sortKey, one(g.dice, "", "", "dive,size=u16le"))
	return reflect.StructOf([]reflect.StructField{declare(fmt.Sprint("F", *g.count), reflect.SliceOf(t), words)})
}

// outerName is the name of the field of the struct that holds f.
func (f *draft) outerName() string {
	switch {
	case f.traits.has("in struct,in embedded"):
		return "In" + f.name
	case f.traits.has(unnamed):
		return "_"
	}
	return f.name
}

func (f *draft) path() string {
	if f.traits.has("in struct") {
		return f.outerName() + "." + f.name
	}
	return f.name
}
