package jormungandr_test

import (
	"bytes"
	"crypto/ed25519"
	"math/big"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/crypto/blake2b"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/internal/conformance"
	jor "github.com/strictwire/strictwire/types/jormungandr"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

var fill, fill64 = conformance.Fill, conformance.Fill64

func TestVectors(t *testing.T) {
	conformance.Protocol{Vectors: 42, Types: []reflect.Type{
		reflect.TypeFor[jor.Header](), reflect.TypeFor[jor.Fragment](), reflect.TypeFor[jor.Block](),
	}}.Run(t)
}

func key(b byte) *jor.PublicKey { return new(jor.PublicKey(fill(b))) }

func fragment(c jor.Content) *jor.Fragment { return &jor.Fragment{Content: c} }

func vector(t *testing.T, name string) []byte {
	return conformance.Bytes(t, conformance.Named(t, name).Hex)
}

var (
	fromAccount    = jor.Input{Index: jor.AccountIndex, Pointer: fill(0xa2), Value: 100}
	accountWitness = jor.Witness{Account: &jor.AccountWitness{Counter: 5, Signature: fill64(0xc3)}}
	toAccount      = jor.Output{Address: jor.Address{Kind: jor.AccountAddress, Keys: jor.AddressKeys{Account: key(0xd3)}}, Value: 250}
)

func TestTransactionFieldByField(t *testing.T) {
	const name = "transaction with every input, address and witness kind"
	fromOutput := jor.Input{Index: 1, Pointer: fill(0xa1), Value: 900}
	delegation := jor.AddressKeys{Delegation: &jor.DelegationKeys{Spending: fill(0xd1), Staking: fill(0xd2)}}
	tx := jor.Transaction{
		Transfer: jor.TokenTransfer{
			Inputs: []jor.Input{fromOutput, fromOutput, fromAccount},
			Outputs: []jor.Output{
				{Address: jor.Address{Kind: jor.SingleAddress, Keys: jor.AddressKeys{Single: key(0xd1)}}, Value: 250},
				{Address: jor.Address{Kind: jor.DelegationAddress, Keys: delegation}, Value: 250},
				toAccount,
				{Address: jor.Address{Kind: jor.SingleAddress | jor.TestNetwork, Keys: jor.AddressKeys{Single: key(0xd1)}}, Value: 250},
			},
		},
		Witnesses: []jor.Witness{
			{Old: &jor.OldWitness{Key: jor.ExtendedPublicKey{Key: fill(0xb1), ChainCode: fill(0xb1)}, Signature: fill64(0xc1)}},
			{New: new(fill64(0xc2))},
			accountWitness,
		},
	}
	conformance.Matches(t, name, fragment(jor.Content{Transaction: &tx}))

	data := vector(t, name)
	transfer := data[3 : len(data)-(129+65+69)] // between the size and type, and the witnesses
	message, err := tx.SigningBytes()
	require.NoError(t, err)
	assert.Equal(t, transfer, message)
	hash, err := tx.Transfer.Hash()
	require.NoError(t, err)
	assert.EqualValues(t, blake2b.Sum256(transfer), hash)

	conformance.Matches(t, "old UTxO declaration", fragment(jor.Content{OldTransaction: &jor.OldTransaction{
		Outputs: []jor.OldOutput{{Value: 5, Address: []byte{0x82, 0xd8, 0x18}}},
	}}))
}

func TestCertificatesFieldByField(t *testing.T) {
	for name, body := range map[string]jor.CertificateBody{
		"staking declaration": {StakingDeclaration: key(0xe1)},
		"delegation":          {Delegation: &jor.Delegation{StakingKey: fill(0xe1), PoolID: fill(0xe2)}},
		"pool registration": {PoolRegistration: &jor.PoolRegistration{
			Serial: *big.NewInt(1234), Owners: []jor.PublicKey{fill(0xe1), fill(0xe2)}, KESKey: fill(0xe3), VRFKey: fill(0xe4),
		}},
	} {
		tx := jor.CertificateTransaction{
			Transfer:    jor.TokenTransfer{Inputs: []jor.Input{fromAccount}},
			Certificate: jor.Certificate{Body: body, Signatures: []jor.Signature{{Payload: bytes.Repeat([]byte{0xe0}, 64)}}},
			Witnesses:   []jor.Witness{accountWitness},
		}
		conformance.Matches(t, name, fragment(jor.Content{Certificate: &tx}))
		message, err := tx.SigningBytes()
		require.NoError(t, err)
		data := vector(t, name)
		assert.Equal(t, data[3:len(data)-69], message, name)
	}
}

func TestUpdatesFieldByField(t *testing.T) {
	const proposalName, voteName = "proposal with every setting, validly signed", "vote, validly signed"
	signer := jor.ExtendedPublicKey{
		Key:       jor.PublicKey(conformance.Bytes(t, "03a107bff3ce10be1d70dd18e74bc09967e4d6309ba50d5f1ddc8664125531b8")),
		ChainCode: fill(0xcc),
	}
	signature := func(name string) jor.Signature {
		data := vector(t, name)
		return jor.Signature{Payload: data[len(data)-64:]}
	}
	proposal := fragment(jor.Content{Proposal: &jor.UpdateProposal{
		Proposal: jor.Proposal{Settings: []jor.Setting{
			{MaxTxsPerBlock: new(uint32(255))},
			{BFTPercent: new(uint8(100))},
			{ConsensusVersion: new(uint16(1))},
			{BFTLeaders: &[]jor.PublicKey{fill(0xf1), fill(0xf2)}},
			{AllowAccountCreation: new(true)},
			{LinearFee: &jor.LinearFee{Summand: 10, Multiplier: 2, Certificate: 500}},
			{SlotDuration: new(uint8(20))},
			{EpochStabilityDepth: new(uint32(2160))},
		}},
		ProposerID: signer, Signature: signature(proposalName),
	}})
	conformance.Matches(t, proposalName, proposal)
	id, err := proposal.ID()
	require.NoError(t, err)
	conformance.Matches(t, voteName, fragment(jor.Content{Vote: &jor.UpdateVote{ProposalID: id, VoterID: signer, Signature: signature(voteName)}}))
}

func headerBody(version jor.Version, proof jor.Proof) jor.HeaderBody {
	return jor.HeaderBody{Version: version, Epoch: 3, Slot: 41, ChainLength: 1000, ParentHash: fill(0x77), Proof: proof}
}

var (
	noProof = headerBody(jor.VersionNoProof, jor.Proof{None: &struct{}{}})
	bft     = headerBody(jor.VersionBFT, jor.Proof{BFT: &jor.BFTProof{Leader: fill(0xf1), Signature: fill64(0xf5)}})
)

func praos(kesBytes int) jor.HeaderBody {
	return headerBody(jor.VersionPraos, jor.Proof{Praos: &jor.PraosProof{
		VRFKey: fill(0x91), VRFProof: [96]byte(bytes.Repeat([]byte{0x92}, 96)), KESSignature: bytes.Repeat([]byte{0x93}, kesBytes),
	}})
}

func TestNewBlock(t *testing.T) {
	for name, body := range map[string]jor.HeaderBody{"no proof": noProof, "BFT": bft, "Praos, KES signature of 480 bytes": praos(480)} {
		block, err := jor.NewBlock(body)
		require.NoError(t, err)
		conformance.Matches(t, name, &block.Header)
	}

	const name = "BFT block with every content type"
	var full jor.Block
	require.NoError(t, wire.Unmarshal(vector(t, name), &full))
	block, err := jor.NewBlock(bft, full.Fragments...)
	require.NoError(t, err)
	conformance.Matches(t, name, block)

	_, err = jor.NewBlock(headerBody(jor.VersionBFT, noProof.Proof))
	assert.ErrorIs(t, err, wire.ErrInvalid)
	_, err = jor.NewBlock(bft, jor.Fragment{})
	assert.ErrorIs(t, err, wire.ErrInvalid)
}

func TestEachBlockRuleHasItsSentinel(t *testing.T) {
	block, err := jor.NewBlock(noProof, *fragment(jor.Content{Vote: new(jor.UpdateVote)}))
	require.NoError(t, err)
	assert.ErrorIs(t, block.Validate(), jor.ErrSignature)
	block.Header.ContentHash[0]++
	assert.ErrorIs(t, block.Validate(), jor.ErrContentHash)
	block.Header.ContentSize++
	assert.ErrorIs(t, block.Validate(), jor.ErrContentSize)
	_, err = block.ID()
	assert.ErrorIs(t, err, wire.ErrInvalid)
}

func TestSignaturesFailWithOneBitChanged(t *testing.T) {
	verify := func(data []byte) error {
		var f jor.Fragment
		if err := wire.Unmarshal(data, &f); err != nil {
			return err
		}
		if f.Proposal != nil {
			return f.Proposal.Verify()
		}
		return f.Vote.Verify()
	}
	signed := slices.DeleteFunc(conformance.Vectors(t), func(v conformance.Vector) bool { return !strings.Contains(v.Name, "validly signed") })
	require.Len(t, signed, 4)
	for _, v := range signed {
		data := conformance.Bytes(t, v.Hex)
		require.NoError(t, verify(data), v.Name)
		for i := 3; i < len(data); i++ {
			changed := bytes.Clone(data)
			changed[i] ^= 1 << (i % 8)
			assert.Error(t, verify(changed), "%s, byte %d", v.Name, i)
		}
	}
}

func TestLimits(t *testing.T) {
	conformance.Limit(t, limits.JormungandrMaxInputs, wire.ErrOverflow, func(n int) *jor.TokenTransfer {
		return &jor.TokenTransfer{Inputs: make([]jor.Input, n)}
	})
	conformance.Limit(t, limits.JormungandrMaxOutputs, wire.ErrLimit, func(n int) *jor.TokenTransfer {
		return &jor.TokenTransfer{Outputs: slices.Repeat([]jor.Output{toAccount}, n)}
	})
	conformance.Limit(t, limits.JormungandrMaxOldOutputs, wire.ErrLimit, func(n int) *jor.OldTransaction {
		return &jor.OldTransaction{Outputs: make([]jor.OldOutput, n)}
	})
	conformance.Limit(t, limits.JormungandrMaxBFTPercent, wire.ErrLimit, func(n int) *jor.Setting {
		return &jor.Setting{BFTPercent: new(uint8(n))}
	})
	conformance.Limit(t, limits.JormungandrMaxKESSignatureBytes, wire.ErrLimit, func(n int) *jor.Header { return &jor.Header{HeaderBody: praos(n)} })
	conformance.Limit(t, 0, wire.ErrLimit, func(short int) *jor.Header {
		return &jor.Header{HeaderBody: praos(limits.JormungandrMinKESSignatureBytes - short)}
	})

	voteOf := func(size int) *jor.Fragment {
		return fragment(jor.Content{Vote: &jor.UpdateVote{Signature: jor.Signature{Payload: make([]byte, size-(1+32+64+2))}}})
	}
	conformance.Limit(t, limits.JormungandrMaxFragmentBytes, wire.ErrOverflow, voteOf)
	_, err := voteOf(limits.JormungandrMaxFragmentBytes + 1).ID()
	assert.ErrorIs(t, err, wire.ErrOverflow)
}

func TestDensestBlocksFitDefaultBudgets(t *testing.T) {
	// Just past a power of two, a list with no count has grown the most.
	conformance.FitsDefaultBudgets[jor.Block](t, conformance.Bytes(t, "0052 0000 00080004 00*76 00020100*131073"))
	conformance.FitsDefaultBudgets[jor.Block](t, conformance.Bytes(t, "0052 0000 000a0005 00*76 0003020000*131073"))
}

func TestTheFormatIsLocked(t *testing.T) {
	wiretest.Golden[jor.Header](t, "testdata/golden/Header.jsonl")
	wiretest.Golden[jor.Fragment](t, "testdata/golden/Fragment.jsonl")
	wiretest.Golden[jor.Block](t, "testdata/golden/Block.jsonl")
}

func TestGuarantees(t *testing.T) {
	wiretest.Check[jor.Header](t)
	wiretest.Check[jor.Fragment](t)
	wiretest.Check[jor.Block](t)
}

func FuzzBlock(f *testing.F) { wiretest.Fuzz[jor.Block](f) }

func TestTheZeroKeySignsNothing(t *testing.T) {
	forgeable := 0
	for i := range byte(64) {
		signature := jor.Signature{Payload: make([]byte, ed25519.SignatureSize)}
		vote := jor.UpdateVote{ProposalID: hashing.Digest{i}, Signature: signature}
		proposal := jor.UpdateProposal{ProposerID: jor.ExtendedPublicKey{ChainCode: [32]byte{i}}, Signature: signature}
		assert.ErrorIs(t, vote.Verify(), jor.ErrSignature)
		assert.ErrorIs(t, proposal.Verify(), jor.ErrSignature)
		message, err := vote.SigningBytes()
		require.NoError(t, err)
		if ed25519.Verify(vote.VoterID.Key[:], message, signature.Payload) {
			forgeable++
		}
	}
	assert.Positive(t, forgeable, "votes that crypto/ed25519 alone accepts")
}
