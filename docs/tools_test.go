package docs_test

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretool"
)

func Example_factsAndCodes() {
	checkpoint := wiretool.Of[Checkpoint]("Checkpoint").
		WithFacts(wiretool.FactOf("id", (*Checkpoint).ID)).
		WithCodes(func(error) string { return "BAD_CHECKPOINT" })

	for _, input := range []string{"435000000064000000c702000300070501666f726b", "4351"} {
		var out strings.Builder
		wiretool.Run([]string{"tool", "Checkpoint"}, strings.NewReader(input), &out, os.Stderr, checkpoint)
		lines := slices.Collect(strings.Lines(out.String()))
		fmt.Print(lines[len(lines)-1])
	}
	// Output:
	// id:          b1e3d1300c3c9095c0936a1af615bd55e1b162768a34ea4e3cc7dc347bb9403c
	// code:        BAD_CHECKPOINT
}

func Example_layout() {
	fmt.Println(wire.Describe[Reason]())
	// Output:
	// ## Reason
	//
	// At least 1 byte. It is the case, as u8, and then that variant.
	//
	// | Case | Variant   | Size | Encoding                   | Bounds             |
	// |------|-----------|------|----------------------------|--------------------|
	// | 0    | Scheduled | 0    | nothing                    |                    |
	// | 1    | Manual    | 0+   | bytes of UTF-8, to the end | length at most 200 |
	//  <nil>
}

func TestTheGoldenLinesInTheManualAreReal(t *testing.T) {
	lines := matches(t, "(?s)```jsonl\n(.*?)```")["testing.md"][0][1]
	assert.Subset(t, strings.Split(read(t, "testdata/checkpoint.jsonl"), "\n"), strings.Fields(lines))
	assert.Equal(t, read(t, "testdata/checkpoint.layout"), matches(t, "(?s)```layout\n(.*?)```")["testing.md"][0][1])
}
