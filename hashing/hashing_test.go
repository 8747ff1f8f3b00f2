package hashing_test

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

// The digests of no bytes and of "abc", as published, or for double SHA-256 and BLAKE2b-256 from Python's hashlib.
var published = map[hashing.Algorithm][2]string{
	hashing.SHA256: {
		"e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855", "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad",
	},
	hashing.DoubleSHA256: {
		"5df6e0e2761359d30a8275058e299fcc0381534545f55cf43e41983f5d4c9456", "4f8b42c22dd3729b519ba6f68d2da7cc5b2d606d05daed5ad5128cc03e6c6358",
	},
	hashing.SHA3_256: {
		"a7ffc6f8bf1ed76651c14756a061d662f580ff4de43b49fa82d80a4b80f8434a", "3a985da74fe225b2045c172d6bd390bd855f086e3e9d525b46bfe24511431532",
	},
	hashing.BLAKE3: {
		"af1349b9f5f9a1a6a0404dea36dcc9499bcb25c9adc112b7cc9a93cae41f3262", "6437b3ac38465133ffb63b75273a8db548c558465d79db03fd359c6cd5bd9d85",
	},
	hashing.Keccak256: {
		"c5d2460186f7233c927e7db2dcc703c0e500b653ca82273b7bfad8045d85a470", "4e03657aea45a94fc7d47ba826c8d667c0d1e6e33a64a036ec44f58fa12d6c45",
	},
	hashing.BLAKE2b256: {
		"0e5751c026e543b2e8ab2eb06099daa1d1e5df47778f7787faab45cdf12fe3a8", "bddd813c634239723171ef3fee98579b94964e3bb1cb3e427262c8c068d52319",
	},
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestPublishedValues(t *testing.T) {
	for a, want := range published {
		plain, tagged := hashing.Domain{Algorithm: a}, hashing.Domain{Algorithm: a, Tag: "a"}
		assert.Equal(t, want[0], must(plain.Sum(nil)).String(), a)
		assert.Equal(t, want[1], must(plain.Sum([]byte("abc"))).String(), a)
		assert.Equal(t, want[1], must(tagged.Sum([]byte("bc"))).String(), a)
		assert.Equal(t, want[1], must(tagged.SumValue(uint16('b'<<8|'c'), wire.Tag("u16be"))).String(), a)
		assert.Equal(t, want[1], must(tagged.SumValue(uint16('b'<<8|'c'), wire.Format("be"))).String(), a)
	}
}

// FIPS 180 publishes the digest of a million letters a.
func TestLongInput(t *testing.T) {
	const want = "cdc76e5c9914fb9281a1c7e284d73e67f1809a48a497200e046d39ccc7112cd0"
	million := bytes.Repeat([]byte("a"), 1_000_000)
	tagged := hashing.Domain{Algorithm: hashing.SHA256, Tag: "aa"}
	assert.Equal(t, want, must(hashing.Domain{Algorithm: hashing.SHA256}.Sum(million)).String())
	assert.Equal(t, want, must(tagged.Sum(million[2:])).String())
	assert.Equal(t, want, must(tagged.SumValue(million[2:], wire.Tag("rest"))).String())
}

// BLAKE3 takes other paths for more than one block and chunk. Its published inputs count up modulo 251.
func TestLongBLAKE3Inputs(t *testing.T) {
	for length, want := range map[int]string{
		1023:  "10108970eeda3eb932baac1428c7a2163b0e924c9a9e25b35bba72b28f70bd11",
		1025:  "d00278ae47eb27b34faecf67b4fe263f82d5412916c1ffd97c8cb7fb814b8444",
		8193:  "bab6c09cb8ce8cf459261398d2e7aef35700bf488116ceb94a36d0f5f1b7bc3b",
		31744: "62b6960e1a44bcc1eb1a611a8d6235b6b4b78f32e7abc4fb4c6cdcce94895c47",
	} {
		input := make([]byte, length)
		for i := range input {
			input[i] = byte(i % 251)
		}
		assert.Equal(t, want, must(hashing.Domain{Algorithm: hashing.BLAKE3}.Sum(input)).String(), "%d bytes", length)
	}
}

func TestNothingIsGuessed(t *testing.T) {
	_, err := hashing.Domain{}.Sum(nil)
	assert.ErrorContains(t, err, "not an algorithm")
	_, err = hashing.Domain{Algorithm: 99}.SumValue(true)
	assert.ErrorContains(t, err, "Algorithm(99)")
	_, err = hashing.Domain{Algorithm: hashing.SHA256}.SumValue("\xff", wire.Tag("u8"))
	assert.ErrorIs(t, err, wire.ErrInvalid)
	_, err = hashing.SumEach([]int{1}, nil)
	assert.Error(t, err)

	for _, tree := range []hashing.Tree{{Odd: hashing.Promote}, {Algorithm: hashing.SHA256}} {
		one := make([]hashing.Digest, 1)
		_, errRoot := tree.Root(one)
		_, _, errProve := tree.Prove(one, 0)
		_, errTail := tree.RepeatsTail(one)
		for _, err := range []error{errRoot, errProve, errTail, tree.Verify(one[0], one[0], 0, 1, nil)} {
			assert.ErrorContains(t, err, "set ")
		}
	}
}

func TestSumEach(t *testing.T) {
	values := make([]int, 3000)
	for i := range values {
		values[i] = i
	}
	digest := func(v *int) (hashing.Digest, error) {
		if *v < 0 {
			return hashing.Digest{}, fmt.Errorf("bad %d", *v)
		}
		return sha256.Sum256(fmt.Append(nil, *v)), nil
	}
	for _, count := range []int{0, 1, 129, 3000} {
		assert.Equal(t, leaves(count), must(hashing.SumEach(values[:count], digest)))
	}
	values[1279], values[1280], values[2999] = -1, -2, -3
	_, err := hashing.SumEach(values, digest)
	assert.EqualError(t, err, "value 1279: bad -1")
}

func TestDigestText(t *testing.T) {
	text := "01" + strings.Repeat("00", 30) + "ab"
	assert.Equal(t, hashing.Digest{0: 1, 31: 0xab}, must(hashing.ParseDigest(strings.ToUpper(text))))
	var d hashing.Digest
	require.NoError(t, json.Unmarshal([]byte(`"`+text+`"`), &d))
	assert.Equal(t, `"`+text+`"`, string(must(json.Marshal(d))))
	for _, bad := range []string{"", text[2:], text + "00", "0x" + text[2:]} {
		assert.Error(t, d.UnmarshalText([]byte(bad)), bad)
	}
}

func TestProofOfWorkChecks(t *testing.T) {
	for d, want := range map[hashing.Digest]int{{0x80}: 0, {0x01}: 7, {0, 0x40, 0xff}: 9, {31: 1}: 255, {}: 256} {
		assert.Equal(t, want, d.LeadingZeroBits())
	}
	low, high := hashing.Digest{31: 0xff}, hashing.Digest{0: 1}
	assert.Equal(t, []bool{true, false, false}, []bool{low.Below(high), high.Below(low), low.Below(low)})
}

func TestAPanicInSumEachReachesTheCaller(t *testing.T) {
	for bad := 0; bad < 3000; bad += 111 {
		values := make([]bool, 3000)
		values[bad] = true
		assert.PanicsWithValue(t, "bad value", func() {
			_, _ = hashing.SumEach(values, func(v *bool) (hashing.Digest, error) {
				if runtime.Gosched(); *v {
					panic("bad value")
				}
				return hashing.Digest{}, nil
			})
		})
	}
}

// It scribbles on its argument, as a careless function might.
var personalised = hashing.NewAlgorithm("personalised", func(data []byte) hashing.Digest {
	defer clear(data)
	return sha256.Sum256(append([]byte("a"), data...))
})

func TestNewAlgorithm(t *testing.T) {
	data := []byte("bc")
	assert.Equal(t, published[hashing.SHA256][1], must(hashing.Domain{Algorithm: personalised}.Sum(data)).String())
	assert.Equal(t, "bc", string(data))
	assert.Equal(t, "personalised", personalised.String())
	_, err := hashing.Tree{Algorithm: hashing.NewAlgorithm("none", nil), Odd: hashing.Promote}.Prover(leaves(1))
	assert.ErrorContains(t, err, "nil function")
	_, err = hashing.Domain{Algorithm: 200}.Sum(nil)
	assert.ErrorContains(t, err, "is not an algorithm")
}
