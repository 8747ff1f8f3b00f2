package gen

import (
	"strconv"

	"github.com/strictwire/strictwire/wire/internal/generated"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// trailerSize returns how many bytes the fields after the frame n will take. It follows plan.FieldStates.TrailerSize.
func (f *function) trailerSize(n *schema.Node, s scope) string {
	if n.VariableTrailer == nil {
		return strconv.Itoa(n.Trailer)
	}
	f.advance()
	total := f.local("trailer")
	f.line("%s := uint64(%d)", total, n.Trailer)
	for _, later := range n.VariableTrailer {
		f.addKnownSize(total, later, s)
	}
	return total
}

// addKnownSize adds the size of a later field to a variable. Nothing overflows, since no part may be longer than b.
func (f *function) addKnownSize(total string, n *schema.Node, s scope) {
	switch {
	case n.IsFixed:
		f.line("%s += %d", total, min(n.MinSize, generated.Longest+1))
	case n.Kind == schema.If:
		f.block(func() { f.addKnownSize(total, n.Elem, s) }, "if %s", f.holds(n.Condition, s))
	case n.Kind == schema.Switch:
		f.switchOnField(n, s, func(variant int) { f.addKnownSize(total, n.Elem.Fields[variant].Node, s) })
	case n.IsList() || n.Kind == schema.Array:
		f.addElementsSize(total, n, s)
	case n.IsFrameOfStatedSize():
		f.line("%s += %s", total, f.knownLength(n, s))
	case n.Kind == schema.Align:
		size := f.variable("size", "uint64")
		f.addKnownSize(size, n.Elem, s)
		f.line("%s += (%s + %d) / %d * %[4]d", total, size, n.Len-1, n.Len)
	case n.Enc != nil:
		f.line("%s += %d", total, n.Enc.Width)
		f.addKnownSize(total, n.Elem, s)
	default:
		f.addKnownSize(total, n.Elem, s)
	}
}

func (f *function) knownLength(n *schema.Node, s scope) string {
	var length string
	switch {
	case n.Kind == schema.Array:
		return f.declare("x", "uint64(%d)", n.Len)
	case n.Rule == schema.ByLengthField:
		length = s.self.locals[n.Partner].length
	default:
		length = f.stated(n, s).expr
	}
	// Packed bits are the smallest elements.
	f.failIf("%s > 8*uint64(len(b))", length)
	return length
}

func (f *function) addElementsSize(total string, n *schema.Node, s scope) {
	count := f.knownLength(n, s)
	switch {
	case n.IsPacked:
		f.line("%s += (%s*%d + 7) / 8", total, count, n.Elem.Enc.Bits)
	case n.IsText() || n.Kind == schema.Map:
		f.line("%s += %s * %d", total, count, min(n.ElemMinSize(), generated.Longest+1))
	default:
		f.block(func() {
			each := f.variable("each", "uint64")
			f.addKnownSize(each, n.Elem, s)
			f.failIf("%s > uint64(len(b))", each)
			f.line("%s += %s * %s", total, count, each)
		}, "if %s > 0", count)
	}
	f.failIf("%s > uint64(len(b))", total)
}
