// Package hashing computes digests of bytes and of wire values, merkle roots, and proofs of inclusion and of consistency.
//
// A protocol states its rules as values: a [Domain] for each kind of digest, and a [Tree] for each merkle tree.
// Everything here but a [Builder] is safe for concurrent use, and nothing changes its input.
//
// It links golang.org/x/crypto, lukechampine.com/blake3 and cloudflare/circl, and two modules that detect the processor.
package hashing

import (
	"bytes"
	"encoding/hex"
	"fmt"
	"math/bits"
)

// Digest is the result of any [Algorithm]. It prints and parses as hex in raw byte order, never reversed.
type Digest [32]byte

// ParseDigest reads 64 hex digits.
func ParseDigest(text string) (Digest, error) {
	var d Digest
	if len(text) != hex.EncodedLen(len(d)) {
		return Digest{}, fmt.Errorf("hashing: a digest has %d hex digits, not %d", hex.EncodedLen(len(d)), len(text))
	}
	if _, err := hex.Decode(d[:], []byte(text)); err != nil {
		return Digest{}, fmt.Errorf("hashing: parsing a digest: %w", err)
	}
	return d, nil
}

// String returns d in lower-case hex.
func (d Digest) String() string { return hex.EncodeToString(d[:]) }

// MarshalText returns d in lower-case hex.
func (d Digest) MarshalText() ([]byte, error) { return hex.AppendEncode(nil, d[:]), nil }

// UnmarshalText is like [ParseDigest].
func (d *Digest) UnmarshalText(text []byte) (err error) {
	*d, err = ParseDigest(string(text))
	return err
}

// Compare orders digests bytewise, which is also their order as big-endian integers.
func (d Digest) Compare(other Digest) int { return bytes.Compare(d[:], other[:]) }

// Below reports whether d is less than target, both read as big-endian integers.
func (d Digest) Below(target Digest) bool { return d.Compare(target) < 0 }

// LeadingZeroBits counts zero bits from the top bit of byte 0.
func (d Digest) LeadingZeroBits() int {
	for i, b := range d {
		if b != 0 {
			return 8*i + bits.LeadingZeros8(b)
		}
	}
	return 8 * len(d)
}
