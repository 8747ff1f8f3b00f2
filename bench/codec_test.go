package bench_test

import (
	"fmt"
	"reflect"
	"sync"
	"testing"

	"github.com/strictwire/strictwire/bench/internal/byhand"
	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/types/jormungandr"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/types/phantom"
	"github.com/strictwire/strictwire/wire"
)

func BenchmarkUnmarshalBlock(b *testing.B) {
	data := sample.Encode(b, sample.Block(b))
	sample.MeasureDecoder(b, "strictwire", data, sample.Unmarshal[panjuha.Block])
	sample.MeasureDecoder(b, "by-hand", data, byhand.EachList.DecodeBlock)
	sample.MeasureDecoder(b, "by-hand-tuned", data, byhand.SharedChunks.DecodeBlock)
	sample.MeasureDecoder(b, "ZeroCopy", data, func(data []byte, into *panjuha.Block) error { return wire.Unmarshal(data, into, wire.ZeroCopy()) })
	sample.MeasureDecoder(b, "Decoder", data, sample.DecodeStream[panjuha.Block])
	sample.MeasureDecoder(b, "Explain", data, func(data []byte, into *panjuha.Block) error { _, err := wire.Explain(data, into); return err })
}

func BenchmarkMarshalBlock(b *testing.B) {
	block := sample.Block(b)
	buf := sample.Encode(b, block)
	sample.MeasureEncoder(b, "strictwire", block, sample.Marshal)
	sample.MeasureEncoder(b, "by-hand", block, byhand.EncodeBlock)
	sample.MeasureEncoder(b, "Append", block, func(v *panjuha.Block) ([]byte, error) { return wire.Append(buf[:0], v) })
	sample.Measure(b, "Size", len(buf), func() error { _, err := wire.Size(block); return err })
}

func BenchmarkUnmarshalTx(b *testing.B) {
	data := sample.Encode(b, sample.Tx())
	sample.MeasureDecoder(b, "strictwire", data, sample.Unmarshal[panjuha.Transaction])
	sample.MeasureDecoder(b, "by-hand", data, byhand.EachList.DecodeTx)
}

func BenchmarkMarshalTx(b *testing.B) {
	sample.MeasureEncoder(b, "strictwire", sample.Tx(), sample.Marshal)
	sample.MeasureEncoder(b, "by-hand", sample.Tx(), byhand.EncodeTx)
}

func BenchmarkUnmarshalHeader(b *testing.B) {
	data, codec := sample.Encode(b, sample.Header()), wire.MustCompile[panjuha.BlockHeader]()
	sample.MeasureDecoder(b, "strictwire", data, sample.Unmarshal[panjuha.BlockHeader])
	sample.MeasureDecoder(b, "Codec", data, func(data []byte, into *panjuha.BlockHeader) error { return codec.Unmarshal(data, into) })
	sample.MeasureDecoder(b, "by-hand", data, byhand.DecodeHeader)
}

func BenchmarkMarshalHeader(b *testing.B) {
	sample.MeasureEncoder(b, "strictwire", sample.Header(), sample.Marshal)
	sample.MeasureEncoder(b, "by-hand", sample.Header(), byhand.EncodeHeader)
}

func BenchmarkUnmarshalPhantom(b *testing.B) {
	data := sample.Encode(b, sample.Payload())
	sample.MeasureDecoder(b, "strictwire", data, sample.Unmarshal[phantom.AnchorPayload])
	sample.MeasureDecoder(b, "by-hand", data, byhand.DecodePayload)
}

func BenchmarkUnmarshalJormungandr(b *testing.B) {
	data := sample.Encode(b, sample.JormungandrBlock(b, 2000))
	sample.MeasureDecoder(b, "strictwire", data, sample.Unmarshal[jormungandr.Block])
	sample.MeasureDecoder(b, "by-hand", data, byhand.DecodeJormungandr)
}

// Both contenders decode the block sixteen times.
func BenchmarkTwoGoroutines(b *testing.B) {
	const blocks = 16
	data := sample.Encode(b, sample.Block(b))
	for _, c := range []struct {
		name       string
		goroutines int
	}{{"strictwire", 2}, {"one-goroutine", 1}} {
		sample.Measure(b, c.name, blocks*len(data), func() error {
			var wg sync.WaitGroup
			for range c.goroutines {
				wg.Go(func() {
					for range blocks / c.goroutines {
						if err := wire.Unmarshal(data, new(panjuha.Block)); err != nil {
							b.Error(err)
						}
					}
				})
			}
			wg.Wait()
			return nil
		})
	}
}

var spellings int

// Plans are cached by type and tag, so each new spelling of a limit is a first use.
func BenchmarkFirstUse(b *testing.B) {
	for _, list := range []any{[]panjuha.Block{}, []jormungandr.Block{}} {
		sample.Measure(b, reflect.TypeOf(list).Elem().String(), 0, func() error {
			spellings++
			_, err := wire.Size(list, wire.Tag(fmt.Sprintf("leb128,max=%d", spellings)))
			return err
		})
	}
}
