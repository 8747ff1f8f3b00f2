package schema

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

func (b *builder) order(n *Node, tg tag.Tag, at place) {
	head := n.Head()
	switch {
	case tg.Sorted == "bytes" || n.Kind == Map && at.defaults.SortedBytes && !tg.Has(tag.Sorted):
		n.Order = ByEncoding
	case tg.Sorted != "":
		n.Order = ByValue
		n.SortKey = &Ref{Path: tg.Sorted, Offsets: []int{0}}
		b.later(at, func() error {
			err := tag.Hinted("write sorted, or sorted=bytes", "%s is not a plain struct", head.Type)
			if n.SortKey.unwrap(head, false); head.Core().Kind == Struct {
				err = n.SortKey.resolve(head.Core().Fields, head.Core().Declaration(), tg.Sorted, sortKeys)
			}
			if err != nil {
				return fmt.Errorf("sorted=%s: %w", tg.Sorted, err)
			}
			return nil
		})
	case tg.Has(tag.Sorted) || n.Kind == Map:
		n.Order = ByValue
		b.later(at, func() error {
			if head.HasOrder() {
				return nil
			}
			// No whole tag is offered: sorted=bytes would compile, and may not be the order of the spec.
			return advise("write what the spec sorts by: sorted=bytes, or sorted= and one of its fields",
				"%s has no order of its own, since it is or holds a float, a map, hooks or a union with peek", head.Type)
		})
	}
}

// HasOrder reports whether values of n can be sorted ByValue.
func (n *Node) HasOrder() bool {
	return n.Core().Kind == Union && !n.Core().IsPeek || n.Core().Kind != Switch && n.isOrdered(map[*Node]bool{})
}

func (n *Node) isOrdered(seen map[*Node]bool) bool {
	switch {
	case seen[n] || n.Blank || n.IsBool() || n.IsInteger() || n.IsText() || n.Kind == BigInt:
		return true
	case n.Kind == Float || n.Kind == Map || n.Kind == Hook || n.IsPeek:
		return false
	case n.Elem != nil:
		return n.Elem.isOrdered(seen)
	}
	seen[n] = true
	return !slices.ContainsFunc(n.Fields, func(f Field) bool { return !f.Node.isOrdered(seen) })
}

// SortsByCase reports whether a list that is sorted ByValue goes by the discriminant of a union.
func (n *Node) SortsByCase() bool {
	if n.SortKey != nil {
		return n.SortKey.Source.Kind == Union
	}
	return n.Head().Core().Kind == Union
}

// CompareHeads orders two elements or keys of a list that is sorted ByValue.
func (n *Node) CompareHeads(a, b mem.Ptr) (order int, ok bool) {
	if n.SortKey == nil {
		return n.Head().Compare(a, b)
	}
	a = n.SortKey.Locate(a, nil)
	b = n.SortKey.Locate(b, nil)
	if a.IsNil() || b.IsNil() {
		return 0, false
	}
	return n.SortKey.Source.Compare(a, b)
}

// Compare orders the values at a and b, whose node HasOrder. A union that is itself what is sorted goes by its case alone.
// It reports false if a nil pointer or a missing variant leaves nothing to compare.
func (n *Node) Compare(a, b mem.Ptr) (order int, ok bool) {
	switch n.Kind {
	case Align, Frame, Checked:
		return n.Elem.Compare(a, b)
	case Pointer:
		a, b = a.Deref(), b.Deref()
		if a.IsNil() || b.IsNil() {
			return 0, false
		}
		return n.Elem.Compare(a, b)
	case Union:
		setA, variantA := n.SetVariants(a)
		setB, variantB := n.SetVariants(b)
		return n.compareVariants(variantA, variantB), setA == 1 && setB == 1
	}
	return n.compareWhole(a, b), true
}

func (n *Node) compareVariants(a, b int) int {
	if n.Enc == nil { // the field that selects them has been compared already
		return cmp.Compare(a, b)
	}
	return compareInts(n.Cases[a].Values.Lo, n.Cases[b].Values.Lo, n.Enc.Signed)
}

// compareWhole orders two valid values as Rust's derived Ord does: part by part, with what is absent or shorter first.
func (n *Node) compareWhole(a, b mem.Ptr) int {
	if n.IsNull(a) != n.IsNull(b) {
		return cmp.Compare(a.Deref().Number(), b.Deref().Number()) // Nil comes first.
	}
	switch n.Kind {
	case Bool, Marker, Int, Hook:
		return compareInts(n.Load(a), n.Load(b), n.Signed)
	case BigInt:
		return n.compareWide(a, b)
	case ByteArray, Bytes, String:
		return bytes.Compare(n.View(a), n.View(b))
	case Array, List:
		return n.compareElements(a, b)
	case Struct:
		return n.compareFields(a, b)
	case Union:
		setA, variantA := n.SetVariants(a)
		setB, variantB := n.SetVariants(b)
		if order := cmp.Or(cmp.Compare(setA, setB), n.compareVariants(variantA, variantB)); order != 0 || setA == 0 {
			return order
		}
		return n.Fields[variantA].Node.compareWhole(n.VariantAt(a, variantA), n.VariantAt(b, variantB))
	case Pointer, Optional:
		a, b = a.Deref(), b.Deref()
		if a.IsNil() || b.IsNil() {
			return cmp.Compare(min(a.Number(), 1), min(b.Number(), 1))
		}
	}
	return n.Elem.compareWhole(a, b)
}

func (n *Node) compareFields(a, b mem.Ptr) int {
	for _, f := range n.Fields {
		if f.Blank {
			continue
		}
		if order := f.Node.compareWhole(a.Add(f.Offset), b.Add(f.Offset)); order != 0 {
			return order
		}
	}
	return 0
}

func (n *Node) compareElements(a, b mem.Ptr) int {
	lengthA, lengthB := n.Length(a), n.Length(b)
	if n.Kind == List {
		a, _ = a.Sequence()
		b, _ = b.Sequence()
	}
	for i := range min(lengthA, lengthB) {
		if order := n.Elem.compareWhole(a.Add(i*n.Elem.Size), b.Add(i*n.Elem.Size)); order != 0 {
			return order
		}
	}
	return cmp.Compare(lengthA, lengthB)
}

func compareInts(a, b uint64, signed bool) int {
	if signed {
		return cmp.Compare(int64(a), int64(b))
	}
	return cmp.Compare(a, b)
}
