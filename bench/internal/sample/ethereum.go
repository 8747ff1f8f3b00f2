package sample

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/strictwire/strictwire/examples/ethereum/chain"
	"github.com/strictwire/strictwire/hashing"
)

// EthereumBlock returns block 22869878 if STRICTWIRE_CORPUS is set, and otherwise a generated one of about its size.
func EthereumBlock(tb testing.TB) []byte {
	if corpus := os.Getenv("STRICTWIRE_CORPUS"); corpus != "" {
		data, err := os.ReadFile(filepath.Join(corpus, "ethereum-22869878.rlp"))
		Must(tb, err)
		return data
	}
	s := newSource()
	signature := chain.Uint256{1, 2, 3, 1 << 62}
	return Encode(tb, &chain.Block{Txs: repeat(300, func() chain.Tx {
		return chain.Tx{Typed: &chain.TypedTx{DynamicFee: &chain.DynamicFeeTx{
			Chain: chain.Uint256{1}, Nonce: 900, TipCap: chain.Uint256{1e9}, FeeCap: chain.Uint256{5e9}, Gas: 90_000, To: new(chain.Address),
			Data: s.bytes(260), Accesses: []chain.Access{{Keys: make([]hashing.Digest, 1)}}, R: signature, S: signature,
		}}}
	})})
}
