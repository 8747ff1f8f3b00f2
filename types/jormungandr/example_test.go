package jormungandr_test

import (
	"crypto/ed25519"
	"fmt"

	"github.com/strictwire/strictwire/types/jormungandr"
)

func Example() {
	public, private, err := ed25519.GenerateKey(nil)
	if err != nil {
		panic(err)
	}
	vote := jormungandr.UpdateVote{VoterID: jormungandr.ExtendedPublicKey{Key: jormungandr.PublicKey(public)}}
	message, err := vote.SigningBytes()
	if err != nil {
		panic(err)
	}
	vote.Signature.Payload = ed25519.Sign(private, message)

	header := jormungandr.HeaderBody{Version: jormungandr.VersionNoProof, Proof: jormungandr.Proof{None: &struct{}{}}}
	block, err := jormungandr.NewBlock(header, jormungandr.Fragment{Content: jormungandr.Content{Vote: &vote}})
	if err != nil {
		panic(err)
	}
	fmt.Println(block.Header.ContentSize, block.Validate())
	// Output: 165 <nil>
}
