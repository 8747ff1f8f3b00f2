package hashing_test

import (
	"crypto/sha512"
	"fmt"
	"log"

	"github.com/strictwire/strictwire/hashing"
)

func ExampleDomain() {
	greeting := hashing.Domain{Algorithm: hashing.SHA256, Tag: "a"}
	fmt.Println(greeting.Sum([]byte("bc")))
	// Output: ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad <nil>
}

var truncatedSHA512 = hashing.NewAlgorithm("SHA-512/256", func(data []byte) hashing.Digest { return sha512.Sum512_256(data) })

func ExampleNewAlgorithm() {
	fmt.Println(hashing.Domain{Algorithm: truncatedSHA512}.Sum([]byte("abc")))
	// Output: 53048e2681941ef99b2e29b76b4c7dabe4c2d0c634fc6d46e0e2f13107e7af23 <nil>
}

func ExampleTree() {
	tree := hashing.Tree{Algorithm: hashing.SHA3_256, LeafTag: "\x00", NodeTag: "\x01", Odd: hashing.Promote}
	ids := []hashing.Digest{{1}, {2}, {3}}
	prover, err := tree.Prover(ids)
	if err != nil {
		log.Fatal(err)
	}
	proof, index, err := prover.Prove(2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Verify(prover.Root(), ids[2], index, len(ids), proof))
	fmt.Println(tree.Verify(prover.Root(), ids[1], index, len(ids), proof))
	// Output:
	// <nil>
	// hashing: no proof of inclusion: the proof leads to another root
}
