package main

import (
	"encoding/hex"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func TestRealBlock(t *testing.T) {
	corpus := os.Getenv("STRICTWIRE_CORPUS")
	if corpus == "" {
		t.Skip("STRICTWIRE_CORPUS is not set")
	}
	data, err := os.ReadFile(filepath.Join(corpus, "bitcoin-574200-segwit.bin"))
	require.NoError(t, err)
	summary, err := check(data)
	require.NoError(t, err)
	assert.Contains(t, summary, "3315 transactions, 1341 with witnesses")
}

func TestSmallBlock(t *testing.T) {
	data, err := smallBlock()
	require.NoError(t, err)
	summary, err := check(data)
	require.NoError(t, err)
	assert.Contains(t, summary, "2 transactions, 1 with witnesses")

	data[len(data)-1]++
	_, err = check(data)
	assert.ErrorContains(t, err, "merkle root")
}

func decode(t *testing.T, marker, witness string) (tx Tx, err error) {
	data, err := hex.DecodeString("02000000" + marker + "01" + strings.Repeat("00", 41) + "00" + witness + "07000000")
	require.NoError(t, err)
	err = wire.Unmarshal(data, &tx)
	return tx, err
}

func TestMarker(t *testing.T) {
	tx, err := decode(t, "0001", "0102abcd")
	require.NoError(t, err)
	assert.Equal(t, Tx{Version: 2, Inputs: make([]panjuha.TxIn, 1), Witnesses: []Witness{{[][]byte{{0xab, 0xcd}}}}, LockTime: 7}, tx)
	wiretest.Check(t, tx, Tx{Inputs: tx.Inputs})

	_, err = decode(t, "0001", "00")
	assert.ErrorIs(t, err, errNoWitnessData)
	_, err = decode(t, "0002", "0102abcd")
	assert.ErrorIs(t, err, wire.ErrInvalid)
	_, err = decode(t, "0001", "01fd0100")
	assert.ErrorContains(t, err, "Witnesses[0].Items[0] at byte 50")
}

func TestEncodingRefusesWhatDecodingWould(t *testing.T) {
	for want, tx := range map[error]Tx{
		errNoWitnessData: {Inputs: make([]panjuha.TxIn, 1), Witnesses: make([]Witness, 1)},
		errWitnessCount:  {Inputs: make([]panjuha.TxIn, 1), Witnesses: make([]Witness, 2)},
		wire.ErrLimit:    {},
	} {
		_, err := wire.Marshal(tx)
		assert.ErrorIs(t, err, want)
	}
}
