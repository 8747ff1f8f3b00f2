package wire_test

import (
	"fmt"
	"hash/crc32"
	"math/big"

	"github.com/strictwire/strictwire/wire"
)

// show prints the encoding of v, or why it has none.
func show(v any, opts ...wire.Option) {
	if data, err := wire.Marshal(v, opts...); err != nil {
		fmt.Println(err)
	} else {
		fmt.Printf("% x\n", data)
	}
}

func Example_integers() {
	type Numbers struct {
		Byte    uint8
		Little  uint16 `wire:"u16le"`
		Big     uint32 `wire:"u24be"`
		Signed  int16  `wire:"i16be"`
		Compact uint64 `wire:"compactsize"`
		LEB     uint64 `wire:"leb128"`
	}
	show(Numbers{1, 2, 3, -4, 300, 300})
	// Output: 01 02 00 00 00 03 ff fc fd 2c 01 ac 02
}

func Example_bigInt() {
	type Balance struct {
		Amount *big.Int `wire:"u128be"`
	}
	show(Balance{big.NewInt(258)})
	// Output: 00 00 00 00 00 00 00 00 00 00 00 00 00 00 01 02
}

func Example_floats() {
	type Reading struct {
		Value float32 `wire:"f32be"`
	}
	show(Reading{1.5})
	// Output: 3f c0 00 00
}

func Example_count() {
	type Greeting struct {
		Text string `wire:"u16be"`
	}
	show(Greeting{"hi"})
	// Output: 00 02 68 69
}

func Example_len() {
	type Columns struct {
		Rows  uint8
		Left  []byte `wire:"len=Rows"`
		Right []bool `wire:"len=Left"`
		Code  string `wire:"len=2"`
	}
	show(Columns{1, []byte{7}, []bool{true}, "ok"})
	show(Columns{2, []byte{7}, []bool{true}, "ok"})
	// Output:
	// 01 07 01 6f 6b
	// wire: wire_test.Columns: Left at byte 1: length is 1, and Rows says 2
}

func Example_lenof() {
	type Pair struct {
		_          uint8 `wire:"lenof=Key"`
		_          uint8 `wire:"lenof=Value"`
		Key, Value string
	}
	show(Pair{Key: "a", Value: "bc"})
	// Output: 01 02 61 62 63
}

func Example_rest() {
	type Packet struct {
		Port    uint16 `wire:"u16be"`
		Payload []byte `wire:"rest"`
	}
	show(Packet{80, []byte{1, 2, 3}})
	// Output: 00 50 01 02 03
}

func Example_end() {
	type File struct {
		Name string `wire:"end=00"`
	}
	show(File{"hi"})
	show(File{"h\x00i"})
	// Output:
	// 68 69 00
	// wire: wire_test.File: Name at byte 0: its byte 1 would be read as the terminator 00
}

func Example_size() {
	type Offer struct {
		Suites []uint16 `wire:"size=u8,dive,u16be"`
	}
	show(Offer{[]uint16{0x1301, 0x1302}})
	// Output: 04 13 01 13 02
}

func Example_minAndMax() {
	type Vote struct {
		Percent uint8  `wire:"max=100"`
		Voter   string `wire:"u8,min=1"`
	}
	show(Vote{101, "a"})
	show(Vote{100, ""})
	// Output:
	// wire: wire_test.Vote: Percent at byte 0: value 101 exceeds max 100
	// wire: wire_test.Vote: Voter at byte 1: length 0 is below min 1
}

func Example_const() {
	type Header struct {
		_       [4]byte `wire:"const=f9beb4d9"`
		Version uint8   `wire:"const=2"`
		_       [2]byte // reserved, and so zero
	}
	show(Header{Version: 2})
	// Output: f9 be b4 d9 02 00 00
}

func Example_optional() {
	type Lease struct {
		Until *uint16 `wire:"optional,u16be"`
	}
	show(Lease{})
	show(Lease{new(uint16(7))})
	// Output:
	// 00
	// 01 00 07
}

func ExampleUnion() {
	type Message struct {
		_    wire.Union `wire:"u8"`
		Ping *struct{}  `wire:"case=1"`
		Text *string    `wire:"case=2,leb128"`
	}
	show(Message{Ping: &struct{}{}})
	show(Message{Text: new("hi")})
	// Output:
	// 01
	// 02 02 68 69
}

func Example_switch() {
	type Host struct {
		_    wire.Union
		IPv4 *[4]byte `wire:"case=1|0x81"`
		Name *string  `wire:"case=3,u8"`
	}
	type Address struct {
		Kind uint8
		Port uint16 `wire:"u16be"`
		Host Host   `wire:"switch=Kind"`
	}
	show(Address{0x81, 80, Host{IPv4: &[4]byte{127, 0, 0, 1}}})
	// Output: 81 00 50 7f 00 00 01
}

func Example_sorted() {
	show([]uint16{1, 256}, wire.Tag("u8,sorted,dive,u16le"))
	show([]uint16{1, 256}, wire.Tag("u8,sorted=bytes,dive,u16le"))
	// Output:
	// 02 01 00 00 01
	// wire: []uint16: [1] at byte 3: it sorts below the one before it
}

func Example_dive() {
	type Stack struct {
		Items [][]byte `wire:"compactsize,max=500,dive,compactsize"`
	}
	show(Stack{[][]byte{{0xaa}, {}}})
	// Output: 02 01 aa 00
}

func Example_keys() {
	type Scores struct {
		ByName map[string]uint16 `wire:"leb128,dive,keys,u8,endkeys,u16be"`
	}
	show(Scores{map[string]uint16{"b": 2, "a": 1}})
	// Output: 02 01 61 00 01 01 62 00 02
}

func Example_varints() {
	for _, encoding := range []string{"compactsize", "bigsize", "leb128", "sleb128", "zigzag", "quicvarint", "scalecompact", "trimmed"} {
		fmt.Printf("%-13s", encoding)
		show(300, wire.Tag(encoding))
	}
	// Output:
	// compactsize  fd 2c 01
	// bigsize      fd 01 2c
	// leb128       ac 02
	// sleb128      ac 02
	// zigzag       d8 04
	// quicvarint   41 2c
	// scalecompact b1 04
	// trimmed      01 2c
}

func Example_bits() {
	type Control struct {
		Version uint8  `wire:"bits=3"`
		Urgent  bool   `wire:"bits=1"`
		Channel uint16 `wire:"bits=12"`
	}
	show(Control{2, true, 0x123})
	// Output: 51 23
}

func Example_lsb() {
	type Entry struct {
		Page  uint32 `wire:"bits=20,lsb"`
		Flags uint16 `wire:"bits=12,lsb"`
	}
	show(Entry{0x12345, 0x678})
	// Output: 45 23 81 67
}

func Example_oneof() {
	show(uint8(3), wire.Tag("oneof=1|2|5..9"))
	// Output: wire: uint8: at byte 0: value 3 is not one of those that are allowed
}

func Example_wideFlags() {
	type Lease struct {
		Renews bool   `wire:"u32be"`
		Days   *uint8 `wire:"optional=u16be"`
	}
	show(Lease{true, new(uint8(7))})
	// Output: 00 00 00 01 00 01 07
}

func Example_if() {
	type Header struct {
		Flags uint8
		Port  uint16 `wire:"if=Flags&0x10,u16be"`
	}
	show(Header{0x11, 80})
	show(Header{0x01, 0})
	show(Header{0x01, 80})
	// Output:
	// 11 00 50
	// 01
	// wire: wire_test.Header: Port at byte 1: it is not zero, and if=Flags&0x10 does not hold
}

func Example_marker() {
	type Record struct {
		Signed    bool   `wire:"marker=ff"`
		Text      string `wire:"u8,max=254"`
		Signature []byte `wire:"if=Signed,len=2"`
	}
	show(Record{Text: "a"})
	show(Record{true, "a", []byte{7, 8}})
	// Output:
	// 01 61
	// ff 01 61 07 08
}

func Example_optionalRest() {
	type Hello struct {
		Version uint8
		Relay   *bool `wire:"optional=rest"`
	}
	show(Hello{1, nil})
	show(Hello{1, new(true)})
	// Output:
	// 01
	// 01 01
}

func Example_sizeof() {
	type Datagram struct {
		Port uint8
		_    uint16 `wire:"u16be,sizeof=.."`
		Data []byte
	}
	show(Datagram{Port: 9, Data: []byte{0xaa, 0xbb}})
	// Output: 09 00 05 aa bb
}

func Example_scale() {
	type Option struct {
		Words uint8
		_     uint8  `wire:"lenof=Name-1"`
		Data  []byte `wire:"len=Words*2-2"`
		Name  string
	}
	show(Option{Words: 2, Data: []byte{7, 8}, Name: "a"})
	// Output: 02 00 07 08 61
}

func Example_pad() {
	show("EUR", wire.Tag("size=7,pad"))
	// Output: 45 55 52 00 00 00 00
}

func Example_align() {
	show("hi", wire.Tag("u8,align=4"))
	// Output: 02 68 69 00
}

func Example_trailer() {
	type Frame struct {
		Body []byte `wire:"rest"`
		End  uint16 `wire:"u16be"`
	}
	show(Frame{[]byte{0xaa}, 0x1234})
	// Output: aa 12 34
}

type CRC uint32

func (c *CRC) SumWire(data []byte) { *c = CRC(crc32.ChecksumIEEE(data)) }

type Note struct {
	ID   uint16 `wire:"u16be"`
	Text string `wire:"u8"`
	_    CRC    `wire:"u32be,sumof=ID..Text"`
}

func ExampleSummer() {
	show(Note{ID: 1, Text: "hi"})
	// Output: 00 01 02 68 69 e4 50 7c 45
}

func Example_cases() {
	type Body struct {
		_     wire.Union
		Ping  *uint8  `wire:"case='ping'|'pong'"`
		Other *[]byte `wire:"case=default,rest"`
	}
	type Message struct {
		Command [4]byte
		Body    Body `wire:"size=u8,switch=Command"`
	}
	show(Message{[4]byte{'p', 'i', 'n', 'g'}, Body{Ping: new(uint8(7))}})
	show(Message{[4]byte{'n', 'e', 'w', '!'}, Body{Other: &[]byte{1, 2}}})
	// Output:
	// 70 69 6e 67 01 07
	// 6e 65 77 21 02 01 02
}

func Example_outer() {
	type Row struct {
		ID   uint8
		Data []byte `wire:"len=^Width"`
	}
	type Table struct {
		Width uint8
		Rows  []Row `wire:"u8"`
	}
	show(Table{2, []Row{{7, []byte{0xaa, 0xbb}}}})
	// Output: 02 01 07 aa bb
}

func Example_sortedByField() {
	type Record struct{ Type, Value uint8 }
	show([]Record{{1, 9}, {1, 0}}, wire.Tag("u8,sorted=Type"))
	// Output: wire: []wire_test.Record: [1] at byte 3: it repeats the one before it
}

func Example_binary() {
	show("\xff", wire.Tag("u8,binary"))
	// Output: 01 ff
}

func Example_skip() {
	type Entry struct {
		ID   uint8
		seen bool `wire:"-"`
	}
	show(Entry{ID: 7, seen: true})
	// Output: 07
}
