package chain_test

import (
	"bytes"
	"encoding/hex"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/examples/ethereum/chain"
	"github.com/strictwire/strictwire/examples/internal/corpus"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func encodesBack[T any](t *testing.T, name string) (v T) {
	data := corpus.File(t, name)
	require.NoError(t, wire.Unmarshal(data, &v, wire.Format("rlp")))
	again, err := wire.Marshal(&v, wire.Format("rlp"))
	require.NoError(t, err)
	require.True(t, bytes.Equal(data, again))
	return v
}

func TestRealBlocksAndReceipts(t *testing.T) {
	old := encodesBack[chain.Block](t, "ethereum-14764013.rlp")
	assert.Len(t, old.Uncles, 1)
	assert.Nil(t, old.Withdrawals)

	block := encodesBack[chain.Block](t, "ethereum-22869878.rlp")
	receipts := encodesBack[[]chain.Receipt](t, "ethereum-22869878-receipts.rlp")
	require.Len(t, receipts, len(block.Txs))
	var types [5]int
	for i, tx := range block.Txs {
		if tx.Typed == nil {
			types[0]++
			continue
		}
		alone, err := wire.Marshal(chain.StandaloneTx(tx))
		require.NoError(t, err)
		assert.Equal(t, receipts[i].Typed.Type, alone[0])
		types[alone[0]]++
	}
	assert.Equal(t, [5]int{56, 4, 237, 2, 2}, types)
}

// item is any RLP at all.
type item struct {
	_     wire.Defaults `wire:"rlp"`
	_     wire.Union    `wire:"peek"`
	Bytes *[]byte       `wire:"case=0..0xbf"`
	List  *[]item       `wire:"case=0xc0..0xff"`
}

func TestPublicCases(t *testing.T) {
	corpus.Each(t, "rlp-cases.jsonl", func(t *testing.T, c corpus.Case, data []byte) { corpus.Decode[item](t, c, data) })
}

// The transaction is the example of EIP-155.
func TestALegacyTransaction(t *testing.T) {
	data, err := hex.DecodeString("f86c098504a817c800825208" + "94" + strings.Repeat("35", 20) + "880de0b6b3a76400008025" +
		"a028ef61340bd939bc2195fe537567866003e1a15d3c71ff63e1590620aa636276" + "a067cbe9d8997f761aecb703304b3800ccf555c9f3dc64214b297fb1966a3b6d83")
	require.NoError(t, err)
	var tx chain.StandaloneTx
	require.NoError(t, wire.Unmarshal(data, &tx))
	assert.Equal(t, []any{uint64(9), uint64(21_000), chain.Uint256{1e18}, chain.Uint256{37}},
		[]any{tx.Legacy.Nonce, tx.Legacy.Gas, tx.Legacy.Value, tx.Legacy.V})
}

func TestGuarantees(t *testing.T) {
	wiretest.Check[chain.Block](t)
	wiretest.Check[chain.StandaloneTx](t)
	wiretest.Check[chain.Receipt](t)
	wiretest.Check[item](t)
}
