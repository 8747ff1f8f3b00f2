package wire_test

import (
	"errors"
	"io"
	"math/big"
	"time"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/testdata/rlp"
)

type (
	// A payer is an interface with a variant by value and one by pointer.
	payer     interface{ pay() }
	cash      struct{ N uint8 }
	card      struct{ N uint8 }
	otherCash cash
	payers    struct {
		_    wire.Union `wire:"u8"`
		Cash cash       `wire:"case=0"`
		Card *card      `wire:"case=1"`
	}
	checkedPayers   payers
	payersWithValue struct {
		_    wire.Union `wire:"u8"`
		Card card       `wire:"case=1"`
	}
	payersWithStranger struct {
		_ wire.Union `wire:"u8"`
		N uint8      `wire:"case=1"`
	}
	payersWithInterface struct {
		_   wire.Union `wire:"u8"`
		Any payer      `wire:"case=1"`
	}
	payersWithTwins struct {
		_ wire.Union `wire:"u8"`
		A cash       `wire:"case=1"`
		B cash       `wire:"case=2"`
	}
	payersWithoutTwins struct {
		_ wire.Union `wire:"u8"`
		A cash       `wire:"case=1"`
		B otherCash  `wire:"case=2"`
	}

	theirPair        struct{ A, B uint8 }
	pairInOtherOrder struct{ B, A uint8 }
	pairMisspelt     struct{ B, AA uint8 }
	pairWithoutA     struct{ B uint8 }
	pairChecked      pairInOtherOrder
	pairOfOtherTypes struct {
		B uint8
		A int8
	}

	hookedStruct struct{ N uint8 }
	hookedTime   time.Time
	sumToCopy    uint8
	ownRLP       struct{ N uint8 }
	wordsInRLP   [4]uint64
	wordsToBig   [4]uint64
	linked       struct {
		Next *linked `wire:"optional"`
	}
	nested struct {
		Inner []nested `wire:"u8"`
	}
	listReader struct{}
)

func (cash) pay()      {}
func (*card) pay()     {}
func (otherCash) pay() {}

func (checkedPayers) CheckWire() error { return nil }
func (pairChecked) CheckWire() error   { return nil }

func (hookedStruct) MarshalWire(*wire.Writer) error    { return nil }
func (*hookedStruct) UnmarshalWire(*wire.Reader) error { return nil }
func (hookedTime) MarshalWire(*wire.Writer) error      { return nil }
func (*hookedTime) UnmarshalWire(*wire.Reader) error   { return nil }
func (listReader) MarshalWire(*wire.Writer) error      { return nil }
func (*listReader) UnmarshalWire(r *wire.Reader) error { return readInHook(r) }

func (sumToCopy) SumWire([]byte)             {}
func (ownRLP) EncodeRLP(io.Writer) error     { return nil }
func (wordsInRLP) EncodeRLP(io.Writer) error { return nil }
func (wordsToBig) ToBig() *big.Int           { return nil }

var adviceTypes = map[string]any{
	"bool": new(bool), "string": new(string), "byte": new(byte), "int": new(int), "uint": new(uint), "int16": new(int16),
	"int64": new(int64), "uint16": new(uint16), "uint64": new(uint64), "float64": new(float64), "big.Int": new(big.Int),
	"func": new(func()), "time.Time": new(time.Time), "rlp.RawValue": new(rlp.RawValue),
	"Union": new(wire.Union), "Defaults": new(wire.Defaults), "Extent": new(wire.Extent),
	"crc": new(crc), "inverted": new(inverted), "interval": new(interval), "shape": new(shape), "switched": new(switched),
	"endless": new(endless), "linked": new(linked), "selfPointer": new(selfPointer), "nested": new(nested),
	"onlyMarshals": new(onlyMarshals), "decodesToCopy": new(decodesToCopy), "wrongCheck": new(wrongCheck),
	"hookedStruct": new(hookedStruct), "sumToCopy": new(sumToCopy), "ownRLP": new(ownRLP), "wordsInRLP": new(wordsInRLP),
	"wordsToBig": new(wordsToBig), "payer": new(payer), "theirPair": new(theirPair),
	"embedsHooks": new(struct {
		hookedStruct
		X uint8
	}),
	"embedsOptionalCheck": new(struct {
		*interval `wire:"optional"`
	}),
	"As(payers)":              new(wire.As[payer, payers]),
	"As(checkedPayers)":       new(wire.As[payer, checkedPayers]),
	"As(payersWithValue)":     new(wire.As[payer, payersWithValue]),
	"As(payersWithStranger)":  new(wire.As[payer, payersWithStranger]),
	"As(payersWithInterface)": new(wire.As[payer, payersWithInterface]),
	"As(payersWithTwins)":     new(wire.As[payer, payersWithTwins]),
	"As(payersWithoutTwins)":  new(wire.As[payer, payersWithoutTwins]),
	"As(payer,cash)":          new(wire.As[payer, cash]),
	"As(hookedTime)":          new(wire.As[time.Time, hookedTime]),
	"As(pairInOtherOrder)":    new(wire.As[theirPair, pairInOtherOrder]),
	"As(pairMisspelt)":        new(wire.As[theirPair, pairMisspelt]),
	"As(pairWithoutA)":        new(wire.As[theirPair, pairWithoutA]),
	"As(pairChecked)":         new(wire.As[theirPair, pairChecked]),
	"As(pairOfOtherTypes)":    new(wire.As[theirPair, pairOfOtherTypes]),
	"As(byte,string)":         new(wire.As[byte, string]),
	"As(byte,inverted)":       new(wire.As[byte, inverted]),
	"As(inverted,byte)":       new(wire.As[inverted, byte]),
}

// A row is a declaration, the advice that it gets, and the declaration that each way of following the advice gives.
var adviceRows = [][]string{
	// Keywords and their values
	{"F byte u8,i8", "put that of the elements after dive", "F byte u8"},
	{"F byte max=1,max=2", "keep the one", "F byte max=1"},
	{"F *byte u8,optional,nonsense", "move it to the front", "F *byte optional,u8"},
	{"F map[byte]byte u8,dive,keys,u8", "dive,keys,KEY,endkeys,VALUE", "F map[byte]byte u8,dive,keys,u8,endkeys,u8"},
	{"F byte u8,-", "drop the - or", "F byte u8", "F byte -"},
	{"F byte max=", "write it after the =", "F byte max=3"},
	{"F *byte optional=f32le", "write optional, optional=rest, or", "F *byte optional", "F *byte optional=rest", "F *byte optional=u32be"},
	{"F byte max=many", "such as 12, 0xff or 'I'", "F byte max=12", "F byte max=0xff", "F byte max='I'"},
	{"F byte bits=65", "write a number in that range", "F byte bits=8"},
	{"F byte max=256", "or widen the encoding", "F byte max=255", "F uint16 u16be,max=256"},
	{"F []byte end=f", "such as 00ff or 'RIFF'", "F []byte end=00ff", "F []byte end='RIFF'"},
	{"F byte oneof=9..5", "put the lower number first", "F byte oneof=5..9"},
	{"F byte min=2,max=1", "swap them", "F byte min=1,max=2"},
	{"F byte oneof=7,max=3", "drop the bounds", "F byte oneof=7"},
	{"F uint16 u16", "u16le or u16be", "F uint16 u16le", "F uint16 u16be"},
	{"F uint64 u47be", "any other width is bits=", "F uint64 u48be", "F uint64 bits=47; _ byte bits=1"},
	{"F int64 varint", "the one that your spec means", "F int64 leb128", "F int64 zigzag", "F int64 compactsize", "F int64 quicvarint"},
	{"F uint64 uvarint", "write leb128", "F uint64 leb128"},
	{"F []byte shortvec", "leb128,max=0xffff", "F []byte leb128,max=0xffff"},
	{"F uint64 compact", "write scalecompact", "F uint64 scalecompact", "F uint64 compactsize"},
	{"F []byte rlp", "write size=rlpstring", "F []byte size=rlpstring", "F []byte size=rlplist", "rlp: F []byte"},
	{"F string cstring", "write end=00", "F string end=00"},
	{"F *string omitempty", "write optional on a pointer", "F *string optional,u8", "A bool; F *string if=A,u8", "F *string u8,null=255"},
	{"F uint64 be", "give the width too", "F uint64 u32be", "_ Defaults be; F uint64"},
	{"F byte `wire:\"u8\" wire:\"max=3\"`", "write one wire:", "F byte u8,max=3"},

	// What each kind of type takes
	{"F inverted u8", "drop the keyword", "F inverted"},
	{"_ Union x; A *byte case=0", "such as u8 or leb128, or peek", "_ Union u8; A *byte case=0", "_ Union leb128; A *byte case=0", "_ Union peek; A *byte case=0"},
	{"F big.Int x", "a big.Int takes", "F big.Int u128le", "F big.Int i256be,max=9", "F big.Int trimmed", "F big.Int scalecompact"},
	{"F byte x", "such as u16be, leb128 or bits=4", "F byte u16be,min=1", "F byte leb128,const=1", "F byte bits=4,oneof=1; _ byte bits=4"},
	{"F float64 x", "f64le or f64be", "F float64 f64le", "F float64 f64be"},
	{"F bool x", "a bool takes", "F bool", "F bool u32be", "F bool bits=8", "F bool marker=00"},
	{"F [4]uint64 x", "u256le, u256be or trimmed", "F [4]uint64 u256le", "F [4]uint64 trimmed", "F [4]uint64 dive,u64be"},
	{"F [3]uint16 x", "an array has no count", "F [3]uint16 dive,u16be"},
	{"F string x", "a string takes", "F string u8,min=1,max=2,binary", "F string len=2", "F string end=00", "F string rest"},
	{"F []uint16 x", "a list takes", "F []uint16 u8,dive,u16be", "F []uint16 rest,dive,u16be"},
	{"F shape x", "a union has an encoding", "F shape", "A byte; F switched switch=A"},
	{"F theirPair x", "a struct takes only", "A bool; F theirPair if=A,size=u8,align=4"},
	{"F func", "leave the field off the wire", "F func -"},
	{"f byte", "export it", "F byte", "f byte -"},
	{"F byte optional", "declare it as *uint8", "F *byte optional"},
	{"F endless", "make the pointer optional", "F linked", "F nested"},
	{"F selfPointer", "put the recursion in a struct field", "F linked"},

	// Under a format
	{"rlp: F int64 x", "an integer of RLP takes trimmed", "rlp: F int64 trimmed,min=0"},
	{"rlp: F []float64", "RLP has no floats", "rlp: F []uint64"},
	{"rlp: F bool x", "takes no tag", "rlp: F bool"},
	{"rlp: F [4]uint64 x", "it takes trimmed", "rlp: F [4]uint64 trimmed", "rlp: F [4]uint64 dive,max=9"},
	{"rlp: _ Union; A *byte case=1", "RLP has no unions", "rlp: _ Union peek; A *byte case=1", "rlp: _ Union u8; A *byte case=1"},
	{"rlp: F map[byte]byte", "use a sorted slice of pairs", "rlp: F []theirPair sorted=A", "rlp: F map[byte]byte size=rlplist"},
	{"rlp: F rlp.RawValue", "declare a union with peek", "rlp: F {_ Union peek | A *[]byte case=0..0xbf}", "rlp: F rlp.RawValue rest"},
	{"rlp: F ownRLP", `write wire:"size=rlplist"`, "rlp: F ownRLP size=rlplist"},
	{"rlp: F []wordsInRLP", `write wire:"trimmed"`, "rlp: F []wordsInRLP dive,trimmed"},
	{"rlp: F byte `rlp:\"-\"`", `write wire:"-"`, "rlp: F byte `rlp:\"-\" wire:\"-\"`"},
	{"rlp: F []uint64 `rlp:\"tail\"`", `add wire:"rest"`, "rlp: F []uint64 `rlp:\"tail\" wire:\"rest\"`"},
	{"rlp: F byte `rlp:\"optional\"`", "make it a pointer", "rlp: F *byte `rlp:\"optional\" wire:\"optional=rest\"`"},
	{"rlp: F *[2]byte `rlp:\"nil\"`", "size=rlpstring,optional=rest", "rlp: F *[2]byte `rlp:\"nil\" wire:\"size=rlpstring,optional=rest\"`"},
	{"xdr: F wordsToBig", `write wire:"u256be"`, "xdr: F wordsToBig u256be", "xdr: F wordsToBig dive,u64be"},
	{"borsh: F big.Int", "u128le, i128le, u256le or i256le", "borsh: F big.Int u128le,max=9", "borsh: F big.Int i256le"},
	{"borsh: F int x", "such as u64le", "borsh: F int u64le,max=9"},
	{"xdr: F float64 x", "the defaults make it f64be", "xdr: F float64"},
	{"bcs: F [4]uint64 x", "it takes u256le", "bcs: F [4]uint64 u256le"},
	{"borsh: F string x", "the defaults give a string", "borsh: F string min=1,max=2,binary"},
	{"rlp: F []uint64 x", "the defaults give a list", "rlp: F []uint64 max=2,dive,max=9"},
	{"_ Defaults x; F byte", "start with rlp, borsh", "_ Defaults borsh,be,count=u8,case=u32le,optional=leb128,sorted=bytes,binary,word=4; F byte"},
	{"F byte; _ Defaults le", "put one of them first", "_ Defaults le; F byte"},
	{"F Defaults", "make it the first field and name it _", "_ Defaults le"},

	// Lists
	{"F []byte len=4,max=4", "drop the bounds", "F []byte len=4"},
	{"F [2]byte const=01", "write exactly that many", "F [2]byte const=0102"},
	{"F []byte trimmed", "such as u16be or leb128", "F []byte u16be", "F []byte leb128"},
	{"F []byte u8,dive,keys,u8,endkeys", "straight after dive", "F []byte u8,dive,u8"},
	{"F [][]byte u8,dive,rest", "make that a field of its own", "F [][]byte u8,dive,size=u8", "F [][]byte u8,dive,u8; Last []byte rest"},
	{"N byte; F [][]byte u8,dive,len=N", "give it min=1 after dive", "N byte; F [][]byte u8,dive,len=N,min=1", "N byte; F [2][]byte dive,len=N"},
	{"A bool; F []{N byte if=^A} u8", "move a condition onto the list", "A bool; F []{N byte} if=A,u8", "A bool; F [2]{N byte if=^A}"},
	{"F []{} u8", "take the count as an integer", "F byte"},
	{"N byte; F []{L []byte len=^N} u8", "one part is always there", "N byte; F []{L []byte len=^N,min=1} u8"},
	{"F map[float64]byte u8", "use a sorted slice of pairs", "F []{K float64 f64be | V byte} u8,sorted=bytes"},
	{"F []byte u8,sorted=N", "write sorted, or sorted=bytes", "F []byte u8,sorted", "F []byte u8,sorted=bytes"},
	{"F []{K byte | V float64 f64be} u8,sorted", "what the spec sorts by", "F []{K byte | V float64 f64be} u8,sorted=K"},
	{"F []byte rest,null=0", "as in i32be,null=-1", "F []byte i32be,null=-1"},
	{"F string i32be,null=-1", "declare it as *string", "F *string i32be,null=-1"},
	{"N byte; F []byte len=(N+1)*2", "as in N*4-8", "N byte; F []byte len=N*4-8"},
	{"N byte; F []byte len=(N+7)/8", "take a []bool", "N byte; F []bool len=N,dive,bits=1"},
	{"N byte; F []byte len=N/4", "as in lenof=Items/4", "_ byte lenof=F/4; F []byte"},

	// Bits, constants, frames and padding
	{"F uint16 lsb", "such as u16le", "F uint16 u16le"},
	{"F byte bits=3", "add a _ field of the missing bits", "F byte bits=3; _ byte bits=5", "A bool; F {B byte bits=3 | C byte bits=5} if=A"},
	{"F []byte end=00,dive,bits=4", "give it a count", "F []byte u8,sorted,dive,bits=4"},
	{"A byte bits=4; B byte bits=4,lsb", "add lsb to the others", "A byte bits=4,lsb; B byte bits=4,lsb", "A byte bits=4; B byte bits=4"},
	{"_ byte max=3", "write const=, or give the field a name", "_ byte const=3", "F byte max=3"},
	{"_ string u8", "give the field a name", "F string u8"},
	{"F string u8,pad", "as in size=12,pad", "F string size=12,pad,u8", "F string align=4,u8"},
	{"F []byte size=4,pad", "give it a length rule, or make it a string", "F []byte size=4,pad,u8", "F string size=4,pad"},
	{"F []byte rest,align=4", "give it a length rule or a frame", "F []byte u8,align=4", "F []byte size=u8,align=4"},
	{"F byte size=2", "correct the size, or add pad", "F byte size=1", "F byte size=2,pad"},
	{"F []byte rest; G byte leb128", "put it last, or give it a frame", "G byte leb128; F []byte rest", "F []byte size=u8,rest; G byte leb128"},
	{"F *byte optional=rest; G byte leb128", "put it last, or only before", "G byte; F *byte optional=rest", "F *byte optional=rest; G *byte optional=rest"},
	{"F []bool u8,dive,marker=00", "put the bool in a struct", "F []{B bool marker=00 | N byte min=1} u8"},

	// Length fields, checksums and extents
	{"N byte lenof=F; F []byte", "name the field _", "_ byte lenof=F; F []byte", "N byte; F []byte len=N"},
	{"_ uint16 trimmed,lenof=F; F []byte", "such as _ uint16", "_ uint16 u16be,lenof=F; F []byte", "_ uint16 leb128,lenof=F; F []byte"},
	{"_ byte lenof=F; _ byte lenof=F; F []byte", "drop one of them", "_ byte lenof=F; F []byte"},
	{"_ byte lenof=F; F byte", "write sizeof=", "_ byte sizeof=F; F byte"},
	{"_ byte size=u8,sizeof=F; F byte", "give it to the field that is measured", "_ byte sizeof=F; F byte size=u8"},
	{"F byte; _ byte sizeof=F", "move it", "_ byte sizeof=F; F byte"},
	{"_ byte leb128,sizeof=..; F []byte", "or start the range after it", "_ byte u16be,sizeof=..; F []byte", "_ byte leb128,sizeof=F..; F []byte"},
	{"_ byte sizeof=G; F byte", "name a field of this struct", "_ byte sizeof=F; F byte", "_ byte sizeof=F..; F byte; _ byte"},
	{"_ byte sizeof=B..A; A byte; B byte", "put the earlier field first", "_ byte sizeof=A..B; A byte; B byte"},
	{"_ byte sizeof=A; A byte bits=4; B byte bits=4", "widen the range", "_ byte sizeof=A..B; A byte bits=4; B byte bits=4"},
	{"F byte; _ byte sumof=F", "declare SumWire", "F byte; _ crc u32be,sumof=F"},
	{"F byte; _ sumToCopy sumof=F", "give it a pointer receiver", "F byte; _ crc u32be,sumof=F"},
	{"F byte; _ crc leb128,sumof=F", "an integer with a fixed width", "F byte; _ crc u32be,sumof=F"},
	{"F byte; _ crc u32be,sumof=F; _ crc u32be,sumof=..", "a struct of their own", "S {F byte | _ crc u32be,sumof=F}; _ crc u32be,sumof=.."},
	{"F byte; E Extent", "such as Signed wire.Extent", "F byte; Signed Extent extentof=F..F"},
	{"F byte; E Extent extentof=G", "name fields on the wire", "F byte; E Extent extentof=F"},

	// Paths and conditions
	{"A bool; F byte if=A&&A|A", "as in if=A,if=B", "A bool; B bool; F byte if=A,if=B"},
	{"A byte; F byte if=A=2", "such as Flag, !Flag", "A byte; F byte if=A|!A|A&0x10|A>=2", "A byte; F byte if=A==1|3..6"},
	{"A [2]byte; F byte if=A[0]", "name a field outside the list", "A byte; F byte if=A"},
	{"A string u8; F byte if=A<'ab'", "such as if=Name=='ab'|'cd'", "A string u8; F byte if=A=='ab'|'cd'"},
	{"A bool; F byte if=A&1", "drop the mask", "A bool; F byte if=A"},
	{"A bool; F byte if=^A", "drop the ^", "A bool; F byte if=A"},
	{"F []byte len=N; N byte", "move it before this field", "N byte; F []byte len=N"},
	{"N byte; S {F []byte len=N}", "start the path with ^", "N byte; S {F []byte len=^N}"},
	{"N byte; F []byte len=Other", "name one of N", "N byte; F []byte len=N"},
	{"N byte; U {_ Union u8 | F *[]byte case=0,len=N}", "a struct around this value", "N byte; U {_ Union u8 | F *[]byte case=0,len=^N}"},
	{"N *byte optional; F []byte len=N", "make it a plain field with if=", "A bool; N byte if=A; F []byte len=N"},
	{"F []{A bool | N *byte if=A} u8,sorted=N", "name a field that is always there", "F []{A bool | N *byte if=A} u8,sorted=A"},
	{"N hookedStruct; F []byte len=N", "declare the hooked type as an integer", "N inverted; F []byte len=N"},
	{"S theirPair; F []byte len=S", "such as S.A", "S theirPair; F []byte len=S.A"},
	{"A bool; F []byte len=A", "name another field", "N byte; F []byte len=N"},
	{"S *theirPair optional; F []byte len=S.A", "outside any optional", "S theirPair; F []byte len=S.A"},

	// Unions
	{"F byte case=1", "in a struct whose first field is _ wire.Union", "_ Union u8; F *byte case=1"},
	{"_ Union u8", "add a pointer field", "_ Union u8; F *byte case=0"},
	{"_ Union u8; F byte case=0", "a named field of type *uint8", "_ Union u8; F *byte case=0"},
	{"_ Union u8; F *string", "try wire:", "_ Union u8; F *string case=0,compactsize"},
	{"_ Union u8; F *func", "start its tag with a case", "_ Union u8; F *byte case=1"},
	{"_ Union u8; F *byte case=1..5", "name it in switch=", "N byte; U {_ Union | F *byte case=1..5} switch=N"},
	{"_ Union u8; F *byte case=1; G *byte case=1", "give each value to one variant", "_ Union u8; F *byte case=1; G *byte case=2"},
	{"_ Union peek; F *{} case=1", "such as a _ with const=", "_ Union peek; F *{_ byte const=1} case=1"},

	// Methods
	{"F onlyMarshals", "declare both MarshalWire", "F hookedStruct"},
	{"F decodesToCopy", "give it a pointer receiver", "F hookedStruct"},
	{"F wrongCheck", "declare CheckWire() error", "F interval"},
	{"F embedsHooks", "give the field a name", "F {Named hookedStruct | X byte}"},
	{"F embedsOptionalCheck", "give the field a name", "F {Named *interval optional}"},

	// Stand-ins
	{"F time.Time", "give a type like it MarshalWire", "_ As(hookedTime); F time.Time", "F time.Time -"},
	{"F payer", "list its types in a union", "_ As(payers); F payer"},
	{"N byte; _ As(payers); F payer", "put it before them", "_ As(payers); N byte; F payer"},
	{"A As(payers)", "make it one of the first fields", "_ As(payers); F payer"},
	{"_ As(byte,inverted) max=3; F byte", "put the tag on the fields", "_ As(byte,inverted); F byte max=3"},
	{"_ As(byte,inverted); _ As(inverted,byte)", "drop one of them", "_ As(byte,inverted); F byte"},
	{"_ As(byte,string); F byte", "declare it from uint8", "_ As(byte,inverted); F byte"},
	{"_ As(payer,cash); F payer", "a struct with _ wire.Union first", "_ As(payers); F payer"},
	{"_ As(checkedPayers); F payer", "put the methods on its variants", "_ As(payers); F payer"},
	{"_ As(payersWithValue); F payer", "declare the variant as *", "_ As(payers); F payer"},
	{"_ As(payersWithStranger); F payer", "give it the methods", "_ As(payers); F payer"},
	{"_ As(payersWithInterface); F payer", "a named field of its own", "_ As(payers); F payer"},
	{"_ As(payersWithTwins); F payer", "declare a named type for one", "_ As(payersWithoutTwins); F payer"},
	{"_ As(pairMisspelt); F theirPair", "give it the name of one", "_ As(pairInOtherOrder); F theirPair"},
	{"_ As(pairWithoutA); F theirPair", "add A uint8", "_ As(pairInOtherOrder); F theirPair"},
	{"_ As(pairOfOtherTypes); F theirPair", "declare it as uint8", "_ As(pairInOtherOrder); F theirPair"},
	{"_ As(pairChecked); F theirPair", "or drop the methods", "_ As(pairInOtherOrder); F theirPair"},
}

type adviceOnCall struct {
	advice        string
	before, after *wire.TypeError
}

// readInHook is what a listReader does.
var readInHook func(*wire.Reader) error

func mistakeInHook(read func(*wire.Reader) error) *wire.TypeError {
	readInHook = read
	e, _ := errors.AsType[*wire.TypeError](wire.Unmarshal([]byte{1}, new(listReader)))
	return e
}

// adviceOnCalls has the advice that is followed by changing a call, and not a declaration.
func adviceOnCalls() []adviceOnCall {
	var held payer = cash{}
	list := func(v any, tag string) *wire.TypeError {
		return mistakeInHook(func(r *wire.Reader) error { return r.List("", v, 1, tag) })
	}
	return []adviceOnCall{
		{`wire.Param("N", value)`, mistakeIn([]byte{}, wire.Tag("len=$N")), mistakeIn([]byte{}, wire.Tag("len=$N"), wire.Param("N", 0))},
		{"make the field an integer", mistakeIn([1]byte{}, wire.Tag("const=$N"), wire.Param("N", 0)), mistakeIn(byte(0), wire.Tag("const=$N"), wire.Param("N", 0))},
		{"pass wire.With[", mistakeIn(&held), mistakeIn(&held, wire.With[payer, payers]())},
		{"pass the address of the interface variable", mistakeIn(held, wire.With[payer, payers]()), mistakeIn(&held, wire.With[payer, payers]())},
		{"drop the length rule", list(new([]byte), "u8"), list(new([]byte), "")},
		{"call Value for it", list(new(byte), ""), mistakeInHook(func(r *wire.Reader) error { return r.Value("", new(byte), "") })},
	}
}
