// Package schema joins a Go type with its tags, checks them against each other, and describes the result as a graph
// of nodes. Every mistake in a declaration is found here, so that the engine meets only mistakes in data.
package schema

import (
	"math/big"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
)

// Kind says how a node is written.
type Kind uint8

// The kinds. Those from Pointer on wrap the node in Elem.
const (
	Bool      Kind = iota
	Int            // an integer of up to 64 bits
	Count          // a _ field that carries the count of a later list
	Float          // float32 or float64
	BigInt         // big.Int
	ByteArray      // [N]byte, or fixed padding
	Bytes          // []byte
	String         // string
	Array          // any other array
	List           // any other slice
	Map            // map
	Struct         // fields in order
	Union          // one of several arms
	Hook           // a type that writes itself
	Pointer        // *T that may not be nil
	Optional       // *T behind a presence byte
	Frame          // a value behind its size in bytes
	Switch         // a union whose discriminant is an earlier field
	Checked        // a value with a CheckWire method
)

// Rule says how the length of a list, or the size of a frame, is known.
type Rule uint8

// The rules. Those before Rest give the count before the first element.
const (
	Prefixed   Rule = iota // written first, in Enc
	Exact                  // always Len
	Referenced             // given by the earlier field at Ref
	Carried                // given by the earlier Count node Partner
	Given                  // given by the hook that reads or writes the list
	Rest                   // until the frame or the input ends
	Terminated             // until the bytes of End
)

// Order says how elements or keys must ascend.
type Order uint8

// The orders.
const (
	Unordered Order = iota
	ByValue
	ByEncoding
)

// Node describes one value on the wire. Which fields are set depends on Kind.
type Node struct {
	Kind Kind
	Type reflect.Type
	Size int // of the Go value

	Enc     *number.Encoding // of a number, count, frame size or discriminant
	Fits    Range            // what both the Go type and the encoding hold
	Allowed Range            // the values or counts that min, max and const allow
	Signed  bool             // whether the Go type is signed
	IsConst bool             // whether Allowed, Wide or Const comes from const
	Blank   bool             // a _ field, whose memory is never touched
	Const   []byte           // the only content of a ByteArray
	Wide    WideRanges

	Rule    Rule
	Len     int // of an array, or under Exact
	End     []byte
	Ref     *Ref
	Partner *Node // from a Count to its list, and back
	Order   Order

	Elem, Key *Node
	Fields    []Field // of a Struct, or the arms of a Union

	MinSize uint64 // no encoding is shorter
	Open    bool   // it may run to the end of its frame

	site   site
	traits Traits
}

// Field is a field of a struct or an arm of a union.
type Field struct {
	Name     string
	Offset   int
	Node     *Node
	Promoted bool     // an embedded struct whose fields go by their own names
	Cases    []uint64 // of an arm, whose Node is what the arm points to
}

// Ref is the way from a struct to a field in it or below it.
type Ref struct {
	Path    string
	Offsets []int // a pointer is followed between each two
	Source  *Node
}

// Range is the integers from Lo to Hi. A negative bound is in two's complement.
type Range struct{ Lo, Hi uint64 }

// Has reports whether v is in the range. The subtraction wraps, so one comparison serves signed and unsigned values.
func (r Range) Has(v uint64) bool { return v-r.Lo <= r.Hi-r.Lo }

// WideRanges is Fits and Allowed for a BigInt.
type WideRanges struct{ Fits, Allowed Interval }

// Interval is the integers from Lo to Hi.
type Interval struct{ Lo, Hi *big.Int }

// Has reports whether v is in the interval.
func (i Interval) Has(v *big.Int) bool { return v.Cmp(i.Lo) >= 0 && v.Cmp(i.Hi) <= 0 }

// Counted reports whether a list's count is known before its first element.
func (n *Node) Counted() bool { return n.Rule < Rest }

// IsList reports whether n has a length rule.
func (n *Node) IsList() bool {
	return n.Kind == Bytes || n.Kind == String || n.Kind == List || n.Kind == Map
}

// Core returns the node inside n's frames, checks and plain pointers.
func (n *Node) Core() *Node {
	for n.Kind == Frame || n.Kind == Checked || n.Kind == Pointer {
		n = n.Elem
	}
	return n
}

// Arm returns the index of the arm of a Union that has this discriminant, or -1.
func (n *Node) Arm(discriminant uint64) int {
	for i := range n.Fields {
		for _, c := range n.Fields[i].Cases {
			if c == discriminant {
				return i
			}
		}
	}
	return -1
}
