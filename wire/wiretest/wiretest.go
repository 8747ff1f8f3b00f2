// Package wiretest checks that a type keeps the guarantees of package wire, that its format does not change, and that it
// agrees with the parser that it replaces. The first matters most for types with hooks, whose authors must see to it that
// each value has one encoding.
//
// For a type that needs options, such as wire.Format, start from [Of].
package wiretest

import (
	"reflect"
	"slices"
	"testing"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// A Suite tests T under some options. The zero Suite has none.
type Suite[T any] struct{ opts []wire.Option }

// Of returns the Suite that gives these options to every call of package wire.
func Of[T any](opts ...wire.Option) Suite[T] { return Suite[T]{slices.Clone(opts)} }

// Check tests T on the samples, and on valid values that it makes from T's tags and by decoding guesses. Those favour
// boundaries, and aim at every field, variant, label and listed value; the log names any that they do not reach.
//
// For each value it checks that Marshal, Append, Size, Unmarshal, Explain and the streams agree and round-trip, that
// truncations are refused, and that any mutation which is accepted encodes back to itself.
//
// It fails, and asks for samples, if no value holds some hooked or checked type that T can, or if with no samples a hooked
// type was only ever zero. It also fails on a tag key or a method name that is nearly one of package wire's, such as wier;
// on another library's tag that changes the layout, such as bin:"coption"; on a number with a leading zero; and on a zero value
// that encodes to bytes which do not decode.
//
// Check can miss a value that a hook writes and cannot read, unless that value is zero or a sample. It does not see the tags
// that hooks pass to Value, and it cannot know whether the declaration is the format that you mean.
//
// A failure prints the seed and the bytes. The seed is fixed; set the environment variable WIRETEST_SEED for another.
func Check[T any](t testing.TB, samples ...T) {
	t.Helper()
	Suite[T]{}.Check(t, samples...)
}

// Fuzz makes f a fuzz target for T, seeded with the samples and with generated values. It fails on an input that
// causes a panic, that slices and streams disagree on, or that is accepted and does not encode back to itself.
func Fuzz[T any](f *testing.F, samples ...T) {
	f.Helper()
	Suite[T]{}.Fuzz(f, samples...)
}

// Golden locks the format of T in two files. The one at path holds valid messages with their values, and refused ones with
// their class, path and offset. The one beside it, with the extension .layout, holds the declaration with every tag resolved.
// Golden fails, naming the field, if T no longer agrees with either, or if a sample is not among the messages.
//
// Golden can miss a change in a hook, a check or a sum that none of its messages shows, and an exchange of two Go types with
// the same fields. Pass samples for the rare branches of a hook.
//
// With WIRETEST_UPDATE=1 in the environment it writes both files instead. docs/testing.md describes them.
func Golden[T any](t testing.TB, path string, samples ...T) {
	t.Helper()
	Suite[T]{}.Golden(t, path, samples...)
}

// Agree holds T against the decoder that it is to replace, on the samples, on generated values, and on their mutations.
// Whatever T accepts, decode must accept with an equal value, where nil and empty are equal; a failure names the first field
// that differs. A panic in decode is a refusal.
//
// It tries each list at every length up to 300, at each length up to 65,536 where its count or a frame around it changes its
// form, and at its max and one more.
//
// What only decode accepts is logged, since being stricter may be the point. The log has one example for each field with a
// limit and for each other class of error, and names each max that could not be tried.
//
// Agree can miss a difference at one particular value or longer length, inside a hook, or that needs two rare fields at once.
// It does not compare encoders.
func Agree[T any](t testing.TB, decode func(data []byte, v *T) error, samples ...T) {
	t.Helper()
	Suite[T]{}.Agree(t, decode, samples...)
}

// Check is like the function [Check].
func (s Suite[T]) Check(t testing.TB, samples ...T) {
	t.Helper()
	s.run(t, func(sub *subject) error { return sub.check(pointersTo(samples)) })
}

// Golden is like the function [Golden].
func (s Suite[T]) Golden(t testing.TB, path string, samples ...T) {
	t.Helper()
	s.run(t, func(sub *subject) error { return sub.golden(path, pointersTo(samples)) })
}

// Agree is like the function [Agree].
func (s Suite[T]) Agree(t testing.TB, decode func(data []byte, v *T) error, samples ...T) {
	t.Helper()
	var old func([]byte, mem.Ptr) error
	if decode != nil {
		old = func(data []byte, v mem.Ptr) error { return decode(data, mem.As[T](v)) }
	}
	s.run(t, func(sub *subject) error { return sub.seeded(sub.agree(old, pointersTo(samples))) })
}

// Fuzz is like the function [Fuzz].
func (s Suite[T]) Fuzz(f *testing.F, samples ...T) {
	f.Helper()
	var tested *subject
	s.run(f, func(sub *subject) error {
		tested = sub
		return sub.addSeeds(f, pointersTo(samples))
	})
	if !f.Failed() {
		f.Fuzz(tested.fuzz)
	}
}

func (s Suite[T]) run(t testing.TB, test func(*subject) error) {
	t.Helper()
	compiled, err := wire.Compile[T](s.opts...)
	if err != nil {
		t.Errorf("wiretest: %v", err)
		return
	}
	run(t, reflect.TypeFor[T](), typedCodec[T]{compiled}, s.opts, test)
}

func run(t testing.TB, typ reflect.Type, c codec, opts []wire.Option, test func(*subject) error) {
	t.Helper()
	sub, err := newSubject(typ, c, opts)
	if err != nil {
		t.Errorf("wiretest: %v", err)
		return
	}
	err = guard(nil, func() error { return test(sub) })
	for _, note := range sub.notes {
		t.Logf("wiretest: %v: %s", typ, note)
	}
	if err != nil {
		t.Errorf("wiretest: %v: %v", typ, err)
	}
}

func (s *subject) addSeeds(f *testing.F, samples []mem.Ptr) error {
	const fuzzSeeds = 8
	seeds, err := s.validMessages(samples, fuzzSeeds)
	for _, data := range seeds {
		f.Add(data)
	}
	return s.seeded(err)
}

func (s *subject) fuzz(t *testing.T, data []byte) {
	if err := s.checkMutant(data); err != nil {
		t.Fatalf("wiretest: %v: %v", s.typ, err)
	}
}
