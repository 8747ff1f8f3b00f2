package wire

import (
	"github.com/strictwire/strictwire/wire/internal/decode"
	"github.com/strictwire/strictwire/wire/internal/encode"
	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/plan"
)

// Checker is a type with a rule that tags cannot state, such as one across fields.
//
// CheckWire runs after the value is decoded and before its encoding is given out. It sees only values whose fields have
// passed their own tags and checks. It may run more than once, and must not change the value.
type Checker interface {
	CheckWire() error
}

// Summer is the type of a checksum: a _ field tagged sumof=. Encoding fills the field in, and decoding checks it.
//
// SumWire sets the receiver, which is zero, to the checksum of data. It must not change data, or keep it.
type Summer interface {
	SumWire(data []byte)
}

// Marshaler is a type that writes its own bytes. It must also be an [Unmarshaler], and its author sees to it that each
// value has one encoding; package wiretest checks that. MarshalWire may run more than once, and must not change the value.
type Marshaler interface {
	MarshalWire(*Writer) error
}

// Unmarshaler is a type that reads its own bytes. It must also be a [Marshaler].
// UnmarshalWire is called on a pointer to a zero value.
type Unmarshaler interface {
	UnmarshalWire(*Reader) error
}

func init() {
	// The engine hands a hook the address of its own side of these, which is their one field.
	mem.Wrapper[Reader, decode.Hook]()
	mem.Wrapper[Writer, encode.Hook]()
	plan.ServeHooks[Writer, Reader]()
}

func hookEncoding(recent *plan.RecentEncodings, name string) (*number.Encoding, *fault.Fault) {
	enc, err := recent.Lookup(name)
	if err != nil {
		return nil, fault.Bare(toTypeError(err))
	}
	return enc, nil
}
