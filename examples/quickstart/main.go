// Quickstart declares a format, then encodes, decodes and hashes a value, and shows how bad input is refused.
package main

import (
	"fmt"
	"log"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// Payment is the whole declaration of a format.
type Payment struct {
	Version uint16  `wire:"u16le,const=1"`
	Amount  uint64  `wire:"leb128"`
	Payee   string  `wire:"compactsize,max=32"`
	Expiry  *uint32 `wire:"optional,u32be"`
}

var paymentID = hashing.Domain{Algorithm: hashing.BLAKE3, Tag: "example:payment:v1"}

func main() {
	data, err := wire.Marshal(Payment{Version: 1, Amount: 300, Payee: "shop"})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("bytes:   % x\n", data)

	var payment Payment
	if err := wire.Unmarshal(data, &payment); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("decoded: %+v\n", payment)

	id, err := paymentID.SumValue(&payment)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("id:     ", id)

	data[4] = 200 // the length of Payee
	fmt.Println("refused:", wire.Unmarshal(data, &payment))
}
