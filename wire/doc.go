// Package wire encodes and decodes binary formats that are declared as Go structs with tags. It accepts exactly one
// encoding of each value, and says where and why it refuses anything else.
//
// Fields go on the wire in declaration order. Embedded structs go in place, and named types act as their underlying
// types. [Marshal] and [Unmarshal] work on slices, and [Read] and [Write] on a reader or a writer. [Encoder] and [Decoder]
// handle streams of values, and [EncodeEach] and [DecodeEach] lists that are too long to hold. [Compile] checks a type's
// tags ahead of time. [Explain] says which bytes are which field, and [Describe] gives a type's layout.
//
// # Types
//
//	bool, uint8, int8, [N]byte,   no tag; a bool is 0 or 1
//	structs, arrays of these
//	other integers, wider bools   u8 i8; u16 i16 u24 ... i64 with le or be; bits=N, with lsb if wanted; or a varint:
//	                              compactsize bigsize leb128 sleb128 zigzag quicvarint scalecompact trimmed
//	big.Int                       u128 i128 u256 i256, with le or be; scalecompact; trimmed
//	[2]uint64, [4]uint64          as one number: u128 or u256, with le or be; trimmed
//	float32, float64              f32, f64, with le or be; NaN is refused
//	slice, string, map            one length rule; strings are UTF-8 unless binary, and map keys strictly ascend
//	*T                            the tag of T; nil is refused
//	a struct with a [Union]       a discriminant, then the one variant that is set
//	an interface, a foreign type  a stand-in; see [As]
//
// Varints are minimal. The types int and uint hold 32 bits on every platform.
//
// # Length rules
//
//	u16be, compactsize, ...   a count comes first, in this encoding
//	len=4                     exactly that many, with no count
//	len=Path, len=N*4-20      as many as an earlier integer says, or as an earlier list has
//	lenof=Name, lenof=Name-1  on an earlier _ field, which holds the count of the field Name
//	rest                      until the enclosing frame or the input ends, less any later fields of a known size
//	end=ffff                  until these bytes stand where an element would start
//
// A Path names an earlier field, or with ^ one of an enclosing struct. Bytes are hex, or 'text'.
// $Name is a number that [Param] gives.
//
// # Other keywords
//
//	min=, max=                          bound an integer's value or a list's count
//	null=-1                             on a slice, a map or a *string: this count stands for nil
//	const=, oneof=1|5..9                the only values; a _ field is written for you
//	optional, optional=u32be            on a pointer, before the tag of T: 0, or 1 and the value
//	optional=rest                       on a pointer: present if bytes are left
//	if=Flags&4|Version>=2               the field is there only if this holds, and is otherwise zero; repeat it for "and"
//	marker=0001                         on a bool: true if these bytes come next
//	size=u16be, size=12, size=Path      a frame: its size in bytes comes first, is fixed, or is in an earlier field
//	size=rlpstring, size=rlplist        a frame with the prefix of RLP
//	sizeof=Name, sizeof=A..B/4          on an earlier _ field, which holds the size of those fields
//	pad, align=4                        zeros fill the frame, or round the size up
//	sumof=A..B                          on a _ field whose type is a [Summer]: a checksum
//	case=1, case=1..5, case=default     on a variant of a union
//	switch=Path                         on a union: an earlier field is its discriminant
//	peek                                on a [Union] field: the first byte of the variant is the discriminant
//	extentof=A..B                       on an [Extent]: where those fields lay in the input
//	sorted, sorted=Field, sorted=bytes  strictly ascending, by value, by a field or by encoding
//	dive                                what follows is the elements' tag; for a map, dive,keys,KEY,endkeys,VALUE
//	"-"                                 not on the wire; an unexported field must have it
//
// [Defaults] and [Format] state a byte order and counts once, or name a format such as Borsh or RLP, for types with no tags.
//
// A [Checker] adds rules across fields. A [Marshaler] and [Unmarshaler] pair writes a layout that tags cannot state.
// Other interfaces, such as encoding.BinaryMarshaler, are never used.
//
// # Guarantees
//
// Two nodes that disagree about one byte string split a network, so:
//
//  1. If Unmarshal accepts some bytes, Marshal gives those bytes back. If Marshal succeeds, Unmarshal accepts the
//     result, budgets allowing, and gives an equal value. There is no lenient mode.
//  2. A missing, unknown, repeated, conflicting or inapplicable tag is a [*TypeError].
//  3. The error that is reported, as an [*Error], is the first in input order.
//  4. No input causes a panic or a hang, or takes more than [MaxBytes], [MaxAlloc] and [MaxDepth] allow.
//  5. Decoding overwrites its target and owns the result. No slice has spare capacity. Empty slices and maps are nil,
//     except under null= or [EmptyNotNil].
//  6. Bytes and errors are the same on every platform, and from any number of goroutines.
//
// # What is not promised
//
// A hook's author is responsible for its bytes, memory and panics. Nothing runs in constant time, and buffers are not
// wiped. The wording of messages may change: use [errors.Is] and the fields of [Error].
package wire
