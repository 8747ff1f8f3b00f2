package fault_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/internal/fault"
)

func TestThePathGrowsOutwardAndTheOffsetIsTheInnermost(t *testing.T) {
	f := fault.New(fault.ErrLimit, "too long")
	f.In(fault.Segment{Name: "Script"}, 9).In(fault.Segment{Name: "Core", Promoted: 4}, 7).In(fault.Segment{Index: 3}, 5).In(fault.Segment{Name: "Txs"}, 1)
	assert.Equal(t, "Txs[3].Script", f.Path())
	assert.Equal(t, 9, f.Offset)
	assert.ErrorIs(t, f.Cause, fault.ErrLimit)
}

func TestALatchKeepsTheFirstFault(t *testing.T) {
	var l fault.Latch
	require.NoError(t, l.Fail(nil))
	first := fault.Nil("value")
	assert.Equal(t, l.Fail(first), l.Fail(fault.New(fault.ErrLimit, "later")))
	assert.Same(t, first, l.Outcome(nil))
	assert.Nil(t, l.Outcome(nil))
}
