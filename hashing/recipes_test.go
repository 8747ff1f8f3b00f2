package hashing_test

import (
	"crypto/sha256"
	"fmt"
	"log"
	"slices"

	"github.com/strictwire/strictwire/hashing"
)

// The expected roots in this file are published ones.

// The entries are the first three of Certificate Transparency's test vectors.
func ExampleTree_rfc6962() {
	entry := hashing.Domain{Algorithm: hashing.SHA256, Tag: "\x00"}
	tree := hashing.Tree{Algorithm: hashing.SHA256, NodeTag: "\x01", Odd: hashing.Promote, Empty: new(hashing.Digest(sha256.Sum256(nil)))}

	leaves, err := hashing.SumEach([][]byte{{}, {0x00}, {0x10}}, func(data *[]byte) (hashing.Digest, error) { return entry.Sum(*data) })
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Root(leaves))
	fmt.Println(tree.Root(nil))
	// Output:
	// aeb6bcfe274b70a14fb067a5e5578264db0fa9b51af5e0ba159158f329e06e77 <nil>
	// e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855 <nil>
}

// Block 170. Bitcoin's tools print digests reversed.
func ExampleTree_bitcoin() {
	tree := hashing.Tree{Algorithm: hashing.DoubleSHA256, Odd: hashing.Duplicate}

	txids := parse("b1fea52486ce0c62bb442b530a3f0132b826c74e473d1f2c220bfa78111c5082", "f4184fc596403b9d638783cf57adfe4c75c605f6356fbc91338530e9831e9e16")
	slices.Reverse(txids[0][:])
	slices.Reverse(txids[1][:])
	root, err := tree.Root(txids)
	slices.Reverse(root[:])
	fmt.Println(root, err)
	// Output: 7dac2c5666815c17a3b36427de37bb9d2e2c5ccec3f8633eb91a4205cb4c10ff <nil>
}

// The root is merkletreejs's, for the leaves keccak256("a"), keccak256("b") and keccak256("c").
func ExampleTree_sortedPairs() {
	tree := hashing.Tree{Algorithm: hashing.Keccak256, Odd: hashing.Promote, SortPairs: true}

	leaves, err := hashing.SumEach([]byte("abc"), func(letter *byte) (hashing.Digest, error) {
		return hashing.Domain{Algorithm: hashing.Keccak256}.SumValue(letter)
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Root(leaves))
	// Output: 5842148bc6ebeb52af882a317c765fccd3ae80589b21a9b8cbf21abb630e46a7 <nil>
}

// A leaf's hash and a tree of two scripts, from BIP 341's wallet test vectors.
func ExampleDomain_bip340() {
	tagged := func(name string) string {
		sum := sha256.Sum256([]byte(name))
		return string(sum[:]) + string(sum[:])
	}
	tapLeaf := hashing.Domain{Algorithm: hashing.SHA256, Tag: tagged("TapLeaf")}
	tapTree := hashing.Tree{Algorithm: hashing.SHA256, NodeTag: tagged("TapBranch"), Odd: hashing.Promote, SortPairs: true}

	key := parse("d85a959b0290bf19bb89ed43c916be835475d013da4b362117393e25a48229b8")[0]
	fmt.Println(tapLeaf.Sum(slices.Concat([]byte{0xc0, 34, 32}, key[:], []byte{0xac})))
	fmt.Println(tapTree.Root(parse(
		"f224a923cd0021ab202ab139cc56802ddb92dcfc172b9212261a539df79a112a", "8ad69ec7cf41c2a4001fd1f738bf1e505ce2277acdcaa63fe4765192497f47a7")))
	// Output:
	// 5b75adecf53548f3ec6ad7d78383bf84cc57b55a3127c72b9a2481752dd88b21 <nil>
	// 6c2dc106ab816b73f9d07e3cd1ef2c8c1256f519748e0813e4edd2405d277bef <nil>
}

func parse(texts ...string) (digests []hashing.Digest) {
	for _, text := range texts {
		digests = append(digests, must(hashing.ParseDigest(text)))
	}
	return digests
}
