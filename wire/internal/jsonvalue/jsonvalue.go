// Package jsonvalue turns values into JSON that people can edit, and back. docs/tools.md describes that JSON.
package jsonvalue

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// Nesting is limited for the sake of cycles inside hooked types, and to what package json will read.
const maxNesting = 10_000

// isQuoted is true of integers that JavaScript's numbers could not hold. An int has 32 bits on the wire, unless it is hooked.
func isQuoted(n *schema.Node) bool {
	kind := n.Type.Kind()
	return kind == reflect.Int64 || kind == reflect.Uint64 || n.Enc == nil && (kind == reflect.Int || kind == reflect.Uint)
}

// isHex is true of the byte strings that are not text.
func isHex(n *schema.Node) bool { return n.Kind != schema.String || n.IsBinary }

// isBoxed is true of an option whose value may itself be null. A value that is there then stands in an array.
func isBoxed(option *schema.Node) bool {
	inner := option.Elem.Core()
	return inner.Kind == schema.Optional || inner.HasNull && inner.Kind != schema.String
}

// A member is a field as JSON has it: those of embedded structs stand beside the others.
type member struct {
	*schema.Field
	at, scope mem.Ptr
}

// members visits the named fields of the struct n at p, with the bindings that their conditions may need.
func members(n *schema.Node, p mem.Ptr, outer *schema.Outer, visit func(member) error) error {
	for i := range n.Fields {
		var err error
		switch f := &n.Fields[i]; {
		case f.Blank:
		case embedded(f) != nil:
			err = members(embedded(f), p.Add(f.Offset), outer, visit)
		default:
			err = visit(member{f, p.Add(f.Offset), p})
		}
		if err != nil {
			return err
		}
		for _, name := range n.Fields[i].Binds {
			outer.Bind(name, p)
			defer outer.Unbind()
		}
	}
	return nil
}

// embedded returns the struct of a field that is always there and whose fields go by their own names, or nil.
func embedded(f *schema.Field) *schema.Node {
	if core := f.Node.Core(); f.Promoted && core.Kind == schema.Struct && core.Type == f.Node.Type && f.Node.Kind != schema.If {
		return core
	}
	return nil
}

func (m member) isAbsent(outer *schema.Outer) bool {
	return m.Node.Kind == schema.If && !m.Node.Condition.Holds(m.scope, outer)
}
