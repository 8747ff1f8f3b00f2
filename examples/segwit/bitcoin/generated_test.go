package bitcoin_test

import (
	"testing"

	"github.com/strictwire/strictwire/examples/segwit/bitcoin"
	"github.com/strictwire/strictwire/wire/wiregen"
)

//go:generate go test -tags wiregen -count=1 -run TestGenerated

func TestGenerated(t *testing.T) {
	wiregen.Generate(t, "wire_gen.go", wiregen.For[bitcoin.Block]())
}
