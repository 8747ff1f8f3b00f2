package wiretool

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/plan"
)

const usage = `Usage: TOOL [flags] TYPE [FILE]

Shows which bytes of a message are which field, then its identifiers, or why it is refused.
With no FILE, or with -, it reads standard input. It takes raw bytes, hex, a dump with offsets
(xxd, hexdump -C, od -tx1, Wireshark), "0102", 01:02, {0x01, 0x02}, \x01\x02 or [1, 2] in decimal.

Examples:
  TOOL FIRST message.hex
  TOOL -value FIRST message.hex > value.json
  TOOL -encode FIRST value.json

What to print in place of the dump:
  -list         the types
  -json         the dump as JSON, with nothing shortened
  -html         the dump as a web page
  -value        the value, as JSON that you can edit
  -encode       the bytes of such JSON: in hex, unless -raw or -base64 is given
  -layout       the type's layout, as tables; it reads no input

How to read:
  -hex, -raw    take the input as plain hex, or as raw bytes, whatever it looks like
  -base64       take it as base64
  -stream       take values one after another; JSON then has one line for each
  -max-bytes N  refuse an input of more than N bytes, or such a value in a stream (default 64MiB)

Exit status:
  0  the input is valid; the line "rules", if any, says whether it also keeps its protocol's rules
  1  it is refused, or is over the size limit
  2  misuse: a bad flag, type or file, or text that cannot be read as bytes or JSON
`

// A job is named by its flag.
type job string

const (
	printDump   job = ""
	printJSON   job = "json"
	printPage   job = "html"
	printValue  job = "value"
	encodeJSON  job = "encode"
	printLayout job = "layout"
)

type command struct {
	job            job
	form           form
	list, stream   bool
	maxBytes       int
	typeName, file string
	lastOperand    string
}

// oneOf declares flags that exclude each other. Call the result after parsing.
func oneOf[Name ~string](flags *flag.FlagSet, names ...Name) func() (Name, error) {
	isSet := make([]bool, len(names))
	for i, name := range names {
		flags.BoolVar(&isSet[i], string(name), false, "")
	}
	return func() (chosen Name, _ error) {
		for i, name := range names {
			if isSet[i] && chosen != "" {
				return "", fmt.Errorf("-%s and -%s exclude each other", chosen, name)
			} else if isSet[i] {
				chosen = name
			}
		}
		return chosen, nil
	}
}

var sizeUnits = map[string]int64{"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "kb": 1e3, "mb": 1e6, "gb": 1e9}

func parseSize(text string) (int, error) {
	digits := strings.ToLower(text)
	unit := int64(1)
	for name, size := range sizeUnits {
		if before, ok := strings.CutSuffix(strings.ToLower(text), name); ok {
			digits = strings.TrimSpace(before)
			unit = size
		}
	}
	count, err := strconv.ParseInt(digits, 0, strconv.IntSize)
	if err != nil || max(count, -count) > math.MaxInt/unit {
		return 0, errors.New("write a number of bytes, such as 4096, 512KiB or 1MiB")
	}
	return int(count * unit), nil
}

func parseArgs(args []string) (cmd command, err error) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&cmd.list, "list", false, "")
	flags.BoolVar(&cmd.stream, "stream", false, "")
	cmd.maxBytes = plan.DefaultMaxBytes
	flags.Func("max-bytes", "", func(text string) (err error) {
		cmd.maxBytes, err = parseSize(text)
		return err
	})
	chosenJob := oneOf(flags, printJSON, printPage, printValue, encodeJSON, printLayout)
	chosenForm := oneOf(flags, hexForm, rawForm, base64Form)

	// Package flag stops at the first operand, and people put flags after those too.
	var operands []string
	for err = flags.Parse(args); err == nil && flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		operands = append(operands, flags.Arg(0))
		cmd.lastOperand = flags.Arg(0)
	}
	if err != nil || cmd.list {
		return cmd, err
	}
	if cmd.job, err = chosenJob(); err == nil {
		cmd.form, err = chosenForm()
	}
	switch {
	case err != nil:
		return cmd, err
	case cmd.stream && cmd.job == printPage:
		return cmd, errors.New("-html and -stream exclude each other")
	case cmd.maxBytes < 0:
		return cmd, errors.New("-max-bytes is negative")
	case len(operands) == 0:
		return cmd, errors.New("no TYPE is given; -list shows them")
	case len(operands) > 2:
		return cmd, errors.New("there is more than one FILE")
	case len(operands) > 1 && cmd.job == printLayout:
		return cmd, errors.New("-layout takes no FILE")
	}
	cmd.typeName = operands[0]
	if len(operands) == 2 && operands[1] != "-" {
		cmd.file = operands[1]
	}
	return cmd, nil
}
