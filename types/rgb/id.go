package rgb

import (
	"errors"
	"fmt"

	"github.com/strictwire/strictwire/hashing"
	"github.com/strictwire/strictwire/wire"
)

var contractHash = hashing.Domain{Algorithm: hashing.SHA256}

// ID returns the contract ID of section 6: the SHA-256 of the genesis as JSON, with sorted keys and no white space.
//
// The spec does not fix the bytes that it hashed, and for its own example this does not give the ID that it prints.
func (g *Genesis) ID() (ID, error) {
	spec, errSpec := wire.Marshal(&g.GlobalState.Spec)
	terms, errTerms := wire.Marshal(&g.GlobalState.Terms)
	supply, errSupply := wire.Marshal(&g.GlobalState.Supply)
	if err := errors.Join(errSpec, errTerms, errSupply); err != nil {
		return ID{}, err
	}
	const layout = `{"global_state":{"2000":"%x","2001":"%x","2002":"%x"},"schema_id":"rgb20","utxo":"%x"}`
	digest, err := contractHash.Sum(fmt.Appendf(nil, layout, spec, terms, supply, g.UTXO))
	return ID{Digest: digest, Chunked: true}, err
}

// ID returns the contract ID that the rgb20 package computes: the SHA-256 of the contract's encoding.
func (c *Contract) ID() (ID, error) {
	digest, err := contractHash.SumValue(c)
	return ID{Digest: digest}, err
}
