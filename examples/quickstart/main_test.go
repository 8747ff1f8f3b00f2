package main

import (
	"testing"

	"github.com/strictwire/strictwire/wire/wiretest"
)

// The ID is the BLAKE3 of the tag and the bytes, computed without this library.
func Example() {
	main()
	// Output:
	// bytes:   01 00 ac 02 04 73 68 6f 70 00
	// decoded: {Version:1 Amount:300 Payee:shop Expiry:<nil>}
	// id:      d604be921f26a9e3a941a9b805e6d49061c23ac5a3801fd203d34ca32f505cb7
	// refused: wire: main.Payment: Payee at byte 4: length 200 exceeds max 32
}

func TestPayment(t *testing.T) {
	wiretest.Check[Payment](t)                            // strict on boundaries, truncations and mutations
	wiretest.Golden[Payment](t, "testdata/payment.jsonl") // fails, naming the field, if the format ever changes
}
