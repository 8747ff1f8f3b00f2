package wiretest

import (
	"fmt"
	"math/big"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Golden picks its valid messages from this many, and passes over long ones that people could not review.
const candidateValues, longestPicked = 600, 16 << 10

// lockingMessages returns the messages of a golden file, the valid ones first.
func lockingMessages[T any](samples []T) ([][]byte, *schema.Node, error) {
	s, values, err := newSuite(samples, candidateValues)
	if err != nil {
		return nil, nil, err
	}
	var encodings [][]byte
	for i := range values {
		data, err := wire.Marshal(&values[i])
		if err == nil {
			err = wire.Unmarshal(data, new(T))
		}
		if err != nil && i < len(samples) {
			return nil, nil, fmt.Errorf("sample %d is not valid: %w", i, err)
		} else if err == nil {
			encodings = append(encodings, data)
			s.untested.strike(s.root, mem.Of(&values[i]))
		}
	}
	if err := s.untested.err(); err != nil {
		return nil, nil, err
	}
	slices.SortStableFunc(encodings[len(samples):], func(a, b []byte) int { return len(a) - len(b) })
	l := lock[T]{suite: s, has: map[string]bool{}}
	seen := traits{}
	for i, data := range encodings {
		before := len(seen)
		if i >= len(samples) && l.valid != nil && len(data) > longestPicked {
			break
		}
		if seen.add(s.root, mem.Of(decoded[T](data))); len(seen) > before || i < len(samples) || l.valid == nil {
			l.add(data)
		}
	}
	bases := slices.Clone(l.valid)
	slices.SortStableFunc(bases, func(a, b []byte) int { return len(a) - len(b) })
	if err := l.probeBounds(bases); err != nil {
		return nil, nil, err
	}
	l.probeBytes(bases)
	return slices.Concat(l.valid, l.refused), s.root, nil
}

// A lock gathers the messages of a golden file.
type lock[T any] struct {
	*suite[T]
	valid, refused [][]byte
	has            map[string]bool
}

func judge[T any](data []byte) verdict { return verdictOf(wire.Unmarshal(data, new(T))) }

// decoded returns the value of a valid message.
func decoded[T any](data []byte) *T {
	v := new(T)
	_ = wire.Unmarshal(data, v)
	return v
}

func (l *lock[T]) add(data []byte) {
	switch class := judge[T](data).Class; {
	case l.has[string(data)] || class == classBudget:
	case class == "":
		l.valid = append(l.valid, data)
	default:
		l.refused = append(l.refused, data)
	}
	l.has[string(data)] = true
}

// traits is what values have shown of a format. A value is worth keeping if it shows something new.
type traits map[trait]bool

type trait struct {
	of   *schema.Node
	name string
	a, b int
}

func (seen traits) add(n *schema.Node, p mem.Ptr) {
	note := func(name string, holds bool) {
		if holds {
			seen[trait{of: n, name: name}] = true
		}
	}
	switch note("present", true); n.Kind {
	case schema.Int:
		v := n.Load(p)
		note("byte order", v > 0xff && byte(v) != byte(v>>8) && byte(v) != 0)
		note("sign", v>>(min(n.Enc.Bits, 8*n.Size)-1)&1 == 1)
	case schema.BigInt:
		note("sign", mem.As[big.Int](p).Sign() < 0)
	case schema.Bytes, schema.String, schema.List, schema.Map:
		note("several", n.Length(p) > 1)
	case schema.Struct:
		seen.addPairs(n, p)
	}
	note("zero", n.IsZero(p))
	note("not zero", !n.IsZero(p))
	n.Parts(p, seen.add)
}

// addPairs notes the fields that could not be swapped without a change in the bytes.
func (seen traits) addPairs(n *schema.Node, p mem.Ptr) {
	value := func(f schema.Field) reflect.Value { return p.Add(f.Offset).Value(f.Node.Type) }
	for i, a := range n.Fields {
		for k, b := range n.Fields[:i] {
			pair := trait{n, "unlike", i, k}
			if !seen[pair] && !a.Blank && !b.Blank && a.Node.Type == b.Node.Type && !(comparison{}).equal(value(a), value(b)) {
				seen[pair] = true
			}
		}
	}
}
