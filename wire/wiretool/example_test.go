package wiretool_test

import (
	"os"
	"strings"

	"github.com/strictwire/strictwire/wire/wiretool"
)

type Order struct {
	ID   uint16 `wire:"u16be"`
	Item string `wire:"u8"`
}

// A real tool is one line: func main() { wiretool.Main(wiretool.Of[Order]("Order")) }.
func Example() {
	wiretool.Run([]string{"orders", "-value", "Order"}, strings.NewReader("00 07 03 74 65 61"), os.Stdout, os.Stderr, wiretool.Of[Order]("Order"))
	// Output:
	// {
	//   "ID": 7,
	//   "Item": "tea"
	// }
}
