// Packet shows which bytes of an IPv4 packet are which field. Package ipv4 declares it in tags.
//
//	go run ./examples/packet [HEX]
package main

import (
	"encoding/hex"
	"errors"
	"log"
	"os"

	"github.com/strictwire/strictwire/examples/packet/ipv4"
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
		data, err = wire.Marshal(ipv4.Packet{
			Whole: true, TTL: 64, Protocol: 17, From: [4]byte{192, 0, 2, 1}, To: [4]byte{192, 0, 2, 2}, Options: []byte{1, 1, 1, 0},
			Payload: ipv4.Payload{Whole: &ipv4.Transport{UDP: &ipv4.UDP{From: 4000, To: 7, Data: []byte("hi")}}},
		})
	}
	if err != nil {
		return err
	}
	spans, fault := wire.Explain(data, new(ipv4.Packet))
	return errors.Join(wire.Dump(os.Stdout, data, spans, fault), fault)
}
