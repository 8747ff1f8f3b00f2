package hashing

import (
	"encoding/binary"

	"github.com/cloudflare/circl/simd/keccakf1600"
)

const (
	digestSize = len(Digest{})
	sha3Rate   = 136 // bytes that SHA3-256 and Keccak-256 absorb for each permutation
	lanes      = 4
)

// sumGroups sets each out[i] to the digest, in d, of the next width digests of in. out may be the start of in.
func sumGroups(d Domain, out, in []Digest, width int) {
	fitsOneBlock := len(d.Tag)+width*digestSize < sha3Rate
	if (d.Algorithm == SHA3_256 || d.Algorithm == Keccak256) && fitsOneBlock && len(out) > 1 && keccakf1600.IsEnabledX4() {
		sumGroupsFourAtOnce(d, out, in, width)
	} else {
		sumGroupsOneByOne(d, out, in, width)
	}
}

func sumGroupsOneByOne(d Domain, out, in []Digest, width int) {
	buf := borrowBuffer()
	defer buf.release()
	message := append(buf.bytes[:0], d.Tag...)
	for i := range out {
		message = message[:len(d.Tag)]
		for j := range width {
			message = append(message, in[i*width+j][:]...)
		}
		out[i] = d.Algorithm.sum(message)
	}
}

// sumGroupsFourAtOnce permutes four interleaved Keccak states at once. Each message fits one block with its padding.
func sumGroupsFourAtOnce(d Domain, out, in []Digest, width int) {
	var block [sha3Rate]byte
	size := copy(block[:], d.Tag) + width*digestSize
	block[size] = 0x01
	if d.Algorithm == SHA3_256 {
		block[size] = 0x06 // FIPS 202, B.2
	}
	block[sha3Rate-1] |= 0x80

	var x4 keccakf1600.StateX4
	state := (*[25 * lanes]uint64)(x4.Initialize(false))
	for from := 0; from < len(out); from += lanes {
		batch := out[from:min(from+lanes, len(out))]
		clear(state[sha3Rate/8*lanes:])
		for lane := range batch {
			for j := range width {
				*(*Digest)(block[len(d.Tag)+j*digestSize:]) = in[(from+lane)*width+j]
			}
			for word := range sha3Rate / 8 {
				state[word*lanes+lane%lanes] = binary.LittleEndian.Uint64(block[8*word:])
			}
		}
		x4.Permute()
		for lane := range batch {
			for word := range digestSize / 8 {
				binary.LittleEndian.PutUint64(batch[lane][8*word:], state[word*lanes+lane%lanes])
			}
		}
	}
}
