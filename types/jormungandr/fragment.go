package jormungandr

import (
	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// Fragment is a piece of a block's content behind its size.
type Fragment struct {
	Content `wire:"size=u16be"`
}

// Content is a union of the types of content.
type Content struct {
	_              wire.Union              `wire:"u8"`
	OldTransaction *OldTransaction         `wire:"case=1"`
	Transaction    *Transaction            `wire:"case=2"`
	Certificate    *CertificateTransaction `wire:"case=3"`
	Proposal       *UpdateProposal         `wire:"case=4"`
	Vote           *UpdateVote             `wire:"case=5"`
}

// PublicKey is a key of 32 bytes.
type PublicKey [32]byte

// ExtendedPublicKey is an Ed25519 key and its chain code.
type ExtendedPublicKey struct {
	Key       PublicKey
	ChainCode [32]byte
}

// Signature is signature data behind its length.
type Signature struct {
	Payload []byte `wire:"u16be"`
}

// ID returns the hash of the fragment without its size. A fragment that is too long for its size has none.
func (f *Fragment) ID() (hashing.Digest, error) {
	if _, err := wire.Size(f); err != nil {
		return hashing.Digest{}, err
	}
	return hash.SumValue(&f.Content)
}
