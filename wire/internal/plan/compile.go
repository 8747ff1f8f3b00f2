package plan

import (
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
			n.Fields = c.flatten(nil, &n.Node, "", 0)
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

func (c *compiler) flatten(fields []Field, node *schema.Node, prefix string, base int) []Field {
	for _, f := range node.Fields {
		s := fault.Segment{Name: f.Name}
		if prefix != "" {
			s.Name = prefix + "." + f.Name
		}
		if f.Promoted {
			s.Promoted = len(s.Name) - len(prefix)
		}
		if f.Node.Kind == schema.Struct {
			fields = c.flatten(fields, f.Node, s.Name[:len(s.Name)-s.Promoted], base+f.Offset)
		} else {
			fields = append(fields, Field{s, c.plans[f.Node], base + f.Offset, base})
		}
	}
	return fields
}
