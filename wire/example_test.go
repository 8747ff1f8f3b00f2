package wire_test

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strings"
	"testing/iotest"
	"time"

	"github.com/strictwire/strictwire/wire"
)

type Output struct {
	Value  uint64 `wire:"u64le"`
	Script []byte `wire:"compactsize,max=3"`
}

func Example() {
	data, _ := wire.Marshal(Output{Value: 5000, Script: []byte{0x51}})
	fmt.Printf("% x\n", data)

	var out Output
	fmt.Println(wire.Unmarshal(data, &out), out)

	data[8] = 4
	err := wire.Unmarshal(data, &out)
	fmt.Println(errors.Is(err, wire.ErrLimit), err)
	// Output:
	// 88 13 00 00 00 00 00 00 01 51
	// <nil> {5000 [81]}
	// true wire: wire_test.Output: Script at byte 8: length 4 exceeds max 3
}

func ExampleCompile() {
	type Header struct {
		Height uint32 `wire:"u32el"`
	}
	_, err := wire.Compile[Header]()
	fmt.Println(err)
	// Output: wire: wire_test.Header.Height: unknown keyword "u32el"; try wire:"u32le"
}

func ExampleDecoder() {
	conn := iotest.TimeoutReader(io.MultiReader(strings.NewReader("\x02hi"), strings.NewReader("\x05there")))
	dec := wire.NewDecoder(conn, wire.Tag("u8"))
	for {
		var word string
		switch err := dec.Decode(&word); {
		case err == nil:
			fmt.Println(word, dec.InputOffset())
		case err == io.EOF:
			return
		case errors.Is(err, iotest.ErrTimeout) && dec.Err() == nil:
			fmt.Println("idle") // between values, so set a new deadline and go on
		default:
			log.Fatalf("the value at byte %d: %v", dec.InputOffset(), err)
		}
	}
	// Output:
	// hi 3
	// idle
	// there 9
}

func ExampleExplain() {
	data := []byte{0x88, 0x13, 0, 0, 0, 0, 0, 0, 3, 0x51}
	spans, fault := wire.Explain(data, new(Output))
	if err := wire.Dump(os.Stdout, data, spans, fault); err != nil {
		panic(err)
	}
	// Output:
	//    0  88 13 00 00 00 00 00 00  Value           u64le        5000
	// !  8  03                       Script (count)  compactsize  3
	// !  9  51                       Script: needs 3 bytes, and the input has 1 left
}

type Range struct{ From, To uint8 }

func (r Range) CheckWire() error {
	if r.From > r.To {
		return errors.New("the range runs backwards")
	}
	return nil
}

func ExampleChecker() {
	fmt.Println(wire.Unmarshal([]byte{9, 1}, new(Range)))
	// Output: wire: wire_test.Range: at byte 0: the range runs backwards
}

// Timeout is written as a number of seconds.
type Timeout time.Duration

func (t Timeout) MarshalWire(w *wire.Writer) error {
	// Rounding would give two values one encoding.
	if t < 0 || time.Duration(t)%time.Second != 0 {
		return errors.New("not a whole number of seconds")
	}
	return w.Uint("u16be", uint64(time.Duration(t)/time.Second))
}

func (t *Timeout) UnmarshalWire(r *wire.Reader) error {
	seconds, err := r.Uint("u16be")
	*t = Timeout(time.Duration(seconds) * time.Second)
	return err
}

func ExampleMarshaler() {
	fmt.Println(wire.Marshal(Timeout(5 * time.Minute)))
	// Output: [1 44] <nil>
}
