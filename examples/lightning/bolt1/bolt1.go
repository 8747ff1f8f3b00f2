// Package bolt1 declares the TLV streams and the init message of Lightning's BOLT 1 in tags.
// It keeps features as bytes, and so leaves out the rules for their bits.
package bolt1

import (
	"errors"
	"fmt"

	"github.com/strictwire/strictwire/wire"
)

// Stream is records to the end of a message, in the namespace V.
type Stream[V namespace] struct {
	Records []Record[V] `wire:"rest,sorted=Type"`
}

// Record is a type, a length and a value.
type Record[V namespace] struct {
	Type  uint64 `wire:"bigsize"`
	Value V      `wire:"size=bigsize,switch=Type"`
}

// A namespace is a union of the values that a message knows, with a variant for all others.
type namespace interface{ IsUnknown() bool }

var errUnknownEven = errors.New("an unknown type must be odd")

// CheckWire applies the rule that only odd types may be passed over.
func (r *Record[V]) CheckWire() error {
	if r.Type%2 == 0 && r.Value.IsUnknown() {
		return errUnknownEven
	}
	return nil
}

// Init is the first message on a connection.
type Init struct {
	_              uint16 `wire:"u16be,const=16"`
	GlobalFeatures []byte `wire:"u16be"`
	Features       []byte `wire:"u16be"`
	Stream[Extension]
}

// A message's length goes in 16 bits of the transport (BOLT 8).
const maxMessageSize = 65_535

var errTooLong = fmt.Errorf("%w: a message has at most %d bytes", wire.ErrLimit, maxMessageSize)

// CheckWire applies the limit on the whole message.
func (m *Init) CheckWire() error {
	const typeAndCounts = 6
	records, err := wire.Size(&m.Stream)
	if err == nil && typeAndCounts+len(m.GlobalFeatures)+len(m.Features)+records > maxMessageSize {
		return errTooLong
	}
	return err
}

// Extension is the namespace of Init, in which no type is declared here.
type Extension struct {
	_       wire.Union
	Unknown *[]byte `wire:"case=default,rest"`
}

// N1 is the first namespace of the spec's test vectors.
type N1 struct {
	_          wire.Union
	AmountMsat *uint64 `wire:"case=1,trimmed"`
	SCID       *uint64 `wire:"case=2,u64be"`
	Node       *Node   `wire:"case=3"`
	CLTVDelta  *uint16 `wire:"case=254,u16be"`
	Unknown    *[]byte `wire:"case=default,rest"`
}

// Node is a compressed key and two amounts.
type Node struct {
	Parity                   uint8 `wire:"oneof=2|3"`
	X                        [32]byte
	AmountMsat1, AmountMsat2 uint64 `wire:"u64be"`
}

// N2 is the second.
type N2 struct {
	_          wire.Union
	AmountMsat *uint64 `wire:"case=0,trimmed"`
	CLTVExpiry *uint32 `wire:"case=11,trimmed"`
	Unknown    *[]byte `wire:"case=default,rest"`
}

// IsUnknown is always true.
func (Extension) IsUnknown() bool { return true }

// IsUnknown reports whether the namespace lacks the record's type.
func (v N1) IsUnknown() bool { return v.Unknown != nil }

// IsUnknown reports whether the namespace lacks the record's type.
func (v N2) IsUnknown() bool { return v.Unknown != nil }
