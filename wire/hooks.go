package wire

import (
	"fmt"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
)

// Union marks a struct as a union when it is the type of the first field, named _. That field's tag is the encoding
// of the discriminant, or is absent if the union is used with switch=. Every other field is an arm: a pointer tagged
// case=N. Exactly one arm is set.
type Union struct{}

// Checker is a type with a rule that tags cannot state, such as one across fields.
//
// CheckWire runs after the value is decoded and before its encoding is given out. It sees only values whose fields have
// passed their own tags and checks. It may run more than once, and must not change the value.
type Checker interface {
	CheckWire() error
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

func (n *plan) check(p mem.Ptr) *fault {
	if err := p.Pointer(n.Type).Interface().(Checker).CheckWire(); err != nil {
		return &fault{cause: err}
	}
	return nil
}

// hookState remembers the first failure of a Reader or Writer, so that a hook cannot pass over it.
type hookState struct{ failed *fault }

func (h *hookState) fail(f *fault) error {
	if h.failed == nil {
		h.failed = f
	}
	return h.err()
}

func (h *hookState) err() error {
	if h.failed == nil {
		return nil
	}
	return h.failed.cause
}

// outcome joins what a hook returned with what happened inside it.
func (h *hookState) outcome(returned error) *fault {
	f := h.failed
	h.failed = nil
	switch {
	case returned == nil || f != nil && f.bare:
	case f == nil:
		f = &fault{cause: returned}
	default:
		f.wrap(returned)
	}
	return f
}

// unsignedEncoding looks up the encoding that a hook names.
func unsignedEncoding(name string) (*number.Encoding, *fault) {
	if enc := number.Lookup(name); enc != nil && enc.CanCount() {
		return enc, nil
	}
	return nil, bareFault(&TypeError{
		Type:    uint64Type,
		Problem: fmt.Sprintf("a hook asks for %q, which is not an unsigned encoding of up to 64 bits", name),
		Fix:     `use one such as "u32le", or call Value with a tag`,
	})
}
