package wire

// Union marks a struct as a union when it is the type of the first field, named _. That field's tag is the encoding
// of the discriminant, or peek if that is the variant's own first byte, or is absent if the union is used with switch=. Every other field is a variant: a pointer tagged
// case=N. Exactly one variant is set.
type Union struct{}

// Defaults gives settings to a struct and all that is inside it, hooks included, when it is the type of a field named _
// before any field on the wire. That field's tag is the settings. Inner defaults replace outer ones whole, and a field's
// own keywords always win.
//
//	le, be         each integer and float has its Go width, in that order; int, uint and big.Int still need a tag
//	count=ENC      the count of a slice, string or map that has no other length rule
//	case=ENC       the discriminant of a union that has none; if no variant has case=, they count from 0
//	optional=ENC   every pointer is optional, with this flag, but for a variant and an if= field
//	sorted=bytes   on every map
//	binary         on every string
//	word=4         bools and narrower integers take 4 bytes; strings and byte strings get align=4
//
// The first setting may be the name of a format, which later ones amend: borsh, bcs, scale, bincode, xdr, bitcoin or rlp.
// The last gives each value the frame that Ethereum's RLP does.
type Defaults struct{}

// As says that a T is on the wire what a W is, when it is the type of a field named _ before any field on the wire. It reaches
// all that is inside its struct, hooks included. A field of type T then takes the tag that a W would.
//
// W may have the underlying type of T, tags aside, and so gives hooks, a check or tags to a type that you cannot change.
//
// Or T is a struct, and W any struct that lists every exported field of T by its name and type. W gives their order and their
// tags, may add _ fields, and leaves a field off the wire with wire:"-". Decoding zeroes the unexported fields of T. No value
// of such a W is ever made, so it may not have hooks or a check.
//
// Or T is an interface, and W a union whose variants are the types that T may hold, pointers or not. No value of W is ever made.
// Encoding refuses nil, a nil pointer and any other type as [ErrInvalid].
//
// An As inside replaces only the one for the same T, and As[T, T] cancels it. [With] does the same for a top-level value.
type As[T, W any] struct {
	// These take no memory, and let reflection find the two types.
	_ [0]*T
	_ [0]*W
}

// Extent is where some fields lay in the input, for a signature, a hash or an index. It is the type of a named field that is
// tagged extentof=First..Last, and takes no bytes. Decoding fills it in, counting as [Error.Offset] does. Encoding ignores it.
type Extent struct{ Start, End int }

// Of returns those bytes of the input that was decoded. It returns nil if data is too short to be that input.
func (e Extent) Of(data []byte) []byte {
	if e.Start < 0 || e.Start > e.End || e.End > len(data) {
		return nil
	}
	return data[e.Start:e.End:e.End]
}
