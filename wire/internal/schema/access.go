package schema

import (
	"bytes"
	"cmp"
	"math/big"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
)

// Load returns the Int at p.
func (n *Node) Load(p mem.Ptr) uint64 {
	v := p.Uint(n.Size)
	if n.Signed {
		return number.SignExtend(v, n.Size)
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
	case List, Bytes:
		_, length := p.Slice()
		return length
	case String:
		return len(*mem.As[string](p))
	case Map:
		return p.Value(n.Type).Len()
	}
	return n.Len
}

// SetArms returns how many arms of the Union at p are set, and the index of the last.
func (n *Node) SetArms(p mem.Ptr) (count, last int) {
	for i := range n.Fields {
		if !p.Add(n.Fields[i].Offset).Deref().IsNil() {
			count, last = count+1, i
		}
	}
	return count, last
}

// Locate returns the address of r's source in the struct at scope. It is nil if a pointer on the way is.
func (r *Ref) Locate(scope mem.Ptr) mem.Ptr {
	p := scope.Add(r.Offsets[0])
	for _, offset := range r.Offsets[1:] {
		if p = p.Deref(); p.IsNil() {
			break
		}
		p = p.Add(offset)
	}
	return p
}

// Read returns the value of r's source if that is an integer, and otherwise its length.
// It reports false if a pointer on the way is nil.
func (r *Ref) Read(scope mem.Ptr) (v uint64, ok bool) {
	p := r.Locate(scope)
	switch {
	case p.IsNil():
		return 0, false
	case r.Source.Kind == Int:
		return r.Source.Load(p), true
	}
	return uint64(r.Source.Length(p)), true
}

// Compare orders the values at a and b, whose node can be sorted ByValue.
// It reports false if a nil pointer or a missing arm leaves nothing to compare.
func (n *Node) Compare(a, b mem.Ptr) (order int, ok bool) {
	switch n.Kind {
	case Frame, Checked:
		return n.Elem.Compare(a, b)
	case Pointer:
		if a, b = a.Deref(), b.Deref(); a.IsNil() || b.IsNil() {
			return 0, false
		}
		return n.Elem.Compare(a, b)
	case Bool, Int:
		return compareInts(n.Load(a), n.Load(b), n.Signed), true
	case BigInt:
		return mem.As[big.Int](a).Cmp(mem.As[big.Int](b)), true
	case Union:
		setA, armA := n.SetArms(a)
		setB, armB := n.SetArms(b)
		return compareInts(n.Fields[armA].Cases[0], n.Fields[armB].Cases[0], n.Enc.Signed), setA == 1 && setB == 1
	}
	return bytes.Compare(n.View(a), n.View(b)), true
}

func compareInts(a, b uint64, signed bool) int {
	if signed {
		return cmp.Compare(int64(a), int64(b))
	}
	return cmp.Compare(a, b)
}

func (n *Node) sortsByValue() bool {
	switch n.Core().Kind {
	case Bool, Int, BigInt, Union, ByteArray, Bytes, String:
		return true
	}
	return false
}

// IsAlwaysEmpty reports whether n is a list or an array that can have no elements.
func (n *Node) IsAlwaysEmpty() bool {
	if n.Kind == Array || n.IsList() && n.Rule == Exact {
		return n.Len == 0
	}
	return n.IsList() && n.Allowed.Hi == 0
}

// Parts visits what is directly inside the value at p. A map's entries are copies, in no order.
func (n *Node) Parts(p mem.Ptr, visit func(*Node, mem.Ptr)) {
	switch n.Kind {
	case Struct:
		for _, f := range n.Fields {
			if !f.Node.Blank {
				visit(f.Node, p.Add(f.Offset))
			}
		}
	case Union:
		for _, arm := range n.Fields {
			if to := p.Add(arm.Offset).Deref(); !to.IsNil() {
				visit(arm.Node, to)
			}
		}
	case Pointer, Optional:
		if to := p.Deref(); !to.IsNil() {
			visit(n.Elem, to)
		}
	case Array, List:
		first := p
		if n.Kind == List {
			first, _ = p.Slice()
		}
		for i := range n.Length(p) {
			visit(n.Elem, first.Add(i*n.Elem.Size))
		}
	case Map:
		for key, value := range p.Value(n.Type).Seq2() {
			visit(n.Key, mem.CopyOf(key))
			visit(n.Elem, mem.CopyOf(value))
		}
	case Frame, Switch, Checked:
		visit(n.Elem, p)
	}
}
