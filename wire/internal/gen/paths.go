package gen

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// A located value is one behind pointers that may be nil.
type located struct {
	value
	pointers []string
}

// follow goes from the value of n through its wrappers, as far as the node target.
func (f *function) follow(n *schema.Node, v value, target *schema.Node) located {
	at := located{value: v}
	for ; n != target && n.IsWrapper(); n = n.Elem {
		if n.Kind == schema.Pointer {
			at.pointers = append(at.pointers, at.expr)
			at.value = at.deref()
		}
	}
	return at
}

// locate follows a path from a struct.
func (f *function) locate(ref *schema.Ref, at located) located {
	for _, field := range ref.Steps {
		next := f.follow(field.Node, f.field(at.value, field.Name), ref.Source)
		at = located{next.value, slices.Concat(at.pointers, next.pointers)}
	}
	return at
}

// source returns the field that a path in a tag names.
func (f *function) source(ref *schema.Ref, s scope) located {
	if ref.IsOuter {
		return f.locate(ref, located{value: s.outer[ref.Name]})
	}
	return f.locate(ref, located{value: s.self.value})
}

func (at located) isThere() string { return strings.Join(at.pointers, " != nil && ") + " != nil" }

// referenced returns the number or the length at the end of a path. What is absent reads 0, and a bool reads 0 or 1.
func (f *function) referenced(ref *schema.Ref, s scope) integer {
	at := f.source(ref, s)
	x := lengthOf(at.expr)
	switch {
	case ref.Source.IsBool():
		x = unsigned(f.variable("x", "uint64"))
		condition := at.expr
		if at.pointers != nil {
			condition = at.isThere() + " && " + condition
		}
		f.line("if %s {\n%s = 1\n}\n_ = %[2]s", condition, x.expr)
		return x
	case ref.Source.IsInteger():
		x = integerIn(at.value)
	case at.t.Kind() == reflect.Array:
		// Its length is a constant, with which some comparisons would not compile.
		x.expr = f.declare("x", "%s", x.expr)
	}
	if at.pointers == nil {
		return x
	}
	typ := "uint64"
	if x.domain.Lo.Sign() < 0 {
		typ = "int64"
	}
	variable := f.variable("x", typ)
	f.line("if %s {\n%s = %s(%s)\n}\n_ = %[2]s", at.isThere(), variable, typ, x.expr)
	return integer{variable, x.domain, typ}
}

// referencedText returns the bytes at the end of a path, as a string. What is absent reads as zeros, or as empty.
func (f *function) referencedText(ref *schema.Ref, s scope) string {
	at := f.source(ref, s)
	if at.pointers == nil {
		return f.asString(at.value)
	}
	absent := ""
	if ref.Source.Kind == schema.ByteArray {
		absent = string(make([]byte, ref.Source.Len))
	}
	text := f.local("text")
	f.line("%s := %s", text, quote([]byte(absent)))
	f.line("if %s {\n%s = %s\n}", at.isThere(), text, f.asString(at.value))
	return text
}

// holds returns the condition of an If. Several terms are joined in statements, since go vet suspects some of their forms.
func (f *function) holds(c *schema.Condition, s scope) string {
	var clauses []string
	for _, clause := range c.Clauses {
		var terms []string
		for _, t := range clause {
			terms = append(terms, f.term(t, s))
		}
		clauses = append(clauses, f.joined(terms, "||", "false"))
	}
	return f.joined(clauses, "&&", "true")
}

func (f *function) joined(conditions []string, operator, ifNone string) string {
	switch len(conditions) {
	case 0:
		return ifNone
	case 1:
		return conditions[0]
	}
	holds := f.local("holds")
	f.line("%s := %s", holds, conditions[0])
	for _, condition := range conditions[1:] {
		f.line("%s = %[1]s %s (%s)", holds, operator, condition)
	}
	return holds
}

func (f *function) term(t schema.Term, s scope) string {
	source := t.Ref.Source
	switch {
	case t.Texts != nil:
		return negatedUnless(t.Inside, isAmong(f.referencedText(t.Ref, s), t.Texts))
	case t.IsBare:
		at := f.source(t.Ref, s)
		isSet := f.isSet(source, at.value)
		if at.pointers != nil {
			isSet = at.isThere() + " && " + isSet
		}
		return negatedUnless(!t.Inside, isSet)
	}
	x := f.referenced(t.Ref, s)
	values := setOf(t.Values, source.IsInteger() && source.Signed)
	if t.Mask != math.MaxUint64 {
		x = unsigned(fmt.Sprintf("%s&%#x", x.asUint64(), t.Mask))
		values = setOf(t.Values, false)
	}
	if t.Inside {
		return x.isIn(values)
	}
	return x.isNotIn(values)
}

func negatedUnless(isKept bool, condition string) string {
	if isKept {
		return condition
	}
	return "!(" + condition + ")"
}

// isSet returns the condition that v is not zero, as a condition asks it.
func (f *function) isSet(n *schema.Node, v value) string {
	if condition, ok := isPlainlySet(n, v); ok {
		return condition
	}
	return fmt.Sprintf("!%s.IsZero(%d, %s)", f.state(), f.index[n], v.address())
}

// isPlainlySet is isSet for the kinds of value that need no look inside.
func isPlainlySet(n *schema.Node, v value) (condition string, ok bool) {
	switch {
	case n.IsBool() && v.t.PkgPath() != "":
		return "bool(" + v.expr + ")", true
	case n.IsBool():
		return v.expr, true
	case n.IsInteger():
		return v.expr + " != 0", true
	case n.IsList():
		return "len(" + v.expr + ") > 0", true
	case n.Kind == schema.Pointer || n.Kind == schema.Optional:
		return v.expr + " != nil", true
	}
	return "", false
}
