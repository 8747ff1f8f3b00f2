package docs_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire"
)

func TestReadme(t *testing.T) {
	type Account struct {
		Owner   [2]byte
		Balance uint64
	}
	account := Account{[2]byte{1, 2}, 3}
	data, err := wire.Marshal(account, wire.Format("borsh")) // or bcs, scale, bincode, xdr, rlp, bitcoin
	require.NoError(t, err)
	assert.Equal(t, []byte{1, 2, 3, 0, 0, 0, 0, 0, 0, 0}, data)
}
