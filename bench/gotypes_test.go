package bench_test

import (
	"bytes"
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/wire"
)

type (
	stop     struct{}
	transfer struct {
		To     [20]byte
		Amount uint64
	}
	vote struct{ Proposal uint32 }

	actionUnion struct {
		_        wire.Union
		Stop     *stop
		Transfer *transfer
		Vote     *vote
	}
	withUnions struct {
		_       wire.Defaults `wire:"borsh"`
		Actions []actionUnion
	}
	withInterfaces struct {
		_       wire.Defaults `wire:"borsh"`
		_       wire.As[any, actionUnion]
		Actions []any
	}
)

func actionsBothWays(b *testing.B) (data []byte, unions *withUnions, interfaces *withInterfaces) {
	r := rand.New(rand.NewPCG(1, 2))
	unions = &withUnions{Actions: listOf(2000, func() actionUnion {
		return []actionUnion{{Stop: new(stop)}, {Transfer: &transfer{Amount: r.Uint64()}}, {Vote: &vote{r.Uint32()}}}[r.IntN(3)]
	})}
	data, interfaces = sample.Encode(b, unions), new(withInterfaces)
	sample.Must(b, wire.Unmarshal(data, interfaces))
	return data, unions, interfaces
}

func BenchmarkUnmarshalInterfaces(b *testing.B) {
	data, _, _ := actionsBothWays(b)
	sample.MeasureDecoder(b, "strictwire", data, sample.Unmarshal[withInterfaces])
	sample.MeasureDecoder(b, "union", data, sample.Unmarshal[withUnions])
}

func BenchmarkMarshalInterfaces(b *testing.B) {
	_, unions, interfaces := actionsBothWays(b)
	sample.MeasureEncoder(b, "strictwire", interfaces, sample.Marshal)
	sample.MeasureEncoder(b, "union", unions, sample.Marshal)
}

type coin struct {
	TxID   [32]byte
	Index  uint32 `wire:"u32le"`
	Amount uint64 `wire:"leb128"`
	Script []byte `wire:"compactsize"`
}

const coinsTag = "u64le"

func someCoins() []coin {
	r := rand.New(rand.NewPCG(1, 2))
	return listOf(100_000, func() coin { return coin{Index: r.Uint32N(4), Amount: r.Uint64N(1e9), Script: []byte(someText(r))} })
}

func drain(from io.Reader) error {
	for _, err := range wire.DecodeEach[coin](wire.NewDecoder(from), coinsTag) {
		if err != nil {
			return err
		}
	}
	return nil
}

func BenchmarkDecodeEach(b *testing.B) {
	data, err := wire.Marshal(someCoins(), wire.Tag(coinsTag))
	sample.Must(b, err)
	sample.Measure(b, "strictwire", len(data), func() error { return drain(bytes.NewReader(data)) })
	sample.Measure(b, "Unmarshal", len(data), func() error { return wire.Unmarshal(data, new([]coin), wire.Tag(coinsTag)) })
}

func BenchmarkEncodeEach(b *testing.B) {
	coins := someCoins()
	size, err := wire.Size(coins, wire.Tag(coinsTag))
	sample.Must(b, err)
	sample.Measure(b, "strictwire", size, func() error {
		return wire.EncodeEach(wire.NewEncoder(io.Discard), coinsTag, len(coins), slices.Values(coins))
	})
	sample.Measure(b, "Marshal", size, func() error { _, err := wire.Marshal(coins, wire.Tag(coinsTag)); return err })
}
