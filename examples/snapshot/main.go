// Snapshot writes and reads a file of coins that need not fit in memory, and gives their merkle root.
//
//	go run ./examples/snapshot write 1000000 | go run ./examples/snapshot read
package main

import (
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
)

func main() {
	log.SetFlags(0)
	if err := run(os.Args[1:], os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(args []string, in io.Reader, out io.Writer) error {
	switch {
	case len(args) == 1 && args[0] == "read":
		summary, err := read(in)
		if err != nil {
			return err
		}
		_, err = fmt.Fprintln(out, summary)
		return err
	case len(args) == 2 && args[0] == "write":
		count, err := strconv.Atoi(args[1])
		if err != nil {
			return err
		}
		return write(out, Header{Height: 840_000}, count, madeUpCoins(count))
	}
	return errors.New("usage: snapshot write COUNT > FILE, or snapshot read < FILE")
}

func madeUpCoins(count int) func(yield func(Coin) bool) {
	script := []byte("a script that locks it")
	return func(yield func(Coin) bool) {
		for i := range uint64(count) {
			if !yield(Coin{Number: i, Amount: 50, Script: script}) {
				return
			}
		}
	}
}
