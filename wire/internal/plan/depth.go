package plan

import (
	"math"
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

// Levels is the nesting that is left: levels of depth in its high half, and layers in its low half. It is one number so that
// a program can hand it down in a register.
type Levels int64

const (
	oneLevel Levels = 1 << 32
	overdraw Levels = math.MinInt64 | 1<<31 // the bits that either half has once it is below zero
)

// Below returns what is left one level deeper, inside n.
func (l Levels) Below(n *Plan) Levels { return l - n.Cost }

// IsSpent reports whether l has gone deeper than it may.
func (l Levels) IsSpent() bool { return l&overdraw != 0 }

// TopLevels returns the Levels outside a top-level value.
func TopLevels(maxDepth int) Levels { return Levels(maxDepth)*oneLevel + maxLayers }

// Depth counts down the nesting of the general code.
type Depth struct {
	Levels   Levels
	maxDepth int
}

// NewDepth returns the budget of a top-level value.
func NewDepth(maxDepth int) Depth { return Depth{TopLevels(maxDepth), maxDepth} }

// Descend goes one level deeper, or refuses to.
func (d *Depth) Descend(into *Plan) *fault.Fault {
	if d.Levels.Below(into).IsSpent() {
		return d.tooDeep()
	}
	d.Levels -= into.Cost
	return nil
}

// Ascend comes back.
func (d *Depth) Ascend(from *Plan) { d.Levels += from.Cost }

func (d *Depth) tooDeep() *fault.Fault {
	if left := int(d.Levels / oneLevel); left > 0 {
		return fault.New(fault.ErrBudget, "nesting of depth %d is all that the stack can hold of this type", d.maxDepth-left)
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
