// Lightning shows which bytes of an init message are which field. Package bolt1 declares it in tags.
//
//	go run ./examples/lightning [HEX]
package main

import (
	"encoding/hex"
	"errors"
	"log"
	"os"

	"github.com/strictwire/strictwire/examples/lightning/bolt1"
	"github.com/strictwire/strictwire/wire"
)

func main() {
	log.SetFlags(0)
	if err := explain(os.Args[1:]); err != nil {
		log.Fatal(err)
	}
}

func explain(args []string) (err error) {
	var data []byte
	if len(args) > 0 {
		data, err = hex.DecodeString(args[0])
	} else {
		data, err = wire.Marshal(bolt1.Init{Features: []byte{0x82}, Stream: bolt1.Stream[bolt1.Extension]{Records: []bolt1.Record[bolt1.Extension]{
			{Type: 301, Value: bolt1.Extension{Unknown: &[]byte{42}}},
		}}})
	}
	if err != nil {
		return err
	}
	spans, fault := wire.Explain(data, new(bolt1.Init))
	return errors.Join(wire.Dump(os.Stdout, data, spans, fault), fault)
}
