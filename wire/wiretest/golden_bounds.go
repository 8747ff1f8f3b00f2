package wiretest

import (
	"math"
	"math/big"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A list with no count can show its bound only by being that long. Beyond this many bytes, the layout alone locks it.
const longestProbe = 1 << 10

// An edit moves a part of a value to one side of a bound, or reports that it cannot.
type edit func(mem.Ptr) bool

// probeBounds adds a message on each side of each bound of a number, or of a list with no count. It encodes them with a
// schema that has no such bounds and no checks, so that the sizes and the sums around them are right.
func (l *lock) probeBounds(bases [][]byte) {
	relaxed := l.newSchema()
	nodes := nodesOf(relaxed)
	edits := map[*schema.Node][]edit{}
	for _, n := range nodes {
		edits[n] = relax(n)
	}
	lenient := plan.Compile(relaxed)[relaxed]
	for _, n := range nodes {
		for _, change := range edits[n] {
			for _, base := range bases {
				v := l.decoded(base)
				if !applyOnce(relaxed, v, n, change) {
					continue
				}
				if data, ok := encodeLeniently(lenient, v); ok && len(data) <= len(base)+2*longestProbe {
					l.add(data)
					break
				}
			}
		}
	}
}

// encodeLeniently takes a panic for a refusal, since a hook may rely on the bounds of its integer.
func encodeLeniently(lenient *plan.Plan, v mem.Ptr) (data []byte, ok bool) {
	err := guard(nil, func() error {
		encoding, f := encode.Append(nil, lenient, v, &plan.Default)
		data, ok = encoding, f == nil
		return nil
	})
	return data, ok && err == nil
}

// applyOnce edits the first target in the n at p that it can.
func applyOnce(n *schema.Node, p mem.Ptr, target *schema.Node, change edit) (done bool) {
	if n == target {
		return change(p)
	}
	if n.Kind != schema.Map {
		n.Parts(p, func(part *schema.Node, at mem.Ptr) { done = done || applyOnce(part, at, target, change) })
		return done
	}
	entries := p.Value(n.Type)
	if entries.Len() != 1 { // so that the choice of an entry is the same on each run
		return false
	}
	key := entries.MapKeys()[0]
	k := mem.CopyOf(key)
	v := mem.CopyOf(entries.MapIndex(key))
	done = applyOnce(n.Key, k, target, change) || applyOnce(n.Elem, v, target, change)
	entries.Clear()
	entries.SetMapIndex(k.Value(n.Type.Key()), v.Value(n.Type.Elem()))
	return done
}

// relax takes the bounds off n, and returns the edits that test them.
func relax(n *schema.Node) (edits []edit) {
	switch {
	case n.Blank:
	case n.Kind == schema.Checked:
		n.IsWaived = true
	case n.IsInteger():
		for _, v := range append(sides(n.OneOf, n.Allowed, n.Fits), n.Allowed.Lo, n.Allowed.Hi) {
			edits = append(edits, func(p mem.Ptr) bool { p.SetUint(n.Size, v); return true })
		}
		n.Allowed, n.OneOf = n.Fits, nil
	case n.Kind == schema.BigInt:
		for _, values := range append(slices.Clone(n.Wide.OneOf), n.Wide.Allowed) {
			one := big.NewInt(1)
			for _, v := range []*big.Int{new(big.Int).Sub(values.Lo, one), values.Lo, values.Hi, new(big.Int).Add(values.Hi, one)} {
				edits = append(edits, func(p mem.Ptr) bool { return n.SetBigInt(p, v) })
			}
		}
		n.Wide.Allowed, n.Wide.OneOf = n.Wide.Fits, nil
	case n.IsList() && !n.Counted():
		for _, length := range sides(nil, n.Allowed, schema.Range{Hi: math.MaxUint64}) {
			edits = append(edits, func(p mem.Ptr) bool { return length <= longestProbe && resize(n, p, int(length)) })
		}
		n.Allowed = schema.Range{Hi: math.MaxUint64}
	}
	return edits
}

// sides returns the numbers on both sides of each end of some ranges, where both fit.
func sides(listed []schema.Range, allowed, fits schema.Range) (numbers []uint64) {
	for _, r := range append(slices.Clone(listed), allowed) {
		if r.Lo != fits.Lo {
			numbers = append(numbers, r.Lo-1, r.Lo)
		}
		if r.Hi != fits.Hi {
			numbers = append(numbers, r.Hi, r.Hi+1)
		}
	}
	return numbers
}

// resize cuts a list short, or repeats its first element.
func resize(n *schema.Node, p mem.Ptr, length int) bool {
	list := p.Value(n.Type)
	switch {
	case n.Kind == schema.Map || n.Kind == schema.List && list.Len() == 0 && length > 0:
		return false
	case n.IsText():
		setText(n, p, slices.Repeat([]byte("a"), length))
	default:
		for list.Len() < length {
			list.Set(reflect.Append(list, list.Index(0)))
		}
		list.SetLen(length)
	}
	return true
}
