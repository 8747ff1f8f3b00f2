package peers_test

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"testing"
	"time"

	btcd "github.com/btcsuite/btcd/wire/v2"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/examples/segwit/bitcoin"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func randomBtcdTx(random *rand.Rand) *btcd.MsgTx {
	tx := &btcd.MsgTx{Version: random.Int32N(3), LockTime: random.Uint32()}
	for range 1 + random.IntN(3) {
		in := &btcd.TxIn{SignatureScript: randomBytes(random, random.IntN(2)*random.IntN(300)), Sequence: random.Uint32()}
		copy(in.PreviousOutPoint.Hash[:], randomBytes(random, 32))
		for range random.IntN(2) * random.IntN(3) {
			in.Witness = append(in.Witness, randomBytes(random, random.IntN(5)))
		}
		tx.AddTxIn(in)
	}
	for range random.IntN(3) {
		tx.AddTxOut(btcd.NewTxOut(random.Int64(), randomBytes(random, random.IntN(30))))
	}
	return tx
}

func randomBtcdMessage(random *rand.Rand) btcd.Message {
	address := func() *btcd.NetAddress {
		return btcd.NewNetAddressIPPort(randomBytes(random, 16), uint16(random.Uint32()), 9)
	}
	version := btcd.NewMsgVersion(address(), address(), random.Uint64(), random.Int32())
	version.Timestamp, version.DisableRelayTx = time.Unix(random.Int64N(1<<32), 0), random.IntN(2) == 0
	return []btcd.Message{version, btcd.NewMsgPing(random.Uint64()), btcd.NewMsgPong(7), randomBtcdTx(random), randomBtcdTx(random)}[random.IntN(5)]
}

func btcdBytes(t *testing.T, msg btcd.Message) []byte {
	var out bytes.Buffer
	_, err := btcd.WriteMessageWithEncodingN(&out, msg, btcd.ProtocolVersion, btcd.MainNet, btcd.WitnessEncoding)
	require.NoError(t, err)
	return out.Bytes()
}

func fromBtcdAddress(a btcd.NetAddress) bitcoin.Address {
	return bitcoin.Address{Services: uint64(a.Services), IP: [16]byte(a.IP), Port: a.Port}
}

func fromBtcdWitnessTx(msg *btcd.MsgTx) *bitcoin.Tx {
	tx := &bitcoin.Tx{Version: uint32(msg.Version), Segwit: msg.HasWitness(), LockTime: msg.LockTime}
	for _, in := range msg.TxIn {
		previous := in.PreviousOutPoint
		tx.Inputs = append(tx.Inputs, bitcoin.TxIn{PrevTxID: [32]byte(previous.Hash), PrevIndex: previous.Index, Script: in.SignatureScript, Sequence: in.Sequence})
		if tx.Segwit {
			tx.Witnesses = append(tx.Witnesses, in.Witness)
		}
	}
	for _, out := range msg.TxOut {
		tx.Outputs = append(tx.Outputs, bitcoin.TxOut{Value: out.Value, Script: out.PkScript})
	}
	return tx
}

// knownMessage leaves out the commands that we keep as bytes, since btcd reads their insides or refuses them.
type knownMessage struct{ Message bitcoin.Message }

func (m *knownMessage) CheckWire() error {
	if m.Message.Payload.Other != nil && (m.Message.Command != "pong" || len(*m.Message.Payload.Other) != 8) {
		return errors.New("another command")
	}
	return nil
}

func readMessageWithBtcd(data []byte, into *knownMessage) error {
	_, theirs, payload, err := btcd.ReadMessageWithEncodingN(bytes.NewReader(data), btcd.ProtocolVersion, btcd.MainNet, btcd.WitnessEncoding)
	if err != nil {
		return err
	}
	m := &into.Message
	switch m.Command = theirs.Command(); msg := theirs.(type) {
	case *btcd.MsgVersion:
		m.Payload.Version = &bitcoin.Version{
			Protocol: msg.ProtocolVersion, Services: uint64(msg.Services), Time: msg.Timestamp.Unix(), Receiver: fromBtcdAddress(msg.AddrYou),
			Sender: fromBtcdAddress(msg.AddrMe), Nonce: msg.Nonce, UserAgent: msg.UserAgent, Height: msg.LastBlock,
		}
		const fixedSize = 84
		if len(payload) > fixedSize+btcd.VarIntSerializeSize(uint64(len(msg.UserAgent)))+len(msg.UserAgent) {
			m.Payload.Version.Relay = new(!msg.DisableRelayTx)
		}
	case *btcd.MsgPing:
		m.Payload.Ping = &msg.Nonce
	case *btcd.MsgTx:
		m.Payload.Tx = fromBtcdWitnessTx(msg)
	default:
		m.Payload.Other = &payload
	}
	return nil
}

// btcd also takes a version that stops early, goes on, or has any number for its flag.
func TestMessagesAgreeWithBtcd(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var samples []knownMessage
	for range 200 {
		msg := randomBtcdMessage(random)
		ours := decoded[knownMessage](t, btcdBytes(t, msg))
		samples = append(samples, ours)
		if tx, isTx := msg.(*btcd.MsgTx); isTx {
			id, err := ours.Message.Payload.Tx.ID()
			require.NoError(t, err)
			require.Equal(t, [32]byte(tx.TxHash()), [32]byte(id))
		}
	}
	wiretest.Agree(t, readMessageWithBtcd, samples...)
}
