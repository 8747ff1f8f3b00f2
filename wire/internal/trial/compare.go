package trial

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"math"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/generated"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// A comparison holds the generated code for one type against the engine.
type comparison struct {
	root     *plan.Plan
	program  *generated.Program
	config   plan.Config
	accepted int
	used     mem.Ptr // a target that keeps what the last input left in it
}

// Compare holds the generated code for a top-level plan against the engine, and returns how many inputs both accepted.
func Compare(root *plan.Plan, config *plan.Config) (accepted int, err error) {
	c := comparison{root: root, program: generated.For(root), config: *config}
	if c.program == nil {
		return 0, errors.New("the generated code is not in use; this test must be in the file's package, or import it")
	}
	// Values that come near a budget may go to the engine, so the budgets are tried apart.
	c.config.MaxAlloc = math.MaxInt / 2
	c.used = c.newValue()
	cases := Source(root.Request)
	seen := map[string]bool{}
	for _, p := range cases.Values {
		data, isValid, err := c.onValue(p)
		if err != nil {
			return 0, fmt.Errorf("%w\nvalue: %.1000s", err, fmt.Sprintf("%+v", p.Value(root.Request.Type)))
		}
		if !isValid || seen[string(data)] {
			continue
		}
		seen[string(data)] = true
		if err := c.onMessage(data, cases.Around(data)); err != nil {
			return 0, err
		}
	}
	for data := range cases.Guesses {
		if err := c.onInput(data, &c.config, false, true); err != nil {
			return 0, err
		}
	}
	return c.accepted, nil
}

// CompareEncoding does the same for one value, of a plan that has generated code.
func CompareEncoding(root *plan.Plan, config *plan.Config, p mem.Ptr) error {
	c := comparison{root: root, program: generated.For(root), config: *config}
	_, _, err := c.onValue(p)
	return err
}

func (c *comparison) newValue() mem.Ptr { return mem.OfValue(reflect.New(c.root.Request.Type)) }

// onValue compares every way to encode a value.
func (c *comparison) onValue(p mem.Ptr) (want []byte, isValid bool, err error) {
	want, refusal := encode.Append(nil, c.root, p, &c.config)
	isValid = refusal == nil
	if size, ok := c.program.TrySize(p, &c.config); ok != isValid || ok && size != len(want) {
		return nil, false, fmt.Errorf("the generated Size gives %d, %t, and the engine %d, %v", size, ok, len(want), causeOf(refusal))
	}
	const sentinel = 0xa5
	for _, room := range []int{0, len(want) / 2, len(want)} {
		buffer := bytes.Repeat([]byte{sentinel}, 1+len(want)+1)
		dst := buffer[: 1 : 1+room]
		if room == len(want) {
			dst = buffer[:1]
		}
		got, ok := c.program.TryAppend(dst, p, &c.config)
		if ok != isValid || ok && (!bytes.Equal(got[1:], want) || got[0] != sentinel || buffer[len(buffer)-1] != sentinel) {
			return nil, false, fmt.Errorf("the generated Append gives %.500x, %t, and the engine %.500x, %v", got, ok, want, causeOf(refusal))
		}
	}
	for depth := range 6 {
		shallow := c.config
		shallow.MaxDepth = depth
		_, refusal := encode.Size(c.root, p, &shallow)
		if _, ok := c.program.TryAppend(nil, p, &shallow); ok != (refusal == nil) {
			return nil, false, fmt.Errorf("with MaxDepth %d the generated Append gives %t, and the engine %v", depth, ok, causeOf(refusal))
		}
	}
	return want, isValid, nil
}

func causeOf(f *fault.Fault) error {
	if f == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", f.Path(), f.Cause)
}

// onMessage compares decoding on a valid message under each option and some budgets, and on the inputs around it.
func (c *comparison) onMessage(valid []byte, around iter.Seq[[]byte]) error {
	options := []plan.Option{{Kind: plan.SetFlag, N: int(plan.ZeroCopy)}, {Kind: plan.SetFlag, N: int(plan.EmptyNotNil)}, {Kind: plan.SetFlag, N: int(plan.Unshared)}}
	for depth := range 6 {
		options = append(options, plan.Option{Kind: plan.SetMaxDepth, N: depth})
	}
	for _, size := range []int{0, 100, 10_000, 30_000, 100_000} {
		options = append(options, plan.Option{Kind: plan.SetMaxAlloc, N: size})
	}
	options = append(options, plan.Option{Kind: plan.SetMaxBytes, N: len(valid) - 1})
	for _, option := range options {
		config := c.config
		config.Apply(&option)
		mustAccept := option.Kind != plan.SetMaxAlloc && option.Kind != plan.SetMaxBytes
		if err := errors.Join(c.onInput(valid, &config, true, mustAccept), c.onInput(append(slices.Clip(valid), 0), &config, false, mustAccept)); err != nil {
			return fmt.Errorf("with the option %+v: %w", option, err)
		}
	}
	for data := range around {
		if err := c.onInput(data, &c.config, false, true); err != nil {
			return err
		}
	}
	return nil
}

func (c *comparison) onInput(data []byte, config *plan.Config, isWhole, mustAccept bool) error {
	want := c.newValue()
	wantLength, refusal := decode.Slice(c.root, want, data, config, decode.Extent(isWhole), nil)
	length, ok := c.program.TryDecode(c.used, data, config, isWhole)
	t := c.root.Request.Type
	switch {
	case ok && refusal != nil:
		return fmt.Errorf("the generated code accepts %.500x, which the engine refuses: %w", data, causeOf(refusal))
	case !ok && refusal == nil && mustAccept:
		return fmt.Errorf("the generated code does not accept %.500x, which is valid", data)
	case !ok:
		return nil
	case length != wantLength || !reflect.DeepEqual(want.Pointer(t).Interface(), c.used.Pointer(t).Interface()) && !c.differsFromItself(data, config, want):
		return fmt.Errorf("the generated code decodes %.500x as %.500s, and the engine as %.500s", data, fmt.Sprintf("%+v", c.used.Value(t)), fmt.Sprintf("%+v", want.Value(t)))
	}
	c.accepted++
	return nil
}

// differsFromItself is true where a hook makes something that is never deeply equal, such as a function.
func (c *comparison) differsFromItself(data []byte, config *plan.Config, first mem.Ptr) bool {
	second := c.newValue()
	_, _ = decode.Slice(c.root, second, data, config, decode.Prefix, nil) // It has accepted this input before.
	t := c.root.Request.Type
	return !reflect.DeepEqual(first.Pointer(t).Interface(), second.Pointer(t).Interface())
}
