package hashing

import (
	"crypto/sha256"
	"crypto/sha3"
	"fmt"

	"golang.org/x/crypto/blake2b"
	"lukechampine.com/blake3"
)

// Algorithm is a hash function. The zero value is none, so that leaving it out is an error and not a guess.
type Algorithm uint8

// The algorithms.
const (
	SHA256       Algorithm = iota + 1 // FIPS 180-4
	DoubleSHA256                      // SHA-256 of SHA-256, as in Bitcoin
	SHA3_256                          // FIPS 202
	BLAKE3                            // with 256 bits of output
	BLAKE2b256                        // RFC 7693, with 256 bits of output and no key
)

var algorithmNames = [...]string{"SHA-256", "double SHA-256", "SHA3-256", "BLAKE3", "BLAKE2b-256"}

// String returns the usual name of a.
func (a Algorithm) String() string {
	if !a.known() {
		return fmt.Sprintf("Algorithm(%d)", uint8(a))
	}
	return algorithmNames[a-SHA256]
}

func (a Algorithm) known() bool { return a >= SHA256 && a <= BLAKE2b256 }

func (a Algorithm) check() error {
	if !a.known() {
		return fmt.Errorf("hashing: %v is not an algorithm; set one such as hashing.SHA256", a)
	}
	return nil
}

// sum hashes data with a, which has been checked.
func (a Algorithm) sum(data []byte) Digest {
	switch a {
	case SHA256:
		return sha256.Sum256(data)
	case DoubleSHA256:
		first := sha256.Sum256(data)
		return sha256.Sum256(first[:])
	case SHA3_256:
		return sha3.Sum256(data)
	case BLAKE3:
		return blake3.Sum256(data)
	}
	return blake2b.Sum256(data)
}
