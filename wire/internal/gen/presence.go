package gen

import (
	"fmt"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// newPointee allocates what the pointer v points to, one level deeper.
func (f *function) newPointee(t reflect.Type, s scope) (value, scope) {
	s = f.descend(s)
	list := f.allocate(t, "1")
	return pointee(f.declare("p", "&%s[0]", list), t), s
}

func (f *function) decodePointer(n *schema.Node, v value, s scope) {
	to, inside := f.newPointee(v.t.Elem(), s)
	f.line("%s = %s", v.expr, to.pointer)
	if n.Rule == schema.Rest {
		f.emitSome(n.Elem, to, inside)
	} else {
		f.emit(n.Elem, to, inside)
	}
}

func (f *function) encodePointer(n *schema.Node, v value, s scope) {
	f.failIf("%s == nil", v.expr)
	f.emit(n.Elem, v.deref(), f.descend(s))
}

func (f *function) decodeOptional(n *schema.Node, v value, s scope) {
	present := func() { f.decodePointer(n, v, s) }
	switch {
	case n.Rule == schema.Rest:
		f.block(present, "if len(b) > 0")
	case n.HasNull:
		null := nullBytes(n)
		f.ifElse(startsWith(null), func() { f.line("b = b[%d:]", len(null)) }, present)
	default:
		f.block(present, "if %s", f.flag(f.readNumber(n.Enc)))
	}
}

// nullBytes returns the count that stands for a nil *string.
func nullBytes(optional *schema.Node) []byte {
	text := optional.Elem.Core()
	return bytesOf(text.Enc, text.Null)
}

func (f *function) encodeOptional(n *schema.Node, v value, s scope) {
	switch {
	case n.Rule == schema.Rest:
		f.encodeOptionalRest(n, v, s)
	case n.HasNull:
		f.ifElse(v.expr+" == nil", func() { f.write(nullBytes(n)) }, func() { f.emit(n.Elem, v.deref(), f.descend(s)) })
	default:
		f.ifElse(v.expr+" == nil", func() { f.write(bytesOf(n.Enc, 0)) }, func() {
			f.write(bytesOf(n.Enc, 1))
			f.emit(n.Elem, v.deref(), f.descend(s))
		})
	}
}

// encodeOptionalRest refuses a field that is set after an earlier one that is nil.
func (f *function) encodeOptionalRest(n *schema.Node, v value, s scope) {
	hasEnded := ""
	if s.self != nil && slices.ContainsFunc(s.self.Fields, func(field schema.Field) bool {
		return field.Node == n || field.Node.Kind == schema.If && field.Node.Elem == n
	}) {
		hasEnded = s.self.hasEnded
	}
	f.ifElse(v.expr+" != nil", func() {
		f.failIf("%s", hasEnded)
		f.emitSome(n.Elem, v.deref(), f.descend(s))
	}, func() {
		if hasEnded != "" {
			f.line("%s = true", hasEnded)
		}
	})
}

func (f *function) decodeConditional(n *schema.Node, v value, s scope) {
	f.ifElse(f.holds(n.Condition, s), func() { f.emit(n.Elem, v, s) }, func() {
		// Nothing may have been counted or measured for a field that is absent.
		for _, lengthField := range n.LengthFields {
			if lengthField.Kind == schema.Size {
				f.failIf("%s != %s", s.self.locals[lengthField].length, f.coveredSoFar(lengthField, s))
			} else {
				f.failIf("%s > 0", s.self.locals[lengthField].length)
			}
		}
	})
}

func (f *function) encodeConditional(n *schema.Node, v value, s scope) {
	f.ifElse(f.holds(n.Condition, s), func() { f.emit(n.Elem, v, s) }, func() {
		for _, lengthField := range n.LengthFields {
			f.measured(lengthField, s)
		}
		if core := n.Core(); core.Kind == schema.Count {
			f.failIf("%s > 0", f.referenced(core.Ref, s).expr)
		} else if !core.Blank {
			f.failIf("%s", f.isNotAbsent(n, v))
		}
	})
}

// isNotAbsent returns the condition that v is not what decoding leaves of an absent field.
func (f *function) isNotAbsent(n *schema.Node, v value) string {
	for n.IsWrapper() && n.Kind != schema.Pointer {
		n = n.Elem
	}
	if n.HasNull {
		return v.expr + " != nil"
	}
	if condition, ok := isPlainlySet(n, v); ok {
		return condition
	}
	return fmt.Sprintf("!e.IsAbsent(%d, %s)", f.index[n], v.address())
}

func (f *function) decodeMarker(n *schema.Node, v value, _ scope) {
	f.block(func() {
		f.line("%s = true", v.expr)
		f.line("b = b[%d:]", len(n.Const))
	}, "if %s", startsWith(n.Const))
}

func (f *function) encodeMarker(n *schema.Node, v value, _ scope) {
	f.ifElse(v.expr, func() { f.write(n.Const) }, func() {
		if !n.IsUnambiguous {
			f.line("e.Forbid(len(b), %s)", quote(n.Const))
		}
	})
}
