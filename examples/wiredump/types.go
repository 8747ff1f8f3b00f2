package main

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/types/jormungandr"
	"github.com/strictwire/strictwire/types/panjuha"
	"github.com/strictwire/strictwire/types/phantom"
	"github.com/strictwire/strictwire/types/rgb"
	"github.com/strictwire/strictwire/types/rubin"
	"github.com/strictwire/strictwire/wire"
)

// To dump a format of your own, add a line here.
var messageTypes = []messageType{
	declare(byCode(panjuha.Code), fact("txid", (*panjuha.Transaction).ID)),
	declare(byCode(panjuha.Code), fact("hash", (*panjuha.BlockHeader).Hash)),
	declare(byCode(panjuha.Code), fact("merkle_root", (*panjuha.Block).MerkleRoot),
		fact("hash", func(b *panjuha.Block) (hashing.Digest, error) { return b.Header.Hash() })),

	declarePhantom("digest", (*phantom.MicroTx).Digest),
	declarePhantom("digest", (*phantom.MintEvent).Digest),
	declarePhantom("digest", (*phantom.ClaimEvent).Digest),
	declarePhantom("digest", (*phantom.EvidenceEvent).Digest),
	declarePhantom("id", (*phantom.AnchorHeader).ID),
	declarePhantom("merkle_root", (*phantom.AnchorPayload).MerkleRoot),
	declarePhantom("root", (*phantom.PayoutSet).Root),

	declare(byParsing(rubin.ParseTx), fact("txid", (*rubin.Tx).TxID), fact("wtxid", (*rubin.Tx).WTxID), fact("weight", (*rubin.Tx).Weight),
		fact("coinbase", func(tx *rubin.Tx) (bool, error) { return tx.IsCoinbase(), nil })),
	declare(byCode(rubin.Code), fact("hash", (*rubin.BlockHeader).Hash), fact("valid_pow", (*rubin.BlockHeader).ValidPoW)),
	declare(byParsing(rubin.ParseBlock), fact("merkle_root", (*rubin.Block).MerkleRoot), fact("weight", (*rubin.Block).Weight),
		fact("hash", func(b *rubin.Block) (hashing.Digest, error) { return b.Header.Hash() }), rules((*rubin.Block).Validate)),

	declare[rgb.AssetSpec](noCodes),
	declare[rgb.ContractTerms](noCodes),
	declare[rgb.Amount](noCodes),
	declare[rgb.GlobalState](noCodes),
	declare(noCodes, fact("id", (*rgb.Genesis).ID)),
	declare(noCodes, fact("id", (*rgb.Contract).ID)),

	declare(noCodes, fact("id", (*jormungandr.Header).ID)),
	declare(noCodes, fact("id", (*jormungandr.Fragment).ID)),
	declare(noCodes, fact("id", (*jormungandr.Block).ID), rules((*jormungandr.Block).Validate)),
}

// The verdict may take this much memory, and the rows stop where the value passes the second.
const maxValueBytes, maxExplainedBytes = 512 << 20, 8 << 20

type messageType struct {
	name    string
	inspect func(data []byte, maxBytes int) report
}

func declare[T any](judge judge, facts ...func(*T) identifier) messageType {
	return messageType{reflect.TypeFor[T]().String(), func(data []byte, maxBytes int) report {
		v := new(T)
		err := wire.Unmarshal(data, v, wire.MaxBytes(maxBytes), wire.MaxAlloc(maxValueBytes))
		spans, _ := wire.Explain(data, new(T), wire.MaxBytes(maxBytes), wire.MaxAlloc(maxExplainedBytes))
		r := report{Valid: err == nil, Spans: spans, data: data}
		if err != nil {
			code, err := judge(data, err)
			r.refuse(err, code)
			return r
		}
		for _, compute := range facts {
			r.identifiers = append(r.identifiers, compute(v))
		}
		return r
	}}
}

func declarePhantom[T any](name string, digest func(*T) (hashing.Digest, error)) messageType {
	return declare(byCode(phantom.Code), fact(name, digest), rules(func(v *T) error { return limits.Validate(v) }))
}

// A judge gives the protocol's code for refused data, and the error that goes with it.
type judge func(data []byte, fault error) (code string, err error)

func noCodes(_ []byte, fault error) (string, error) { return "", fault }

func byCode(code func(error) string) judge {
	return func(_ []byte, fault error) (string, error) { return code(fault), fault }
}

// RUBIN's Parse functions may put another fault before the one that comes first in the input.
func byParsing[T any](parse func([]byte) (*T, error)) judge {
	return func(data []byte, fault error) (string, error) {
		if errors.Is(fault, wire.ErrBudget) {
			return "", fault
		}
		if _, err := parse(data); rubin.Code(err) != "" {
			fault = err
		}
		return rubin.Code(fault), fault
	}
}

func fact[T, V any](name string, compute func(*T) (V, error)) func(*T) identifier {
	return func(v *T) identifier {
		value, err := compute(v)
		if err != nil {
			return identifier{name, "none: " + err.Error()}
		}
		return identifier{name, fmt.Sprint(value)}
	}
}

func rules[T any](validate func(*T) error) func(*T) identifier {
	return func(v *T) identifier {
		if err := validate(v); err != nil {
			return identifier{"rules", "broken: " + err.Error()}
		}
		return identifier{"rules", "kept"}
	}
}
