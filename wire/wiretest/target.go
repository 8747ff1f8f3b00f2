package wiretest

import (
	"io"
	"reflect"
	"testing"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/mem"
)

// A target is what a caller has asked to test, without its type parameter. Generic code is compiled again for every type
// under test, which would add seconds to a user's build for each type. So only newTarget and the exported functions are generic.
type target struct {
	typ        reflect.Type
	opts       []wire.Option
	samples    []mem.Ptr
	codec      codec
	compileErr error
}

// A codec is the methods of a [wire.Codec], for values that are given by their addresses.
type codec struct {
	Marshal         func(v mem.Ptr) ([]byte, error)
	Append          func(dst []byte, v mem.Ptr) ([]byte, error)
	Size            func(v mem.Ptr) (int, error)
	Write           func(w io.Writer, v mem.Ptr) error
	Unmarshal       func(data []byte, into mem.Ptr, opts ...wire.Option) error
	UnmarshalPrefix func(data []byte, into mem.Ptr) (int, error)
	Read            func(r io.Reader, into mem.Ptr) error
}

func newTarget[T any](opts []wire.Option, samples []T) *target {
	typed, err := wire.Compile[T](opts...)
	tested := &target{typ: reflect.TypeFor[T](), opts: opts, compileErr: err}
	for _, sample := range samples {
		// The loop's variable is a copy, so the caller's slice is never written to.
		tested.samples = append(tested.samples, mem.Of(&sample))
	}
	tested.codec = codec{
		Marshal: func(v mem.Ptr) ([]byte, error) { return typed.Marshal(mem.As[T](v)) },
		Append:  func(dst []byte, v mem.Ptr) ([]byte, error) { return typed.Append(dst, mem.As[T](v)) },
		Size:    func(v mem.Ptr) (int, error) { return typed.Size(mem.As[T](v)) },
		Write:   func(w io.Writer, v mem.Ptr) error { return typed.Write(w, mem.As[T](v)) },
		Unmarshal: func(data []byte, into mem.Ptr, opts ...wire.Option) error {
			return typed.Unmarshal(data, mem.As[T](into), opts...)
		},
		UnmarshalPrefix: func(data []byte, into mem.Ptr) (int, error) { return typed.UnmarshalPrefix(data, mem.As[T](into)) },
		Read:            func(r io.Reader, into mem.Ptr) error { return typed.Read(r, mem.As[T](into)) },
	}
	return tested
}

func (tested *target) check(t testing.TB) {
	t.Helper()
	tested.run(t, func(s *subject) error { return s.check(tested.samples) })
}

func (tested *target) golden(t testing.TB, path string) {
	t.Helper()
	tested.run(t, func(s *subject) error { return s.golden(path, tested.samples) })
}

func (tested *target) agree(t testing.TB, old func([]byte, mem.Ptr) error) {
	t.Helper()
	tested.run(t, func(s *subject) error { return s.seeded(s.agree(old, tested.samples)) })
}

func (tested *target) fuzz(f *testing.F) {
	f.Helper()
	const fuzzSeeds = 8
	var fuzzed *subject
	tested.run(f, func(s *subject) error {
		fuzzed = s
		seeds, err := s.validMessages(tested.samples, fuzzSeeds)
		for _, data := range seeds {
			f.Add(data)
		}
		return s.seeded(err)
	})
	if f.Failed() {
		return
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if err := fuzzed.checkMutant(data); err != nil {
			t.Fatalf("wiretest: %v: %v", tested.typ, err)
		}
	})
}

// run gives a test its subject, and reports the test's notes and its error or panic.
func (tested *target) run(t testing.TB, test func(*subject) error) {
	t.Helper()
	if tested.compileErr != nil {
		t.Errorf("wiretest: %v", tested.compileErr)
		return
	}
	s, err := newSubject(tested.typ, tested.codec, tested.opts)
	if err != nil {
		t.Errorf("wiretest: %v", err)
		return
	}
	err = guard(nil, func() error { return test(s) })
	for _, note := range s.notes {
		t.Logf("wiretest: %v: %s", tested.typ, note)
	}
	if err != nil {
		t.Errorf("wiretest: %v: %v", tested.typ, err)
	}
}
