package wiretest

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// nodesOf lists the nodes that a value of root can hold.
func nodesOf(root *schema.Node) (nodes []*schema.Node) {
	seen := map[*schema.Node]bool{nil: true}
	var visit func(*schema.Node)
	visit = func(n *schema.Node) {
		if seen[n] {
			return
		}
		seen[n], nodes = true, append(nodes, n)
		if n.IsAlwaysEmpty() {
			return
		}
		visit(n.Key)
		visit(n.Elem)
		for _, f := range n.Fields {
			visit(f.Node)
		}
	}
	visit(root)
	return nodes
}

func hasMethods(n *schema.Node) bool { return n.Kind == schema.Hook || n.Kind == schema.Checked }

// untested is the hooked and checked types of which no value has been seen. Their methods are what most needs a test.
type untested map[reflect.Type]bool

func untestedIn(root *schema.Node) untested {
	u := untested{}
	for _, n := range nodesOf(root) {
		if hasMethods(n) {
			u[n.Type] = true
		}
	}
	return u
}

// strike removes the types that the valid value at p holds.
func (u untested) strike(n *schema.Node, p mem.Ptr) {
	if hasMethods(n) {
		delete(u, n.Type)
	}
	if len(u) > 0 {
		n.Parts(p, u.strike)
	}
}

func (u untested) err() error {
	var names []string
	for t := range u {
		names = append(names, t.String())
	}
	if slices.Sort(names); len(names) > 0 {
		return fmt.Errorf("no value that was tried holds a valid %s; pass samples that do", strings.Join(names, " or "))
	}
	return nil
}
