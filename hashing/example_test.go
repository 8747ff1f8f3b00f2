package hashing_test

import (
	"fmt"
	"log"

	"github.com/strictwire/strictwire/hashing"
)

func ExampleDomain() {
	greeting := hashing.Domain{Algorithm: hashing.SHA256, Tag: "a"}
	fmt.Println(greeting.Sum([]byte("bc")))
	// Output: ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad <nil>
}

func ExampleTree() {
	tree := hashing.Tree{Algorithm: hashing.SHA3_256, LeafTag: "\x00", NodeTag: "\x01", Odd: hashing.Promote}
	ids := []hashing.Digest{{1}, {2}, {3}}
	root, err := tree.Root(ids)
	if err != nil {
		log.Fatal(err)
	}
	proof, index, err := tree.Prove(ids, 2)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(tree.Verify(root, ids[2], index, len(ids), proof))
	fmt.Println(tree.Verify(root, ids[1], index, len(ids), proof))
	// Output:
	// <nil>
	// hashing: no proof of inclusion: the proof leads to another root
}
