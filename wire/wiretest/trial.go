package wiretest

import (
	"iter"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/trial"
)

func init() { trial.Source = casesFor }

func casesFor(r schema.Request) trial.Cases {
	strict, _ := schema.Build(r) // The caller has compiled it.
	relaxed, _ := schema.Build(r)
	for _, n := range nodesOf(relaxed) {
		relax(n)
	}
	return trial.Cases{
		Values:  slices.Concat(valuesOf(strict, r.Type), valuesOf(relaxed, r.Type)),
		Guesses: guesses(defaultSeed),
		Around: func(valid []byte) iter.Seq[[]byte] {
			random := randomFor(defaultSeed, valid)
			return slices.Values(slices.AppendSeq(slices.Collect(truncations(valid, random)), mutations(valid, random)))
		},
	}
}

// valuesOf returns the zero value, one for each goal of a schema, and some random ones. It does not ask whether they are valid.
func valuesOf(root *schema.Node, t reflect.Type) []mem.Ptr {
	g := newGenerator(root)
	values := []mem.Ptr{mem.OfValue(reflect.New(t))}
	keep := func(fill func(p mem.Ptr) bool) (isValid bool) {
		p := mem.OfValue(reflect.New(t))
		// A hook may rely on the bounds of its integer, and panic without them.
		_ = guard(nil, func() error {
			isValid = fill(p) && g.encodes(root, p, mem.Ptr{})
			return nil
		})
		if isValid {
			values = append(values, p)
		}
		return isValid
	}
	seen := newCoverage(root)
	random := randomFor(defaultSeed, nil)
	for _, target := range seen.goals {
		for try := 0; try < triesForGoal && !target.isReached; try++ {
			if keep(func(p mem.Ptr) bool { return g.fillFor(target, p, random, try) }) {
				seen.add(values[len(values)-1])
				break
			}
		}
	}
	const count = 12
	for try := range count {
		keep(func(p mem.Ptr) bool { return g.fillAtRandom(p, random, try) })
	}
	return values
}
