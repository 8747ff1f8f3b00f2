// Package jormungandr implements the draft block format of IOHK's chain-libs of May 2019. Later versions of that library
// changed the format.
//
// Encode and decode its types with package wire. [Header], [Fragment] and [Block] include their size prefixes.
// In a union, exactly one field is set.
package jormungandr

import (
	"errors"
	"fmt"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// Block is a header and its content.
type Block struct {
	Header    Header
	Fragments []Fragment `wire:"size=Header.ContentSize"`
}

// Header is a block's header behind its size.
type Header struct {
	HeaderBody `wire:"size=u16be"`
}

// HeaderBody is the part of a header that its ID covers.
type HeaderBody struct {
	Version     Version `wire:"u16be"`
	ContentSize uint32  `wire:"u32be"`
	Epoch       uint32  `wire:"u32be"`
	Slot        uint32  `wire:"u32be"`
	ChainLength uint32  `wire:"u32be"`
	ContentHash hashing.Digest
	ParentHash  hashing.Digest // zero in the first block
	Proof       Proof          `wire:"switch=Version"`
}

// Version says which [Proof] a header has.
type Version uint16

// The versions.
const (
	VersionNoProof Version = 0
	VersionBFT     Version = 1
	VersionPraos   Version = 2
)

// Proof is a union of a leader's proofs. They are carried, not verified.
type Proof struct {
	_     wire.Union
	None  *struct{}   `wire:"case=0"`
	BFT   *BFTProof   `wire:"case=1"`
	Praos *PraosProof `wire:"case=2"`
}

// BFTProof is a BFT leader's key and signature.
type BFTProof struct {
	Leader    PublicKey
	Signature [64]byte
}

// PraosProof is a Praos leader's proof of election and signature.
type PraosProof struct {
	VRFKey       PublicKey
	VRFProof     [96]byte
	KESSignature []byte `wire:"rest,min=480,max=1184"`
}

// The rules of [Block.Validate], in the order in which it applies them.
var (
	ErrContentSize = errors.New("jormungandr: the content's size is not the one in the header")
	ErrContentHash = errors.New("jormungandr: the content's hash is not the one in the header")
	ErrSignature   = errors.New("jormungandr: the signature does not verify")
)

var hash = hashing.Domain{Algorithm: hashing.BLAKE2b256} // the draft's H

// ID returns the hash of the header without its size.
func (h *Header) ID() (hashing.Digest, error) { return hash.SumValue(&h.HeaderBody) }

// ID returns the ID of the block's header. A block that does not encode has none.
func (b *Block) ID() (hashing.Digest, error) {
	if _, err := wire.Size(b); err != nil {
		return hashing.Digest{}, err
	}
	return b.Header.ID()
}

// NewBlock returns a block of the fragments, with the header's ContentSize and ContentHash filled in.
func NewBlock(header HeaderBody, fragments ...Fragment) (*Block, error) {
	size, digest, err := measure(fragments)
	if err != nil {
		return nil, err
	}
	header.ContentSize = uint32(size)
	header.ContentHash = digest
	b := &Block{Header{header}, fragments}
	if _, err := wire.Size(b); err != nil { // a bad proof, or more content than the header can state
		return nil, err
	}
	return b, nil
}

func measure(fragments []Fragment) (size uint64, digest hashing.Digest, err error) {
	body, err := wire.Marshal(&fragments, wire.Tag("rest"))
	if err != nil {
		return 0, digest, err
	}
	digest, err = hash.Sum(body)
	return uint64(len(body)), digest, err
}

// Validate checks the content against the header, and the signatures of proposals and votes.
// It does not check the leader's proof, witnesses or certificates, and knows no chain.
func (b *Block) Validate() error {
	if _, err := wire.Size(&b.Header); err != nil {
		return err
	}
	switch size, digest, err := measure(b.Fragments); {
	case err != nil:
		return err
	case size != uint64(b.Header.ContentSize):
		return fmt.Errorf("%w: it has %d bytes", ErrContentSize, size)
	case digest != b.Header.ContentHash:
		return fmt.Errorf("%w: it is %v", ErrContentHash, digest)
	}
	for i, f := range b.Fragments {
		var err error
		if f.Proposal != nil {
			err = f.Proposal.Verify()
		} else if f.Vote != nil {
			err = f.Vote.Verify()
		}
		if err != nil {
			return fmt.Errorf("fragment %d: %w", i, err)
		}
	}
	return nil
}
