package peers_test

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	btcd "github.com/btcsuite/btcd/wire/v2"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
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

// readWithBtcd reads a transaction that has no witnesses, and is all of data.
func readWithBtcd(data []byte) (*btcd.MsgTx, error) {
	msg, r := new(btcd.MsgTx), bytes.NewReader(data)
	if err := msg.DeserializeNoWitness(r); err != nil {
		return new(btcd.MsgTx), err
	}
	if r.Len() > 0 {
		return msg, errLeftOver
	}
	return msg, nil
}

func TestPanjuhaAgreesWithBtcd(t *testing.T) {
	txs := sample.Block(t).Txs
	wiretest.Agree(noneStricter{t}, func(data []byte, tx *panjuha.Transaction) error {
		msg, err := readWithBtcd(data)
		if *tx = fromBtcd(msg); !withinLimits(*tx) {
			return errors.New("it breaks a limit of Panjuha")
		}
		return err
	}, txs[:min(len(txs), 500)]...)

	for _, tx := range txs {
		msg, err := readWithBtcd(sample.Encode(t, &tx))
		require.NoError(t, err)
		id, err := tx.ID()
		require.NoError(t, err)
		require.Equal(t, [32]byte(msg.TxHash()), [32]byte(id))
	}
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
			_, err := readWithBtcd(buf.Bytes())
			require.NoError(t, err)
			require.Equal(t, accepted, wire.Unmarshal(buf.Bytes(), new(panjuha.Transaction)) == nil)
		}
	}
}
