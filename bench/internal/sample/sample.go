// Package sample makes the values that the benchmarks measure. They are the same on every run.
package sample

import (
	"math/rand/v2"
	"os"
	"path/filepath"
	"testing"

	"github.com/strictwire/strictwire/examples/segwit/bitcoin"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/limits"
	jor "github.com/strictwire/strictwire/types/jormungandr"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/types/phantom"
	"github.com/strictwire/strictwire/wire"
)

type source struct{ *rand.Rand }

func newSource() source { return source{rand.New(rand.NewPCG(574200, 0))} }

func (s source) bytes(n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(s.Uint32())
	}
	return b
}

func (s source) digest() [32]byte { return [32]byte(s.bytes(32)) }

func (s source) oneOf(choices ...int) int { return choices[s.IntN(len(choices))] }

// Must stops a test or benchmark on an error.
func Must(tb testing.TB, err error) {
	if err != nil {
		tb.Helper()
		tb.Fatal(err)
	}
}

// Encode returns the bytes of v.
func Encode[T any](tb testing.TB, v *T, opts ...wire.Option) []byte {
	data, err := wire.Marshal(v, opts...)
	Must(tb, err)
	return data
}

// Block returns Bitcoin's block 574200 without witnesses if STRICTWIRE_CORPUS is set, and otherwise a generated block
// with as many transactions, inputs and outputs, and scripts of the usual sizes.
func Block(tb testing.TB) *panjuha.Block {
	block := new(panjuha.Block)
	if corpus := os.Getenv("STRICTWIRE_CORPUS"); corpus != "" {
		data, err := os.ReadFile(filepath.Join(corpus, "bitcoin-574200-legacy.bin"))
		Must(tb, err)
		Must(tb, wire.Unmarshal(data, block))
		return block
	}
	const txs, inputs, outputs = 3315, 5055, 8150
	s := newSource()
	block.Header = *Header()
	block.Txs = make([]panjuha.Transaction, txs)
	owner := func(i int) *panjuha.Transaction {
		if i >= txs {
			i = s.IntN(txs)
		}
		return &block.Txs[i]
	}
	for i := range inputs {
		tx := owner(i)
		tx.Version = 2
		tx.Inputs = append(tx.Inputs, s.input(s.oneOf(0, 23, 23, 23, 35, 106, 106, 107, 107, 107, 253)))
	}
	for i := range outputs {
		tx := owner(i)
		tx.Outputs = append(tx.Outputs, s.output(s.oneOf(22, 23, 23, 25, 25, 25)))
	}
	// Decoding lays it out in memory as the real one would be.
	Must(tb, wire.Unmarshal(Encode(tb, block), block))
	return block
}

// SegwitBlock returns block 574200 as it really is if STRICTWIRE_CORPUS is set, and otherwise the generated block with
// witnesses of the usual sizes on two transactions in five.
func SegwitBlock(tb testing.TB) []byte {
	if corpus := os.Getenv("STRICTWIRE_CORPUS"); corpus != "" {
		data, err := os.ReadFile(filepath.Join(corpus, "bitcoin-574200-segwit.bin"))
		Must(tb, err)
		return data
	}
	s, block := newSource(), new(bitcoin.Block)
	Must(tb, wire.Unmarshal(Encode(tb, Block(tb)), block))
	for i := range block.Txs {
		if tx := &block.Txs[i]; i%5 < 2 {
			tx.Segwit = true
			tx.Witnesses = repeat(len(tx.Inputs), func() [][]byte { return [][]byte{s.bytes(72), s.bytes(33)} })
		}
	}
	var err error
	block.Header.MerkleRoot, err = block.MerkleRoot()
	Must(tb, err)
	return Encode(tb, block)
}

func (s source) input(script int) panjuha.TxIn {
	return panjuha.TxIn{PrevTxID: s.digest(), PrevIndex: s.Uint32N(4), ScriptSig: s.bytes(script), Sequence: 0xffffffff}
}

func (s source) output(script int) panjuha.TxOut {
	return panjuha.TxOut{Value: s.Uint64N(1e9), ScriptPubKey: s.bytes(script)}
}

// Tx returns a transaction with one input and two outputs.
func Tx() *panjuha.Transaction {
	s := newSource()
	return &panjuha.Transaction{Version: 2, Inputs: []panjuha.TxIn{s.input(107)}, Outputs: []panjuha.TxOut{s.output(25), s.output(23)}}
}

// Header returns a block header.
func Header() *panjuha.BlockHeader {
	s := newSource()
	return &panjuha.BlockHeader{Version: 0x20000000, PrevBlockHash: s.digest(), MerkleRoot: s.digest(), Time: s.Uint32(), Bits: s.Uint32(), Nonce: s.Uint32()}
}

// Digests returns n digests.
func Digests(n int) []hashing.Digest {
	s := newSource()
	digests := make([]hashing.Digest, n)
	for i := range digests {
		digests[i] = s.digest()
	}
	return digests
}

// Payload returns a Phantom payload with as many of each event as a payload may have.
func Payload() *phantom.AnchorPayload {
	s := newSource()
	amount := func() uint64 { return s.Uint64() >> (24 + s.IntN(32)) }
	outputs := func() []phantom.TxOut {
		return repeat(1+s.IntN(3), func() phantom.TxOut { return phantom.TxOut{Amount: amount(), Lock: s.digest()} })
	}
	header := func() phantom.AnchorHeader {
		return phantom.AnchorHeader{Version: 1, Parents: Digests(2), VoteMask: amount(), AckID: new(hashing.Digest(s.digest()))}
	}
	return &phantom.AnchorPayload{
		MicroTxs: repeat(limits.PhantomMaxPayloadMicroTxs, func() phantom.MicroTx {
			return phantom.MicroTx{Outputs: outputs(), Inputs: repeat(1+s.IntN(2), func() phantom.TxIn {
				return phantom.TxIn{PrevOut: phantom.OutPoint{TxID: s.digest()}, Witness: s.bytes(s.oneOf(64, 96, 96, 160))}
			})}
		}),
		Mints: repeat(limits.PhantomMaxPayloadMints, func() phantom.MintEvent { return phantom.MintEvent{Outputs: outputs(), PoWNonce: s.Uint64()} }),
		Claims: repeat(limits.PhantomMaxPayloadClaims, func() phantom.ClaimEvent {
			return phantom.ClaimEvent{Amount: amount(), MerkleProof: Digests(8)}
		}),
		Evidences: repeat(limits.PhantomMaxPayloadEvidences, func() phantom.EvidenceEvent {
			return phantom.EvidenceEvent{Evidence: []phantom.EvidenceKind{
				{Equivocation: &phantom.Equivocation{A: header(), B: header()}},
				{VoteInvalid: &phantom.VoteInvalid{Anchor: header()}},
				{ConflictingDAAttest: &phantom.ConflictingDAAttest{AttestA: s.bytes(64), AttestB: s.bytes(64)}},
			}[s.IntN(3)]}
		}),
	}
}

// JormungandrBlock returns a BFT block of this many fragments: mostly transactions, with a few of every other type.
func JormungandrBlock(tb testing.TB, fragments int) *jor.Block {
	s := newSource()
	block, err := jor.NewBlock(jor.HeaderBody{Version: jor.VersionBFT, Proof: jor.Proof{BFT: new(jor.BFTProof)}},
		repeat(fragments, func() jor.Fragment { return jor.Fragment{Content: s.content()} })...)
	Must(tb, err)
	return block
}

func (s source) content() jor.Content {
	key := new(jor.PublicKey(s.digest()))
	signature := jor.Signature{Payload: s.bytes(64)}
	transfer := jor.TokenTransfer{
		Inputs: repeat(1+s.IntN(3), func() jor.Input { return jor.Input{Pointer: s.digest(), Value: s.Uint64()} }),
		Outputs: repeat(1+s.IntN(3), func() jor.Output {
			return jor.Output{Value: s.Uint64(), Address: []jor.Address{
				{Kind: jor.SingleAddress, Keys: jor.AddressKeys{Single: key}},
				{Kind: jor.DelegationAddress, Keys: jor.AddressKeys{Delegation: new(jor.DelegationKeys)}},
				{Kind: jor.AccountAddress, Keys: jor.AddressKeys{Account: key}},
			}[s.IntN(3)]}
		}),
	}
	witnesses := repeat(len(transfer.Inputs), func() jor.Witness {
		return []jor.Witness{{Old: new(jor.OldWitness)}, {New: new([64]byte)}, {Account: new(jor.AccountWitness)}}[s.IntN(3)]
	})
	switch s.IntN(25) {
	case 0:
		return jor.Content{OldTransaction: &jor.OldTransaction{Outputs: []jor.OldOutput{{Value: 5, Address: s.bytes(43)}}}}
	case 1, 2:
		body := []jor.CertificateBody{
			{StakingDeclaration: key}, {Delegation: new(jor.Delegation)}, {PoolRegistration: &jor.PoolRegistration{Owners: []jor.PublicKey{*key}}},
		}[s.IntN(3)]
		return jor.Content{Certificate: &jor.CertificateTransaction{
			Transfer: transfer, Certificate: jor.Certificate{Body: body, Signatures: []jor.Signature{signature}}, Witnesses: witnesses,
		}}
	case 3:
		settings := []jor.Setting{{BFTPercent: new(uint8(50))}, {AllowAccountCreation: new(true)}, {LinearFee: new(jor.LinearFee)}}
		return jor.Content{Proposal: &jor.UpdateProposal{Proposal: jor.Proposal{Settings: settings}, Signature: signature}}
	case 4:
		return jor.Content{Vote: &jor.UpdateVote{Signature: signature}}
	}
	return jor.Content{Transaction: &jor.Transaction{Transfer: transfer, Witnesses: witnesses}}
}

func repeat[T any](n int, next func() T) []T {
	values := make([]T, n)
	for i := range values {
		values[i] = next()
	}
	return values
}
