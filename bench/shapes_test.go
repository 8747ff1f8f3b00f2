package bench_test

import (
	"math/big"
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

	records = shape[byhand.Records]{func(r *rand.Rand, n int) *byhand.Records {
		return &byhand.Records{Values: listOf(n, func() byhand.Record {
			return []byhand.Record{
				{Type: 1, Value: byhand.RecordValue{Amount: new(r.Uint64())}},
				{Type: 2, Value: byhand.RecordValue{Name: new(someText(r))}},
				{Type: 77, Value: byhand.RecordValue{Other: new([]byte(someText(r)))}},
			}[r.IntN(3)]
		})}
	}, 2000, byhand.DecodeRecords, byhand.AppendRecords}

	readings = shape[byhand.Readings]{func(r *rand.Rand, n int) *byhand.Readings {
		return &byhand.Readings{Values: listOf(n, func() byhand.Reading {
			time, level := r.Uint32()*r.Uint32N(2), uint16(r.Uint32()*r.Uint32N(2))
			return byhand.Reading{Version: 2, HasTime: time != 0, HasLevel: level != 0, Channel: uint16(r.IntN(2048)), Time: time, Level: level}
		})}
	}, 2000, byhand.DecodeReadings, byhand.AppendReadings}

	chunks = shape[byhand.Chunks]{func(r *rand.Rand, n int) *byhand.Chunks {
		return &byhand.Chunks{Values: listOf(n, func() byhand.Chunk { return byhand.Chunk{Kind: 7, Body: []byte(someText(r) + someText(r))} })}
	}, 2000, byhand.DecodeChunks, byhand.AppendChunks}

	balances = shape[byhand.Balances]{func(r *rand.Rand, n int) *byhand.Balances {
		return &byhand.Balances{Values: listOf(n, func() big.Int { return *new(big.Int).Lsh(big.NewInt(1+r.Int64N(1<<62)), r.UintN(64)) })}
	}, 2000, byhand.DecodeBalances, byhand.AppendBalances}

	tree = shape[byhand.Tree]{randomTree, 1000, byhand.DecodeTree, byhand.AppendTree}

	heights = shape[byhand.Heights]{func(r *rand.Rand, n int) *byhand.Heights {
		return &byhand.Heights{Values: listOf(n, func() byhand.Height { return byhand.Height(r.Uint32()) })}
	}, 2000, byhand.DecodeHeights, byhand.AppendHeights}

	payment = shape[byhand.Payment]{func(r *rand.Rand, _ int) *byhand.Payment {
		return &byhand.Payment{Version: 1, Amount: 1_250_000, Payee: "the corner shop", Nonce: r.Uint32()}
	}, 1, byhand.DecodePayment, byhand.AppendPayment}

	archive = shape[byhand.Archive]{func(r *rand.Rand, n int) *byhand.Archive {
		return &byhand.Archive{Entries: listOf(n, func() byhand.Entry {
			return byhand.Entry{Mode: 8, Owner: "operator"[:1+r.IntN(8)], Name: someText(r), Data: []byte(someText(r) + someText(r))}
		})}
	}, 2000, byhand.DecodeArchive, byhand.AppendArchive}

	ledger = shape[byhand.Ledger]{func(r *rand.Rand, n int) *byhand.Ledger {
		var account uint64
		return &byhand.Ledger{Postings: listOf(n, func() byhand.Posting {
			account += 1 + r.Uint64N(1000)
			p := byhand.Posting{Account: account, Change: r.Int64N(1e6) - 5e5 | 1, IsSigned: r.IntN(2) == 0, Parties: uint8(1 + r.IntN(4))}
			if p.IsSigned {
				p.Signers = listOf(int(p.Parties), func() uint16 { return uint16(r.Uint32()) })
			}
			p.Memo = []*string{nil, new(someText(r))}[r.IntN(2)]
			return p
		})}
	}, 2000, byhand.DecodeLedger, byhand.AppendLedger}
)

func someText(r *rand.Rand) string { return "a text of up to thirty letters"[:4+r.IntN(27)] }

// randomTree has about so many nodes, and four children to each that has any.
func randomTree(r *rand.Rand, nodes int) *byhand.Tree {
	t := &byhand.Tree{Value: r.Uint32()}
	if nodes > 1 {
		t.Children = listOf(4, func() byhand.Tree { return *randomTree(r, nodes/4) })
	}
	return t
}

func (s shape[T]) value(length int) *T { return s.make(rand.New(rand.NewPCG(1, 2)), length) }

func (s shape[T]) measureDecoding(b *testing.B) {
	codec, data, into := wire.MustCompile[T](), sample.Encode(b, s.value(s.length)), new(T)
	generated, intoGenerated := wire.MustCompile[sample.WithCode[T]](), new(sample.WithCode[T])
	sample.Measure(b, "strictwire", len(data), func() error { return codec.Unmarshal(data, into) })
	sample.Measure(b, "generated", len(data), func() error { return generated.Unmarshal(data, intoGenerated) })
	sample.Measure(b, "by-hand", len(data), func() error { return s.decode(data, into) })
}

func (s shape[T]) measureEncoding(b *testing.B) {
	codec, v := wire.MustCompile[T](), s.value(s.length)
	generated, same := wire.MustCompile[sample.WithCode[T]](), &sample.WithCode[T]{Value: *v}
	room := sample.Encode(b, v)
	sample.Measure(b, "strictwire", len(room), func() error { _, err := codec.Append(room[:0], v); return err })
	sample.Measure(b, "generated", len(room), func() error { _, err := generated.Append(room[:0], same); return err })
	sample.Measure(b, "by-hand", len(room), func() error { _, err := s.append(room[:0], v); return err })
}

func (s shape[T]) agrees(t *testing.T) {
	v := s.value(9)
	agree(t, v, s.decode)
	data, err := s.append(nil, v)
	require.NoError(t, err)
	require.Equal(t, data, sample.Encode(t, v))

	// Generated code treats long lists in ways of its own, which the short values of TestGenerated do not reach.
	long := sample.WithCode[T]{Value: *s.value(300)}
	want, err := s.append(nil, &long.Value)
	require.NoError(t, err)
	got, err := wire.Append(make([]byte, 0, len(want)), &long)
	require.NoError(t, err)
	require.Equal(t, want, got)
	var decoded sample.WithCode[T]
	require.NoError(t, wire.Unmarshal(want, &decoded))
	require.Equal(t, want, sample.Encode(t, &decoded.Value))
}

func TestHandWrittenShapesAgree(t *testing.T) {
	for _, s := range []interface{ agrees(*testing.T) }{
		words, varints, rows, row, accounts, token, table, records, readings, chunks, balances, tree, heights, payment, archive, ledger,
	} {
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

func BenchmarkShapeUnmarshalRecords(b *testing.B) { records.measureDecoding(b) }

func BenchmarkShapeMarshalRecords(b *testing.B) { records.measureEncoding(b) }

func BenchmarkShapeUnmarshalReadings(b *testing.B) { readings.measureDecoding(b) }

func BenchmarkShapeMarshalReadings(b *testing.B) { readings.measureEncoding(b) }

func BenchmarkShapeUnmarshalChunks(b *testing.B) { chunks.measureDecoding(b) }

func BenchmarkShapeMarshalChunks(b *testing.B) { chunks.measureEncoding(b) }

func BenchmarkShapeUnmarshalBalances(b *testing.B) { balances.measureDecoding(b) }

func BenchmarkShapeMarshalBalances(b *testing.B) { balances.measureEncoding(b) }

func BenchmarkShapeUnmarshalTree(b *testing.B) { tree.measureDecoding(b) }

func BenchmarkShapeMarshalTree(b *testing.B) { tree.measureEncoding(b) }

func BenchmarkShapeUnmarshalHeights(b *testing.B) { heights.measureDecoding(b) }

func BenchmarkShapeMarshalHeights(b *testing.B) { heights.measureEncoding(b) }

func BenchmarkShapeUnmarshalPayment(b *testing.B) { payment.measureDecoding(b) }

func BenchmarkShapeMarshalPayment(b *testing.B) { payment.measureEncoding(b) }

func BenchmarkShapeUnmarshalArchive(b *testing.B) { archive.measureDecoding(b) }

func BenchmarkShapeMarshalArchive(b *testing.B) { archive.measureEncoding(b) }

func BenchmarkShapeUnmarshalLedger(b *testing.B) { ledger.measureDecoding(b) }

func BenchmarkShapeMarshalLedger(b *testing.B) { ledger.measureEncoding(b) }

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
