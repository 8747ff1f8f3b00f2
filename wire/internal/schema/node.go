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
	Union          // one of several arms
	Hook           // a type that writes itself
	Count          // a _ field that carries the count of a later list
	Size           // a _ field that carries the size of some of its siblings
	Sum            // a _ field that carries their checksum
	Pointer        // *T that may not be nil
	Optional       // *T behind a presence flag, or present if the frame goes on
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
	Prefixed   Rule = iota // written first, in Enc
	Exact                  // always Len
	Referenced             // given by the earlier field at Ref
	Carried                // given by the earlier Count or Size node Partner
	Given                  // given by the hook that reads or writes the list
	Rest                   // until the frame or the input ends
	Terminated             // until the bytes of End
	Padded                 // a string, until the zeros that fill its frame
)

// Order says how elements or keys must ascend.
type Order uint8

// The orders.
const (
	Unordered Order = iota
	ByValue         // their own, or that of the field at SortKey
	ByEncoding
)

// Node describes one value on the wire. Which fields are set depends on Kind.
type Node struct {
	Kind Kind
	Type reflect.Type
	Size int // of the Go value

	Enc      *number.Encoding // of a number, bool, count, frame size, presence flag or discriminant
	Bit      int              // how many bits come before a bit field in its group
	Group    int              // the bytes that it and its neighbours fill
	Fits     Range            // what both the Go type and the encoding hold
	Allowed  Range            // the values or counts that min, max and const allow
	OneOf    []Range          // if there are any, an integer lies in one
	Signed   bool             // whether the Go type is signed
	IsConst  bool             // whether Allowed, Wide or Const comes from const
	Blank    bool             // it is in a _ field, whose memory is never touched
	Const    []byte           // the only content of a ByteArray, Bytes or String
	Texts    [][]byte         // if there are any, its content is one of them
	Wide     WideRanges
	IsWords  bool         // a BigInt that is an array of uint64, with the low word first
	IsPacked bool         // a List or an Array of bit fields that share their bytes, or one of those
	IsPeek   bool         // a Union whose discriminant is the first byte of its arm
	Around   Surroundings // of a Hook or a Struct
	IsWaived bool         // a Checked whose method is not to run, for a tool that encodes invalid values
	IsBinary bool         // a String that need not be UTF-8

	Rule    Rule
	Len     int     // of an array, or under Exact; the multiple of an Align
	Trailer int     // the bytes after a Frame that its rule also covers
	Settled []*Node // the fields after it whose size is not in Trailer, since earlier fields give it
	Pad     bool
	End     []byte
	Ref     *Ref
	Scale   tag.Scale // between Ref and the length, or between the length and a Count or Size
	Partner *Node     // from a Count to its list and back, and from a Frame to its Size
	Order   Order
	SortKey *Ref

	IsUnambiguous bool // what follows a Marker can never be taken for it, so it needs no register
	IsSureOfBytes bool // the later fields always take as many bytes as a Marker has, so an end is a fault
	LooksBeyond   bool // they may take fewer even when it is false, so what follows its struct can complete it
	Condition     *Condition
	IsConditional bool    // a Count, a Size or a Carried list that is under an If
	Carriers      []*Node // the Count and Size nodes that measure an If
	From, To      int     // the siblings that a Size or a Sum covers
	Register      int     // which of its struct's registers a Count, Size, Sum or Marker has
	Registers     int     // how many a Struct has

	Elem, Key *Node
	Fields    []Field  // of a Struct, or the arms of a Union
	Cases     []Case   // of a Switch, or one for each arm of a Union with a discriminant
	Default   int      // the arm for any other case, or -1
	Box       *Box     // of a Union that is an interface in memory
	Extents   []Extent // of a Struct

	MinSize    uint64 // no encoding is shorter
	IsFixed    bool   // and none is longer
	MaxContent uint64 // of a Frame: a larger size would break a max= inside it
	Open       bool   // it may run to the end of its frame
	SeesEnd    bool   // it is Open, or has a hook or a marker that LooksBeyond outside any frame, and so can tell where the input ends

	site   site
	traits Traits
}

// Surroundings is what reaches a value from the structs and the options around it, even through hooks.
type Surroundings struct {
	Format   string // the defaults
	Params   tag.Params
	StandIns StandIns
}

// Field is a field of a struct or an arm of a union.
type Field struct {
	Name      string // for paths: a Count or a Size goes by what it measures
	Offset    int
	Node      *Node    // of an arm, what it points to
	Blank     bool     // it is named _
	Promoted  bool     // an embedded struct whose fields go by their own names
	IsSortKey bool     // some list is sorted by it
	Binds     []int    // the names that paths with ^ can find here, once it is complete
	Labels    []string // an arm's cases, as they are written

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
