package peers_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	btcd "github.com/btcsuite/btcd/wire/v2"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/examples/segwit/bitcoin"
	"github.com/strictwire/strictwire/wire"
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

const envelopeSize = 24

// resealed gives a payload a right size and checksum, so that a change in it is met by the code that reads it.
func resealed(envelope, payload []byte) []byte {
	first := sha256.Sum256(payload)
	sum := sha256.Sum256(first[:])
	return slices.Concat(binary.LittleEndian.AppendUint32(envelope[:16:16], uint32(len(payload))), sum[:4], payload)
}

// btcd also takes a version that stops early, goes on, or has any number for its flag. What it cannot write back, we may refuse.
func agreeOnMessage(t *testing.T, data []byte) (accepted bool) {
	var ours bitcoin.Message
	n, err := wire.UnmarshalPrefix(data, &ours)
	theirN, theirs, payload, theirErr := btcd.ReadMessageWithEncodingN(bytes.NewReader(data), btcd.ProtocolVersion, btcd.MainNet, btcd.WitnessEncoding)
	switch {
	case err != nil:
		require.True(t, theirErr != nil || !bytes.Equal(btcdBytes(t, theirs), data[:theirN]), "btcd accepts %x: %v", data, err)
		return false
	case ours.Payload.Other != nil && theirErr != nil: // a command that btcd lacks, or whose payload only it reads
		return true
	}
	require.NoError(t, theirErr, "%x", data)
	require.Equal(t, []any{theirN, theirs.Command()}, []any{n, ours.Command})
	switch msg := theirs.(type) {
	case *btcd.MsgVersion:
		v := ours.Payload.Version
		require.Equal(t,
			[]any{msg.ProtocolVersion, uint64(msg.Services), msg.Timestamp.Unix(), []byte(msg.AddrYou.IP), msg.AddrMe.Port, msg.Nonce, msg.UserAgent, msg.LastBlock, msg.DisableRelayTx},
			[]any{v.Protocol, v.Services, v.Time, v.Receiver.IP[:], v.Sender.Port, v.Nonce, v.UserAgent, v.Height, v.Relay != nil && !*v.Relay})
	case *btcd.MsgPing:
		require.Equal(t, msg.Nonce, *ours.Payload.Ping)
	case *btcd.MsgTx:
		id, err := ours.Payload.Tx.ID()
		require.NoError(t, err)
		require.Equal(t, []any{[32]byte(msg.TxHash()), msg.HasWitness()}, []any{[32]byte(id), ours.Payload.Tx.Segwit})
		for i, stack := range ours.Payload.Tx.Witnesses {
			require.True(t, slices.EqualFunc(stack, msg.TxIn[i].Witness, bytes.Equal))
		}
	default:
		require.True(t, bytes.Equal(payload, *ours.Payload.Other))
	}
	require.Equal(t, data[:n], sample.Encode(t, &ours))
	return true
}

func TestMessagesAgreeWithBtcd(t *testing.T) {
	random, seen := rand.New(rand.NewPCG(5, 6)), verdicts{}
	for range 500 {
		data := btcdBytes(t, randomBtcdMessage(random))
		require.True(t, agreeOnMessage(t, data))
		for _, envelope := range mutants(random, data[:envelopeSize], 5) {
			seen[agreeOnMessage(t, append(envelope, data[envelopeSize:]...))]++
		}
		for _, payload := range mutants(random, data[envelopeSize:], 25) {
			seen[agreeOnMessage(t, resealed(data, payload))]++
		}
	}
	seen.requireBoth(t, 3000)
}
