package plan

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

type compiler struct {
	plans map[*schema.Node]*Plan
	order []*Plan
}

// Compile returns the plan of each node of a schema.
func Compile(root *schema.Node) map[*schema.Node]*Plan {
	c := compiler{plans: map[*schema.Node]*Plan{}}
	c.link(root)
	// What follows looks into other plans, which in a cycle are complete only now.
	for _, n := range c.order {
		switch n.Kind {
		case schema.Struct:
			n.Fields = flattener{compiler: &c, owner: n}.flatten(nil)
		case schema.Switch:
			n.Variants = n.Elem.Variants
		}
	}
	return c.plans
}

func (c *compiler) link(node *schema.Node) *Plan {
	if node == nil {
		return nil
	}
	if n, ok := c.plans[node]; ok {
		return n
	}
	n := newPlan(node)
	c.plans[node] = n
	c.order = append(c.order, n)
	n.Elem = c.link(node.Elem)
	n.Key = c.link(node.Key)
	n.Partner = c.link(node.Partner)
	for i, f := range node.Fields {
		linked := c.link(f.Node)
		if n.Kind != schema.Union {
			continue
		}
		variant := Field{Segment: fault.Segment{Name: f.Name}, Plan: linked.onHeap(), Offset: f.Offset}
		if n.Enc != nil && !n.IsPeek {
			variant.Case = n.Cases[i].Values.Lo
		}
		n.Variants = append(n.Variants, variant)
	}
	for _, later := range node.VariableTrailer {
		n.VariableTrailer = append(n.VariableTrailer, c.link(later))
	}
	switch n.Kind {
	case schema.Pointer, schema.Optional, schema.List:
		n.Elem.onHeap()
	case schema.Map:
		n.Elem.onHeap()
		n.Key.onHeap()
		n.KeyHeap = heapTypeOf(n.Type.Key())
		n.ElemHeap = heapTypeOf(n.Type.Elem())
	}
	return n
}

// newPlan works out all that does not depend on other plans.
func newPlan(node *schema.Node) *Plan {
	n := &Plan{Node: *node, Source: node, Plain: plainOf(node), layers: layers(node), hasPointers: hasPointers(node.Type)}
	n.receiver = reflect.Zero(reflect.PointerTo(n.Type)).Interface()
	if !n.IsWaived {
		n.checker, _ = n.receiver.(schema.Checker)
	}
	n.summer, _ = n.receiver.(schema.Summer)
	if n.Kind == schema.Hook {
		n.Hooks = bindHooks(n.receiver)
	}
	if node.IsList() {
		n.ElemMin = max(node.ElemMinSize(), 1)
	}
	n.findOperand()
	n.tabulateCases()
	return n
}

// onHeap prepares n to be allocated.
func (n *Plan) onHeap() *Plan {
	n.Heap = heapTypeOf(n.Type)
	return n
}
