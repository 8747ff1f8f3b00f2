package peers_test

import (
	"testing"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/examples/ethereum/chain"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiregen"
)

//go:generate go test -tags wiregen -count=1 -run TestGenerated

func TestGenerated(t *testing.T) {
	wiregen.Generate(t, "peers_gen_test.go", wiregen.For[sample.WithCode[chain.Block]](), wiregen.For[sample.WithCode[small]](wire.Format("borsh")))
}
