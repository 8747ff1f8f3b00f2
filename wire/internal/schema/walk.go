package schema

import "slices"

// Children returns the nodes that are directly inside n.
func (n *Node) Children() (children []*Node) {
	for _, child := range []*Node{n.Key, n.Elem} {
		if child != nil {
			children = append(children, child)
		}
	}
	for _, f := range n.Fields {
		children = append(children, f.Node)
	}
	return children
}

// Nodes returns root and every node inside it, each once. Generated files depend on this order.
func Nodes(root *Node) []*Node {
	nodes := []*Node{root}
	seen := map[*Node]bool{root: true}
	for i := 0; i < len(nodes); i++ {
		for _, child := range nodes[i].Children() {
			if !seen[child] {
				seen[child] = true
				nodes = append(nodes, child)
			}
		}
	}
	return nodes
}

// Refs returns the paths by which n names other fields.
func (n *Node) Refs() (refs []*Ref) {
	if n.Ref != nil {
		refs = append(refs, n.Ref)
	}
	if n.Condition != nil {
		for _, term := range slices.Concat(n.Condition.Clauses...) {
			refs = append(refs, term.Ref)
		}
	}
	return refs
}
