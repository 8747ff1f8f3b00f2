package schema

import (
	"bytes"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
)

// Load returns the integer or the bool at p.
func (n *Node) Load(p mem.Ptr) uint64 {
	v := p.Uint(n.Size)
	if n.Signed {
		return number.SignExtend(v, 8*n.Size)
	}
	return v
}

// View returns the content of the ByteArray, Bytes or String at p, for reading.
func (n *Node) View(p mem.Ptr) []byte {
	switch n.Kind {
	case Bytes:
		return *mem.As[[]byte](p)
	case String:
		return mem.StringBytes(*mem.As[string](p))
	}
	return p.Bytes(n.Len)
}

// Length returns the number of elements in the list or array at p.
func (n *Node) Length(p mem.Ptr) int {
	switch n.Kind {
	case List, Bytes, String:
		_, length := p.Sequence()
		return length
	case Map:
		return p.Value(n.Type).Len()
	}
	return n.Len
}

// SetVariants returns how many variants of the Union at p are set, and the index of the last.
func (n *Node) SetVariants(p mem.Ptr) (count, last int) {
	if n.Box != nil {
		return n.Box.setVariants(p)
	}
	for i := range n.Fields {
		if !p.Add(n.Fields[i].Offset).Deref().IsNil() {
			count, last = count+1, i
		}
	}
	return count, last
}

// IsZero reports whether the value at p is what decoding leaves of an absent field, taking empty for nil.
func (n *Node) IsZero(p mem.Ptr) bool { return n.DecodesAsZero(p, nil) }

// DecodesAsZero is IsZero as a condition asks it. With no outer, what is empty inside a hooked value counts as zero too.
func (n *Node) DecodesAsZero(p mem.Ptr, outer *Outer) bool {
	switch n.Kind {
	case Bool, Marker, Int, Float:
		return p.Uint(n.Size) == 0
	case BigInt:
		return n.CompareToBound(p, zero) == 0
	case Bytes, List, Map:
		// Under null=, an empty list would not come back from an absent field. To a condition it is empty all the same.
		if n.HasNull && outer == nil {
			return n.IsNull(p)
		}
		return n.Length(p) == 0
	case String:
		return n.Length(p) == 0
	case Pointer, Optional:
		return p.Deref().IsNil()
	case Union:
		set, _ := n.SetVariants(p)
		return set == 0
	case Struct:
		return !slices.ContainsFunc(n.Fields, func(f Field) bool { return !f.Blank && !f.Node.DecodesAsZero(p.Add(f.Offset), outer) })
	case Array:
		for i := range n.Len {
			if !n.Elem.DecodesAsZero(p.Add(i*n.Elem.Size), outer) {
				return false
			}
		}
		return true
	case ByteArray:
		return bytes.Count(n.View(p), []byte{0}) == n.Len
	case Hook:
		return n.hookDecodesAsZero(p, outer)
	}
	return n.Elem.DecodesAsZero(p, outer)
}

func (n *Node) hookDecodesAsZero(p mem.Ptr, outer *Outer) bool {
	if n.IsInteger() {
		return p.Uint(n.Size) == 0
	}
	decoded := p
	if outer != nil && outer.Reread != nil {
		decoded = outer.Reread(n, p)
	}
	if outer == nil || decoded.IsNil() {
		return isEmpty(p.Value(n.Type))
	}
	v := decoded.Value(n.Type)
	return v.IsZero() || (v.Kind() == reflect.Slice || v.Kind() == reflect.Map) && v.Len() == 0
}

// isEmpty is like v.IsZero, but takes an empty slice or map for nil at any depth, and so a computed big.Int of 0 for zero.
func isEmpty(v reflect.Value) bool {
	switch v.Kind() {
	case reflect.Slice, reflect.Map:
		return v.Len() == 0
	case reflect.Array:
		for i := range v.Len() {
			if !isEmpty(v.Index(i)) {
				return false
			}
		}
		return true
	case reflect.Struct:
		for i := range v.NumField() {
			if !isEmpty(v.Field(i)) {
				return false
			}
		}
		return true
	}
	return v.IsZero()
}

// IsAlwaysEmpty reports whether n is a list or an array that can have no elements, or a field that is never there.
func (n *Node) IsAlwaysEmpty() bool {
	if n.Kind == If {
		return n.Condition.NeverHolds()
	}
	if n.Kind == Array || n.IsList() && n.Rule == Exact {
		return n.Len == 0
	}
	return n.IsList() && n.Allowed.Hi == 0 && !n.HasNull
}

// Parts visits what is directly inside the value at p. A map's entries are copies, in no order.
func (n *Node) Parts(p mem.Ptr, visit func(*Node, mem.Ptr)) {
	switch n.Kind {
	case Struct:
		for _, f := range n.Fields {
			if !f.Blank {
				visit(f.Node, p.Add(f.Offset))
			}
		}
	case Union:
		for i, variant := range n.Fields {
			if to := n.VariantAt(p, i); !to.IsNil() {
				visit(variant.Node, to)
			}
		}
	case Pointer, Optional:
		if to := p.Deref(); !to.IsNil() {
			visit(n.Elem, to)
		}
	case Array, List:
		first := p
		if n.Kind == List {
			first, _ = p.Sequence()
		}
		for i := range n.Length(p) {
			visit(n.Elem, first.Add(i*n.Elem.Size))
		}
	case Map:
		for key, value := range p.Value(n.Type).Seq2() {
			visit(n.Key, mem.CopyOf(key))
			visit(n.Elem, mem.CopyOf(value))
		}
	case Align, Frame, Switch, Checked:
		visit(n.Elem, p)
	case If:
		if !n.IsZero(p) {
			visit(n.Elem, p)
		}
	}
}
