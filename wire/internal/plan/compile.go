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

// Compile returns the plan of a schema, and how many nodes the plan has.
func Compile(root *schema.Node) (*Plan, int) {
	c := compiler{plans: map[*schema.Node]*Plan{}}
	top := c.link(root)
	// Steps look into other plans, which in a cycle are complete only now.
	for _, n := range c.order {
		if n.Kind == schema.Struct {
			n.Fields = flattener{compiler: &c, owner: n}.flatten(nil)
			n.FirstStep = planSteps(n.Fields)
		}
	}
	return top, len(c.order)
}

func (c *compiler) link(node *schema.Node) *Plan {
	if node == nil {
		return nil
	}
	if n, ok := c.plans[node]; ok {
		return n
	}
	n := &Plan{Node: *node, Verbatim: isVerbatim(node), Heap: heapTypeOf(node.Type), layers: layers(node)}
	c.plans[node], c.order = n, append(c.order, n)
	n.Elem, n.Key, n.Partner = c.link(node.Elem), c.link(node.Key), c.link(node.Partner)
	switch node.Kind {
	case schema.Hook, schema.Checked, schema.Sum:
		n.receiver = reflect.Zero(reflect.PointerTo(n.Type)).Interface()
		n.checker, _ = n.receiver.(schema.Checker)
		n.summer, _ = n.receiver.(schema.Summer)
	case schema.Struct:
		n.HasSum, n.HasMarker = lastSummed(node.Fields) >= 0, hasMarker(node.Fields)
	}
	if node.IsList() {
		n.ElemMin = max(node.ElemMinSize(), 1)
	}
	for _, f := range node.Fields {
		linked := c.link(f.Node)
		if n.Kind == schema.Union {
			n.Arms = append(n.Arms, Field{Segment: fault.Segment{Name: f.Name}, Plan: linked, Offset: f.Offset})
		}
	}
	return n
}
