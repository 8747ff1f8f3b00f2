package rubin_test

import (
	"bytes"
	"crypto/sha3"
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/internal/conformance"
	"github.com/strictwire/strictwire/types/rubin"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func TestVectors(t *testing.T) {
	conformance.Protocol{
		Vectors: 59, Code: rubin.Code,
		Types: []reflect.Type{reflect.TypeFor[rubin.Tx](), reflect.TypeFor[rubin.BlockHeader](), reflect.TypeFor[rubin.Block]()},
		Parse: map[string]func([]byte) error{
			"rubin.Tx":    func(data []byte) error { _, err := rubin.ParseTx(data); return err },
			"rubin.Block": func(data []byte) error { _, err := rubin.ParseBlock(data); return err },
		},
	}.Run(t)
}

func spend(items ...rubin.WitnessItem) *rubin.Tx {
	return &rubin.Tx{
		TxCore: rubin.TxCore{
			Version: limits.RubinTxWireVersion,
			TxNonce: 7,
			Inputs:  []rubin.TxInput{{PrevTxID: conformance.Fill(0x11), PrevVout: 1, Sequence: 0xfffffffe}},
			Outputs: []rubin.TxOutput{{Value: 1000, CovenantType: 0x100, CovenantData: []byte{0xcd, 0xcd, 0xcd}}},
		},
		Witness: rubin.WitnessSection{Items: items},
	}
}

func coinbase() *rubin.Tx {
	tx := spend()
	tx.TxNonce, tx.Inputs = 0, []rubin.TxInput{{PrevVout: math.MaxUint32, Sequence: math.MaxUint32}}
	return tx
}

func item(suite rubin.Suite, key, sig int) rubin.WitnessItem {
	return rubin.WitnessItem{SuiteID: suite, Pubkey: bytes.Repeat([]byte{0x4b}, key), Signature: bytes.Repeat([]byte{0x53}, sig)}
}

func slhDSA(sig int) rubin.WitnessItem {
	return item(rubin.SuiteSLHDSA, limits.RubinSLHDSAPubkeyBytes, sig)
}

func everySuite() *rubin.Tx {
	return spend(rubin.WitnessItem{}, item(rubin.SuiteMLDSA87, limits.RubinMLDSA87PubkeyBytes, limits.RubinMLDSA87SigBytes), slhDSA(100))
}

func TestFieldByField(t *testing.T) {
	conformance.Matches(t, "one item of each suite: same txid", everySuite())
	conformance.Matches(t, "coinbase", coinbase())
	conformance.Encodes(t, "02000000 00 0100000000000000 00 00 05000000", &rubin.TxCore{Version: 2, TxNonce: 1, Locktime: 5})

	block := rubin.Block{
		Header: rubin.BlockHeader{Version: 1, PrevBlockHash: conformance.Fill(0x22), Timestamp: 1_700_000_000, Target: conformance.Fill(0xff), Nonce: 3},
		Txs:    []rubin.Tx{*coinbase()},
	}
	var err error
	block.Header.MerkleRoot, err = block.MerkleRoot()
	require.NoError(t, err)
	conformance.Matches(t, "valid block of 1", &block)
}

func TestEveryPartOfTheCoinbaseShapeCounts(t *testing.T) {
	for name, spoil := range map[string]func(*rubin.Tx){
		"no input":   func(tx *rubin.Tx) { tx.Inputs = nil },
		"two inputs": func(tx *rubin.Tx) { tx.Inputs = append(tx.Inputs, tx.Inputs[0]) },
		"txid":       func(tx *rubin.Tx) { tx.Inputs[0].PrevTxID[31] = 1 },
		"vout":       func(tx *rubin.Tx) { tx.Inputs[0].PrevVout-- },
		"script":     func(tx *rubin.Tx) { tx.Inputs[0].ScriptSig = []byte{0} },
		"sequence":   func(tx *rubin.Tx) { tx.Inputs[0].Sequence-- },
	} {
		tx := coinbase()
		spoil(tx)
		assert.False(t, tx.IsCoinbase(), name)
	}
}

func TestLimits(t *testing.T) {
	core := func(set func(*rubin.Tx, int)) func(int) *rubin.Tx {
		return func(n int) *rubin.Tx { tx := spend(); set(tx, n); return tx }
	}
	conformance.Limit(t, limits.RubinTxWireVersion, wire.ErrInvalid, core(func(tx *rubin.Tx, n int) { tx.Version = uint32(n) }))
	conformance.Limit(t, limits.RubinMaxTxInputs, wire.ErrLimit, core(func(tx *rubin.Tx, n int) { tx.Inputs = make([]rubin.TxInput, n) }))
	conformance.Limit(t, limits.RubinMaxTxOutputs, wire.ErrLimit, core(func(tx *rubin.Tx, n int) { tx.Outputs = make([]rubin.TxOutput, n) }))
	conformance.Limit(t, limits.RubinMaxScriptSigBytes, wire.ErrLimit, core(func(tx *rubin.Tx, n int) { tx.Inputs[0].ScriptSig = make([]byte, n) }))
	conformance.Limit(t, limits.RubinMaxWitnessItems, wire.ErrLimit, func(n int) *rubin.Tx { return spend(make([]rubin.WitnessItem, n)...) })
	conformance.Limit(t, limits.RubinMaxSLHDSASigBytes, wire.ErrInvalid, func(n int) *rubin.Tx { return spend(slhDSA(n)) })
	conformance.Limit(t, limits.RubinMaxWitnessBytesPerTx, wire.ErrLimit, func(n int) *rubin.Tx {
		const count, longItem, shortItemOverhead = 1, 1 + 1 + 64 + 3 + 49_856, 1 + 1 + 64 + 1
		return spend(slhDSA(49_856), slhDSA(49_856), slhDSA(n-count-2*longItem-shortItemOverhead))
	})
}

func TestAnInvalidTxGetsNothing(t *testing.T) {
	withPayload := spend()
	withPayload.DAPayload = []byte{1}
	for code, tx := range map[string]*rubin.Tx{
		"TX_ERR_PARSE":            withPayload,
		"TX_ERR_WITNESS_OVERFLOW": spend(make([]rubin.WitnessItem, 1025)...),
		"TX_ERR_SIG_NONCANONICAL": spend(slhDSA(0)),
		"TX_ERR_SIG_ALG_INVALID":  spend(item(3, 0, 0)),
	} {
		block := rubin.Block{Txs: []rubin.Tx{*coinbase(), *tx}}
		_, errMarshal := wire.Marshal(tx)
		_, errTxID := tx.TxID()
		_, errWTxID := tx.WTxID()
		_, errWeight := block.Weight()
		for _, err := range []error{errMarshal, errTxID, errWTxID, errWeight, block.Validate()} {
			assert.Equal(t, code, rubin.Code(err))
		}
	}
}

// Section 10.4, written out for three transactions.
func TestProofsOfTransactions(t *testing.T) {
	block := rubin.Block{Txs: []rubin.Tx{*coinbase(), *spend(), *spend()}}
	block.Txs[2].TxNonce++
	var leaves [3][32]byte
	for i := range leaves {
		txid, err := block.Txs[i].TxID()
		require.NoError(t, err)
		leaves[i] = sha3.Sum256(append([]byte{0}, txid[:]...))
	}
	node := func(left, right [32]byte) [32]byte { return sha3.Sum256(slices.Concat([]byte{1}, left[:], right[:])) }
	conformance.ProvesEach(t, rubin.TxTree(), node(node(leaves[0], leaves[1]), leaves[2]), block.Leaves, block.Txs[0].TxID, block.Txs[1].TxID, block.Txs[2].TxID)
}

func TestEachBlockRuleHasItsSentinel(t *testing.T) {
	for name, want := range map[string]error{
		"invalid: no transactions":   rubin.ErrNoTransactions,
		"invalid: no coinbase":       rubin.ErrNoCoinbase,
		"invalid: coinbase second":   rubin.ErrNoCoinbase,
		"invalid: two coinbases":     rubin.ErrExtraCoinbase,
		"invalid: wrong merkle root": rubin.ErrMerkleRoot,
		"invalid: weight 4000003":    rubin.ErrWeight,
		"invalid: hash above target": rubin.ErrPoW,
	} {
		block, err := rubin.ParseBlock(conformance.Bytes(t, conformance.Named(t, name).Hex))
		require.NoError(t, err)
		assert.ErrorIs(t, block.Validate(), want, name)
		assert.Empty(t, rubin.Code(block.Validate()), name)
	}
}

func TestErrorOrderInABlock(t *testing.T) {
	const core, good = "02000000 00 00*8 00 00 00*4 ", "02000000 00 00*8 00 00 00*4 00 00 "
	for text, want := range map[string]string{
		"02 " + good + core + "fd0104 00":                  "TX_ERR_WITNESS_OVERFLOW",
		"02 " + good + core + "fd0004 00":                  "TX_ERR_PARSE",
		"02 " + good + core + "fd01":                       "TX_ERR_PARSE",
		"03 " + good + good:                                "TX_ERR_PARSE",
		"fd01":                                             "TX_ERR_PARSE",
		"02 " + core + "01 090000 00 " + core + "fd0104":   "TX_ERR_SIG_ALG_INVALID",
		"01 " + core + "01 090000 00 ff":                   "TX_ERR_SIG_ALG_INVALID",
		"01 " + core + "ff ff*8 000000 00":                 "TX_ERR_WITNESS_OVERFLOW",
		"01 " + core + "ff ff*8 000000 00 fd0000 00000000": "TX_ERR_PARSE",
	} {
		_, err := rubin.ParseBlock(conformance.Bytes(t, "00*116 "+text))
		assert.Equal(t, want, rubin.Code(err), text)
	}
}

func TestCodeGivesNoVerdictWithoutOne(t *testing.T) {
	assert.Empty(t, rubin.Code(nil))
	assert.Empty(t, rubin.Code(wire.Unmarshal(make([]byte, 2), new(rubin.Tx), wire.MaxBytes(1))))
}

func TestDensestBlockFitsDefaultBudgets(t *testing.T) {
	tx := conformance.Bytes(t, "02000000 00 00*8 00 00 00*4 fd0102 000000*513 00")
	conformance.FitsDefaultBudgets[rubin.Block](t, append(conformance.Bytes(t, "00*116 fd0102"), bytes.Repeat(tx, 513)...))
}

func TestTheFormatIsLocked(t *testing.T) {
	wiretest.Golden(t, "testdata/golden/Block.jsonl", rubin.Block{Txs: []rubin.Tx{*coinbase(), *everySuite()}})
}

func TestGuarantees(t *testing.T) {
	wiretest.Check(t, *everySuite(), *coinbase())
	wiretest.Check[rubin.BlockHeader](t)
	wiretest.Check(t, rubin.Block{Txs: []rubin.Tx{*coinbase(), *spend(slhDSA(1))}})
}

func FuzzBlock(f *testing.F) {
	wiretest.Fuzz(f, rubin.Block{Txs: []rubin.Tx{*coinbase(), *spend(rubin.WitnessItem{}, slhDSA(1))}})
}
