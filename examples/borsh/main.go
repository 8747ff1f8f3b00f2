// Borsh declares a struct in the Borsh format with no tags, and shows which bytes are which field.
//
// With -json it reads accounts as JSON from standard input instead, and prints the bytes of each in hex.
package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"io"
	"log"
	"os"

	"github.com/strictwire/strictwire/wire"
)

func main() {
	fromJSON := flag.Bool("json", false, "encode the accounts that standard input holds as JSON")
	flag.Parse()
	run := explainOne
	if *fromJSON {
		run = encodeEach
	}
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func explainOne() error {
	account := Account{
		Name:       "vault",
		Memo:       new("hi"),
		Allowances: map[string]uint64{"rent": 900, "food": 300},
		State:      State{Frozen: &Frozen{Until: -1, Final: true}},
	}
	account.Balance.SetBit(&account.Balance, 64, 1)
	data, err := wire.Marshal(&account, borsh)
	if err != nil {
		return err
	}
	spans, fault := wire.Explain(data, new(Account), borsh)
	return wire.Dump(os.Stdout, data, spans, fault)
}

func encodeEach() error {
	for accounts := json.NewDecoder(os.Stdin); ; {
		var account Account
		if err := accounts.Decode(&account); err == io.EOF {
			return nil
		} else if err != nil {
			return err
		}
		data, err := wire.Marshal(&account, borsh)
		if err != nil {
			return err
		}
		fmt.Printf("%x\n", data)
	}
}
