package hashing_test

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"log"
	"math/big"
	"os"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/hashing"
)

// Claim is abi.encode(address, uint256).
type Claim struct {
	_       [12]byte
	Address [20]byte
	Amount  big.Int `wire:"u256be"`
}

// Leaf is hashed twice, so that no inner node can pass for one.
func (c *Claim) Leaf() (hashing.Digest, error) {
	keccak := hashing.Domain{Algorithm: hashing.Keccak256}
	once, err := keccak.SumValue(c)
	if err != nil {
		return hashing.Digest{}, err
	}
	return keccak.Sum(once[:])
}

// The root and the proof are those of @openzeppelin/merkle-tree.
func ExampleTree_openZeppelin() {
	var claims []Claim
	for i := range int64(5) {
		claims = append(claims, Claim{Address: [20]byte(bytes.Repeat([]byte{0x11 * byte(i+1)}, 20)), Amount: *big.NewInt(1000 * (i + 1))})
	}

	tree := hashing.Tree{Algorithm: hashing.Keccak256, Odd: hashing.Complete, Sorted: true, SortPairs: true}
	leaves, err := hashing.SumEach(claims, (*Claim).Leaf)
	if err != nil {
		log.Fatal(err)
	}
	prover, err := tree.Prover(leaves)
	if err != nil {
		log.Fatal(err)
	}
	proof, index, err := prover.Prove(0)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Verify(prover.Root(), leaves[0], index, len(leaves), proof))

	fmt.Println(prover.Root())
	fmt.Println(proof[0])
	// Output:
	// <nil>
	// 7f437420d2952d31552db4a4103774f59036ba17b9b12fe8dc1dbb44e0ddfc0f
	// 8495f6d6334de912d058e959390587b6fe0e0fd9be5a0901f4bac7db2204d679
}

func TestCompleteMatchesOpenZeppelin(t *testing.T) {
	var vectors struct {
		Claims  [][2]string
		Digests []hashing.Digest
		Trees   []struct {
			Root   hashing.Digest
			Proofs [][]int
		}
	}
	require.NoError(t, json.Unmarshal(must(os.ReadFile("testdata/openzeppelin.json")), &vectors))
	require.Len(t, vectors.Trees, 40)
	var given []hashing.Digest
	for last, v := range vectors.Trees {
		claim := Claim{Address: [20]byte(must(hex.DecodeString(vectors.Claims[last][0][len("0x"):])))}
		require.NoError(t, claim.Amount.UnmarshalText([]byte(vectors.Claims[last][1])))
		given = append(given, must(claim.Leaf()))
		require.Equal(t, v.Root, must(airdrop.Root(given)))
		for i, numbers := range v.Proofs {
			var want []hashing.Digest
			for _, number := range numbers {
				want = append(want, vectors.Digests[number])
			}
			proof, index, err := airdrop.Prove(given, i)
			require.NoError(t, err)
			require.Equal(t, want, proof, "leaf %d of %d", i, len(given))
			require.NoError(t, airdrop.Verify(v.Root, given[i], index, len(given), want))
		}
	}
}
