package gen

import (
	"fmt"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (f *function) decodeSum(n *schema.Node, _ value, s scope) {
	l := s.self.locals[n]
	f.here(l, n)
	f.emit(n.Elem, l.stored, s)
}

// sumOf returns a new variable with the sum of some bytes.
func (f *function) sumOf(n *schema.Node, data string) value {
	sum := f.newLocal("sum", n.Type)
	f.line("%s.SumWire(%s)", sum.expr, data)
	return sum
}

// verifySum compares a Sum with that of its range, at the end of their struct.
func (f *function) verifySum(n *schema.Node, s scope) {
	l := s.self.locals[n]
	f.ifPresent(l, func() {
		// A position is the negative of the capacity that was left there.
		data := f.local("data")
		f.line("%s := %s[cap(%[2]s)+%s : cap(%[2]s)+%[4]s : cap(%[2]s)+%[4]s]", data, s.self.input, l.start, l.end)
		if n.From <= l.field && l.field <= n.To {
			// The input is the caller's, so the sum's own bytes are zeroed in a copy.
			f.failIf("%s = d.Copy(%[1]s, b); %[1]s == nil", data)
			f.clearSum(n, fmt.Sprintf("%s[%s-%s:]", data, l.at, l.start))
		}
		f.failIf("%s != %s", f.sumOf(n, data).expr, l.stored.expr)
	}, func() {})
}

func (f *function) clearSum(n *schema.Node, from string) {
	if !n.Elem.IsBitField() {
		f.line("clear(%s[:%d])", from, n.MinSize)
		return
	}
	for piece := range n.Elem.Enc.Pieces(n.Elem.Bit) {
		f.line("%s[%d] &^= %#x", from, piece.Byte, (1<<piece.Width-1)<<piece.InByte)
	}
}

// backpatchSum writes a Sum at the end of its struct.
func (f *function) backpatchSum(n *schema.Node, s scope) {
	l := s.self.locals[n]
	f.ifPresent(l, func() {
		sum := f.sumOf(n, fmt.Sprintf("b[%s:%s:%[2]s]", l.start, l.end))
		if n.Elem.IsBitField() {
			f.require(integerIn(sum), n.Elem.Values())
			f.scatterBits(n.Elem.Enc, l.at, n.Elem.Bit, integerIn(sum).asUint64())
			return
		}
		// The sum is appended over its placeholder.
		output := f.declare("output", "b")
		f.line("b = b[:%s]", l.at)
		f.emit(n.Elem, sum, s)
		f.line("b = %s", output)
	}, func() {})
}
