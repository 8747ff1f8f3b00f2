package bench_test

import (
	"math/rand/v2"
	"testing"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/wire"
)

// A dataRow is the body of PostgreSQL's message of that name. A plainRow has the same bytes, if no column is NULL.
type (
	dataRow struct {
		Values [][]byte `wire:"i16be,dive,i32be,null=-1"`
	}
	plainRow struct {
		Values [][]byte `wire:"i16be,dive,i32be"`
	}
)

func someColumns() [][]byte {
	r := rand.New(rand.NewPCG(1, 2))
	return listOf(12, func() []byte { return []byte(someText(r)) })
}

func measureRowDecoding[T any](b *testing.B, name string) {
	codec, data, into := wire.MustCompile[T](wire.ZeroCopy()), sample.Encode(b, &dataRow{someColumns()}), new(T)
	sample.Measure(b, name, len(data), func() error { return codec.Unmarshal(data, into) })
}

func measureRowEncoding[T any](b *testing.B, name string, row *T) {
	codec, room := wire.MustCompile[T](), sample.Encode(b, row)
	sample.Measure(b, name, len(room), func() error { _, err := codec.Append(room[:0], row); return err })
}

func BenchmarkUnmarshalDataRow(b *testing.B) {
	measureRowDecoding[dataRow](b, "strictwire")
	measureRowDecoding[plainRow](b, "without-null")
}

func BenchmarkMarshalDataRow(b *testing.B) {
	measureRowEncoding(b, "strictwire", &dataRow{someColumns()})
	measureRowEncoding(b, "without-null", &plainRow{someColumns()})
}
