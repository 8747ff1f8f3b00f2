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
)

// PayoutTree returns the rules of the tree over [PayoutSet.Leaves], to prove and verify a payout.
// It takes leaves in the order given, so its Root is the spec's merkle_root_hashes.
func PayoutTree() hashing.Tree {
	return hashing.Tree{Algorithm: hashing.BLAKE3, NodeTag: "pc:mrkl:pair:v1\x01", Odd: hashing.Duplicate, Empty: &hashing.Digest{}}
}

// PayloadTree returns the rules of the tree over [AnchorPayload.Leaves], to prove and verify an event or the payout root.
// They are those of [PayoutTree], with the leaves sorted first.
func PayloadTree() hashing.Tree {
	tree := PayoutTree()
	tree.Sorted = true
	return tree
}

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

// Digest returns the leaf of a payout, whose amount is the recipient's total.
func (e *PayoutEntry) Digest() (hashing.Digest, error) {
	if e == nil {
		return leafPayout.SumValue(e) // for its error
	}
	return leafPayout.SumValue(&keyed{e.RecipientID, e.Amount})
}

// PayoutRootDigest returns the leaf that stands for a payout root in a payload: the spec's digest_payout_root.
func PayoutRootDigest(root hashing.Digest) (hashing.Digest, error) {
	return leafPayoutRoot.Sum(root[:])
}

// Leaves returns the digests of the transactions, mints, claims and evidences, in that order, and last of the payout root.
func (p *AnchorPayload) Leaves() ([]hashing.Digest, error) {
	txs, errTxs := hashing.SumEach(p.MicroTxs, (*MicroTx).Digest)
	mints, errMints := hashing.SumEach(p.Mints, (*MintEvent).Digest)
	claims, errClaims := hashing.SumEach(p.Claims, (*ClaimEvent).Digest)
	evidences, errEvidences := hashing.SumEach(p.Evidences, (*EvidenceEvent).Digest)
	payouts, errPayouts := PayoutRootDigest(p.PayoutRoot)
	if err := errors.Join(errTxs, errMints, errClaims, errEvidences, errPayouts); err != nil {
		return nil, err
	}
	return slices.Concat(txs, mints, claims, evidences, []hashing.Digest{payouts}), nil
}

// MerkleRoot returns the root over the sorted leaves of every event and of the payout root.
// It does not depend on the order of the events.
func (p *AnchorPayload) MerkleRoot() (hashing.Digest, error) {
	leaves, err := p.Leaves()
	if err != nil {
		return hashing.Digest{}, err
	}
	return PayloadTree().Root(leaves)
}

// Totals returns one entry for each recipient, in recipient order.
// A repeated recipient's amounts are added up, stopping at the largest uint64.
func (s *PayoutSet) Totals() (totals []PayoutEntry) {
	entries := slices.Clone(s.Entries)
	slices.SortFunc(entries, func(a, b PayoutEntry) int { return bytes.Compare(a.RecipientID[:], b.RecipientID[:]) })
	for i, e := range entries {
		if i == 0 || e.RecipientID != entries[i-1].RecipientID {
			totals = append(totals, PayoutEntry{RecipientID: e.RecipientID})
		}
		total := &totals[len(totals)-1].Amount
		*total += min(e.Amount, math.MaxUint64-*total)
	}
	return totals
}

// Leaves returns the digests of [PayoutSet.Totals].
func (s *PayoutSet) Leaves() ([]hashing.Digest, error) {
	return hashing.SumEach(s.Totals(), (*PayoutEntry).Digest)
}

// Root returns the root over [PayoutSet.Leaves].
func (s *PayoutSet) Root() (hashing.Digest, error) {
	leaves, err := s.Leaves()
	if err != nil {
		return hashing.Digest{}, err
	}
	return PayoutTree().Root(leaves)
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
