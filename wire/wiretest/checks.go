package wiretest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"reflect"
	"runtime/debug"
	"slices"
	"testing/iotest"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// guard runs a check, turns a panic into its failure, and adds the bytes that it was about.
func guard(data []byte, check func() error) (err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("panic: %v\n%s", problem, debug.Stack())
		}
		if err != nil && data != nil {
			err = fmt.Errorf("%w\nbytes: %.4096x", err, data)
		}
	}()
	return check()
}

const randomValues = 48

func (s *subject) check(samples []mem.Ptr) error {
	if err := s.checkDeclaration(); err != nil {
		return err
	}
	values, err := s.values(samples, randomValues)
	// What a value or a guess shows to be wrong says more than that some type was not reached.
	for i := range values {
		if err := s.checkValueAndNeighbours(values[i]); err != nil {
			return s.seeded(err)
		}
	}
	if err := s.checkZeros(values); err != nil {
		return s.seeded(err)
	}
	for data := range guesses(s.seed) {
		if err := s.checkMutant(data); err != nil {
			return s.seeded(err)
		}
	}
	return s.seeded(err)
}

// checkZeros requires that the zero value decodes if it encodes, and the same of the zero of each hooked type in its place.
// Guesses cannot find that mistake, since they give only values that a hook has decoded.
func (s *subject) checkZeros(values []mem.Ptr) error {
	if err := s.checkDecodesIfItEncodes(s.newValue(), "the zero value"); err != nil {
		return err
	}
	for _, r := range routesFrom(s.root) {
		for i := 0; r.node.Kind == schema.Hook && !isUnstored(r) && i < len(values); i++ {
			data, _ := s.Marshal(values[i])
			v := s.decoded(data) // This is a copy, since the samples are the caller's.
			if applyOnce(s.root, v, r.node, func(p mem.Ptr) bool { p.Value(r.node.Type).SetZero(); return true }) {
				if err := s.checkDecodesIfItEncodes(v, "a value whose "+fieldName(r.path)+" is zero"); err != nil {
					return err
				}
				break
			}
		}
	}
	return nil
}

func (s *subject) checkDecodesIfItEncodes(v mem.Ptr, what string) error {
	data, err := s.Marshal(v)
	if err != nil {
		return nil // To refuse a zero is right.
	}
	if err := s.Unmarshal(data, s.newValue()); err != nil && !errors.Is(err, wire.ErrBudget) {
		return fmt.Errorf("%s encodes as %s, which does not decode: %w", what, shortHex(data), err)
	}
	return nil
}

func (s *subject) checkValueAndNeighbours(v mem.Ptr) error {
	data, err := s.Marshal(v)
	if err != nil {
		return fmt.Errorf("a value that encoded once does not encode again: %w\nvalue: %+v", err, s.at(v))
	}
	if err := guard(data, func() error { return errors.Join(s.checkEncoders(v, data), s.checkDecoders(v, data)) }); err != nil {
		return err
	}
	isClosed := !s.root.SeesEnd && !hasHook(s.root) // no proper prefix of an encoding can be one
	for cut := range truncations(data, randomFor(s.seed, data)) {
		if err := guard(cut, func() error { return s.checkTruncation(cut, isClosed) }); err != nil {
			return err
		}
	}
	for mutant := range mutations(data, randomFor(s.seed, data)) {
		if err := s.checkMutant(mutant); err != nil {
			return err
		}
	}
	return nil
}

// checkEncoders requires every way of encoding v to give data.
func (s *subject) checkEncoders(v mem.Ptr, data []byte) error {
	if size, err := s.Size(v); err != nil || size != len(data) {
		return fmt.Errorf("wire.Size gives %d (error: %v), and Marshal gives %d bytes", size, err, len(data))
	}
	const prefix = "prefix"
	appendWithRoom := func(room int) ([]byte, error) {
		out, err := s.Append(append(make([]byte, 0, len(prefix)+room), prefix...), v)
		if rest, found := bytes.CutPrefix(out, []byte(prefix)); found {
			return rest, err
		}
		return out, errors.New("the start of the buffer has changed")
	}
	for _, way := range []struct {
		name   string
		encode func() ([]byte, error)
	}{
		{"Marshal by value", func() ([]byte, error) { return s.marshalByValue(v) }},
		{"Append with room", func() ([]byte, error) { return appendWithRoom(len(data)) }},
		{"Append without room", func() ([]byte, error) { return appendWithRoom(len(data) / 2) }},
		{"Write", func() ([]byte, error) {
			var stream bytes.Buffer
			err := s.Write(&stream, v)
			return stream.Bytes(), err
		}},
		{"Encoder", func() ([]byte, error) {
			if s.config.StandIns.CheckArgument(reflect.PointerTo(s.typ), false) != nil {
				return data, nil // Only a Codec can tell this type from one that has lost its interface.
			}
			var stream bytes.Buffer
			err := wire.NewEncoder(&stream, s.opts...).Encode(v.Pointer(s.typ).Interface())
			return stream.Bytes(), err
		}},
	} {
		if out, err := way.encode(); err != nil || !bytes.Equal(out, data) {
			return fmt.Errorf("%s gives %x (error: %v), unlike Marshal", way.name, out, err)
		}
	}
	return nil
}

// marshalByValue goes by address where a value would be taken for one that has lost its interface.
func (s *subject) marshalByValue(v mem.Ptr) ([]byte, error) {
	value := s.at(v).Interface()
	if s.config.StandIns.CheckArgument(reflect.TypeOf(value), false) != nil {
		return s.Marshal(v)
	}
	return wire.Marshal(value, s.opts...)
}

// checkDecoders requires every way of decoding data to give v.
func (s *subject) checkDecoders(v mem.Ptr, data []byte) error {
	for _, way := range []struct {
		name   string
		decode func(mem.Ptr) error
	}{
		{"Unmarshal", func(into mem.Ptr) error { return s.Unmarshal(data, into) }},
		{"Unmarshal with ZeroCopy", func(into mem.Ptr) error { return s.Unmarshal(data, into, wire.ZeroCopy()) }},
		{"Decoder", func(into mem.Ptr) error { return s.decodeStream(iotest.OneByteReader(bytes.NewReader(data)), into) }},
		{"Read", func(into mem.Ptr) error { return s.readsAll(data, into) }},
		{"Explain", func(into mem.Ptr) error { return s.explainsAll(data, into) }},
	} {
		got := mem.CopyOf(s.at(v)) // a used target must do as well as a new one
		if err := way.decode(got); err != nil {
			return fmt.Errorf("%s refuses what Marshal gave: %w", way.name, err)
		}
		if d := s.differ(v, got); d != nil {
			return fmt.Errorf("%s gives another value in %s\nencoded: %+v\ndecoded: %+v", way.name, fieldName(d.path()), s.at(v), s.at(got))
		}
	}
	return nil
}

// readsAll reads from a reader with no buffer.
func (s *subject) readsAll(data []byte, into mem.Ptr) error {
	if len(data) == 0 {
		// To Read, no bytes at all may be the end of the stream.
		return s.Unmarshal(data, into)
	}
	return s.Read(iotest.HalfReader(bytes.NewReader(data)), into)
}

func (s *subject) explainsAll(data []byte, into mem.Ptr) error {
	spans, err := s.explain(data, into)
	covered := 0
	for _, span := range spans {
		if span.Offset == covered {
			covered += span.Length
		}
	}
	if err == nil && covered != len(data) {
		return fmt.Errorf("its spans cover %d bytes of %d", covered, len(data))
	}
	return err
}

func (s *subject) checkTruncation(cut []byte, isClosed bool) error {
	if !isClosed {
		return s.checkVerdict(cut)
	}
	if err := s.Unmarshal(cut, s.newValue()); !errors.Is(err, wire.ErrIncomplete) {
		return fmt.Errorf("a truncation gives %v, not ErrIncomplete", err)
	}
	return nil
}

// checkMutant checks any bytes as they are, and with their sums made right.
func (s *subject) checkMutant(data []byte) error {
	var mended []byte
	err := guard(data, func() error {
		mended = s.resealed(data)
		return s.checkVerdict(data)
	})
	if err != nil || mended == nil {
		return err
	}
	return guard(mended, func() error { return s.checkVerdict(mended) })
}

// checkVerdict requires that any bytes are refused or are the one encoding of their value, from slices and streams alike.
func (s *subject) checkVerdict(data []byte) error {
	fromSlice := s.newValue()
	fromStream := s.newValue()
	n, sliceErr := s.UnmarshalPrefix(data, fromSlice)
	streamErr := s.decodeStream(iotest.HalfReader(bytes.NewReader(data)), fromStream)
	if errors.Is(sliceErr, wire.ErrBudget) || errors.Is(streamErr, wire.ErrBudget) || len(data) == 0 && streamErr == io.EOF {
		return nil // neither is a verdict
	}
	if mistake, ok := errors.AsType[*wire.TypeError](sliceErr); ok {
		return fmt.Errorf("a hook meets a mistake in a declaration: %w", mistake)
	}
	if !sameFault(sliceErr, streamErr) || sliceErr == nil && s.differ(fromSlice, fromStream) != nil {
		return fmt.Errorf("a slice and a stream disagree\nslice: %+v, %v\nstream: %+v, %v", s.at(fromSlice), sliceErr, s.at(fromStream), streamErr)
	}
	if sliceErr != nil {
		return nil
	}
	if again, err := s.Marshal(fromSlice); err != nil || !bytes.Equal(again, data[:n]) {
		return fmt.Errorf("%d bytes are accepted, and encode back as %x (error: %v)", n, again, err)
	}
	return nil
}

func sameFault(a, b error) bool {
	faultA, okA := errors.AsType[*wire.Error](a)
	faultB, okB := errors.AsType[*wire.Error](b)
	if !okA || !okB {
		return a == nil && b == nil
	}
	return faultA.Path == faultB.Path && faultA.Offset == faultB.Offset &&
		errors.Is(a, wire.ErrTruncated) == errors.Is(b, wire.ErrTruncated) &&
		errors.Is(a, wire.ErrIncomplete) == errors.Is(b, wire.ErrIncomplete)
}

func hasHook(root *schema.Node) bool {
	return slices.ContainsFunc(nodesOf(root), func(n *schema.Node) bool { return n.Kind == schema.Hook })
}
