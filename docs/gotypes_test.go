package docs_test

import (
	"errors"
	"fmt"
	"time"

	"github.com/strictwire/strictwire/wire"
)

type Action interface{ Cost() int }

type Stop struct{}
type Send struct{ Amount uint16 }

func (Stop) Cost() int  { return 0 }
func (*Send) Cost() int { return 1 }

type actions struct {
	_    wire.Union `wire:"u8"`
	Stop Stop       `wire:"case=0"`
	Send *Send      `wire:"case=1"`
}

type Script struct {
	_     wire.Defaults `wire:"le"`
	_     wire.As[Action, actions]
	Steps []Action `wire:"u8"`
}

func Example_interfaces() {
	data, _ := wire.Marshal(Script{Steps: []Action{&Send{5}, Stop{}}})
	fmt.Printf("% x\n", data)
	// Output:
	// 02 01 05 00 00
}

type unixSeconds time.Time

func (s unixSeconds) MarshalWire(w *wire.Writer) error {
	if time.Time(s).Nanosecond() != 0 {
		return errors.New("not a whole second") // rounding would give two values one encoding
	}
	return w.Value("", time.Time(s).Unix(), "i64le,min=0,max=0xffffffffff")
}

func (s *unixSeconds) UnmarshalWire(r *wire.Reader) error {
	var seconds int64
	err := r.Value("", &seconds, "i64le,min=0,max=0xffffffffff")
	*s = unixSeconds(time.Unix(seconds, 0).UTC())
	return err
}

func Example_foreignTypes() {
	var event struct{ At time.Time }
	err := wire.Unmarshal([]byte{1, 0, 0, 0, 0, 0, 0, 0}, &event, wire.With[time.Time, unixSeconds]())
	fmt.Println(event.At, err)
	// Output:
	// 1970-01-01 00:00:01 +0000 UTC <nil>
}

type Vote struct {
	Signers []byte `wire:"len=$Committee"`
	Slot    uint8
	Fee     uint8 `wire:"if=$Fork>=2"`
}

var testnet = wire.MustCompile[Vote](wire.Param("Committee", 2), wire.Param("Fork", 2))

func Example_parameters() {
	data, _ := testnet.Marshal(&Vote{Signers: []byte{0xff, 0xff}, Slot: 7, Fee: 9})
	fmt.Printf("% x\n", data)
	// Output:
	// ff ff 07 09
}

type Item struct {
	ID    uint8
	Name  string      `wire:"u8"`
	Where wire.Extent `wire:"extentof=ID..Name"`
}

func Example_extents() {
	data := []byte{2, 7, 2, 'h', 'i', 8, 0}
	var items []Item
	_ = wire.Unmarshal(data, &items, wire.Tag("u8"))
	fmt.Printf("%v %v % x\n", items[0].Where, items[1].Where, items[1].Where.Of(data))
	// Output:
	// {1 5} {5 7} 08 00
}

type Ballot struct {
	Voter     uint8
	Signature [64]byte
	Choice    uint8
}

type unsignedBallot struct {
	Voter, Choice uint8
	Signature     [64]byte `wire:"-"`
}

func (b *Ballot) SignedBytes() ([]byte, error) {
	return wire.Marshal(b, wire.With[Ballot, unsignedBallot]())
}

func Example_signedBytes() {
	ballot := Ballot{Voter: 7, Signature: [64]byte{0xff}, Choice: 2}
	signed, _ := ballot.SignedBytes()
	whole, _ := wire.Marshal(&ballot)
	fmt.Printf("% x\n%d bytes in all\n", signed, len(whole))
	// Output:
	// 07 02
	// 66 bytes in all
}
