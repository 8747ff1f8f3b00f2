// Package schema joins a Go type with its tags, checks them against each other, and describes the result as a graph
// of nodes. Every mistake in a declaration is found here, so that the engine meets only mistakes in data.
package schema

import (
	"math"
	"math/big"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Kind says how a node is written.
type Kind uint8

// The kinds. Those from Count on wrap the node in Elem.
const (
	Bool      Kind = iota
	Marker         // a bool that is true if the bytes of Const come next
	Int            // an integer of up to 64 bits
	Float          // float32 or float64
	BigInt         // big.Int, or an array of words
	ByteArray      // [N]byte, or fixed padding
	Bytes          // []byte
	String         // string
	Array          // any other array
	List           // any other slice
	Map            // map
	Struct         // fields in order
	Union          // one of several variants
	Hook           // a type that writes itself
	Count          // a _ field that carries the count of a later list
	Size           // a _ field that carries the size of some of its siblings
	Sum            // a _ field that carries their checksum
	Pointer        // *T that may not be nil
	Optional       // *T behind a presence flag, or present if the frame goes on; *string with null=
	If             // a field that is there only under a condition
	Align          // a value and the zeros that round its size up
	Frame          // a value that must fill a number of bytes
	Switch         // a union whose discriminant is an earlier field
	Checked        // a value with a CheckWire method
)

// Rule says how the length of a list, or the size of a frame, is known.
type Rule uint8

// The rules. Those before Rest give the count before the first element.
const (
	Prefixed      Rule = iota // written first, in Enc
	Exact                     // always Len
	Referenced                // given by the earlier field at Ref
	ByLengthField             // given by the earlier Count or Size node Partner
	Given                     // given by the hook that reads or writes the list
	Rest                      // until the frame or the input ends
	Terminated                // until the bytes of End
	Padded                    // a string, until the zeros that fill its frame
)

// Order says how elements or keys must ascend.
type Order uint8

// The orders.
const (
	Unordered Order = iota
	ByValue         // their own, or that of the field at SortKey
	ByEncoding
)

// Node describes one layer of a value on the wire. Its fields are grouped by construct, and a group is zero in every kind that
// its comment does not name.
type Node struct {
	Kind  Kind
	Type  reflect.Type
	Size  int  // of the Go value
	Blank bool // it is in a _ field, whose memory is never touched

	Enc       *number.Encoding // of a number, bool, count, frame size, presence flag or discriminant
	Elem, Key *Node            // what a wrapper, an array, a list or a map holds

	WireSize    // every kind
	Bounds      // Int, BigInt, an integer with hooks, and the count of a list
	BitPosition // an Int or a Bool with bits=, and a list of those
	Content     // ByteArray, Bytes, String, Marker
	LengthRule  // arrays, lists, Frame, Align, Optional, Count, Size, Switch
	Ordering    // Array, List, Map
	Framing     // Frame
	Lookahead   // Marker
	Presence    // If, and what lies under one
	Coverage    // Count, Size, Sum, Marker
	Members     // Struct, Union
	CaseTable   // Union, Switch
	Methods     // Hook, Checked, Struct

	site   site
	traits Traits
}

// WireSize is what is known of the size of every encoding of a node.
type WireSize struct {
	MinSize uint64 // no encoding is shorter
	IsFixed bool   // and none is longer
	Open    bool   // it may run to the end of its frame

	// SeesEnd is true if decoding can tell where the input ends: the node is Open, or has a hook or a marker that LooksBeyond
	// outside any frame.
	SeesEnd bool
}

// Bounds is the values that a number may have, or the counts that a list may have.
type Bounds struct {
	Fits    Range   // what both the Go type and the encoding hold
	Allowed Range   // what min=, max= and const= allow
	OneOf   []Range // if there are any, an integer lies in one
	Signed  bool    // the Go type is signed
	IsConst bool    // Allowed, Wide or Const comes from const=

	Wide    WideRanges // those of a BigInt
	IsWords bool       // the BigInt is an array of uint64, with the low word first
}

// BitPosition is where a bit field lies in its group, which is the neighbours with which it fills whole bytes.
type BitPosition struct {
	Bit      int  // how many bits come before it in its group
	Group    int  // the bytes of the group
	IsPacked bool // it is a List or an Array of bit fields that share their bytes, or an element of one
}

// Content is the bytes that a byte string or a marker may hold.
type Content struct {
	Const    []byte   // the only content
	Texts    [][]byte // if there are any, the content is one of them
	IsBinary bool     // the String need not be UTF-8
}

// LengthRule is how a count or a size is known.
type LengthRule struct {
	Rule    Rule
	Len     int       // of an array, or under Exact; the multiple of an Align
	End     []byte    // the terminator
	HasNull bool      // a list has null=, or an Optional is a pointer to such a string
	Null    uint64    // the count that stands for nil in such a list
	Ref     *Ref      // the earlier field under Referenced or of a Switch; the list of a Count
	Scale   tag.Scale // between Ref and the length, or between the length and a Count or Size
	Partner *Node     // from a Count to its list and back, and from a Frame to its Size
}

// Ordering is how the elements of a list or the keys of a map must ascend.
type Ordering struct {
	Order   Order
	SortKey *Ref // the field of sorted=Field
}

// Framing is what a frame adds to its LengthRule.
type Framing struct {
	Pad        bool   // zeros may fill what the content leaves
	MaxContent uint64 // a larger frame is refused unread, since its content would break a max=

	// A trailer is the fields after the frame that its rule also covers, such as a checksum after a list tagged rest.
	Trailer         int     // the bytes of those whose size is fixed
	VariableTrailer []*Node // the others, whose sizes earlier fields give
}

// Lookahead is how far a decoder must look to tell whether a marker is there.
type Lookahead struct {
	// IsUnambiguous is true if the next field never starts as the marker does, as with marker=00 before a count with min=1.
	IsUnambiguous bool
	// IsSureOfBytes is true if the later fields of the struct always take as many bytes as the marker has, so the input
	// cannot validly end before the marker is decided.
	IsSureOfBytes bool
	// LooksBeyond is true if an absent marker can be followed by fewer bytes of its struct than the marker has. With
	// marker=0001 and one uint8 after it, the second byte belongs to whatever follows the struct.
	LooksBeyond bool
}

// Presence is the condition of an If.
type Presence struct {
	Condition     *Condition
	LengthFields  []*Node // the Count and Size nodes that measure the If
	IsConditional bool    // a Count, a Size or a list with a Count is under an If
}

// Coverage ties a field to the siblings that it depends on.
type Coverage struct {
	From, To   int // the siblings that a Size or a Sum covers
	StateIndex int // which of its struct's StateCount states the field has
}

// Members is the fields of a struct, or the variants of a union.
type Members struct {
	Fields     []Field
	StandIn    reflect.Type // that declares the fields by name, or nil
	Extents    []Extent     // of a Struct
	StateCount int          // how many fields of a Struct need state while it is read or written
}

// CaseTable is how a discriminant selects a variant.
type CaseTable struct {
	Cases   []Case // of a Switch, or one for each variant of a Union with a discriminant
	Default int    // the variant for any other case, or -1
	IsPeek  bool   // the discriminant is the first byte of the variant
	Box     *Box   // of a Union that is an interface in memory
}

// Methods is what the hooks and the checks of a type need.
type Methods struct {
	Around   Surroundings // of a Hook or a Struct
	IsWaived bool         // the method of a Checked is not to run, for a tool that encodes invalid values
}

// Surroundings is what reaches a value from the structs and the options around it, even through hooks.
type Surroundings struct {
	Format   string // the defaults
	Params   tag.Params
	StandIns StandIns
}

// Field is a field of a struct or a variant of a union.
type Field struct {
	Name      string // for paths: a Count or a Size goes by what it measures
	Offset    int
	Node      *Node    // of a variant, what it points to
	Blank     bool     // it is named _
	Promoted  bool     // an embedded struct whose fields go by their own names
	IsSortKey bool     // some list is sorted by it
	Binds     []int    // the names that paths with ^ can find here, once it is complete
	Labels    []string // a variant's cases, as they are written

	site site
}

// Range is the integers from Lo to Hi. A negative bound is in two's complement.
type Range struct{ Lo, Hi uint64 }

// Has reports whether v is in the range. The subtraction wraps, so one comparison serves signed and unsigned values.
func (r Range) Has(v uint64) bool { return v-r.Lo <= r.Hi-r.Lo }

// WideRanges is Fits, Allowed and OneOf for a BigInt.
type WideRanges struct {
	Fits, Allowed Interval
	OneOf         []Interval
}

// Interval is the integers from Lo to Hi.
type Interval tag.Interval

// Has reports whether v is in the interval.
func (i Interval) Has(v *big.Int) bool { return v.Cmp(i.Lo) >= 0 && v.Cmp(i.Hi) <= 0 }

// Counted reports whether a list's count is known before its first element.
func (n *Node) Counted() bool { return n.Rule < Rest }

// IsList reports whether n has a length rule.
func (n *Node) IsList() bool {
	return n.Kind == Bytes || n.Kind == String || n.Kind == List || n.Kind == Map
}

// IsInteger reports whether n is an integer of up to 64 bits, with hooks or without.
func (n *Node) IsInteger() bool { return n.Kind == Int || n.Kind == Hook && isInteger(n.Type) }

// FillsEncoding reports whether the Go type of an Int holds all that its encoding does.
func (n *Node) FillsEncoding() bool { return n.Fits.Hi-n.Fits.Lo == math.MaxUint64>>(64-n.Enc.Bits) }

// IsText reports whether n is a string, or a slice or an array of plain bytes.
func (n *Node) IsText() bool { return n.Kind == ByteArray || n.Kind == Bytes || n.Kind == String }

// IsBool reports whether n is a bool.
func (n *Node) IsBool() bool { return n.Kind == Bool || n.Kind == Marker }

// IsBitField reports whether n is itself a bit field.
func (n *Node) IsBitField() bool { return n.Enc != nil && n.Enc.Form == number.BitField }

// Core returns the node inside n's conditions, padding, frames, checks and plain pointers.
func (n *Node) Core() *Node {
	for n.IsWrapper() {
		n = n.Elem
	}
	return n
}

// IsWrapper reports whether n is one of those.
func (n *Node) IsWrapper() bool {
	return n.Kind == If || n.Kind == Align || n.Kind == Frame || n.Kind == Checked || n.Kind == Pointer
}

// Head returns what a list is sorted by: a map's key, or else the element.
func (n *Node) Head() *Node {
	if n.Kind == Map {
		return n.Key
	}
	return n.Elem
}
