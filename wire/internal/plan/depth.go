package plan

import (
	"math/bits"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A goroutine whose stack overflows cannot recover. One level of depth may be many layers of arrays, frames and structs,
// each with its calls, so layers are counted too. A layer is about 600 bytes of stack, or twice that under the race detector.
// This many fit Go's default limit, which is less with 32 bits, and let a plain linked list reach the Deepest.
const (
	maxLayers  = 160_000 + 1_500*bits.UintSize
	roundTrip  = 2 // the layers of a construct that calls for the value inside it
	hookLayers = roundTrip + 1
)

// Depth counts down the nesting that is left.
type Depth struct {
	levels, layers int
	maxDepth       int
}

// NewDepth returns the budget of a top-level value.
func NewDepth(maxDepth int) Depth { return Depth{maxDepth, maxLayers, maxDepth} }

// SureDepth returns a depth to which values of these plans can nest within half of the stack's layers.
func SureDepth(plans []*Plan) int {
	const mostLevels = 1 << 13 // of generated functions, whose frames may be large
	most := 1
	for _, n := range plans {
		most = max(most, n.layers)
	}
	return min(maxLayers/2/most, mostLevels)
}

// DepthForHook returns the budget of a hook that generated code calls, with the other half of the layers.
func DepthForHook(levels int) Depth { return Depth{levels, maxLayers / 2, levels} }

// Descend goes one level deeper, into a value of a plan, and reports whether the budget allowed that.
func (d *Depth) Descend(into *Plan) bool {
	if d.levels == 0 || d.layers < into.layers {
		return false
	}
	d.levels--
	d.layers -= into.layers
	return true
}

// Ascend comes back.
func (d *Depth) Ascend(from *Plan) {
	d.levels++
	d.layers += from.layers
}

// TooDeep is the fault of a refusal by Descend.
func (d *Depth) TooDeep() *fault.Fault {
	if d.levels > 0 {
		return fault.New(fault.ErrBudget, "nesting of depth %d is all that the stack can hold of this type", d.maxDepth-d.levels)
	}
	return fault.New(fault.ErrBudget, "nesting exceeds MaxDepth %d", d.maxDepth)
}

// layers is the most of them on a way from n to the next level of depth, or 0 if there is no such way.
func layers(n *schema.Node) int {
	inner := 0
	switch n.Kind {
	case schema.Hook:
		return hookLayers
	case schema.Map:
		return roundTrip + 1 + layers(n.Key) // a key holds no map, so this ends
	case schema.Pointer, schema.Optional, schema.List, schema.Union:
		return 1
	case schema.Struct:
		for _, f := range n.Fields {
			inner = max(inner, layers(f.Node))
		}
	default:
		if n.Elem != nil {
			inner = layers(n.Elem)
		}
	}
	switch {
	case inner == 0:
		return 0
	case n.Kind == schema.Struct:
		return inner + 1
	}
	return inner + roundTrip
}
