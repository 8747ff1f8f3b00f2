package gen

import (
	"fmt"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

func (f *function) decodeFrame(n *schema.Node, v value, s scope) {
	if f.decodeRLPNumber(n, v) {
		return
	}
	if prefix, ok := constantPrefix(n); ok && !n.Elem.SeesEnd {
		f.need(int(n.MinSize))
		f.failIf("string(%s) != %s", f.next(len(prefix)), quote(prefix))
		f.emit(n.Elem, v, s)
		return
	}
	size := f.frameSize(n, s)
	f.require(size, schema.Set{anyUint64})
	length := f.atMost(size, 1)
	if text := n.Elem; isTextToTheEnd(text) {
		f.require(asLength(length), setOf(text.Allowed, false))
		f.takeText(text, v, length)
		return
	}
	after := f.declare("after", "b[%s:]", length)
	f.line("b = b[:%s]", length)
	f.emit(n.Elem, v, s)
	f.advance()
	if n.Pad {
		f.requireZeros("b")
	} else {
		f.failIf("len(b) > 0")
	}
	f.line("b = %s", after)
}

func isTextToTheEnd(n *schema.Node) bool { return n.IsList() && n.IsText() && n.Rule == schema.Rest }

// constantPrefix returns the prefix of a frame whose content always has one size.
func constantPrefix(n *schema.Node) (prefix []byte, ok bool) {
	size := n.Elem.MinSize
	if n.Rule != schema.Prefixed || !n.Elem.IsFixed || n.MayLoseItsPrefix() || size > min(n.Enc.Max(), longestRun) {
		return nil, false
	}
	prefix = bytesOf(n.Enc, size)
	return prefix, uint64(len(prefix))+size >= n.MinSize
}

func (f *function) frameSize(n *schema.Node, s scope) integer {
	switch n.Rule {
	case schema.Prefixed:
		return f.readNumber(n.Enc)
	case schema.Exact, schema.Referenced:
		return f.stated(n, s)
	}
	others := f.trailerSize(n, s)
	f.advance()
	all := "uint64(len(b))"
	if n.Rule == schema.ByLengthField {
		all = s.self.locals[n.Partner].length
		others = sum(others, f.coveredSoFar(n.Partner, s))
	}
	if others == "0" {
		return unsigned(all)
	}
	f.failIf("%s < %s", all, others)
	return unsigned(f.declare("x", "%s - (%s)", all, others))
}

func sum(a, b string) string {
	if a == "0" {
		return b
	}
	if b == "0" {
		return a
	}
	return a + " + " + b
}

func (f *function) requireZeros(content string) {
	c := f.local("c")
	f.line("for _, %s := range %s {", c, content)
	f.failIf("%s != 0", c)
	f.line("}")
}

// watched emits the content of a frame, and checks at its end what hooks, markers and terminators inside it have asked for.
func (f *function) watched(content *schema.Node, emit func()) {
	if !f.facts.needsWatching(content) {
		emit()
		return
	}
	frame := f.local("frame")
	f.line("%s := e.OpenFrame()", frame)
	emit()
	f.failIf("!e.CloseFrame(%s, b)", frame)
}

func (f *function) encodeFrame(n *schema.Node, v value, s scope) {
	content := func() { f.emit(n.Elem, v, s) }
	switch n.Rule {
	case schema.Prefixed:
		f.encodePrefixed(n, v, func() { f.watched(n.Elem, content) })
	case schema.Exact, schema.Referenced:
		f.watched(n.Elem, func() {
			start := f.mark()
			content()
			f.fillStated(n, f.since(start), f.stated(n, s).expr)
		})
	case schema.ByLengthField:
		f.watched(n.Elem, content)
		f.measured(n.Partner, s)
	default:
		f.watched(n.Elem, content)
	}
}

func (f *function) fillStated(n *schema.Node, size, stated string) {
	if !n.Pad {
		f.failIf("%s != %s", size, stated)
		return
	}
	f.failIf("%s > %s || %[2]s > 1<<30", size, stated)
	f.writeZeros(f.declare("padding", "%s - %s", stated, size))
}

// writeZeros emits so many, which is a uint64.
func (f *function) writeZeros(count string) {
	if f.direction == sizing {
		f.line("size += %s", count)
		return
	}
	f.failIf("!e.Allows(b, %s)", count)
	f.line("b = append(b, make([]byte, %s)...)", count)
}

func (f *function) encodePrefixed(n *schema.Node, v value, content func()) {
	if f.encodeRLPNumber(n, v) {
		return
	}
	if prefix, ok := constantPrefix(n); ok {
		f.write(prefix)
		content()
		return
	}
	if isTextToTheEnd(n.Elem) {
		f.writeTextPrefix(n, v)
		content()
		return
	}
	held := max(n.Enc.Width, 1)
	if f.direction == sizing || n.MayLoseItsPrefix() {
		held = 0
	}
	f.write(make([]byte, held))
	start := f.mark()
	content()
	size := unsigned(f.declare("x", "%s", f.since(start)))
	f.require(size, upTo(n.Enc.Max()))
	switch {
	case f.direction == sizing:
		f.writeNumber(n.Enc, size)
	case n.MayLoseItsPrefix():
		f.block(func() {
			f.step("e.PutSize(b, %s, 0, %s, %s)", start, f.encoding(n.Enc), size.expr)
		}, "if %s != 1 || b[%s] >= %#x", size.expr, start, number.RLPStringBase)
	default:
		f.putNumber(n.Enc, plus(start, -held), size)
	}
}

// writeTextPrefix writes the size of a frame that a byte slice or a string fills, which is known beforehand.
func (f *function) writeTextPrefix(n *schema.Node, v value) {
	content, _ := f.contentOf(n.Elem, v)
	size := lengthOf(content)
	f.require(size, upTo(n.Enc.Max()))
	if n.Enc != number.RLPString {
		f.writeNumber(n.Enc, size)
		return
	}
	f.block(func() { f.writeNumber(n.Enc, size) }, "if len(%s) != 1 || %[1]s[0] >= %#x", content, number.RLPStringBase)
}

// putNumber writes a uint64 that fits over its placeholder, at an index of b. A varint has one byte there.
func (f *function) putNumber(enc *number.Encoding, at string, x integer) {
	switch {
	case enc.Width == 1:
		f.line("b[%s] = byte(%s)", at, x.expr)
	case isMachineWidth(enc.Width):
		f.line("%s.PutUint%d(b[%s:], uint%[2]d(%[4]s))", f.byteOrder(enc), enc.Bits, at, x.expr)
	case enc.Form == number.Fixed:
		f.scatterBits(enc, at, 0, x.expr)
	default:
		first, least, count := oneByteForms(enc)
		f.ifElse(fmt.Sprintf("%s < %d", x.expr, least+count), func() {
			f.line("b[%s] = %s", at, plus("byte("+x.expr+")", int(first-least)))
		}, func() { f.step("e.PutSize(b, %s, 1, %s, %s)", at, f.encoding(enc), x.expr) })
	}
}

func (f *function) align(n *schema.Node, v value, s scope) {
	start := f.mark()
	f.emit(n.Elem, v, s)
	padding := f.declare("padding", "(%d - %s%%%[1]d) %% %[1]d", n.Len, f.since(start))
	if f.direction != decoding {
		f.writeZeros(padding)
		return
	}
	f.failIf("%s > uint64(len(b))", padding)
	f.requireZeros("b[:" + padding + "]")
	f.line("b = b[%s:]", padding)
}
