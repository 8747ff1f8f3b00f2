package plan_test

import (
	"fmt"
	"reflect"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/strictwire/strictwire/wire/internal/plan"
)

func TestATypesFirstTagsOutlastTheOthers(t *testing.T) {
	type counted []byte
	planFor := func(limit int) *plan.Plan {
		n, err := plan.For(reflect.TypeFor[counted](), &plan.Words{Tag: fmt.Sprint("leb128,max=", limit)})
		require.NoError(t, err)
		return n
	}
	var plans []*plan.Plan
	for limit := range 2000 {
		plans = append(plans, planFor(limit))
	}
	assert.Same(t, plans[0], planFor(0))
	assert.Same(t, plans[1999], planFor(1999))
	assert.NotSame(t, plans[100], planFor(100))
}
