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
	// Each of these looks into other plans, which in a cycle are complete only now.
	for _, n := range c.order {
		switch n.Kind {
		case schema.Struct:
			n.Fields = flattener{compiler: &c, owner: n}.flatten(nil)
		case schema.Switch:
			n.Arms = n.Elem.Arms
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
	n := &Plan{Node: *node, Source: node, HasPointers: hasPointers(node.Type), Cost: oneLevel + Levels(layers(node))}
	c.plans[node] = n
	c.order = append(c.order, n)
	if offsets, ok := appendPointers(nil, n.Type, 0); ok {
		n.fewPointers = offsets
	}
	n.receiver = reflect.Zero(reflect.PointerTo(n.Type)).Interface()
	if !n.IsWaived {
		n.checker, _ = n.receiver.(schema.Checker)
	}
	n.summer, _ = n.receiver.(schema.Summer)
	n.Elem = c.link(node.Elem)
	n.Key = c.link(node.Key)
	n.Partner = c.link(node.Partner)
	for i, f := range node.Fields {
		if linked := c.link(f.Node); n.Kind == schema.Union {
			n.Arms = append(n.Arms, Field{Segment: fault.Segment{Name: f.Name}, Plan: linked.onHeap(), Offset: f.Offset})
			if n.Enc != nil && !n.IsPeek {
				n.Arms[i].Case = n.Cases[i].Values.Lo
			}
		}
	}
	for _, later := range node.Settled {
		n.Settled = append(n.Settled, c.link(later))
	}
	switch n.Kind {
	case schema.Hook:
		n.Hooks = bindHooks(n.receiver)
	case schema.Size:
		n.IsPlainSize = n.UsesOnly(schema.Unstored) && n.Elem.Kind == schema.Int && n.Elem.Enc.Width > 0 && n.Elem.OneOf == nil
	case schema.Struct:
		n.HasSum = lastSummed(node.Fields) >= 0
		n.HasMarker = hasMarker(node.Fields)
	case schema.Pointer, schema.Optional, schema.List:
		n.Elem.onHeap()
	case schema.Map:
		n.Elem.onHeap()
		n.Key.onHeap()
		n.KeyHeap = heapTypeOf(n.Type.Key())
		n.ElemHeap = heapTypeOf(n.Type.Elem())
	}
	if node.IsList() {
		n.ElemMin = max(node.ElemMinSize(), 1)
		n.IntKey = intKeyOf(node)
	}
	return n
}

// onHeap prepares n to be allocated.
func (n *Plan) onHeap() *Plan {
	n.Heap = heapTypeOf(n.Type)
	return n
}
