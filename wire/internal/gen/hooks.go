package gen

import "github.com/strictwire/strictwire/wire/internal/schema"

func (f *function) checkedValue(n *schema.Node, v value, s scope) {
	f.emit(n.Elem, v, s)
	f.check(n, v)
}

func (f *function) check(n *schema.Node, v value) {
	f.failIf("%s.CheckWire() != nil", f.receiver(v, n.Type))
}

func (f *function) hooked(n *schema.Node, v value, s scope) {
	if n.Blank {
		v = f.newLocal("blank", n.Type)
	}
	if f.direction == decoding {
		f.step("d.Resume(%s.UnmarshalWire(d.Reader(%d, b, %s)))", f.receiver(v, n.Type), f.index[n], s.depthLeft())
		f.requireBounds(n, v)
		return
	}
	if n.Blank {
		f.line("%s = %d", v.expr, n.Allowed.Interval(n.Signed).Lo)
	}
	f.requireBounds(n, v)
	f.step("e.Resume(%s.MarshalWire(e.Writer(%d, b, %s)))", f.receiver(v, n.Type), f.index[n], s.depthLeft())
}

// requireBounds applies those of an integer with hooks.
func (f *function) requireBounds(n *schema.Node, v value) {
	if n.IsInteger() && !n.UsesOnly(0) {
		f.require(integerIn(v), n.Values())
	}
}
