package gen

import (
	"maps"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// facts answers questions about all that lies inside a node.
type facts struct {
	inside map[*schema.Node][]*schema.Node
}

// any reports whether a test holds of n, or of a node inside it.
func (fs facts) any(n *schema.Node, test func(*schema.Node) bool) bool {
	if fs.inside[n] == nil {
		fs.inside[n] = schema.Nodes(n)
	}
	return slices.ContainsFunc(fs.inside[n], test)
}

// needsWatching reports whether the bytes after a part of n can make that part invalid.
func (fs facts) needsWatching(n *schema.Node) bool {
	return fs.any(n, func(part *schema.Node) bool {
		return part.Kind == schema.Hook || part.Kind == schema.Marker && !part.IsUnambiguous || isShorterThanItsTerminator(part)
	})
}

// isSizable reports whether the size and the validity of n can be known without its bytes.
func (fs facts) isSizable(n *schema.Node) bool {
	return !fs.needsWatching(n) && !fs.any(n, func(part *schema.Node) bool {
		switch {
		case part.Kind == schema.Sum || part.Kind == schema.BigInt || part.Kind == schema.Map:
			return true
		case part.Rule == schema.Terminated:
			return !part.IsText() || len(part.End) > 1
		case part.MayLoseItsPrefix():
			return !isTextToTheEnd(part.Elem)
		}
		return part.IsPeek || part.IsPacked || part.Order == schema.ByEncoding
	})
}

// isAlwaysValid reports whether every value of n is valid, and has the same size.
func (fs facts) isAlwaysValid(n *schema.Node) bool {
	return n.IsFixed && !fs.any(n, func(part *schema.Node) bool {
		switch part.Kind {
		case schema.Struct, schema.Array, schema.ByteArray, schema.Bool:
			return !part.UsesOnly(0)
		}
		return !isCopied(part)
	})
}

// mayBeHuge reports whether n may take far more bytes on the wire than in its own memory.
func (fs facts) mayBeHuge(n *schema.Node) bool {
	return fs.any(n, func(part *schema.Node) bool {
		return part.IsList() || part.Kind == schema.Pointer || part.Kind == schema.Optional || part.Kind == schema.Union || part.Blank && part.Len > 64
	})
}

// isSmall reports whether the code for a struct or a union is short enough to stand in each place where it is used.
func (facts) isSmall(n *schema.Node) bool {
	const mostNodes, loopNodes = 24, 5
	left := mostNodes
	// A recursive type is endless, and so is never small.
	var fits func(*schema.Node) bool
	fits = func(part *schema.Node) bool {
		left--
		if part.Kind == schema.List || part.Kind == schema.Map {
			left -= loopNodes
		}
		return left >= 0 && (part.IsText() || !slices.ContainsFunc(part.Children(), func(child *schema.Node) bool { return !fits(child) }))
	}
	return fits(n)
}

// An outerStruct is one that a function needs for paths with ^.
type outerStruct struct {
	name int
	t    reflect.Type
}

// outerStructs returns the structs around n that the paths inside it start in.
func (facts) outerStructs(root *schema.Node) []outerStruct {
	all := map[int]reflect.Type{}
	for _, n := range schema.Nodes(root) {
		for _, ref := range n.Refs() {
			if ref.IsOuter && all[ref.Name] == nil {
				if t := findOuter(root, ref.Name, map[*schema.Node]bool{}); t != nil {
					all[ref.Name] = t
				}
			}
		}
	}
	var outers []outerStruct
	for _, name := range slices.Sorted(maps.Keys(all)) {
		outers = append(outers, outerStruct{name, all[name]})
	}
	return outers
}

// findOuter returns the type of the struct that n looks for under a name, or nil if n does not look outside itself for that.
func findOuter(n *schema.Node, name int, seen map[*schema.Node]bool) reflect.Type {
	if seen[n] {
		return nil
	}
	seen[n] = true
	isBound := false
	for _, field := range n.Fields {
		if t := findInField(field.Node, name, isBound, seen); t != nil {
			return t
		}
		isBound = isBound || slices.Contains(field.Binds, name)
	}
	return nil
}

// findInField looks at the paths in the tag of a field, and into the structs inside it unless its own struct has bound the name.
func findInField(n *schema.Node, name int, isBound bool, seen map[*schema.Node]bool) reflect.Type {
	if n.Kind == schema.Struct || n.Kind == schema.Union {
		if isBound {
			return nil
		}
		return findOuter(n, name, seen)
	}
	for _, ref := range n.Refs() {
		if ref.IsOuter && ref.Name == name {
			return ref.Owner.Type
		}
	}
	for _, child := range n.Children() {
		if t := findInField(child, name, isBound, seen); t != nil {
			return t
		}
	}
	return nil
}
