package peers_test

import (
	"math/big"
	"testing"

	"github.com/ethereum/go-ethereum/common"
	"github.com/ethereum/go-ethereum/core/types"
	"github.com/ethereum/go-ethereum/rlp"
	"github.com/holiman/uint256"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/bench/internal/sample"
	"github.com/strictwire/strictwire/examples/ethereum/chain"
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

func convertAll[From, To any](all []From, convert func(From) To) (out []To) {
	for _, each := range all {
		out = append(out, convert(each))
	}
	return out
}

func ourDigest(h common.Hash) hashing.Digest { return hashing.Digest(h) }

func ourWords(v *big.Int) chain.Uint256 { return chain.Uint256(*uint256.MustFromBig(v)) }

func ourHeader(h *types.Header) chain.Header {
	return chain.Header{
		Parent: ourDigest(h.ParentHash), UnclesHash: ourDigest(h.UncleHash), Coinbase: chain.Address(h.Coinbase), StateRoot: ourDigest(h.Root),
		TxsRoot: ourDigest(h.TxHash), ReceiptsRoot: ourDigest(h.ReceiptHash), Bloom: chain.Bloom(h.Bloom), Difficulty: *h.Difficulty,
		Number: *h.Number, GasLimit: h.GasLimit, GasUsed: h.GasUsed, Time: h.Time, Extra: h.Extra, Mix: ourDigest(h.MixDigest), Nonce: h.Nonce,
		BaseFee: h.BaseFee, WithdrawalsRoot: (*hashing.Digest)(h.WithdrawalsHash), BlobGasUsed: h.BlobGasUsed, ExcessBlobGas: h.ExcessBlobGas,
		BeaconRoot: (*hashing.Digest)(h.ParentBeaconRoot), RequestsHash: (*hashing.Digest)(h.RequestsHash),
	}
}

func ourTx(tx *types.Transaction) chain.Tx {
	bigV, bigR, bigS := tx.RawSignatureValues()
	v, r, s := ourWords(bigV), ourWords(bigR), ourWords(bigS)
	to := (*chain.Address)(tx.To())
	accesses := convertAll(tx.AccessList(), func(a types.AccessTuple) chain.Access {
		return chain.Access{Address: chain.Address(a.Address), Keys: convertAll(a.StorageKeys, ourDigest)}
	})
	var typed chain.TypedTx
	switch tx.Type() {
	case types.LegacyTxType:
		return chain.Tx{Legacy: &chain.LegacyTx{
			Nonce: tx.Nonce(), GasPrice: ourWords(tx.GasPrice()), Gas: tx.Gas(), To: to, Value: ourWords(tx.Value()), Data: tx.Data(), V: v, R: r, S: s,
		}}
	case types.AccessListTxType:
		typed.AccessList = &chain.AccessListTx{
			Chain: ourWords(tx.ChainId()), Nonce: tx.Nonce(), GasPrice: ourWords(tx.GasPrice()), Gas: tx.Gas(), To: to, Value: ourWords(tx.Value()), Data: tx.Data(),
			Accesses: accesses, V: v, R: r, S: s,
		}
	case types.DynamicFeeTxType:
		typed.DynamicFee = &chain.DynamicFeeTx{
			Chain: ourWords(tx.ChainId()), Nonce: tx.Nonce(), TipCap: ourWords(tx.GasTipCap()), FeeCap: ourWords(tx.GasFeeCap()), Gas: tx.Gas(), To: to, Value: ourWords(tx.Value()),
			Data: tx.Data(), Accesses: accesses, V: v, R: r, S: s,
		}
	case types.BlobTxType:
		typed.Blob = &chain.BlobTx{
			Chain: ourWords(tx.ChainId()), Nonce: tx.Nonce(), TipCap: ourWords(tx.GasTipCap()), FeeCap: ourWords(tx.GasFeeCap()), Gas: tx.Gas(),
			To: *to, Value: ourWords(tx.Value()), Data: tx.Data(), Accesses: accesses, BlobFeeCap: ourWords(tx.BlobGasFeeCap()),
			BlobHashes: convertAll(tx.BlobHashes(), ourDigest), V: v, R: r, S: s,
		}
	case types.SetCodeTxType:
		typed.SetCode = &chain.SetCodeTx{
			Chain: ourWords(tx.ChainId()), Nonce: tx.Nonce(), TipCap: ourWords(tx.GasTipCap()), FeeCap: ourWords(tx.GasFeeCap()), Gas: tx.Gas(),
			To: *to, Value: ourWords(tx.Value()), Data: tx.Data(), Accesses: accesses,
			Authorizations: convertAll(tx.SetCodeAuthorizations(), ourAuthorization), V: v, R: r, S: s,
		}
	}
	return chain.Tx{Typed: &typed}
}

func ourAuthorization(a types.SetCodeAuthorization) chain.Authorization {
	return chain.Authorization{
		Chain: chain.Uint256(a.ChainID), Address: chain.Address(a.Address), Nonce: a.Nonce, Parity: a.V, R: chain.Uint256(a.R), S: chain.Uint256(a.S),
	}
}

func decodeWithGeth(data []byte, into *chain.Block) error {
	var block types.Block
	if err := rlp.DecodeBytes(data, &block); err != nil {
		return err
	}
	*into = chain.Block{Header: ourHeader(block.Header()), Txs: convertAll(block.Transactions(), ourTx), Uncles: convertAll(block.Uncles(), ourHeader)}
	if block.Withdrawals() != nil {
		into.Withdrawals = new(convertAll(block.Withdrawals(), func(w *types.Withdrawal) chain.Withdrawal {
			return chain.Withdrawal{Index: w.Index, Validator: w.Validator, Address: chain.Address(w.Address), Amount: w.Amount}
		}))
	}
	return nil
}

func TestBlocksAgreeWithGeth(t *testing.T) {
	wiretest.Agree(t, decodeWithGeth, decoded[chain.Block](t, sample.EthereumBlock(t)))
}

func TestHashesAgreeWithGeth(t *testing.T) {
	data := sample.EthereumBlock(t)
	ours, theirs := decoded[chain.Block](t, data), new(types.Block)
	require.NoError(t, rlp.DecodeBytes(data, theirs))
	hash, err := ours.Hash()
	require.NoError(t, err)
	assert.Equal(t, ourDigest(theirs.Hash()), hash)
	hashes, err := hashing.SumEach(ours.Txs, (*chain.Tx).Hash)
	require.NoError(t, err)
	assert.Equal(t, convertAll(theirs.Transactions(), func(tx *types.Transaction) hashing.Digest { return ourDigest(tx.Hash()) }), hashes)
}

// go-ethereum's own package reads this type too, and knows uint256.Int.
type balance struct {
	Amount  uint256.Int   `wire:"trimmed"`
	Earlier []uint256.Int `wire:"dive,trimmed"`
	IsOpen  bool
	Name    string
}

func TestUint256AgreesWithGeth(t *testing.T) {
	wiretest.Of[balance](wire.Format("rlp")).Agree(noneStricter{t}, func(data []byte, into *balance) error { return rlp.DecodeBytes(data, into) })

	_, err := wire.Compile[struct{ Amount uint256.Int }](wire.Format("rlp"))
	assert.ErrorContains(t, err, `wire:"trimmed"`)
}

func TestUint256InFixedWidth(t *testing.T) {
	wiretest.Of[uint256.Int](wire.Tag("u256be")).Agree(t, func(data []byte, into *uint256.Int) error {
		into.SetBytes32(data[:32])
		return nil
	})
}

func TestUint256NeedsATagUnderBigEndianDefaults(t *testing.T) {
	one := uint256.NewInt(1)
	for _, format := range []string{"be", "xdr"} {
		_, err := wire.Marshal(struct{ Amounts [1]*uint256.Int }{[1]*uint256.Int{one}}, wire.Format(format))
		assert.ErrorAs(t, err, new(*wire.TypeError))
		assert.ErrorContains(t, err, `wire:"u256be"`)

		data, err := wire.Marshal(one, wire.Format(format), wire.Tag("u256be"))
		require.NoError(t, err)
		assert.Equal(t, one.PaddedBytes(32), data)
	}
}

func TestARawValueGetsNoSecondPrefix(t *testing.T) {
	for _, tag := range []string{"", "max=9"} {
		_, err := wire.Marshal(rlp.RawValue{0xc0}, wire.Format("rlp"), wire.Tag(tag))
		assert.ErrorAs(t, err, new(*wire.TypeError))
	}
	type envelope struct {
		Kind uint8
		Body rlp.RawValue `wire:"rest"`
	}
	v := envelope{1, rlp.RawValue{0xc1, 0x80}}
	want, err := rlp.EncodeToBytes(v)
	require.NoError(t, err)
	assert.Equal(t, want, sample.Encode(t, &v, wire.Format("rlp")))
}

func ethereumContenders(b *testing.B) []contender {
	data, ours, theirs := sample.EthereumBlock(b), new(chain.Block), new(types.Block)
	sample.Must(b, wire.Unmarshal(data, ours))
	sample.Must(b, rlp.DecodeBytes(data, theirs))
	return []contender{
		contend("strictwire", ours, sample.Marshal, sample.Unmarshal),
		contend("generated", &sample.WithCode[chain.Block]{Value: *ours}, sample.Marshal, sample.Unmarshal),
		contend("go-ethereum", theirs,
			func(v *types.Block) ([]byte, error) { return rlp.EncodeToBytes(v) },
			func(data []byte, into *types.Block) error { return rlp.DecodeBytes(data, into) }),
	}
}

func BenchmarkPeersUnmarshalEthereum(b *testing.B) { decodeEach(b, ethereumContenders(b)) }

func BenchmarkPeersMarshalEthereum(b *testing.B) { encodeEach(b, ethereumContenders(b)) }
