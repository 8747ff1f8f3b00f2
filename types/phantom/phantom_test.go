package phantom_test

import (
	"io"
	"reflect"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/internal/conformance"
	"github.com/strictwire/strictwire/types/phantom"
	"github.com/strictwire/strictwire/wire"
	"github.com/strictwire/strictwire/wire/wiretest"
)

var fill = conformance.Fill

func TestVectors(t *testing.T) {
	conformance.Protocol{Vectors: 33, Code: phantom.Code, Types: []reflect.Type{
		reflect.TypeFor[phantom.MicroTx](), reflect.TypeFor[phantom.MintEvent](), reflect.TypeFor[phantom.ClaimEvent](),
		reflect.TypeFor[phantom.EvidenceEvent](), reflect.TypeFor[phantom.AnchorHeader](),
		reflect.TypeFor[phantom.AnchorPayload](), reflect.TypeFor[phantom.PayoutSet](),
	}}.Run(t)
}

func TestGoldenDigests(t *testing.T) {
	tx := phantom.MicroTx{Version: 1, Outputs: []phantom.TxOut{{Amount: 12345, Lock: fill(9)}}}
	mint := phantom.MintEvent{
		Version: 1, PrevMintID: fill(0xaa), Outputs: []phantom.TxOut{{Amount: 42, Lock: fill(0x55)}}, PoWSeed: fill(0x11), PoWNonce: 987654321,
	}
	claim := phantom.ClaimEvent{
		Version: 1, AnchorID: fill(1), RecipientID: fill(2), Amount: 777, MerkleProof: []hashing.Digest{fill(3), fill(4)}, PayoutLock: fill(5),
	}
	evidence := phantom.EvidenceEvent{Version: 1, Evidence: phantom.EvidenceKind{VoteInvalid: &phantom.VoteInvalid{
		SeatID:     fill(7),
		Anchor:     phantom.AnchorHeader{Version: 1, ShardID: 2, PayloadHash: fill(0x10), CreatorIndex: 3, VoteMask: 0xabcdef},
		ReasonCode: 0x99,
	}}}
	payouts := phantom.PayoutSet{Entries: []phantom.PayoutEntry{{RecipientID: fill(0x21), Amount: 1000}, {RecipientID: fill(0x10), Amount: 500}}}
	payoutRoot, err := payouts.Root()
	require.NoError(t, err)
	payload := phantom.AnchorPayload{
		Version: 1, MicroTxs: []phantom.MicroTx{tx}, Mints: []phantom.MintEvent{mint}, Claims: []phantom.ClaimEvent{claim},
		Evidences: []phantom.EvidenceEvent{evidence}, PayoutRoot: payoutRoot,
	}
	payloadRoot, err := payload.MerkleRoot()
	require.NoError(t, err)

	conformance.ProvesEach(t, phantom.PayloadTree(), payloadRoot, payload.Leaves, tx.Digest, mint.Digest, claim.Digest, evidence.Digest,
		func() (hashing.Digest, error) { return phantom.PayoutRootDigest(payoutRoot) })
	conformance.ProvesEach(t, phantom.PayoutTree(), payoutRoot, payouts.Leaves, payouts.Entries[1].Digest, payouts.Entries[0].Digest)

	conformance.Matches(t, "golden MICROTX_DIGEST", &tx)
	conformance.Matches(t, "golden MINT_DIGEST", &mint)
	conformance.Matches(t, "golden CLAIM_DIGEST", &claim)
	conformance.Matches(t, "golden EVIDENCE_DIGEST", &evidence)
	conformance.Matches(t, "payout set of the golden payload", &payouts) // which Root has left in its order
	conformance.Matches(t, "golden PAYLOAD_ROOT", &payload)
	conformance.Matches(t, "golden HEADER_ID", &phantom.AnchorHeader{
		Version: 1, ShardID: 9, Parents: []hashing.Digest{fill(0x22)}, PayloadHash: payloadRoot, CreatorIndex: 4, VoteMask: 0x55aa,
		AckID: new(hashing.Digest(fill(0x77))),
	})
}

func TestFieldByField(t *testing.T) {
	conformance.Encodes(t, "10*32 01000000 02aabb", &phantom.TxIn{
		PrevOut: phantom.OutPoint{TxID: fill(0x10), Vout: 1}, Witness: []byte{0xaa, 0xbb},
	})
	conformance.Encodes(t, "01 a0*32 2a 01 00*38 02 00*38", &phantom.EvidenceKind{Equivocation: &phantom.Equivocation{
		SeatID: fill(0xa0), EpochID: 42, A: phantom.AnchorHeader{Version: 1}, B: phantom.AnchorHeader{Version: 2},
	}})
	conformance.Matches(t, "spec example: ConflictingDAAttest", &phantom.EvidenceEvent{Version: 1, Evidence: phantom.EvidenceKind{
		ConflictingDAAttest: &phantom.ConflictingDAAttest{SeatID: fill(0xc0), AnchorID: fill(0xc1), AttestA: []byte{1, 2, 3}, AttestB: []byte{0xff, 0xee}},
	}})
}

func TestProofOfWork(t *testing.T) {
	hash, err := phantom.PoWHash(fill(0x11), 987654321)
	require.NoError(t, err)
	assert.Equal(t, "21ad56a1400c1be011e4eb2446ad6ecdfa031e0ec5e1dbbca0b17258dcb4468b", hash.String())
	for zeroBits, want := range map[uint]bool{0: true, 2: true, 3: false, 257: false} {
		valid, err := phantom.ValidPoW(fill(0x11), 987654321, zeroBits)
		require.NoError(t, err)
		assert.Equal(t, want, valid, "%d bits", zeroBits)
	}
}

func TestMaxParents(t *testing.T) {
	conformance.Limit(t, limits.PhantomMaxParents, wire.ErrLimit, func(n int) *phantom.AnchorHeader {
		return &phantom.AnchorHeader{Parents: make([]hashing.Digest, n)}
	})
}

func TestSanityLimits(t *testing.T) {
	type payload = phantom.AnchorPayload
	for path, c := range map[string]struct {
		limit int
		set   func(p *payload, n int)
	}{
		"MicroTxs":            {limits.PhantomMaxPayloadMicroTxs, func(p *payload, n int) { p.MicroTxs = make([]phantom.MicroTx, n) }},
		"Mints":               {limits.PhantomMaxPayloadMints, func(p *payload, n int) { p.Mints = make([]phantom.MintEvent, n) }},
		"Claims":              {limits.PhantomMaxPayloadClaims, func(p *payload, n int) { p.Claims = make([]phantom.ClaimEvent, n) }},
		"MicroTxs[1].Inputs":  {limits.PhantomMaxTxInputs, func(p *payload, n int) { p.MicroTxs[1].Inputs = make([]phantom.TxIn, n) }},
		"MicroTxs[1].Outputs": {limits.PhantomMaxTxOutputs, func(p *payload, n int) { p.MicroTxs[1].Outputs = make([]phantom.TxOut, n) }},
		"Mints[0].Outputs":    {limits.PhantomMaxMintOutputs, func(p *payload, n int) { p.Mints[0].Outputs = make([]phantom.TxOut, n) }},
		"MicroTxs[1].Inputs[0].Witness": {limits.PhantomMaxWitnessBytes, func(p *payload, n int) {
			p.MicroTxs[1].Inputs = []phantom.TxIn{{Witness: make([]byte, n)}}
		}},
		"Evidences": {limits.PhantomMaxPayloadEvidences, func(p *payload, n int) {
			for len(p.Evidences) < n {
				p.Evidences = append(p.Evidences, phantom.EvidenceEvent{Evidence: phantom.EvidenceKind{VoteInvalid: new(phantom.VoteInvalid)}})
			}
		}},
	} {
		p := payload{MicroTxs: make([]phantom.MicroTx, 2), Mints: make([]phantom.MintEvent, 1)}
		c.set(&p, c.limit)
		require.NoError(t, limits.Validate(&p), path)

		c.set(&p, c.limit+1)
		var e *wire.Error
		require.ErrorAs(t, limits.Validate(&p), &e, path)
		assert.ErrorIs(t, e, wire.ErrLimit)
		assert.Equal(t, path, e.Path)
		assert.Equal(t, "InvalidLength", phantom.Code(e))
		_, err := wire.Size(&p)
		assert.NoError(t, err, "the codec does not enforce %s", path)
	}
}

func TestCodesOutsideTheData(t *testing.T) {
	var tx phantom.MicroTx
	failing := io.MultiReader(strings.NewReader("\x01"), iotest.ErrReader(io.ErrUnexpectedEOF))
	assert.Equal(t, "Io", phantom.Code(wire.NewDecoder(failing).Decode(&tx)))
	r, w := io.Pipe()
	require.NoError(t, r.Close())
	assert.Equal(t, "Io", phantom.Code(wire.NewEncoder(w).Encode(&tx)))

	assert.Empty(t, phantom.Code(nil))
	assert.Empty(t, phantom.Code(wire.Unmarshal([]byte{1, 0, 0}, &tx, wire.MaxBytes(2))))
	assert.Empty(t, phantom.Code(wire.Unmarshal(nil, tx)))
}

func TestNoRootForAnInvalidPayload(t *testing.T) {
	_, err := (&phantom.AnchorPayload{Evidences: make([]phantom.EvidenceEvent, 1)}).MerkleRoot()
	assert.ErrorIs(t, err, wire.ErrInvalid)
}

func TestDensestPayloadFitsDefaultBudgets(t *testing.T) {
	conformance.FitsDefaultBudgets[phantom.AnchorPayload](t, conformance.Bytes(t, "01 818010 010000*262145 00 00 00 00*32"))
}

func TestTheFormatIsLocked(t *testing.T) {
	wiretest.Golden[phantom.AnchorPayload](t, "testdata/golden/AnchorPayload.jsonl")
	wiretest.Golden[phantom.PayoutSet](t, "testdata/golden/PayoutSet.jsonl")
}

func TestGuarantees(t *testing.T) {
	wiretest.Check[phantom.MicroTx](t)
	wiretest.Check[phantom.MintEvent](t)
	wiretest.Check[phantom.ClaimEvent](t)
	wiretest.Check[phantom.EvidenceEvent](t)
	wiretest.Check[phantom.AnchorHeader](t)
	wiretest.Check[phantom.AnchorPayload](t)
	wiretest.Check[phantom.PayoutSet](t)
}

func FuzzAnchorPayload(f *testing.F) { wiretest.Fuzz[phantom.AnchorPayload](f) }
