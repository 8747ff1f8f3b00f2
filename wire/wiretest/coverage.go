package wiretest

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/fault"
	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// nodesOf lists the nodes that a value of root can hold.
func nodesOf(root *schema.Node) (nodes []*schema.Node) {
	for _, r := range routesFrom(root) {
		nodes = append(nodes, r.node)
	}
	return nodes
}

// A route is a shortest way from the top of a schema to one of its nodes.
type route struct {
	node    *schema.Node
	from    *route
	variant int // by which a union leads here
	path    string
}

func routesFrom(root *schema.Node) []*route {
	routes := []*route{{node: root}}
	seen := map[*schema.Node]bool{nil: true, root: true}
	for i := 0; i < len(routes); i++ {
		from := routes[i]
		add := func(n *schema.Node, variant int, step string) {
			if !seen[n] {
				seen[n] = true
				routes = append(routes, &route{n, from, variant, strings.TrimPrefix(from.path+step, ".")})
			}
		}
		switch n := from.node; {
		case n.IsAlwaysEmpty() || n.IsText():
		case n.Kind == schema.Map:
			add(n.Key, 0, "[].key")
			add(n.Elem, 0, "[].value")
		case n.Kind == schema.List || n.Kind == schema.Array:
			add(n.Elem, 0, "[]")
		default:
			add(n.Elem, 0, "")
			for variant, f := range n.Fields {
				add(f.Node, variant, "."+f.Name)
			}
		}
	}
	return routes
}

// An aspect is something that a value can show of one node.
type aspect uint8

const (
	present    aspect = iota
	notZero           // the node, or if it is a struct, one of its fields
	hasVariant        // of a union
	hasLabel          // of a Switch
	isListed          // in one range of oneof=
	isNull            // under null=
	isEmpty           // and not nil, under null=
	several           // elements
	varied            // a hooked value whose bytes would show another unit or order
	ordered           // an integer whose bytes would show another order
)

type sight struct {
	node *schema.Node
	aspect
	index int // of the field, variant, case or range
}

// A goal is a sight that some valid value should give.
type goal struct {
	sight
	route     *route
	isReached bool
}

func (g *goal) String() string {
	n, path := g.node, fieldName(g.route.path)
	switch g.aspect {
	case notZero:
		if n.Kind == schema.Struct {
			path = strings.TrimPrefix(g.route.path+"."+n.Fields[g.index].Name, ".")
		}
		return path + " other than zero"
	case hasVariant:
		return "the variant " + strings.TrimPrefix(g.route.path+"."+n.Fields[g.index].Name, ".")
	case hasLabel:
		c := n.Cases[g.index]
		if n.Ref.Source.IsText() {
			return fmt.Sprintf("%s with case=%s", path, fault.Text(c.Bytes))
		}
		return fmt.Sprintf("%s with case=%s", path, fault.Int(c.Values.Lo, n.Ref.Source.Signed))
	case isListed:
		if n.Kind == schema.BigInt {
			return fmt.Sprintf("%s as %v", path, n.Wide.OneOf[g.index].Lo)
		}
		if n.IsText() {
			return fmt.Sprintf("%s as %s", path, fault.Text(n.Texts[g.index]))
		}
		return fmt.Sprintf("%s as %s", path, fault.Int(n.OneOf[g.index].Lo, n.Signed))
	case isNull:
		return path + " as nil"
	case isEmpty:
		return path + " as empty"
	case several:
		return path + " with several elements"
	case varied:
		return path + " in varied bytes"
	case ordered:
		return path + " in several bytes"
	}
	return path
}

// coverage is the goals of a schema, and which of them values have reached.
type coverage struct {
	root    *schema.Node
	goals   []*goal
	bySight map[sight]*goal
}

func newCoverage(root *schema.Node) *coverage {
	c := &coverage{root: root, bySight: map[sight]*goal{}}
	for _, r := range routesFrom(root) {
		for _, s := range sightsOf(r) {
			g := &goal{sight: s, route: r}
			c.goals = append(c.goals, g)
			c.bySight[s] = g
		}
	}
	return c
}

func sightsOf(r *route) (all []sight) {
	n := r.node
	add := func(a aspect, count int) {
		for i := range count {
			all = append(all, sight{n, a, i})
		}
	}
	if r.from == nil || hasMethods(n) {
		add(present, 1)
	}
	if isUnstored(r) {
		return all
	}
	switch n.Kind {
	case schema.Struct:
		for i, f := range n.Fields {
			if !f.Blank && canBeNonZero(f.Node) {
				all = append(all, sight{n, notZero, i})
			}
		}
		return all
	case schema.Union:
		add(hasVariant, len(n.Fields))
	case schema.Switch:
		add(hasLabel, len(n.Cases))
	}
	if n.Elem == nil && n.Kind != schema.Union || n.IsText() || n.IsList() {
		if canBeNonZero(n) {
			add(notZero, 1)
		}
	}
	for i, values := range n.OneOf {
		if n.Allowed.Has(values.Lo) || values.Has(n.Allowed.Lo) {
			all = append(all, sight{n, isListed, i})
		}
	}
	add(isListed, len(n.Wide.OneOf)+len(n.Texts))
	if n.HasNull && n.Kind != schema.String {
		add(isNull, 1)
	}
	if n.HasNull && n.IsList() && n.MinCount() == 0 && n.Null != 0 && n.Texts == nil {
		add(isEmpty, 1)
	}
	if n.IsList() && n.Allowed.Hi > 1 && n.Texts == nil {
		add(several, 1)
	}
	if n.Kind == schema.Hook && !n.IsInteger() {
		add(varied, 1)
	}
	if n.Kind == schema.Int && n.Enc.Bits > 8 && n.Allowed.Has(0x102) {
		add(ordered, 1)
	}
	return all
}

// isUnstored reports whether a route ends in a _ field, of which a value shows only that it is there.
func isUnstored(r *route) bool { return r != nil && (r.node.Blank || isUnstored(r.from)) }

func canBeNonZero(n *schema.Node) bool {
	switch {
	case n.Size == 0 || n.IsAlwaysEmpty():
		return false
	case n.IsInteger():
		return n.Allowed != schema.Range{} && !slices.Equal(n.OneOf, []schema.Range{{}})
	case n.Kind == schema.BigInt:
		return n.Wide.Allowed.Lo.Sign() != 0 || n.Wide.Allowed.Hi.Sign() != 0
	case n.IsConst:
		return len(n.Const) > 0 && n.Kind != schema.ByteArray || slices.ContainsFunc(n.Const, func(b byte) bool { return b != 0 })
	case n.Kind == schema.Struct:
		return slices.ContainsFunc(n.Fields, func(f schema.Field) bool { return !f.Blank && canBeNonZero(f.Node) })
	case n.Kind == schema.Array || n.IsWrapper() && n.Kind != schema.Pointer:
		return canBeNonZero(n.Elem)
	}
	return true
}

func hasMethods(n *schema.Node) bool { return n.Kind == schema.Hook || n.Kind == schema.Checked }

// add records what the valid value at p shows.
func (c *coverage) add(p mem.Ptr) {
	observe(c.root, p, func(s sight) {
		if g := c.bySight[s]; g != nil {
			g.isReached = true
		}
	})
}

func (c *coverage) has(g *goal, p mem.Ptr) (found bool) {
	observe(c.root, p, func(s sight) { found = found || s == g.sight })
	return found
}

// missed names the fields, variants, labels and listed values that no value has shown.
func (c *coverage) missed() string {
	var names []string
	for _, g := range c.goals {
		if !g.isReached && g.aspect < several && !slices.Contains(names, g.String()) {
			names = append(names, g.String())
		}
	}
	return strings.Join(names, ", or ")
}

type onlyZeroError string

func (e onlyZeroError) Error() string {
	return fmt.Sprintf("the only valid %s that was found is zero; pass samples that hold others", string(e))
}

// untestedMethods is about hooked and checked types, since their methods are what most needs a test.
func (c *coverage) untestedMethods(hasSamples bool) error {
	if names := c.typesThatMiss(present); names != "" {
		return fmt.Errorf("no value that was tried holds a valid %s; pass samples that do", names)
	}
	if names := c.typesThatMiss(notZero); names != "" && !hasSamples {
		return onlyZeroError(names)
	}
	return nil
}

func (c *coverage) typesThatMiss(a aspect) string {
	isShown := map[string]bool{}
	for _, g := range c.goals {
		if g.aspect == a && hasMethods(g.node) {
			name := g.node.Type.String()
			isShown[name] = isShown[name] || g.isReached
		}
	}
	maps.DeleteFunc(isShown, func(_ string, shown bool) bool { return shown })
	return strings.Join(slices.Sorted(maps.Keys(isShown)), " or ")
}
