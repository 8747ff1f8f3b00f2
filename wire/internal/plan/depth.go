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
	roundTrip  = 2 // the layers of a construct that goes from the steps to the general code and back
	hookLayers = roundTrip + 1
)

// Depth counts down the nesting that is left.
type Depth struct{ depthLeft, layersLeft, maxDepth int }

// NewDepth returns the budget of a top-level value.
func NewDepth(maxDepth int) Depth { return Depth{maxDepth, maxLayers, maxDepth} }

// CanDescend reports whether there is room for one more level.
func (b *Depth) CanDescend(into *Plan) bool {
	return b.depthLeft > 0 && b.layersLeft >= into.layers
}

// HasLevelLeft is CanDescend for values that go no deeper themselves.
func (b *Depth) HasLevelLeft() bool { return b.depthLeft > 0 }

// Descend goes one level deeper, or refuses to.
func (b *Depth) Descend(into *Plan) *fault.Fault {
	if !b.CanDescend(into) {
		return b.tooDeep()
	}
	b.Down(into)
	return nil
}

// Down goes one level deeper, once CanDescend has allowed it.
func (b *Depth) Down(into *Plan) {
	b.depthLeft, b.layersLeft = b.depthLeft-1, b.layersLeft-into.layers
}

// Ascend comes back.
func (b *Depth) Ascend(from *Plan) {
	b.depthLeft, b.layersLeft = b.depthLeft+1, b.layersLeft+from.layers
}

func (b *Depth) tooDeep() *fault.Fault {
	if b.depthLeft > 0 {
		return fault.New(fault.ErrBudget, "nesting of depth %d is all that the stack can hold of this type", b.maxDepth-b.depthLeft)
	}
	return fault.New(fault.ErrBudget, "nesting exceeds MaxDepth %d", b.maxDepth)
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
