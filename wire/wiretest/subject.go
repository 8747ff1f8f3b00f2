package wiretest

import (
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"iter"
	"maps"
	"math/rand/v2"
	"os"
	"reflect"
	"slices"
	"strconv"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

const (
	seedVariable = "WIRETEST_SEED"
	defaultSeed  = 1
)

// A subject is a type under test, with its options.
type subject struct {
	codec
	typ    reflect.Type
	opts   []wire.Option
	config plan.Config
	root   *schema.Node
	seed   uint64
	seen   *coverage // by the valid messages so far
	notes  []string  // for the log

	offWire     map[reflect.Type]func(reflect.StructField) bool // by the stand-ins
	onWire      map[reflect.Type][]reflect.StructField
	mayHaveNull bool
}

var asOption = mem.Wrapper[wire.Option, plan.Option]()

func newSubject(t reflect.Type, c codec, opts []wire.Option) (s *subject, err error) {
	s = &subject{codec: c, typ: t, opts: opts, config: plan.Default, seed: defaultSeed}
	if text := os.Getenv(seedVariable); text != "" {
		if s.seed, err = strconv.ParseUint(text, 10, 64); err != nil {
			return nil, fmt.Errorf("%s: %w", seedVariable, err)
		}
	}
	for i := range opts {
		s.config.Apply(asOption.Inside(&opts[i]))
	}
	s.root = s.newSchema()
	s.seen = newCoverage(s.root)
	s.offWire = map[reflect.Type]func(reflect.StructField) bool{}
	s.onWire = map[reflect.Type][]reflect.StructField{}
	for _, n := range nodesOf(s.root) {
		maps.Copy(s.offWire, n.Around.StandIns.OffWire())
		s.mayHaveNull = s.mayHaveNull || n.HasNull || n.Kind == schema.Hook
	}
	return s, nil
}

// newSchema returns a schema that the caller may change.
func (s *subject) newSchema() *schema.Node {
	root, _ := schema.Build(s.config.Request(s.typ)) // Compile has accepted it
	return root
}

func (s *subject) newValue() mem.Ptr { return mem.OfValue(reflect.New(s.typ)) }

// at returns the value at v, for messages and for reflection.
func (s *subject) at(v mem.Ptr) reflect.Value { return v.Value(s.typ) }

func (s *subject) explain(data []byte, into mem.Ptr) ([]wire.Span, error) {
	return wire.Explain(data, into.Pointer(s.typ).Interface(), s.opts...)
}

func (s *subject) decodeStream(r io.Reader, into mem.Ptr) error {
	return wire.NewDecoder(r, s.opts...).Decode(into.Pointer(s.typ).Interface())
}

func (s *subject) note(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

func (s *subject) seeded(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("with %s=%d: %w", seedVariable, s.seed, err)
}

// randomFor returns numbers that depend on the seed and on one thing alone, so that a change elsewhere leaves them as they are.
func randomFor(seed uint64, thing []byte) *rand.Rand {
	return rand.New(rand.NewPCG(seed, uint64(crc32.ChecksumIEEE(thing))))
}

func (s *subject) judge(data []byte) verdict { return verdictOf(s.Unmarshal(data, s.newValue())) }

// decoded returns the value of a valid message.
func (s *subject) decoded(data []byte) mem.Ptr {
	v := s.newValue()
	_ = s.Unmarshal(data, v)
	return v
}

// values returns the samples, then a small value for each goal that those before it miss, then up to count random ones.
func (s *subject) values(samples []mem.Ptr, count int) ([]mem.Ptr, error) {
	if err := findSlips(s.root); err != nil {
		return nil, err
	}
	values := slices.Clone(samples)
	for i := range samples {
		if _, err := s.Marshal(samples[i]); err != nil {
			return nil, fmt.Errorf("sample %d is not valid, and a sample does not encode unless it is: %w\nvalue: %+v", i, err, s.at(samples[i]))
		}
		s.seen.add(samples[i])
	}
	g := newGenerator(s.root)
	for _, target := range s.seen.goals {
		if v := s.reach(g, target); !v.IsNil() {
			values = append(values, v)
			s.seen.add(v)
		}
	}
	random := randomFor(s.seed, nil)
	wanted := len(values) + count
	for try := 0; try < attempts*count && len(values) < wanted; try++ {
		if v := s.newValue(); g.fillAtRandom(v, random, try) && s.sizeOf(v) >= 0 {
			values = append(values, v)
			s.seen.add(v)
		}
	}
	if len(values) == 0 {
		return nil, errors.New("no random value was valid; pass samples")
	}
	if missed := s.seen.missed(); missed != "" {
		s.note("no valid value that was tried has %s; pass samples that do", missed)
	}
	return values, s.seen.untestedMethods(len(samples) > 0)
}

// A value for a goal may take this many bytes more than the least of its type. People could not review a longer one.
const longestForGoal = 16 << 10

// reach returns a value that has the goal, or nil if an earlier one has it or none is found.
func (s *subject) reach(g *generator, target *goal) mem.Ptr {
	if target.isReached {
		return mem.Ptr{}
	}
	random := randomFor(s.seed, []byte(target.String()))
	for try := range triesForGoal {
		v := s.newValue()
		if !g.fillFor(target, v, random, try) {
			continue
		}
		size := s.sizeOf(v)
		if size >= 0 && uint64(size) <= s.root.MinSize+longestForGoal && s.seen.has(target, v) {
			return v
		}
	}
	return mem.Ptr{}
}

// sizeOf is negative for a value that is not valid, or is beyond the budgets.
func (s *subject) sizeOf(v mem.Ptr) int {
	data, err := s.Marshal(v)
	if err != nil || s.judge(data).Class == fault.Budget {
		return -1
	}
	return len(data)
}

// validMessages returns the encodings of the values.
func (s *subject) validMessages(samples []mem.Ptr, count int) (messages [][]byte, err error) {
	values, err := s.values(samples, count)
	if _, isZero := errors.AsType[onlyZeroError](err); err != nil && !isZero { // which the log has named
		return nil, err
	}
	for i := range values {
		data, err := s.Marshal(values[i])
		if err == nil {
			err = s.Unmarshal(data, s.newValue())
		}
		if err != nil {
			return nil, fmt.Errorf("the value %+v does not decode from its own bytes, %x: %w", s.at(values[i]), data, err)
		}
		messages = append(messages, data)
	}
	return messages, nil
}

// resealed returns data with its sums made right, so that a change in it meets the rules behind them, or nil if none was wrong.
func (s *subject) resealed(data []byte) (mended []byte) {
	const mostSums = 16
	for range mostSums {
		_, err := s.UnmarshalPrefix(data, s.newValue())
		wrong, ok := errors.AsType[*fault.SumError](err)
		if !ok || wrong.At+len(wrong.Want) > len(data) {
			break
		}
		mended = slices.Clone(data)
		copy(mended[wrong.At:], wrong.Want)
		data = mended
	}
	return mended
}

// mutants yields mutations of data, each followed by its resealed form if it has one.
func (s *subject) mutants(data []byte) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for mutant := range mutations(data, randomFor(s.seed, data)) {
			if !yield(mutant) {
				return
			}
			if mended := s.resealed(mutant); mended != nil && !yield(mended) {
				return
			}
		}
	}
}
