package rgb

import (
	"encoding/base64"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/hashing"
)

// ID is a contract's identifier. It prints in baid64, after "contract:".
type ID struct {
	Digest hashing.Digest
	// Chunked selects the spec's form, in chunks and with no checksum, over that of the rgb20 package, with a checksum and
	// no chunks. To compare IDs whatever their form, compare their digests.
	Chunked bool
}

// ErrBaid64 means that a text is not a contract ID in either form.
var ErrBaid64 = errors.New("rgb: not a contract ID")

const (
	hri        = "contract"
	firstChunk = 8
	laterChunk = 7
)

var (
	baid64 = base64.NewEncoding("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_~").WithPadding(base64.NoPadding)

	hriDigest    = sum(contractHash, []byte(hri))
	checksumHash = hashing.Domain{Algorithm: hashing.SHA256, Tag: string(hriDigest[:])}
)

func sum(d hashing.Domain, data []byte) hashing.Digest {
	digest, _ := d.Sum(data) // it fails only for a domain with no algorithm
	return digest
}

// String returns the ID in baid64.
func (id ID) String() string {
	if !id.Chunked {
		h := sum(checksumHash, id.Digest[:])
		return hri + ":" + baid64.EncodeToString(append(id.Digest[:], h[0], h[1], h[1], h[2]))
	}
	digits := baid64.EncodeToString(id.Digest[:])
	text := hri + ":" + digits[:firstChunk]
	for chunk := range slices.Chunk([]byte(digits[firstChunk:]), laterChunk) {
		text += "-" + string(chunk)
	}
	return text
}

// ParseID reads an ID in either form, exactly as [ID.String] prints it. The error matches [ErrBaid64].
func ParseID(text string) (ID, error) {
	digits, found := strings.CutPrefix(text, hri+":")
	if !found {
		return ID{}, fmt.Errorf("%w: it does not start with %q", ErrBaid64, hri+":")
	}
	payload, err := baid64.DecodeString(strings.ReplaceAll(digits, "-", ""))
	if err != nil {
		return ID{}, fmt.Errorf("%w: %w", ErrBaid64, err)
	}
	id := ID{Chunked: strings.Contains(digits, "-")}
	if copy(id.Digest[:], payload) < len(id.Digest) {
		return ID{}, fmt.Errorf("%w: it holds only %d bytes", ErrBaid64, len(payload))
	}
	// Printing it back also refuses what base64 passes over: line breaks, and spare bits in the last digit.
	switch {
	case id.String() == text:
		return id, nil
	case id.Chunked:
		return ID{}, fmt.Errorf("%w: its chunks or its last digit are wrong", ErrBaid64)
	}
	return ID{}, fmt.Errorf("%w: its checksum is wrong or missing", ErrBaid64)
}

// MarshalText is like [ID.String].
func (id ID) MarshalText() ([]byte, error) { return []byte(id.String()), nil }

// UnmarshalText is like [ParseID].
func (id *ID) UnmarshalText(text []byte) (err error) {
	*id, err = ParseID(string(text))
	return err
}
