package wiretest_test

import (
	"encoding/binary"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/strictwire/strictwire/wire/wiretest"
)

type Port struct {
	Number uint16 `wire:"u16be,min=1"`
}

// printing stands in for the *testing.T of your own test.
type printing struct{ testing.TB }

func (printing) Helper()             {}
func (printing) Logf(string, ...any) {}

func (printing) Errorf(format string, args ...any) {
	first, _, _ := strings.Cut(fmt.Sprintf(format, args...), "\n")
	fmt.Println(first)
}

func Example() {
	var t testing.TB = printing{}

	wiretest.Check[Port](t) // passes, and so prints nothing

	// The old parser has the other byte order.
	wiretest.Agree(t, func(data []byte, p *Port) error {
		if len(data) != 2 {
			return io.ErrUnexpectedEOF
		}
		p.Number = binary.LittleEndian.Uint16(data)
		return nil
	})
	// Output: wiretest: wiretest_test.Port: with WIRETEST_SEED=1: Number is 1 here, and 256 in the old decoder
}
