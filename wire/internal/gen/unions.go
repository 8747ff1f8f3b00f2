package gen

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// selects returns the condition that an integer selects a variant of the Union or the Switch n.
func selects(n *schema.Node, variant int, x integer) string {
	var own, others []schema.Interval
	for _, c := range n.Cases {
		values := c.Values.Interval(x.domain.Lo.Sign() < 0)
		if c.Variant == variant {
			own = append(own, values)
		} else {
			others = append(others, values)
		}
	}
	if variant == n.Default {
		return x.isNotIn(schema.SetOf(others...))
	}
	return x.isIn(schema.SetOf(own...))
}

// selectsByText is like selects, for a string.
func selectsByText(n *schema.Node, variant int, text string) string {
	var own, others [][]byte
	for _, c := range n.Cases {
		if c.Variant == variant {
			own = append(own, c.Bytes)
		} else {
			others = append(others, c.Bytes)
		}
	}
	if variant != n.Default {
		return isAmong(text, own)
	}
	if others == nil {
		return "len(" + text + ") >= 0"
	}
	return "!(" + isAmong(text, others) + ")"
}

// A choice gives the condition under which a variant is selected.
type choice func(variant int) string

func (f *function) choiceByField(n *schema.Node, s scope) choice {
	if n.Ref.Source.IsText() {
		text := f.referencedText(n.Ref, s)
		return func(variant int) string { return selectsByText(n, variant, text) }
	}
	x := f.referenced(n.Ref, s)
	return func(variant int) string { return selects(n, variant, x) }
}

// switchOn emits body for each variant under its condition.
func (f *function) switchOn(variants int, choose choice, body func(variant int)) {
	f.advance()
	f.line("switch {")
	for variant := range variants {
		// A constant would be taken for a repeated case.
		if condition := choose(variant); condition != "false" {
			f.line("case %s:", condition)
			f.branch(func() { body(variant) })
		}
	}
	f.line("default:")
	f.fail()
	f.line("}")
}

func (f *function) switchOnField(n *schema.Node, s scope, body func(variant int)) {
	f.switchOn(len(n.Elem.Fields), f.choiceByField(n, s), body)
}

// inVariant returns the scope of a variant, whose tag names no field of the struct around the union.
func (s scope) inVariant() scope { return scope{outer: s.inner, inner: s.inner, levels: s.levels} }

func (f *function) decodeUnion(n *schema.Node, v value, s scope) {
	var x integer
	if n.IsPeek {
		f.need(1)
		x = oneByte(f.declare("x", "b[%d]", f.skipped))
	} else {
		x = f.readNumber(n.Enc)
	}
	f.switchOn(len(n.Fields), func(variant int) string { return selects(n, variant, x) }, func(variant int) { f.decodeVariant(n, variant, v, s) })
}

func (f *function) decodeSwitch(n *schema.Node, v value, s scope) {
	f.switchOnField(n, s, func(variant int) { f.decodeVariant(n.Elem, variant, v, s) })
}

// variantType returns the type that a variant is declared with.
func variantType(union *schema.Node, variant int) reflect.Type {
	declared, _ := union.Declaration().FieldByName(union.Fields[variant].Name)
	return declared.Type
}

func (f *function) decodeVariant(union *schema.Node, variant int, v value, s scope) {
	field := union.Fields[variant]
	f.path = append(f.path, field.Name)
	defer func() { f.path = f.path[:len(f.path)-1] }()
	emit := f.emit
	if union.IsPeek {
		emit = f.emitSome
	}
	holder, t := v, variantType(union, variant)
	if union.Box == nil {
		holder = f.field(v, field.Name)
		t = holder.t
	}
	switch {
	case t.Kind() == reflect.Pointer:
		to, inside := f.newPointee(t.Elem(), s.inVariant())
		f.line("%s = %s", holder.expr, to.pointer)
		emit(field.Node, to, inside)
	case union.Box.Types[variant].InPlace:
		local := f.newLocal("variant", t)
		emit(field.Node, local, f.descend(s.inVariant()))
		f.line("%s = %s", holder.expr, local.expr)
	default:
		to, inside := f.newPointee(t, s.inVariant())
		f.line("d.Hold(%d, %d, %s, %s)", f.index[union], variant, holder.address(), to.pointer)
		emit(field.Node, to, inside)
	}
}

// forTheVariant emits body for the one variant that is set, and refuses any other value.
func (f *function) forTheVariant(union *schema.Node, v value, s scope, body func(variant int, emit func())) {
	each := func(variant int, held value) {
		field := union.Fields[variant]
		f.within(field.Name, func() {
			body(variant, func() { f.emit(field.Node, held, f.descend(s.inVariant())) })
		})
	}
	if union.Box != nil {
		f.forTheDynamicType(union, v, each)
		return
	}
	const mostChained = 6 // Beyond this, a count of the variants is shorter than a test of all the later ones in each case.
	pointer := func(variant int) value { return f.field(v, union.Fields[variant].Name) }
	if len(union.Fields) > mostChained {
		set := f.variable("set", "int")
		for variant := range union.Fields {
			f.line("if %s != nil {\n%s++\n}", pointer(variant).expr, set)
		}
		f.failIf("%s > 1", set)
	}
	f.switchOn(len(union.Fields), func(variant int) string { return pointer(variant).expr + " != nil" }, func(variant int) {
		var others []string
		for later := variant + 1; later < len(union.Fields) && len(union.Fields) <= mostChained; later++ {
			others = append(others, pointer(later).expr+" != nil")
		}
		f.failIf("%s", strings.Join(others, " || "))
		each(variant, pointer(variant).deref())
	})
}

func (f *function) forTheDynamicType(union *schema.Node, v value, each func(variant int, held value)) {
	held := f.local("held")
	f.lines = append(f.lines, line{fmt.Sprintf("switch %s := %s.(type) {", held, v.expr), held, fmt.Sprintf("switch %s.(type) {", v.expr)})
	for variant := range union.Fields {
		t := variantType(union, variant)
		f.line("case %s:", f.typeName(t))
		if t.Kind() == reflect.Pointer {
			f.failIf("%s == nil", held)
			each(variant, pointee(held, t.Elem()))
		} else {
			each(variant, value{expr: held, t: t})
		}
	}
	f.line("default:")
	f.fail()
	f.line("}")
}

func (f *function) encodeUnion(n *schema.Node, v value, s scope) {
	f.forTheVariant(n, v, s, func(variant int, emit func()) {
		if !n.IsPeek {
			f.write(bytesOf(n.Enc, n.Cases[variant].Values.Lo))
			emit()
			return
		}
		start := f.mark()
		emit()
		f.failIf("len(b) == %s || !(%s)", start, selects(n, variant, oneByte("b["+start+"]")))
	})
}

func (f *function) encodeSwitch(n *schema.Node, v value, s scope) {
	choose := f.choiceByField(n, s)
	f.forTheVariant(n.Elem, v, s, func(variant int, emit func()) {
		f.failIf("!(%s)", choose(variant))
		emit()
	})
}
