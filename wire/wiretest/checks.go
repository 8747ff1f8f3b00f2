package wiretest

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"testing/iotest"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// guard runs a check, turns a panic into its failure, and adds the bytes that it was about.
func guard(data []byte, check func() error) (err error) {
	defer func() {
		if problem := recover(); problem != nil {
			err = fmt.Errorf("panic: %v\n%s", problem, debug.Stack())
		}
		if err != nil && data != nil {
			err = fmt.Errorf("%w\nbytes: %x", err, data)
		}
	}()
	return check()
}

func (s *suite[T]) checkValueAndNeighbours(v *T) error {
	var data []byte
	if err := guard(nil, func() (err error) { data, err = wire.Marshal(v); return err }); err != nil {
		return fmt.Errorf("a sample does not encode: %w\nvalue: %+v", err, *v)
	}
	if err := guard(data, func() error { return errors.Join(checkEncoders(v, data), checkDecoders(v, data)) }); err != nil {
		return err
	}
	for cut := range truncations(data, s.random) {
		if err := guard(cut, func() error { return s.checkTruncation(cut) }); err != nil {
			return err
		}
	}
	for mutant := range mutations(data, s.random) {
		if err := s.checkInput(mutant); err != nil {
			return err
		}
	}
	return nil
}

// checkEncoders requires every way of encoding v to give data.
func checkEncoders[T any](v *T, data []byte) error {
	if size, err := wire.Size(v); err != nil || size != len(data) {
		return fmt.Errorf("wire.Size gives %d (error: %v), and Marshal gives %d bytes", size, err, len(data))
	}
	const prefix = "prefix"
	appendWithRoom := func(room int) ([]byte, error) {
		out, err := wire.Append(append(make([]byte, 0, len(prefix)+room), prefix...), v)
		if rest, found := bytes.CutPrefix(out, []byte(prefix)); found {
			return rest, err
		}
		return out, errors.New("the start of the buffer has changed")
	}
	for _, way := range []struct {
		name   string
		encode func() ([]byte, error)
	}{
		{"Marshal by value", func() ([]byte, error) { return wire.Marshal(*v) }},
		{"Append with room", func() ([]byte, error) { return appendWithRoom(len(data)) }},
		{"Append without room", func() ([]byte, error) { return appendWithRoom(len(data) / 2) }},
		{"Encoder", func() ([]byte, error) {
			var stream bytes.Buffer
			err := wire.NewEncoder(&stream).Encode(v)
			return stream.Bytes(), err
		}},
	} {
		if out, err := way.encode(); err != nil || !bytes.Equal(out, data) {
			return fmt.Errorf("%s gives %x (error: %v), unlike Marshal", way.name, out, err)
		}
	}
	return nil
}

// checkDecoders requires every way of decoding data to give v.
func checkDecoders[T any](v *T, data []byte) error {
	for _, way := range []struct {
		name   string
		decode func(*T) error
	}{
		{"Unmarshal", func(into *T) error { return wire.Unmarshal(data, into) }},
		{"Unmarshal with ZeroCopy", func(into *T) error { return wire.Unmarshal(data, into, wire.ZeroCopy()) }},
		{"Decoder", func(into *T) error { return wire.NewDecoder(iotest.OneByteReader(bytes.NewReader(data))).Decode(into) }},
		{"Explain", func(into *T) error { return explainsAll(data, into) }},
	} {
		got := *v // a used target must do as well as a new one
		if err := way.decode(&got); err != nil {
			return fmt.Errorf("%s refuses what Marshal gave: %w", way.name, err)
		}
		if !equal(&got, v) {
			return fmt.Errorf("%s gives another value\nencoded: %+v\ndecoded: %+v", way.name, *v, got)
		}
	}
	return nil
}

func explainsAll[T any](data []byte, into *T) error {
	spans, err := wire.Explain(data, into)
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

func (s *suite[T]) checkTruncation(cut []byte) error {
	if !s.closed {
		return checkVerdict[T](cut)
	}
	if err := wire.Unmarshal(cut, new(T)); !errors.Is(err, wire.ErrTruncated) {
		return fmt.Errorf("a truncation gives %v, not ErrTruncated", err)
	}
	return nil
}

func (s *suite[T]) checkInput(data []byte) error {
	return guard(data, func() error { return checkVerdict[T](data) })
}

// checkVerdict requires that any bytes are refused or are the one encoding of their value, from slices and streams alike.
func checkVerdict[T any](data []byte) error {
	var fromSlice, fromStream T
	n, sliceErr := wire.UnmarshalPrefix(data, &fromSlice)
	streamErr := wire.NewDecoder(iotest.HalfReader(bytes.NewReader(data))).Decode(&fromStream)
	if errors.Is(sliceErr, wire.ErrBudget) || errors.Is(streamErr, wire.ErrBudget) || len(data) == 0 && streamErr == io.EOF {
		return nil // neither is a verdict
	}
	if !sameFault(sliceErr, streamErr) || !equal(&fromSlice, &fromStream) {
		return fmt.Errorf("a slice and a stream disagree\nslice: %+v, %v\nstream: %+v, %v", fromSlice, sliceErr, fromStream, streamErr)
	}
	if sliceErr != nil {
		return nil
	}
	if again, err := wire.Marshal(&fromSlice); err != nil || !bytes.Equal(again, data[:n]) {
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
		errors.Is(a, wire.ErrTruncated) == errors.Is(b, wire.ErrTruncated)
}

func hasHook(root *schema.Node) bool {
	return slices.ContainsFunc(nodesOf(root), func(n *schema.Node) bool { return n.Kind == schema.Hook })
}
