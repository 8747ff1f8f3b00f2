package plan

import (
	"fmt"
	"reflect"
	"sync/atomic"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Hooks is the methods of a type that reads and writes itself.
type Hooks struct {
	// These call MarshalWire or UnmarshalWire on the value at p, with the address of a wire.Writer or a wire.Reader.
	Marshal, Unmarshal func(p, with mem.Ptr) error

	// asked is a hash table of the values that the methods have asked for. A method asks for the same few each time, and here
	// they are found without a comparison of defaults, parameters and stand-ins.
	asked [32]atomic.Pointer[Entry]
}

// bindHooks is given a nil pointer to a type with hooks.
var bindHooks func(receiver any) *Hooks

// ServeHooks introduces wire.Writer and wire.Reader, which no internal package can import.
func ServeHooks[Writer, Reader any]() {
	bindHooks = func(receiver any) *Hooks {
		marshaler := receiver.(interface{ MarshalWire(*Writer) error })
		unmarshaler := receiver.(interface{ UnmarshalWire(*Reader) error })
		return &Hooks{
			Marshal:   func(p, w mem.Ptr) error { return mem.Rebind(marshaler, p).MarshalWire(mem.As[Writer](w)) },
			Unmarshal: func(p, r mem.Ptr) error { return mem.Rebind(unmarshaler, p).UnmarshalWire(mem.As[Reader](r)) },
		}
	}
}

// ForHookTarget is like [ForTarget], for a value that the hook n reads. isList is true if the hook gives its count.
func (n *Plan) ForHookTarget(t reflect.Type, tag string, isList bool) (*Entry, error) {
	return n.ask(t, tag, isList, address)
}

// ForHookArgument is like [ForArgument], for a value that the hook n writes.
func (n *Plan) ForHookArgument(t reflect.Type, tag string, isList bool) (*Entry, error) {
	return n.ask(t, tag, isList, hookArgument)
}

func (n *Plan) ask(t reflect.Type, tag string, isList bool, r role) (*Entry, error) {
	// A hook may make tags from its input. Those soon fill the few slots that are tried, and then go to the bounded cache.
	const mostProbes = 4
	asked := &n.Hooks.asked
	first := spread(mem.OfType(t).Number()+uint64(len(tag))<<2+uint64(r), 5)
	var free *atomic.Pointer[Entry]
	for probe := range uint64(mostProbes) {
		slot := &asked[(first+probe)%uint64(len(asked))]
		hit := slot.Load()
		if hit == nil {
			free = slot
			break
		}
		if mem.OfType(hit.t) == mem.OfType(t) && hit.role == r && hit.Given == isList && isSameText(hit.Tag, tag) {
			return hit, nil
		}
	}
	found, err := find(t, &Words{Tag: tag, Surroundings: n.Around, Given: isList}, r)
	if err == nil && free != nil && len(tag) <= longestLasting {
		free.Store(found)
	}
	return found, err
}

// RecentEncodings remembers the encodings that hooks have named of late. It goes by where a name is, and not by its text.
type RecentEncodings [6]struct {
	name string
	enc  *number.Encoding
}

// Known returns the encoding of a name that has just been looked up, or nil.
func (recent *RecentEncodings) Known(name string) *number.Encoding {
	for i := range recent {
		if known := &recent[i]; mem.OfString(known.name) == mem.OfString(name) && len(known.name) == len(name) {
			return known.enc
		}
	}
	return nil
}

// Lookup returns the encoding that a hook names. The error is a [*schema.Error].
func (recent *RecentEncodings) Lookup(name string) (*number.Encoding, error) {
	if enc := number.Lookup(name); enc != nil && enc.CanCount() && !enc.Signed {
		copy(recent[1:], recent[:])
		recent[0].name = name
		recent[0].enc = enc
		return enc, nil
	}
	return nil, &schema.Error{
		Type:    reflect.TypeFor[uint64](),
		Problem: fmt.Sprintf("a hook asks for %q, which is not an unsigned encoding of up to 64 bits", name),
		Fix:     `use one such as "u32le", or call Value with a tag`,
	}
}
