package hashing

import (
	"crypto/sha256"
	"crypto/sha3"
	"errors"
	"fmt"
	"hash"
	"sync"
	"sync/atomic"

	"golang.org/x/crypto/blake2b"
	legacy "golang.org/x/crypto/sha3"
	"lukechampine.com/blake3"
)

// Algorithm is a hash function. The zero value is none, so that leaving it out is an error and not a guess.
type Algorithm uint8

// The algorithms. [NewAlgorithm] adds others.
const (
	SHA256       Algorithm = iota + 1 // FIPS 180-4
	DoubleSHA256                      // SHA-256 of SHA-256, as in Bitcoin
	SHA3_256                          // FIPS 202
	BLAKE3                            // with 256 bits of output
	BLAKE2b256                        // RFC 7693, with 256 bits of output and no key
	Keccak256                         // as in Ethereum: SHA3-256 with the padding that it had before FIPS 202
)

// What NewAlgorithm returns.
const (
	noFunction Algorithm = iota + 126
	oneTooMany
	firstAdded

	maxAdded = 256 - int(firstAdded)
)

var algorithmNames = [...]string{"SHA-256", "double SHA-256", "SHA3-256", "BLAKE3", "BLAKE2b-256", "Keccak-256"}

type addition struct {
	name string
	sum  func([]byte) Digest
}

var (
	added      [maxAdded]atomic.Pointer[addition]
	addedCount atomic.Int64
)

// NewAlgorithm makes an Algorithm of any other hash with 32 bytes of output. The function must be safe for concurrent use,
// and must not keep its argument.
//
// Call it once for each hash, for a package-level variable: a program may add 128, and the number that stands for each
// means nothing outside the process. After that many, or if sum is nil, every use of the result is an error that says so.
func NewAlgorithm(name string, sum func([]byte) Digest) Algorithm {
	if sum == nil {
		return noFunction
	}
	i := addedCount.Add(1) - 1
	if i >= int64(maxAdded) {
		return oneTooMany
	}
	added[i].Store(&addition{name, sum})
	return firstAdded + Algorithm(i)
}

// String returns the usual name of a, or the one given to [NewAlgorithm].
func (a Algorithm) String() string {
	if a.isBuiltIn() {
		return algorithmNames[a-SHA256]
	} else if own := a.addition(); own != nil {
		return own.name
	}
	return fmt.Sprintf("Algorithm(%d)", uint8(a))
}

func (a Algorithm) isBuiltIn() bool { return a >= SHA256 && a <= Keccak256 }

func (a Algorithm) addition() *addition {
	if a < firstAdded {
		return nil
	}
	return added[a-firstAdded].Load()
}

func (a Algorithm) check() error {
	switch {
	case a.isBuiltIn() || a.addition() != nil:
		return nil
	case a == noFunction:
		return errors.New("hashing: NewAlgorithm was given a nil function")
	case a == oneTooMany:
		return fmt.Errorf("hashing: NewAlgorithm was called more than %d times; call it once for each hash, for a package-level variable", maxAdded)
	}
	return fmt.Errorf("hashing: %v is not an algorithm; set one such as hashing.SHA256", a)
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
	case BLAKE2b256:
		return blake2b.Sum256(data)
	}
	// The others get a copy: the caller's data would escape to the heap, and a user's function might change it.
	buf := borrowBuffer()
	defer buf.release()
	buf.bytes = append(buf.bytes[:0], data...)
	if a == Keccak256 {
		return sumKeccak(buf.bytes)
	}
	return a.addition().sum(buf.bytes)
}

type keccak struct {
	hash.Hash
	digest Digest
}

var keccaks = sync.Pool{New: func() any { return &keccak{Hash: legacy.NewLegacyKeccak256()} }}

func sumKeccak(data []byte) Digest {
	k := keccaks.Get().(*keccak)
	defer keccaks.Put(k)
	k.Reset()
	_, _ = k.Write(data) // a hash returns no error
	return Digest(k.Sum(k.digest[:0]))
}
