// Package wiretool makes a command-line tool for your own types. This is a whole program:
//
//	func main() { wiretool.Main(wiretool.Of[Order]("shop.Order")) }
//
// It shows which bytes of a message are which field, as text, JSON or a web page. It turns messages into JSON that people
// can edit and back, and prints layouts. Run it with -h for the flags and the exit status.
package wiretool

import (
	"bufio"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
)

const (
	exitValid   = 0
	exitRefused = 1
	exitMisuse  = 2
)

// Main runs the tool on the program's arguments, and exits.
func Main(types ...Type) { os.Exit(Run(os.Args, os.Stdin, os.Stdout, os.Stderr, types...)) }

// Run is [Main] for tests and for larger programs. As in [os.Args], the first of args is the tool's name.
// It returns the exit status.
func Run(args []string, stdin io.Reader, stdout, stderr io.Writer, types ...Type) int {
	t := tool{name: "wiretool", types: types, stdin: stdin, stderr: stderr, out: bufio.NewWriterSize(stdout, 64<<10)}
	if len(args) > 0 {
		t.name = strings.TrimSuffix(filepath.Base(args[0]), ".exe")
		args = args[1:]
	}
	err := t.run(args)
	if unwritten := t.out.Flush(); unwritten != nil {
		err = unwritten
	}
	if err == nil {
		return exitValid
	}
	if !errors.Is(err, errReported) {
		t.note(err.Error())
	}
	if _, isRefusal := errors.AsType[refusedError](err); isRefusal {
		return exitRefused
	}
	return exitMisuse
}

// A refusedError is a verdict on the input, where other errors are misuse.
type refusedError struct{ error }

// errReported is a refusal that the output has described.
var errReported error = refusedError{errors.New("the input is refused")}

type tool struct {
	command
	name   string
	types  []Type
	stdin  io.Reader
	stderr io.Writer
	out    *bufio.Writer // it keeps its errors for Flush
}

func (t *tool) note(text string) {
	_, _ = fmt.Fprintf(t.stderr, "%s: %s\n", t.name, text) // there is nowhere left to report a failure
}

func (t *tool) print(texts ...string) {
	for _, text := range texts {
		_, _ = t.out.WriteString(text)
	}
}

func (t *tool) run(args []string) (err error) {
	if err := checkNames(t.types); err != nil {
		return err
	}
	switch t.command, err = parseArgs(args); {
	case errors.Is(err, flag.ErrHelp):
		t.print(strings.NewReplacer("TOOL", t.name, "FIRST", t.types[0].name).Replace(usage))
		return nil
	case err != nil:
		return fmt.Errorf("%w\nusage: %s [flags] TYPE [FILE]; see %[2]s -h", t.withInputHint(err), t.name)
	case t.list:
		t.print(strings.Join(names(t.types), "\n"), "\n")
		return nil
	}
	chosen, err := t.find(t.typeName)
	if err != nil {
		return t.withInputHint(err)
	}
	if t.job == printLayout {
		layout, err := chosen.describe(chosen.opts...)
		t.print(layout)
		return err
	}
	f, err := chosen.compile(t.maxBytes)
	if err != nil {
		return err
	}
	if t.file == "" {
		return t.process(f, t.stdin)
	}
	file, err := os.Open(t.file)
	if err != nil {
		return t.withInputHint(err)
	}
	defer func() { _ = file.Close() }() // it was only read
	return t.process(f, file)
}

var hexOperand = regexp.MustCompile(`^(0[xX])?([[:xdigit:]]{2}[ :]?)+$`)

// withInputHint adds to an error about the operands, if the last of them looks like the message itself.
func (t *tool) withInputHint(err error) error {
	if !hexOperand.MatchString(t.lastOperand) {
		return err
	}
	return fmt.Errorf("%w; if that is the message, give it on standard input: echo HEX | %s TYPE", err, t.name)
}

func (t *tool) process(f *format, in io.Reader) error {
	switch {
	case t.job == encodeJSON && t.stream:
		return t.encodeEach(f, flushing{in, t.out})
	case t.job == encodeJSON:
		return t.encodeOne(f, in)
	case t.stream:
		return t.decodeEach(f, flushing{in, t.out})
	}
	data, err := t.readMessage(in)
	if errors.Is(err, errTooLarge) {
		return t.show(&report{format: f, fault: err})
	} else if err != nil {
		return err
	}
	if t.job == printPage && !f.fitsPage(data) {
		return errPageTooLarge
	}
	return t.show(f.inspect(data))
}
