// Package wiretest checks that a type keeps the guarantees of package wire, and that its format does not change.
// The first matters most for types with hooks, whose authors must see to it that each value has one encoding.
//
// To check a type that needs wire.Tag or wire.Format, wrap it in a struct with that tag, or with a field _ wire.Defaults.
package wiretest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"strconv"
	"testing"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

const (
	seedVariable    = "WIRETEST_SEED"
	defaultSeed     = 1
	generatedValues = 48
	fuzzSeeds       = 8
)

// Check tests T on the samples, and on valid values that it makes from T's tags, favouring boundaries.
// It fails, and asks for samples, if none of those values holds some hooked or checked type that T can. It also fails on
// a tag key or a method name that is nearly one of package wire's, such as wier or Checkwire.
//
// For each value it checks that Marshal, Append, Size, Unmarshal, Explain and the streams agree and round-trip, that
// truncations are refused, and that any mutation which is accepted encodes back to itself.
//
// A failure prints the seed and the bytes. The seed is fixed; set the environment variable WIRETEST_SEED for another.
func Check[T any](t testing.TB, samples ...T) {
	t.Helper()
	s, values, err := newSuite(samples, generatedValues)
	if err != nil {
		t.Errorf("wiretest: %v", err)
		return
	}
	for i := range values {
		if err := s.checkValueAndNeighbours(&values[i]); err != nil {
			t.Errorf("%v", s.describe(err))
			return
		}
		s.untested.strike(s.root, mem.Of(&values[i]))
	}
	if err := s.untested.err(); err != nil {
		t.Errorf("%v", s.describe(err))
	}
}

// Fuzz makes f a fuzz target for T, seeded with the samples and with generated values. It fails on an input that
// causes a panic, that slices and streams disagree on, or that is accepted and does not encode back to itself.
func Fuzz[T any](f *testing.F, samples ...T) {
	f.Helper()
	s, values, err := newSuite(samples, fuzzSeeds)
	if err != nil {
		f.Fatalf("wiretest: %v", err)
	}
	for i := range values {
		data, err := wire.Marshal(&values[i])
		if err != nil {
			f.Fatalf("wiretest: sample %d does not encode: %v", i, err)
		}
		f.Add(data)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := s.checkInput(data); err != nil {
			t.Fatal(s.describe(err))
		}
	})
}

type suite[T any] struct {
	root     *schema.Node
	untested untested
	seed     uint64
	random   *rand.Rand
	closed   bool // no proper prefix of an encoding can be one
}

// schemaOf returns a schema of the caller's own, or the error that package wire would give.
func schemaOf[T any]() (*schema.Node, error) {
	if _, err := wire.Compile[T](); err != nil {
		return nil, err
	}
	return schema.Build(schema.Request{Type: reflect.TypeFor[T]()})
}

// newSuite also returns the values to test: the samples, then up to count generated ones.
func newSuite[T any](samples []T, count int) (*suite[T], []T, error) {
	s := &suite[T]{seed: defaultSeed}
	if text := os.Getenv(seedVariable); text != "" {
		var err error
		if s.seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", seedVariable, err)
		}
	}
	root, err := schemaOf[T]()
	if err != nil {
		return nil, nil, err
	}
	if err := findSlips(root); err != nil {
		return nil, nil, err
	}
	s.root, s.untested = root, untestedIn(root)
	s.random, s.closed = rand.New(rand.NewPCG(s.seed, 0)), !root.Open && !hasHook(root)
	values := append([]T(nil), samples...)
	err = guard(nil, func() error {
		values = append(values, generate[T](root, s.random, count)...)
		return nil
	})
	switch {
	case err != nil:
		return nil, nil, s.describe(err)
	case len(values) == 0:
		return nil, nil, fmt.Errorf("no random %v was valid; pass samples", reflect.TypeFor[T]())
	}
	return s, values, nil
}

func (s *suite[T]) describe(err error) error {
	return fmt.Errorf("%v with %s=%d: %w", reflect.TypeFor[T](), seedVariable, s.seed, err)
}
