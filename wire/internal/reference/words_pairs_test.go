package reference_test

import (
	"encoding/json"
	"flag"
	"fmt"
	"iter"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A pair is two traits of one field, or else one of a field and one of the field that it refers to.
type pair struct {
	a, b      string
	isRelated bool
}

func (p pair) String() string {
	if p.isRelated {
		return p.a + " -> " + p.b
	}
	return p.a + " + " + p.b
}

func ownPair(a, b string) pair { return pair{a: min(a, b), b: max(a, b)} }

// reach is how far a pair has got.
type reach int

const (
	refused reach = iota
	compiled
	agreed // on a valid value
)

type pairTest struct {
	*testing.T
	random *rand.Rand
	seen   outcomes
	pairs  map[pair]reach
}

// TestEveryPairOfWords aims random structs at each pair that the table of traits allows, until the two codecs have agreed on
// a valid value of it and on the values and bytes around that. It fails with the pairs that it never reaches.
// A short run takes a tenth of the pairs.
func TestEveryPairOfWords(t *testing.T) {
	pt := pairTest{T: t, random: rand.New(rand.NewPCG(*seed, 0)), seen: outcomes{}, pairs: map[pair]reach{}}
	var missed []string
	for p, draw := range allPairs() {
		if !isLong() && pt.random.IntN(10) > 0 {
			continue
		}
		// A pair that others have reached gets one struct of its own all the same.
		for try := 0; try < 2000 && (pt.pairs[p] < agreed || try == 0); try++ {
			pt.try(draw, min(try%4, 2))
		}
		if reason, isKnown := neverReached[p.String()]; isKnown != (pt.pairs[p] < agreed) {
			missed = append(missed, fmt.Sprintf("%v: %s %s", p, []string{"never compiles", "has no valid value", "is reached"}[pt.pairs[p]], reason))
		}
	}
	if isLong() {
		pt.tryPairsOnTargets()
	}
	require.Empty(t, strings.Join(missed, "\n"))
	t.Logf("%d pairs were reached; these cannot be: %v", len(pt.pairs), neverReached)
	for _, class := range allVerdicts {
		pt.seen.requireMany(t, class)
	}
}

// tryPairsOnTargets gives each pair to a field that each word refers to, since that word may treat the pair specially.
func (pt *pairTest) tryPairsOnTargets() {
	for _, r := range relations {
		names := traitSet{r.target}.choices(traitNames()...)
		for i, a := range names {
			for _, b := range (traitSet{r.target, a}).choices(names[:i]...) {
				pt.try(func(g *drafter, extras int) { g.add(traitSet{r.target}.with(a, b), extras) }, 0)
			}
		}
	}
}

var seed = flag.Uint64("words.seed", 1, "the seed of TestEveryPairOfWords")

// neverReached is the pairs that the table of traits allows, and the language does not.
var neverReached = map[string]string{"pad + trimmed": "a trimmed number would take in the padding"}

// allPairs yields each pair, and a way to draft a struct that has it.
func allPairs() iter.Seq2[pair, func(g *drafter, extras int)] {
	return func(yield func(pair, func(*drafter, int)) bool) {
		names := traitNames()
		for i, a := range names {
			for _, b := range (traitSet{a}).choices(names[:i]...) {
				if !yield(ownPair(a, b), func(g *drafter, extras int) { g.add(traitSet{a, b}, extras) }) {
					return
				}
			}
		}
		for _, a := range names {
			for _, b := range names {
				ways := relationsBetween(a, b)
				draw := func(g *drafter, extras int) { g.addRelated(one(g.dice, ways...), a, b, extras) }
				if ways != nil && !yield(pair{a, b, true}, draw) {
					return
				}
			}
		}
	}
}

func relationsBetween(a, b string) (ways []relation) {
	for _, r := range relations {
		if (traitSet{r.user}).with(a).isPossible() && (traitSet{r.target}).with(b).isPossible() {
			ways = append(ways, r)
		}
	}
	return ways
}

func (g *drafter) addRelated(r relation, a, b string, extras int) {
	target := g.settle(traitSet{r.target}.with(b), extras/2)
	g.insert(target, 0, 0)
	g.partner(target, r, traitSet{r.user}.with(a), extras/2)
	g.relate(target, r)
}

// quiet keeps the log of one struct, to be printed only if that fails.
type quiet struct {
	*testing.T
	typ  reflect.Type
	last func() string
}

func (q *quiet) Logf(format string, args ...any) {
	q.last = func() string { return fmt.Sprintf(format, args...) }
}

func (q *quiet) Errorf(format string, args ...any) {
	q.T.Errorf("%v\n%s\n%s", strings.ReplaceAll(q.typ.String(), `\"`, ""), q.last(), fmt.Sprintf(format, args...))
}

func (pt *pairTest) try(draw func(*drafter, int), extras int) {
	log := &quiet{T: pt.T}
	g := &drafter{dice: dice{t: log, random: pt.random}, count: new(int)}
	draw(g, extras)
	if g.upTo(2) == 0 {
		g.add(nil, g.upTo(2))
	}
	log.typ = g.build()
	if !schema.IsValid(schema.Request{Type: log.typ}) {
		return
	}
	pt.credit(g, compiled)
	const wanted = 3
	valid := 0
	for try := 0; try < 30 && valid < wanted; try++ {
		v := reflect.New(log.typ)
		dice{random: pt.random, careless: try%3 == 1, isFrugal: try == 2}.fillByTags(v.Elem(), spec{}, context{})
		log.Logf("value %s", lazyJSON{v})
		pt.seen.agreeAround(g.dice, v)
		data, bad := encode(v.Elem(), spec{}, context{})
		if bad != nil || isZero(v.Elem()) {
			continue
		}
		if valid++; valid == 1 {
			agreeOnNeighbours(log, log.typ, data)
		}
	}
	if valid > 0 {
		pt.credit(g, agreed)
	}
}

// agreeOnNeighbours moves each of the first bytes up and down by one, which takes every size and count to its edges.
func agreeOnNeighbours(log *quiet, t reflect.Type, data []byte) {
	for at := range min(len(data), 12) {
		for _, step := range []byte{1, 0xff} {
			changed := slices.Concat(data[:at], []byte{data[at] + step}, data[at+1:])
			log.Logf("input %x", changed)
			agreeOnInput(log, t, changed)
		}
	}
}

type lazyJSON struct{ v reflect.Value }

func (j lazyJSON) String() string {
	text, err := json.Marshal(j.v.Interface())
	if err != nil {
		return fmt.Sprintf("%+v", j.v)
	}
	return string(text)
}

func (pt *pairTest) credit(g *drafter, got reach) {
	raise := func(p pair) { pt.pairs[p] = max(pt.pairs[p], got) }
	for _, f := range g.fields {
		for i, a := range f.traits {
			for _, b := range f.traits[:i] {
				raise(ownPair(a, b))
			}
		}
	}
	for _, link := range g.links {
		for _, a := range link[0].traits {
			for _, b := range link[1].traits {
				raise(pair{a, b, true})
			}
		}
	}
}
