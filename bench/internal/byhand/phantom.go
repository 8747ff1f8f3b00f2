package byhand

import (
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/phantom"
)

// DecodePayload decodes a Phantom payload, allocating each list by itself.
func DecodePayload(data []byte, p *phantom.AnchorPayload) error {
	c := new(over(data))
	p.Version = c.u8()
	p.MicroTxs = list(c, c.varint(), 3, func(c *cursor, tx *phantom.MicroTx) {
		tx.Version = c.u8()
		tx.Inputs = list(c, c.varint(), 37, func(c *cursor, in *phantom.TxIn) {
			in.PrevOut = phantom.OutPoint{TxID: c.bytes32(), Vout: c.u32le()}
			in.Witness = c.clone(c.varint())
		})
		tx.Outputs = c.phantomOutputs()
	})
	p.Mints = list(c, c.varint(), 67, func(c *cursor, m *phantom.MintEvent) {
		m.Version = c.u8()
		m.PrevMintID = c.bytes32()
		m.Outputs = c.phantomOutputs()
		m.PoWSeed = c.bytes32()
		m.PoWNonce = c.varint()
	})
	p.Claims = list(c, c.varint(), 99, func(c *cursor, claim *phantom.ClaimEvent) {
		claim.Version = c.u8()
		claim.AnchorID = c.bytes32()
		claim.RecipientID = c.bytes32()
		claim.Amount = c.varint()
		claim.MerkleProof = c.digests(c.varint())
		claim.PayoutLock = c.bytes32()
	})
	p.Evidences = list(c, c.varint(), 68, (*cursor).evidence)
	p.PayoutRoot = c.bytes32()
	return c.finish()
}

func (c *cursor) digests(n uint64) []hashing.Digest {
	return list(c, n, 32, func(c *cursor, d *hashing.Digest) { *d = c.bytes32() })
}

func (c *cursor) phantomOutputs() []phantom.TxOut {
	return list(c, c.varint(), 33, func(c *cursor, out *phantom.TxOut) { out.Amount, out.Lock = c.varint(), c.bytes32() })
}

func (c *cursor) evidence(e *phantom.EvidenceEvent) {
	e.Version = c.u8()
	switch c.u8() {
	case 1:
		e.Evidence.Equivocation = &phantom.Equivocation{SeatID: c.bytes32(), EpochID: c.varint(), A: c.anchor(), B: c.anchor()}
	case 2:
		e.Evidence.VoteInvalid = &phantom.VoteInvalid{SeatID: c.bytes32(), Anchor: c.anchor(), ReasonCode: c.u16le()}
	case 3:
		e.Evidence.ConflictingDAAttest = &phantom.ConflictingDAAttest{
			SeatID: c.bytes32(), AnchorID: c.bytes32(), AttestA: c.clone(c.varint()), AttestB: c.clone(c.varint()),
		}
	default:
		c.fail()
	}
}

func (c *cursor) anchor() (h phantom.AnchorHeader) {
	h.Version = c.u8()
	h.ShardID = c.u16le()
	h.Parents = c.digests(uint64(c.u8()))
	c.require(len(h.Parents) <= limits.PhantomMaxParents)
	h.PayloadHash = c.bytes32()
	h.CreatorIndex = c.u8()
	h.VoteMask = c.varint()
	if c.flag() {
		h.AckID = new(hashing.Digest(c.bytes32()))
	}
	return h
}
