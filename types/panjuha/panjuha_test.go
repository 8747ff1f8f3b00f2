package panjuha_test

import (
	"bytes"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/internal/conformance"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func TestVectors(t *testing.T) {
	conformance.Protocol{Vectors: 36, Code: panjuha.Code, Types: []reflect.Type{
		reflect.TypeFor[panjuha.Transaction](), reflect.TypeFor[panjuha.BlockHeader](), reflect.TypeFor[panjuha.Block](),
	}}.Run(t)
}

func transaction(lockTime uint32) panjuha.Transaction {
	return panjuha.Transaction{
		Version:  1,
		Inputs:   []panjuha.TxIn{{PrevTxID: conformance.Fill(0x11), PrevIndex: 7, ScriptSig: []byte{0xab, 0xab}, Sequence: 0xfffffffe}},
		Outputs:  []panjuha.TxOut{{Value: 5_000_000_000, ScriptPubKey: []byte{0x51}}},
		LockTime: lockTime,
	}
}

func TestFieldByField(t *testing.T) {
	header := panjuha.BlockHeader{
		Version: 1, PrevBlockHash: conformance.Fill(0x22), MerkleRoot: conformance.Fill(0x33),
		Time: 0x04030201, Bits: 0x08070605, Nonce: 0x0c0b0a09,
	}
	conformance.Matches(t, "one input, one output", new(transaction(9)))
	conformance.Matches(t, "header", &header)
	conformance.Matches(t, "block of 3", &panjuha.Block{Header: header, Txs: []panjuha.Transaction{transaction(0), transaction(1), transaction(2)}})
}

func TestEveryTruncation(t *testing.T) {
	data := conformance.Bytes(t, conformance.Named(t, "one input, one output").Hex)
	start := 0
	for _, field := range []struct {
		path string
		size int
	}{
		{"Version", 4}, {"Inputs", 1}, {"Inputs[0].PrevTxID", 32}, {"Inputs[0].PrevIndex", 4}, {"Inputs[0].ScriptSig", 3},
		{"Inputs[0].Sequence", 4}, {"Outputs", 1}, {"Outputs[0].Value", 8}, {"Outputs[0].ScriptPubKey", 2}, {"LockTime", 4},
	} {
		for cut := start; cut < start+field.size; cut++ {
			var e *wire.Error
			require.ErrorAs(t, wire.Unmarshal(data[:cut], new(panjuha.Transaction)), &e)
			assert.ErrorIs(t, e, wire.ErrTruncated)
			assert.Equal(t, field.path, e.Path, "cut at %d", cut)
			assert.Equal(t, start, e.Offset, "cut at %d", cut)
		}
		start += field.size
	}
	assert.Len(t, data, start)
}

func TestLimits(t *testing.T) {
	conformance.Limit(t, limits.PanjuhaMaxScriptBytes, wire.ErrLimit, func(n int) *panjuha.TxIn {
		return &panjuha.TxIn{ScriptSig: make([]byte, n)}
	})
	conformance.Limit(t, limits.PanjuhaMaxScriptBytes, wire.ErrLimit, func(n int) *panjuha.TxOut {
		return &panjuha.TxOut{ScriptPubKey: make([]byte, n)}
	})
	conformance.Limit(t, limits.PanjuhaMaxTxIns, wire.ErrLimit, func(n int) *panjuha.Transaction {
		return &panjuha.Transaction{Inputs: make([]panjuha.TxIn, n)}
	})
	conformance.Limit(t, limits.PanjuhaMaxTxOuts, wire.ErrLimit, func(n int) *panjuha.Transaction {
		return &panjuha.Transaction{Outputs: make([]panjuha.TxOut, n)}
	})
	conformance.Limit(t, limits.PanjuhaMaxTxsPerBlock, wire.ErrLimit, func(n int) *panjuha.Block {
		return &panjuha.Block{Txs: make([]panjuha.Transaction, n)}
	})
}

func TestNoIdentifierForAnInvalidValue(t *testing.T) {
	_, err := new(panjuha.Block).MerkleRoot()
	assert.ErrorIs(t, err, hashing.ErrEmpty)

	bad := panjuha.Transaction{Outputs: make([]panjuha.TxOut, limits.PanjuhaMaxTxOuts+1)}
	_, err = (&panjuha.Block{Txs: []panjuha.Transaction{{}, bad}}).MerkleRoot()
	assert.Equal(t, "LimitExceeded(voutCount)", panjuha.Code(err))
}

func TestCodeGivesNoVerdictWithoutOne(t *testing.T) {
	overBudget := wire.Unmarshal(make([]byte, 80), new(panjuha.BlockHeader), wire.MaxBytes(79))
	require.Error(t, overBudget)
	for _, err := range []error{nil, overBudget, io.ErrUnexpectedEOF} {
		assert.Empty(t, panjuha.Code(err), "%v", err)
	}
}

func TestRealBlocks(t *testing.T) {
	corpus := os.Getenv("STRICTWIRE_CORPUS")
	if corpus == "" {
		t.Skip("STRICTWIRE_CORPUS is not set")
	}
	for name, want := range map[string]struct {
		txs  int
		hash string
	}{
		"bitcoin-277647.bin":        {213, "a852e0b16ededb920e0691ab12177083c5160b584e714a050000000000000000"},
		"bitcoin-574200-legacy.bin": {3315, "d259def5e27b0bb22d407f0fd0a9bca76298c47a400216000000000000000000"},
	} {
		data, err := os.ReadFile(filepath.Join(corpus, name))
		require.NoError(t, err)
		var block panjuha.Block
		require.NoError(t, wire.Unmarshal(data, &block))
		assert.Len(t, block.Txs, want.txs)

		hash, err := block.Header.Hash()
		require.NoError(t, err)
		assert.Equal(t, want.hash, hash.String())
		root, err := block.MerkleRoot()
		require.NoError(t, err)
		assert.Equal(t, block.Header.MerkleRoot, root)
		conformance.ProvesEach(t, panjuha.TxTree(), block.Header.MerkleRoot, block.Leaves, block.Txs[0].ID, block.Txs[1].ID)
		again, err := wire.Marshal(&block)
		require.NoError(t, err)
		assert.True(t, bytes.Equal(data, again))
	}
}

func TestDensestBlockFitsDefaultBudgets(t *testing.T) {
	conformance.FitsDefaultBudgets[panjuha.Block](t, conformance.Bytes(t, "00*80 fea0860100 00000000000000000000*100000"))
}

func TestTheFormatIsLocked(t *testing.T) {
	wiretest.Golden[panjuha.Block](t, "testdata/golden/Block.jsonl")
}

func TestGuarantees(t *testing.T) {
	wiretest.Check[panjuha.Transaction](t)
	wiretest.Check[panjuha.BlockHeader](t)
	wiretest.Check[panjuha.Block](t)
}

func FuzzBlock(f *testing.F) { wiretest.Fuzz[panjuha.Block](f) }
