// Package phantom implements Phantom-Coin's binary codec and commitments, v0.
//
// Encode and decode its types with package wire. The spec keeps its sanity limits out of the codec, so they are
// validate tags here: call limits.Validate on what you decode.
package phantom

import (
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// OutPoint names an output of an earlier transaction.
type OutPoint struct {
	TxID hashing.Digest
	Vout uint32 `wire:"u32le"`
}

// TxIn spends an output.
type TxIn struct {
	PrevOut OutPoint
	Witness []byte `wire:"leb128" validate:"max=2048"`
}

// TxOut is an amount and the commitment that locks it.
type TxOut struct {
	Amount uint64 `wire:"leb128"`
	Lock   [32]byte
}

// MicroTx is a transaction.
type MicroTx struct {
	Version uint8
	Inputs  []TxIn  `wire:"leb128" validate:"max=16"`
	Outputs []TxOut `wire:"leb128" validate:"max=16"`
}

// MintEvent creates coins by proof of work.
type MintEvent struct {
	Version    uint8
	PrevMintID hashing.Digest
	Outputs    []TxOut `wire:"leb128" validate:"max=256"`
	PoWSeed    [32]byte
	PoWNonce   uint64 `wire:"leb128"`
}

// ClaimEvent claims a payout.
type ClaimEvent struct {
	Version     uint8
	AnchorID    hashing.Digest
	RecipientID [32]byte
	Amount      uint64           `wire:"leb128"`
	MerkleProof []hashing.Digest `wire:"leb128"`
	PayoutLock  [32]byte
}

// EvidenceEvent reports a seat's misbehaviour.
type EvidenceEvent struct {
	Version  uint8
	Evidence EvidenceKind
}

// EvidenceKind is a union: exactly one field is set.
type EvidenceKind struct {
	_                   wire.Union           `wire:"u8"`
	Equivocation        *Equivocation        `wire:"case=1"`
	VoteInvalid         *VoteInvalid         `wire:"case=2"`
	ConflictingDAAttest *ConflictingDAAttest `wire:"case=3"`
}

// Equivocation is two headers from one seat in one epoch.
type Equivocation struct {
	SeatID  [32]byte
	EpochID uint64 `wire:"leb128"`
	A, B    AnchorHeader
}

// VoteInvalid is a header with an invalid vote.
type VoteInvalid struct {
	SeatID     [32]byte
	Anchor     AnchorHeader
	ReasonCode uint16 `wire:"u16le"`
}

// ConflictingDAAttest is two attestations of data availability that conflict.
type ConflictingDAAttest struct {
	SeatID   [32]byte
	AnchorID hashing.Digest
	AttestA  []byte `wire:"leb128"`
	AttestB  []byte `wire:"leb128"`
}

// AnchorHeader links an anchor to its parents and its payload.
type AnchorHeader struct {
	Version      uint8
	ShardID      uint16           `wire:"u16le"`
	Parents      []hashing.Digest `wire:"u8,max=4"`
	PayloadHash  hashing.Digest
	CreatorIndex uint8
	VoteMask     uint64          `wire:"leb128"`
	AckID        *hashing.Digest `wire:"optional"` // the spec's ack_present and ack_id
}

// AnchorPayload is the events of an anchor.
type AnchorPayload struct {
	Version    uint8
	MicroTxs   []MicroTx       `wire:"leb128" validate:"max=4096"`
	Mints      []MintEvent     `wire:"leb128" validate:"max=1024"`
	Claims     []ClaimEvent    `wire:"leb128" validate:"max=1024"`
	Evidences  []EvidenceEvent `wire:"leb128" validate:"max=256"`
	PayoutRoot hashing.Digest
}

// PayoutSet is the payouts that a payload's PayoutRoot commits to.
type PayoutSet struct {
	Entries []PayoutEntry `wire:"leb128"`
}

// PayoutEntry is an amount owed to a recipient.
type PayoutEntry struct {
	RecipientID [32]byte
	Amount      uint64 `wire:"leb128"`
}
