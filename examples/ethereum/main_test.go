package main

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/examples/internal/corpus"
)

func TestRealBlocks(t *testing.T) {
	for name, want := range map[string]string{
		"ethereum-22869878.rlp": "block 22869878, with 301 transactions: 50985684c5e97edaf7a3f7e67ab3a74e21bcf18555ec7bfe4cef50f5464f63b5",
		"ethereum-14764013.rlp": "720704f3aa11c53cf344ea069db95cecb81ad7453c8f276b2a1062979611f09c",
	} {
		summary, err := summarize(corpus.File(t, name))
		require.NoError(t, err)
		assert.Contains(t, summary, want)
	}
}

func TestSmallBlock(t *testing.T) {
	data, err := smallBlock()
	require.NoError(t, err)
	summary, err := summarize(data)
	require.NoError(t, err)
	assert.Contains(t, summary, "block 0, with 1 transactions")
}
