package bench_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/byhand"
	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/wire"
)

// A shape is a kind of data, with hand-written code for it.
type shape[T any] struct {
	make   func(random *rand.Rand, length int) *T
	length int
	decode func([]byte, *T) error
	append func([]byte, *T) ([]byte, error)
}

func listOf[T any](length int, next func() T) []T {
	values := make([]T, length)
	for i := range values {
		values[i] = next()
	}
	return values
}

func randomRow(r *rand.Rand, _ int) *byhand.Row {
	return &byhand.Row{Kind: 1, ID: r.Uint64(), Port: 443, Time: r.Int64(), Flags: 3, Size: r.Uint32(), Delta: -2, Count: r.Uint32(), Sum: r.Uint64()}
}

var (
	words = shape[byhand.Words]{func(r *rand.Rand, n int) *byhand.Words {
		return &byhand.Words{Values: listOf(n, r.Uint32)}
	}, 10_000, byhand.DecodeWords, byhand.AppendWords}

	varints = shape[byhand.Varints]{func(r *rand.Rand, n int) *byhand.Varints {
		return &byhand.Varints{Values: listOf(n, func() uint64 { return r.Uint64() >> r.IntN(64) })}
	}, 10_000, byhand.DecodeVarints, byhand.AppendVarints}

	rows = shape[byhand.Rows]{func(r *rand.Rand, n int) *byhand.Rows {
		return &byhand.Rows{Values: listOf(n, func() byhand.Row { return *randomRow(r, 1) })}
	}, 2000, byhand.DecodeRows, byhand.AppendRows}

	row = shape[byhand.Row]{randomRow, 1, byhand.DecodeRow, byhand.AppendRow}

	accounts = shape[byhand.Accounts]{func(r *rand.Rand, n int) *byhand.Accounts {
		return &byhand.Accounts{Values: listOf(n, func() byhand.Account {
			return byhand.Account{
				Key: [32]byte{byte(r.Uint32())}, Name: "an account with a name"[:4+r.IntN(19)], Frozen: r.IntN(2) == 0,
				Expiry: []*uint64{nil, new(r.Uint64())}[r.IntN(2)],
				State:  []byhand.State{{Empty: &struct{}{}}, {Amount: new(r.Uint64())}, {Owner: new([32]byte)}}[r.IntN(3)],
			}
		})}
	}, 2000, byhand.DecodeAccounts, byhand.AppendAccounts}

	token = shape[byhand.Token]{func(r *rand.Rand, _ int) *byhand.Token {
		return &byhand.Token{Name: "Wrapped Ether", Symbol: "WETH", Supply: r.Uint64(), Decimals: 18, Mutable: true, Rate: r.Float64()}
	}, 1, byhand.DecodeToken, byhand.AppendToken}

	table = shape[byhand.Table]{func(r *rand.Rand, n int) *byhand.Table {
		values := map[uint64]uint64{}
		for range n {
			values[r.Uint64()] = r.Uint64()
		}
		return &byhand.Table{Values: values}
	}, 2000, byhand.DecodeTable, byhand.AppendTable}
)

func (s shape[T]) value(length int) *T { return s.make(rand.New(rand.NewPCG(1, 2)), length) }

func (s shape[T]) measureDecoding(b *testing.B) {
	codec, data, into := wire.MustCompile[T](), sample.Encode(b, s.value(s.length)), new(T)
	sample.Measure(b, "strictwire", len(data), func() error { return codec.Unmarshal(data, into) })
	sample.Measure(b, "by-hand", len(data), func() error { return s.decode(data, into) })
}

func (s shape[T]) measureEncoding(b *testing.B) {
	codec, v := wire.MustCompile[T](), s.value(s.length)
	room := sample.Encode(b, v)
	sample.Measure(b, "strictwire", len(room), func() error { _, err := codec.Append(room[:0], v); return err })
	sample.Measure(b, "by-hand", len(room), func() error { _, err := s.append(room[:0], v); return err })
}

func (s shape[T]) agrees(t *testing.T) {
	v := s.value(9)
	agree(t, v, s.decode)
	data, err := s.append(nil, v)
	require.NoError(t, err)
	require.Equal(t, data, sample.Encode(t, v))
}

func TestHandWrittenShapesAgree(t *testing.T) {
	for _, s := range []interface{ agrees(*testing.T) }{words, varints, rows, row, accounts, token, table} {
		s.agrees(t)
	}
}

func BenchmarkShapeUnmarshalWords(b *testing.B) { words.measureDecoding(b) }

func BenchmarkShapeMarshalWords(b *testing.B) { words.measureEncoding(b) }

func BenchmarkShapeUnmarshalVarints(b *testing.B) { varints.measureDecoding(b) }

func BenchmarkShapeMarshalVarints(b *testing.B) { varints.measureEncoding(b) }

func BenchmarkShapeUnmarshalRows(b *testing.B) { rows.measureDecoding(b) }

func BenchmarkShapeMarshalRows(b *testing.B) { rows.measureEncoding(b) }

func BenchmarkShapeUnmarshalRow(b *testing.B) { row.measureDecoding(b) }

func BenchmarkShapeMarshalRow(b *testing.B) { row.measureEncoding(b) }

func BenchmarkShapeUnmarshalAccounts(b *testing.B) { accounts.measureDecoding(b) }

func BenchmarkShapeMarshalAccounts(b *testing.B) { accounts.measureEncoding(b) }

func BenchmarkShapeUnmarshalToken(b *testing.B) { token.measureDecoding(b) }

func BenchmarkShapeMarshalToken(b *testing.B) { token.measureEncoding(b) }

func BenchmarkShapeUnmarshalTable(b *testing.B) { table.measureDecoding(b) }

func BenchmarkShapeMarshalTable(b *testing.B) { table.measureEncoding(b) }

// hookedPair uses each method of a hook that takes a name or a tag.
type hookedPair struct {
	kind  uint64
	count uint32
}

func (p *hookedPair) MarshalWire(w *wire.Writer) error {
	_ = w.Uint("compactsize", p.kind)
	return w.Value("count", &p.count, "u32le")
}

func (p *hookedPair) UnmarshalWire(r *wire.Reader) error {
	p.kind, _ = r.Uint("compactsize")
	return r.Value("count", &p.count, "u32le")
}

func BenchmarkHooks(b *testing.B) {
	v := new([1000]hookedPair)
	sample.MeasureDecoder(b, "Unmarshal-1000", sample.Encode(b, v), sample.Unmarshal[[1000]hookedPair])
	sample.MeasureEncoder(b, "Marshal-1000", v, sample.Marshal)
}
