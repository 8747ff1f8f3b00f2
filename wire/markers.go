package wire

// Union marks a struct as a union when it is the type of the first field, named _. That field's tag is the encoding
// of the discriminant, or is absent if the union is used with switch=. Every other field is an arm: a pointer tagged
// case=N. Exactly one arm is set.
type Union struct{}

// Defaults gives settings to a struct and all that is inside it, hooks included, when it is the type of a field named _
// before any field on the wire. That field's tag is the settings. Inner defaults replace outer ones whole, and a field's
// own words always win.
//
//	le, be         each integer and float has its Go width, in that order; int, uint and big.Int still need a tag
//	count=ENC      the count of a slice, string or map that has no other length rule
//	case=ENC       the discriminant of a union that has none; if no arm has case=, they count from 0
//	optional=ENC   every pointer is optional, with this flag, but for an arm and an if= field
//	sorted=bytes   on every map
//	binary         on every string
//	word=4         bools and narrower integers take 4 bytes; strings and byte strings get align=4
//
// The first setting may be the name of a format, which later ones amend: borsh, bcs, scale, bincode, xdr or bitcoin.
type Defaults struct{}
