package limits_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/limits"
	"github.com/strictwire/strictwire/wire"
)

func TestTheRulesOfAStandInByNameApply(t *testing.T) {
	type theirs struct {
		Memo  string
		Level uint8
	}
	type ours struct {
		Level uint8  `validate:"max=3"`
		Memo  string `wire:"u8"`
	}
	type message struct {
		_    wire.As[theirs, ours]
		Item theirs
	}
	assert.NoError(t, limits.Validate(message{Item: theirs{Level: 3}}))
	var refusal *wire.Error
	require.ErrorAs(t, limits.Validate(message{Item: theirs{Level: 4}}), &refusal)
	assert.Equal(t, "Item.Level", refusal.Path)
}
