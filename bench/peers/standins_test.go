package peers_test

import (
	"bytes"
	"errors"
	"io"
	"reflect"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/btcsuite/btcd/chainhash/v2"
	btcd "github.com/btcsuite/btcd/wire/v2"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/wire"
)

// These declarations put btcd's own types, unchanged, on the wire.

type blockByName struct {
	_            wire.Defaults `wire:"bitcoin"`
	_            wire.As[btcd.BlockHeader, headerByName]
	_            wire.As[btcd.MsgTx, hookedTx]
	Header       btcd.BlockHeader
	Transactions []*btcd.MsgTx
}

type headerByName struct {
	_                     wire.As[time.Time, unixSeconds]
	Version               int32
	PrevBlock, MerkleRoot chainhash.Hash
	Timestamp             time.Time
	Bits, Nonce           uint32
}

type unixSeconds time.Time

func (s *unixSeconds) MarshalWire(w *wire.Writer) error {
	return w.Uint("u32le", uint64(time.Time(*s).Unix()))
}

func (s *unixSeconds) UnmarshalWire(r *wire.Reader) error {
	seconds, err := r.Uint("u32le")
	*s = unixSeconds(time.Unix(int64(seconds), 0))
	return err
}

type inputByName struct {
	PreviousOutPoint btcd.OutPoint
	SignatureScript  []byte
	Sequence         uint32
	Witness          btcd.TxWitness `wire:"-"`
}

// hookedTx needs hooks because btcd keeps each witness in its input, and the wire has them after the outputs.
type hookedTx btcd.MsgTx

func (tx *hookedTx) MarshalWire(w *wire.Writer) error {
	hasWitness := (*btcd.MsgTx)(tx).HasWitness()
	_ = w.Uint("u32le", uint64(uint32(tx.Version)))
	if hasWitness {
		_ = w.Uint("u16be", 1)
	}
	_ = w.Value("TxIn", &tx.TxIn, "min=1")
	_ = w.Value("TxOut", &tx.TxOut, "")
	for i := 0; hasWitness && i < len(tx.TxIn); i++ {
		_ = w.Value("Witness", &tx.TxIn[i].Witness, "")
	}
	return w.Uint("u32le", uint64(tx.LockTime))
}

var errNoWitness = errors.New("the transaction has the marker and no witness")

func (tx *hookedTx) UnmarshalWire(r *wire.Reader) error {
	version, _ := r.Uint("u32le")
	tx.Version = int32(version)
	next, _ := r.Peek(2)
	hasWitness := string(next) == "\x00\x01"
	if hasWitness {
		_, _ = r.Uint("u16be")
	}
	if err := r.Value("TxIn", &tx.TxIn, "min=1"); err != nil {
		return err
	}
	_ = r.Value("TxOut", &tx.TxOut, "")
	for i := 0; hasWitness && i < len(tx.TxIn); i++ {
		_ = r.Value("Witness", &tx.TxIn[i].Witness, "")
	}
	lockTime, err := r.Uint("u32le")
	tx.LockTime = uint32(lockTime)
	if err == nil && hasWitness && !(*btcd.MsgTx)(tx).HasWitness() {
		return errNoWitness
	}
	return err
}

var btcdBlocks = wire.MustCompile[btcd.MsgBlock](wire.With[btcd.MsgBlock, blockByName](), wire.With[btcd.TxIn, inputByName](), wire.EmptyNotNil())

// countedReader has no buffer that Read could work in.
type countedReader struct {
	io.Reader
	calls int
}

func (r *countedReader) Read(p []byte) (int, error) {
	r.calls++
	return r.Reader.Read(p)
}

func TestStandInsGiveWhatBtcdDoes(t *testing.T) {
	data := sample.SegwitBlock(t)
	var ours, theirs btcd.MsgBlock
	ourReader, theirReader := &countedReader{Reader: bytes.NewReader(data)}, &countedReader{Reader: bytes.NewReader(data)}
	require.NoError(t, errors.Join(btcdBlocks.Read(ourReader, &ours), theirs.Deserialize(theirReader)))
	assert.True(t, reflect.DeepEqual(theirs, ours))
	assert.LessOrEqual(t, ourReader.calls, theirReader.calls)
	t.Logf("%d calls to the reader, and %d by btcd", ourReader.calls, theirReader.calls)

	var written bytes.Buffer
	require.NoError(t, btcdBlocks.Write(&written, &theirs))
	assert.True(t, bytes.Equal(data, written.Bytes()))
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // The second collection empties the pools.
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

func TestOneUnsharedTransactionKeepsLittle(t *testing.T) {
	data := sample.SegwitBlock(t)
	kept := make([]*btcd.MsgTx, 20)
	require.NoError(t, btcdBlocks.Unmarshal(data, new(btcd.MsgBlock)))
	before := liveHeap()
	for i := range kept {
		var block btcd.MsgBlock
		require.NoError(t, btcdBlocks.Unmarshal(data, &block, wire.Unshared()))
		kept[i] = block.Transactions[slices.IndexFunc(block.Transactions, func(tx *btcd.MsgTx) bool { return tx.SerializeSize() < 400 })]
	}
	each := (liveHeap() - before) / len(kept)
	t.Logf("a transaction of %d bytes keeps %d", kept[0].SerializeSize(), each)
	assert.Less(t, each, 2000)
	runtime.KeepAlive(data)
}

func BenchmarkPeersReadStandIns(b *testing.B) {
	data := sample.SegwitBlock(b)
	sample.MeasureDecoder(b, "strictwire", data, func(data []byte, into *btcd.MsgBlock) error {
		return btcdBlocks.Read(bytes.NewReader(data), into)
	})
	sample.MeasureDecoder(b, "Unshared", data, func(data []byte, into *btcd.MsgBlock) error {
		return btcdBlocks.Read(bytes.NewReader(data), into, wire.Unshared())
	})
	sample.MeasureDecoder(b, "btcd", data, decodeWithBtcd)
}

func btcdBlock(b *testing.B) (block *btcd.MsgBlock, size int) {
	block = new(btcd.MsgBlock)
	sample.Must(b, decodeWithBtcd(sample.SegwitBlock(b), block))
	return block, block.SerializeSize()
}

func BenchmarkPeersWriteStandIns(b *testing.B) {
	block, size := btcdBlock(b)
	var out bytes.Buffer
	sample.Measure(b, "strictwire", size, func() error { out.Reset(); return btcdBlocks.Write(&out, block) })
	sample.Measure(b, "btcd", size, func() error { out.Reset(); return block.Serialize(&out) })
}

func BenchmarkPeersSizeStandIns(b *testing.B) {
	block, size := btcdBlock(b)
	sample.Measure(b, "strictwire", size, func() error { _, err := btcdBlocks.Size(block); return err })
	sample.Measure(b, "btcd", size, func() error { size = block.SerializeSize(); return nil })
}
