// Wiredump is the tool of package wiretool, for the five protocols. Run wiredump -h for the flags and the exit status.
package main

import (
	"reflect"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/jormungandr"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/types/phantom"
	"github.com/strictwire/strictwire/types/rgb"
	"github.com/strictwire/strictwire/types/rubin"
	"github.com/strictwire/strictwire/wire/wiretool"
)

func main() { wiretool.Main(types...) }

var types = []wiretool.Type{
	of("txid", (*panjuha.Transaction).ID).WithCodes(panjuha.Code),
	of("hash", (*panjuha.BlockHeader).Hash).WithCodes(panjuha.Code),
	of("merkle_root", (*panjuha.Block).MerkleRoot).WithCodes(panjuha.Code).WithFacts(
		wiretool.FactOf("hash", func(b *panjuha.Block) (hashing.Digest, error) { return b.Header.Hash() })),

	ofPhantom("digest", (*phantom.MicroTx).Digest),
	ofPhantom("digest", (*phantom.MintEvent).Digest),
	ofPhantom("digest", (*phantom.ClaimEvent).Digest),
	ofPhantom("digest", (*phantom.EvidenceEvent).Digest),
	ofPhantom("id", (*phantom.AnchorHeader).ID),
	ofPhantom("merkle_root", (*phantom.AnchorPayload).MerkleRoot),
	ofPhantom("root", (*phantom.PayoutSet).Root),

	of("txid", (*rubin.Tx).TxID).WithCodes(rubin.Code).WithParser(errorOf(rubin.ParseTx)).WithFacts(
		wiretool.FactOf("wtxid", (*rubin.Tx).WTxID), wiretool.FactOf("weight", (*rubin.Tx).Weight),
		wiretool.FactOf("coinbase", func(tx *rubin.Tx) (bool, error) { return tx.IsCoinbase(), nil })),
	of("hash", (*rubin.BlockHeader).Hash).WithCodes(rubin.Code).WithFacts(wiretool.FactOf("valid_pow", (*rubin.BlockHeader).ValidPoW)),
	of("merkle_root", (*rubin.Block).MerkleRoot).WithCodes(rubin.Code).WithParser(errorOf(rubin.ParseBlock)).WithFacts(
		wiretool.FactOf("weight", (*rubin.Block).Weight),
		wiretool.FactOf("hash", func(b *rubin.Block) (hashing.Digest, error) { return b.Header.Hash() }), rules((*rubin.Block).Validate)),

	wiretool.Of[rgb.AssetSpec]("rgb.AssetSpec"),
	wiretool.Of[rgb.ContractTerms]("rgb.ContractTerms"),
	wiretool.Of[rgb.Amount]("rgb.Amount"),
	wiretool.Of[rgb.GlobalState]("rgb.GlobalState"),
	of("id", (*rgb.Genesis).ID),
	of("id", (*rgb.Contract).ID),

	of("id", (*jormungandr.Header).ID),
	of("id", (*jormungandr.Fragment).ID),
	of("id", (*jormungandr.Block).ID).WithFacts(rules((*jormungandr.Block).Validate)),
}

// of gives a type its Go name and its identifier.
func of[T, ID any](name string, identify func(*T) (ID, error)) wiretool.Type {
	return wiretool.Of[T](reflect.TypeFor[T]().String()).WithFacts(wiretool.FactOf(name, identify))
}

func ofPhantom[T any](name string, digest func(*T) (hashing.Digest, error)) wiretool.Type {
	return of(name, digest).WithCodes(phantom.Code).WithFacts(rules(func(v *T) error { return limits.Validate(v) }))
}

func rules[T any](validate func(*T) error) wiretool.Fact {
	return wiretool.FactOf("rules", func(v *T) (string, error) {
		if err := validate(v); err != nil {
			return "broken: " + err.Error(), nil
		}
		return "kept", nil
	})
}

func errorOf[T any](parse func([]byte) (T, error)) func([]byte) error {
	return func(data []byte) error { _, err := parse(data); return err }
}
