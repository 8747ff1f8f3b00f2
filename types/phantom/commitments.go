package phantom

import (
	"bytes"
	"errors"
	"math"
	"slices"

	"github.com/strictwire/strictwire/hashing"
)

var (
	headerID       = domain("")
	leafMicroTx    = domain("pc:leaf:microtx:v1\x01")
	leafMint       = domain("pc:leaf:mint:v1\x01")
	leafClaim      = domain("pc:leaf:claim:v1\x01")
	leafEvidence   = domain("pc:leaf:evidence:v1\x01")
	leafPayoutRoot = domain("pc:leaf:payout_root:v1\x01")
	leafPayout     = domain("pc:payout:leaf:v1\x01")
	proofOfWork    = domain("pc:mint:pow:v1\x01")

	payloadTree = hashing.Tree{Algorithm: hashing.BLAKE3, NodeTag: pairTag, Odd: hashing.Duplicate, Empty: &hashing.Digest{}, Sorted: true}
	payoutTree  = hashing.Tree{Algorithm: hashing.BLAKE3, NodeTag: pairTag, Odd: hashing.Duplicate, Empty: &hashing.Digest{}}
)

const pairTag = "pc:mrkl:pair:v1\x01"

func domain(tag string) hashing.Domain { return hashing.Domain{Algorithm: hashing.BLAKE3, Tag: tag} }

// keyed is what a payout's leaf and the proof of work hash. Unlike on the wire, its number has a fixed width.
type keyed struct {
	Key    [32]byte
	Number uint64 `wire:"u64le"`
}

// Digest returns the transaction's leaf.
func (tx *MicroTx) Digest() (hashing.Digest, error) { return leafMicroTx.SumValue(tx) }

// Digest returns the mint's leaf.
func (m *MintEvent) Digest() (hashing.Digest, error) { return leafMint.SumValue(m) }

// Digest returns the claim's leaf.
func (c *ClaimEvent) Digest() (hashing.Digest, error) { return leafClaim.SumValue(c) }

// Digest returns the evidence's leaf.
func (e *EvidenceEvent) Digest() (hashing.Digest, error) { return leafEvidence.SumValue(e) }

// ID returns the BLAKE3 of the header, with no domain tag.
func (h *AnchorHeader) ID() (hashing.Digest, error) { return headerID.SumValue(h) }

// MerkleRoot returns the root over the sorted leaves of every event and of the payout root.
// It does not depend on the order of the events.
func (p *AnchorPayload) MerkleRoot() (hashing.Digest, error) {
	txs, errTxs := hashing.SumEach(p.MicroTxs, (*MicroTx).Digest)
	mints, errMints := hashing.SumEach(p.Mints, (*MintEvent).Digest)
	claims, errClaims := hashing.SumEach(p.Claims, (*ClaimEvent).Digest)
	evidences, errEvidences := hashing.SumEach(p.Evidences, (*EvidenceEvent).Digest)
	payouts, errPayouts := leafPayoutRoot.Sum(p.PayoutRoot[:])
	if err := errors.Join(errTxs, errMints, errClaims, errEvidences, errPayouts); err != nil {
		return hashing.Digest{}, err
	}
	return payloadTree.Root(slices.Concat(txs, mints, claims, evidences, []hashing.Digest{payouts}))
}

// Root returns the root over one leaf for each recipient, in recipient order.
// A repeated recipient's amounts are added up, stopping at the largest uint64.
func (s *PayoutSet) Root() (hashing.Digest, error) {
	entries := slices.Clone(s.Entries)
	slices.SortFunc(entries, func(a, b PayoutEntry) int { return bytes.Compare(a.RecipientID[:], b.RecipientID[:]) })
	var totals []keyed
	for i, e := range entries {
		if i == 0 || e.RecipientID != entries[i-1].RecipientID {
			totals = append(totals, keyed{Key: e.RecipientID})
		}
		total := &totals[len(totals)-1].Number
		*total += min(e.Amount, math.MaxUint64-*total)
	}
	leaves, err := hashing.SumEach(totals, func(total *keyed) (hashing.Digest, error) { return leafPayout.SumValue(total) })
	if err != nil {
		return hashing.Digest{}, err
	}
	return payoutTree.Root(leaves)
}

// PoWHash returns the proof-of-work hash of a mint's seed and nonce.
func PoWHash(seed [32]byte, nonce uint64) (hashing.Digest, error) {
	return proofOfWork.SumValue(&keyed{seed, nonce})
}

// ValidPoW reports whether [PoWHash] starts with at least this many zero bits.
func ValidPoW(seed [32]byte, nonce uint64, zeroBits uint) (bool, error) {
	hash, err := PoWHash(seed, nonce)
	return err == nil && uint(hash.LeadingZeroBits()) >= zeroBits, err
}
