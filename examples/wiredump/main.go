// Wiredump shows which bytes of a message are which field, with its identifiers or the reason that it is refused.
//
//	wiredump [flags] TYPE [FILE]
//
// Run wiredump -h for the flags and the exit status.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"strings"
)

const (
	exitValid   = 0
	exitRefused = 1
	exitMisuse  = 2

	defaultMaxBytes = 64 << 20
)

const usage = `Usage: wiredump [flags] TYPE [FILE]

Shows which bytes of a message are which field, then its identifiers, or why it is refused.
With no FILE, or with -, it reads standard input. It takes raw bytes or hex: either case, with
or without 0x, blanks and line breaks, in UTF-8 or UTF-16.

Examples:
  wiredump rubin.Tx tx.hex
  echo 094e4941207465726d7300 | wiredump -json rgb.ContractTerms

Flags:
  -list         list the types
  -json         print JSON, with nothing shortened
  -hex, -raw    read the input as hex, or as raw bytes, whatever it looks like
  -max-bytes N  refuse an input of more than N bytes, hex or raw (default 64 MiB)

Exit status:
  0  the bytes are a valid encoding; the line "rules" says whether a block also keeps its rules
  1  they are refused, or are over the size limit
  2  misuse: a bad flag, type or file, or text that is not hex
`

func main() { os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr)) }

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	status, err := execute(args, stdin, stdout)
	if err != nil {
		_, _ = fmt.Fprintln(stderr, "wiredump:", err) // there is nowhere left to report a failure
		return exitMisuse
	}
	return status
}

func execute(args []string, stdin io.Reader, stdout io.Writer) (status int, err error) {
	cmd, err := parseArgs(args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		_, err = io.WriteString(stdout, usage)
		return exitValid, err
	case err != nil:
		return 0, fmt.Errorf("%w\nusage: wiredump [flags] TYPE [FILE]; see wiredump -h", err)
	case cmd.list:
		_, err = fmt.Fprintln(stdout, strings.Join(typeNames(), "\n"))
		return exitValid, err
	}
	message, err := findType(cmd.typeName)
	if err != nil {
		return 0, err
	}
	var r report
	switch data, err := cmd.read(stdin); {
	case errors.Is(err, errTooLarge):
		r.refuse(err, "")
	case err != nil:
		return 0, err
	default:
		r = message.inspect(data, cmd.maxBytes)
	}
	if r.Type, status = message.name, exitValid; !r.Valid {
		status = exitRefused
	}
	if cmd.json {
		return status, r.printJSON(stdout)
	}
	return status, r.printText(stdout)
}

type command struct {
	list, json     bool
	form           inputForm
	maxBytes       int
	typeName, file string
}

func parseArgs(args []string) (cmd command, err error) {
	flags := flag.NewFlagSet("wiredump", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&cmd.list, "list", false, "")
	flags.BoolVar(&cmd.json, "json", false, "")
	flags.IntVar(&cmd.maxBytes, "max-bytes", defaultMaxBytes, "")
	asHex, asRaw := flags.Bool("hex", false, ""), flags.Bool("raw", false, "")

	// Package flag stops at the first operand, and people put flags after those too.
	var operands []string
	for err = flags.Parse(args); err == nil && flags.NArg() > 0; err = flags.Parse(flags.Args()[1:]) {
		operands = append(operands, flags.Arg(0))
	}
	switch {
	case err != nil || cmd.list:
		return cmd, err
	case *asHex && *asRaw:
		return cmd, errors.New("-hex and -raw exclude each other")
	case cmd.maxBytes < 0:
		return cmd, errors.New("-max-bytes is negative")
	case len(operands) == 0:
		return cmd, errors.New("no TYPE is given; wiredump -list shows them")
	case len(operands) > 2:
		return cmd, errors.New("there is more than one FILE")
	case *asHex:
		cmd.form = hexForm
	case *asRaw:
		cmd.form = rawForm
	}
	if cmd.typeName = operands[0]; len(operands) == 2 && operands[1] != "-" {
		cmd.file = operands[1]
	}
	return cmd, nil
}

func (cmd command) read(stdin io.Reader) ([]byte, error) {
	if cmd.file == "" {
		return readMessage(stdin, cmd.form, cmd.maxBytes)
	}
	file, err := os.Open(cmd.file)
	if err != nil {
		return nil, err
	}
	data, err := readMessage(file, cmd.form, cmd.maxBytes)
	return data, errors.Join(err, file.Close())
}
