package peers_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	btcd "github.com/btcsuite/btcd/wire/v2"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
)

func fromBtcd(msg *btcd.MsgTx) (tx panjuha.Transaction) {
	tx.Version, tx.LockTime = uint32(msg.Version), msg.LockTime
	for _, in := range msg.TxIn {
		tx.Inputs = append(tx.Inputs, panjuha.TxIn{
			PrevTxID: [32]byte(in.PreviousOutPoint.Hash), PrevIndex: in.PreviousOutPoint.Index,
			ScriptSig: append([]byte(nil), in.SignatureScript...), Sequence: in.Sequence,
		})
	}
	for _, out := range msg.TxOut {
		tx.Outputs = append(tx.Outputs, panjuha.TxOut{Value: uint64(out.Value), ScriptPubKey: append([]byte(nil), out.PkScript...)})
	}
	return tx
}

func withinLimits(tx panjuha.Transaction) bool {
	return len(tx.Inputs) <= limits.PanjuhaMaxTxIns && len(tx.Outputs) <= limits.PanjuhaMaxTxOuts &&
		!slices.ContainsFunc(tx.Inputs, func(in panjuha.TxIn) bool { return len(in.ScriptSig) > limits.PanjuhaMaxScriptBytes }) &&
		!slices.ContainsFunc(tx.Outputs, func(out panjuha.TxOut) bool { return len(out.ScriptPubKey) > limits.PanjuhaMaxScriptBytes })
}

// agreeWithBtcd requires the same verdict, length, value and ID, unless the transaction breaks a Panjuha limit.
func agreeWithBtcd(t *testing.T, data []byte) (accepted bool) {
	var ours panjuha.Transaction
	n, err := wire.UnmarshalPrefix(data, &ours)
	var msg btcd.MsgTx
	r := bytes.NewReader(data)
	switch theirErr := msg.DeserializeNoWitness(r); {
	case theirErr != nil:
		require.Error(t, err, "btcd refuses %x: %v", data, theirErr)
	case !withinLimits(fromBtcd(&msg)):
		require.True(t, errors.Is(err, wire.ErrLimit), "got %v", err)
	default:
		require.NoError(t, err, "btcd accepts %x", data)
		require.Equal(t, len(data)-r.Len(), n)
		require.Equal(t, fromBtcd(&msg), ours)
		id, err := ours.ID()
		require.NoError(t, err)
		require.Equal(t, [32]byte(msg.TxHash()), [32]byte(id))
	}
	return err == nil
}

func TestPanjuhaAgreesWithBtcd(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(1, 2)), verdicts{}
	for _, tx := range sample.Block(t).Txs {
		data := sample.Encode(t, &tx)
		require.True(t, agreeWithBtcd(t, data))
		for _, at := range []int{4, 41, random.IntN(len(data)), random.IntN(len(data))} { // two counts, and anywhere
			for _, patch := range [][]byte{{}, {0}, {byte(random.Uint32())}, {data[at] + 1}, {0xfd, data[at], 0}, {0xfe}, {0xff}} {
				seen[agreeWithBtcd(t, slices.Concat(data[:at], patch, data[at+1:]))]++
			}
		}
	}
	seen.requireBoth(t, 10_000)
}

func TestOnlyTheLimitsDifferFromBtcd(t *testing.T) {
	for over, accepted := range []bool{true, false} {
		script := make([]byte, limits.PanjuhaMaxScriptBytes+over)
		for _, msg := range []btcd.MsgTx{
			{TxIn: slices.Repeat([]*btcd.TxIn{{}}, limits.PanjuhaMaxTxIns+over)},
			{TxOut: slices.Repeat([]*btcd.TxOut{{}}, limits.PanjuhaMaxTxOuts+over)},
			{TxIn: []*btcd.TxIn{{SignatureScript: script}}},
			{TxOut: []*btcd.TxOut{{PkScript: script}}},
		} {
			var buf bytes.Buffer
			require.NoError(t, msg.SerializeNoWitness(&buf))
			require.Equal(t, accepted, agreeWithBtcd(t, buf.Bytes()))
		}
	}
}
