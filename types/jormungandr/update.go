package jormungandr

import (
	"crypto/ed25519"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// UpdateProposal proposes new settings (type 4).
type UpdateProposal struct {
	Proposal   Proposal
	ProposerID ExtendedPublicKey
	Signature  Signature
}

// Proposal is settings in the order of their tags, each at most once.
type Proposal struct {
	Settings []Setting `wire:"end=ffff,sorted"`
}

// Setting is a union of the settings.
type Setting struct {
	_                    wire.Union   `wire:"u16be"`
	MaxTxsPerBlock       *uint32      `wire:"case=1,u32be"`
	BFTPercent           *uint8       `wire:"case=2,max=100"` // the draft's d
	ConsensusVersion     *uint16      `wire:"case=3,u16be"`
	BFTLeaders           *[]PublicKey `wire:"case=4,u8"`
	AllowAccountCreation *bool        `wire:"case=5"`
	LinearFee            *LinearFee   `wire:"case=6"`
	SlotDuration         *uint8       `wire:"case=7"`
	EpochStabilityDepth  *uint32      `wire:"case=8,u32be"`
}

// LinearFee is the terms of a transaction's fee.
type LinearFee struct {
	Summand     uint64 `wire:"u64be"`
	Multiplier  uint64 `wire:"u64be"`
	Certificate uint64 `wire:"u64be"`
}

// UpdateVote is a vote for an earlier proposal (type 5).
type UpdateVote struct {
	ProposalID hashing.Digest // the ID of the proposal's fragment
	VoterID    ExtendedPublicKey
	Signature  Signature
}

// SigningBytes returns the message that the proposer signs: the proposal, then the proposer's ID.
func (p *UpdateProposal) SigningBytes() ([]byte, error) {
	return wire.Marshal(&struct {
		Proposal   Proposal
		ProposerID ExtendedPublicKey
	}{p.Proposal, p.ProposerID})
}

// SigningBytes returns the message that the voter signs: the proposal's ID, then the voter's.
func (v *UpdateVote) SigningBytes() ([]byte, error) {
	return wire.Marshal(&struct {
		ProposalID hashing.Digest
		VoterID    ExtendedPublicKey
	}{v.ProposalID, v.VoterID})
}

// Verify checks the proposer's Ed25519 signature. If that is wrong, the error is [ErrSignature].
func (p *UpdateProposal) Verify() error { return verify(p.ProposerID, p.SigningBytes, p.Signature) }

// Verify checks the voter's Ed25519 signature. If that is wrong, the error is [ErrSignature].
func (v *UpdateVote) Verify() error { return verify(v.VoterID, v.SigningBytes, v.Signature) }

func verify(signer ExtendedPublicKey, signingBytes func() ([]byte, error), signature Signature) error {
	message, err := signingBytes()
	// The zero key has order 4, so a zero signature holds under it for one message in four.
	if err == nil && (signer.Key == PublicKey{} || !ed25519.Verify(signer.Key[:], message, signature.Payload)) {
		return ErrSignature
	}
	return err
}
