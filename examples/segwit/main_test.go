package main

import (
	"testing"

	"github.com/strictwire/strictwire/examples/internal/corpus"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestRealBlock(t *testing.T) {
	summary, err := check(corpus.File(t, "bitcoin-574200-segwit.bin"))
	require.NoError(t, err)
	assert.Contains(t, summary, "3315 transactions, 1341 with witnesses")
}

func TestSmallBlock(t *testing.T) {
	data, err := smallBlock()
	require.NoError(t, err)
	summary, err := check(data)
	require.NoError(t, err)
	assert.Contains(t, summary, "2 transactions, 1 with witnesses")

	data[len(data)-1]++
	_, err = check(data)
	assert.ErrorContains(t, err, "merkle root")
}
