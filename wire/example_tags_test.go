package wire_test

import (
	"fmt"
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

func Example_skip() {
	type Entry struct {
		ID   uint8
		seen bool `wire:"-"`
	}
	show(Entry{ID: 7, seen: true})
	// Output: 07
}
