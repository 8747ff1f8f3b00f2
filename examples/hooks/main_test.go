package main

import (
	"testing"

	"github.com/strictwire/strictwire/wire/wiretest"
)

// 65535 is (2+1)×128² + (126+1)×128 + 127.
func Example() {
	main()
	// Output: 82 fe 7f 01 51
}

func TestGuarantees(t *testing.T) { wiretest.Check[Coin](t) }
