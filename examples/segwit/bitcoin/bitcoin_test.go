package bitcoin

import (
	"encoding/hex"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/examples/internal/corpus"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func decode(t *testing.T, marker, witness string) (tx Tx, err error) {
	data, err := hex.DecodeString("02000000" + marker + "01" + strings.Repeat("00", 41) + "00" + witness + "07000000")
	require.NoError(t, err)
	err = wire.Unmarshal(data, &tx)
	return tx, err
}

func TestMarker(t *testing.T) {
	tx, err := decode(t, "0001", "0102abcd")
	require.NoError(t, err)
	assert.Equal(t, Tx{Version: 2, Segwit: true, Inputs: make([]TxIn, 1), Witnesses: [][][]byte{{{0xab, 0xcd}}}, LockTime: 7}, tx)

	_, err = decode(t, "0001", "00")
	assert.ErrorIs(t, err, errNoWitnessData)
	_, err = decode(t, "0002", "0102abcd")
	assert.ErrorIs(t, err, wire.ErrLimit)
	_, err = decode(t, "0001", "01fd0100")
	assert.ErrorContains(t, err, "Witnesses[0][0] at byte 50")
}

func TestEncodingRefusesWhatDecodingWould(t *testing.T) {
	for want, tx := range map[error]Tx{
		errNoWitnessData: {Segwit: true, Inputs: make([]TxIn, 1), Witnesses: make([][][]byte, 1)},
		wire.ErrInvalid:  {Inputs: make([]TxIn, 1), Witnesses: make([][][]byte, 1)},
		wire.ErrLimit:    {},
	} {
		_, err := wire.Marshal(tx)
		assert.ErrorIs(t, err, want)
	}
}

func TestRealMessages(t *testing.T) {
	corpus.Each(t, "bitcoin-p2p.jsonl", func(t *testing.T, c corpus.Case, data []byte) {
		m := corpus.Decode[Message](t, c, data)
		if assert.Equal(t, c.Expected["command"], m.Command); m.Command == "version" {
			assert.Equal(t, "/Satoshi:0.17.1/", m.Payload.Version.UserAgent)
		}
		data[20]++
		assert.ErrorIs(t, wire.Unmarshal(data, &m), wire.ErrChecksum)
	})
}

func TestRealEnvelopes(t *testing.T) {
	corpus.Each(t, "bitcoin-p2p.jsonl", func(t *testing.T, c corpus.Case, data []byte) {
		e := corpus.Decode[Envelope](t, c, data, Mainnet)
		assert.Equal(t, c.Expected["command"], e.Command)
		if version, ok := e.Body.(*Version); assert.Equal(t, e.Command == "version", ok) && ok {
			assert.Equal(t, "/Satoshi:0.17.1/", version.UserAgent)
		}
		assert.ErrorContains(t, wire.Unmarshal(data, &e, Testnet3), "is not the constant")
	})
}

func TestGuarantees(t *testing.T) {
	wiretest.Check[Message](t)
	wiretest.Of[Envelope](Testnet3).Check(t)
}

func TestARepeatedTailHasNoRoot(t *testing.T) {
	tx := func(lockTime uint32) Tx { return Tx{Inputs: make([]TxIn, 1), LockTime: lockTime} }
	a, b, c := tx(1), tx(2), tx(3)
	_, err := (&Block{Txs: []Tx{a, b, c}}).MerkleRoot()
	require.NoError(t, err)
	_, err = (&Block{Txs: []Tx{a, b, c, c}}).MerkleRoot()
	assert.ErrorIs(t, err, ErrRepeatedTail)
	_, err = (&Block{Txs: []Tx{a, a, a, b, b, c, b, c}}).MerkleRoot()
	assert.ErrorIs(t, err, ErrRepeatedTail)
}

func TestACommandIsASCII(t *testing.T) {
	empty, err := hex.DecodeString("f9beb4d9" + "e9" + strings.Repeat("00", 11) + "00000000" + "5df6e0e2")
	require.NoError(t, err)
	assert.ErrorIs(t, wire.Unmarshal(empty, new(Message)), errCommand)
	empty[4] = 'e'
	assert.NoError(t, wire.Unmarshal(empty, new(Message)))
}
