// Package rgb implements RGB20 contracts in StrictEncode, the format of the JavaScript package strictencode.
// It makes no claim to read what RGB's Rust libraries write. Section numbers are those of the spec.
//
// Encode and decode its types with package wire. StrictEncode's other types are tags: a String or a Vec is "leb128", an
// Option is "optional", and integers are little-endian.
package rgb

import (
	"cmp"
	"maps"
	"slices"

	"github.com/strictwire/strictwire/hashing"
)

// AssetSpec describes an asset (5).
type AssetSpec struct {
	Ticker    string `wire:"leb128"`
	Name      string `wire:"leb128"`
	Precision uint8
	Details   *string `wire:"optional,leb128"`
}

// ContractTerms is the text of a contract (5).
type ContractTerms struct {
	Text  string  `wire:"leb128"`
	Media *string `wire:"optional,leb128"`
}

// Amount is a number of tokens (5). It is a struct so that it carries its own encoding.
type Amount struct {
	Value uint64 `wire:"u64le"`
}

// GlobalState is the HashMap of a contract's state (6): the count, then the values of keys 2000, 2001 and 2002.
type GlobalState struct {
	_      uint8 `wire:"leb128,const=3"`
	Spec   AssetSpec
	Terms  ContractTerms
	Supply Amount
}

// Genesis is the spec's genesis structure (6), whose schema_id is always "rgb20".
// The spec gives it no binary form: [Genesis.ID] hashes it as JSON.
type Genesis struct {
	GlobalState GlobalState
	UTXO        [32]byte // in the order of its hex digits
}

// Contract is what the JavaScript package rgb20 hashes for a contract's ID.
type Contract struct {
	Spec   AssetSpec
	Terms  ContractTerms
	Supply Amount
	TxID   hashing.Digest // the reverse of the txid's usual hex
	Vout   uint32         `wire:"u32le"`
}

// MapValues returns the values of m in the order of their keys. Encoded as a Vec, they are StrictEncode's HashMap
// (appendix B), which drops the keys and so decodes as a slice.
func MapValues[M ~map[K]V, K cmp.Ordered, V any](m M) []V {
	var values []V
	for _, key := range slices.Sorted(maps.Keys(m)) {
		values = append(values, m[key])
	}
	return values
}
