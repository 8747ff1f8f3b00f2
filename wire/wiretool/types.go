package wiretool

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// A Type is a type that the tool knows.
type Type struct {
	name     string
	goType   reflect.Type
	opts     []wire.Option
	describe func(...wire.Option) (string, error)

	facts []Fact
	code  func(error) string
	parse func([]byte) error
}

// Of makes T known under a name. The options apply to each of its values, which may by default take 512 MiB of memory.
func Of[T any](name string, opts ...wire.Option) Type {
	return Type{name: name, goType: reflect.TypeFor[T](), opts: slices.Clone(opts), describe: wire.Describe[T]}
}

// A Fact is something to print about each valid value, such as its identifier.
type Fact struct {
	name    string
	about   reflect.Type
	compute func(mem.Ptr) string
}

// FactOf makes a Fact of a method, as in FactOf("txid", (*Tx).ID). If that fails, the tool prints "none" and the error.
func FactOf[T, V any](name string, compute func(*T) (V, error)) Fact {
	if compute == nil {
		return Fact{name: name}
	}
	return Fact{name, reflect.TypeFor[T](), func(p mem.Ptr) string {
		value, err := compute(mem.As[T](p))
		if err != nil {
			return "none: " + err.Error()
		}
		return fmt.Sprint(value)
	}}
}

// WithFacts returns t with more facts, which must be about its Go type.
func (t Type) WithFacts(facts ...Fact) Type {
	t.facts = slices.Concat(t.facts, facts)
	return t
}

// WithCodes returns t with a function that gives the protocol's own code for a refusal, or "".
func (t Type) WithCodes(code func(error) string) Type {
	t.code = code
	return t
}

// WithParser is for a protocol that ranks errors by something else than their place. If a whole input is refused, and parse
// gives an error that has a code, that error is the one reported.
func (t Type) WithParser(parse func(data []byte) error) Type {
	t.parse = parse
	return t
}

const maxValueBytes = 512 << 20

// A format is a Type made ready to run.
type format struct {
	Type
	config plan.Config
	plan   *plan.Plan
}

var asOption = mem.Wrapper[wire.Option, plan.Option]()

func (t Type) compile(maxBytes int) (f *format, err error) {
	for _, fact := range t.facts {
		if fact.about != t.goType {
			return nil, fmt.Errorf("the fact %q needs a function of a *%v", fact.name, t.goType)
		}
	}
	f = &format{Type: t, config: plan.Default}
	f.opts = append([]wire.Option{wire.MaxBytes(maxBytes), wire.MaxAlloc(maxValueBytes)}, t.opts...)
	for i := range f.opts {
		f.config.Apply(asOption.Inside(&f.opts[i]))
	}
	if f.plan, err = plan.For(t.goType, &f.config.Words); err != nil {
		_, err = t.describe(t.opts...) // the same mistake, as package wire words it
		return nil, err
	}
	return f, nil
}

func (f *format) newValue() reflect.Value { return reflect.New(f.goType) }

// trace is like wire.Explain, but keeps no spans, and so needs no memory for them.
func (f *format) trace(data []byte, extent decode.Extent, tracer *decode.Tracer) {
	tracer.Budget = math.MaxUint64
	decode.Slice(f.plan, mem.OfValue(f.newValue()), data, &f.config, extent, tracer)
}
