package gen

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// plainBytes returns the byte slice, the byte array or the string v as a []byte or a string.
func (f *function) plainBytes(v value) (expr string, isString bool) {
	switch {
	case v.t.Kind() == reflect.String && v.t.PkgPath() != "":
		return "string(" + v.expr + ")", true
	case v.t.Kind() == reflect.String:
		return v.expr, true
	case v.t.Kind() == reflect.Array:
		expr = v.base() + "[:]"
	default:
		expr = v.expr
	}
	if v.t.Elem() != reflect.TypeFor[byte]() {
		expr = fmt.Sprintf("%s.View(%s)", f.support(), expr)
	}
	return expr, false
}

// asString returns such a v as a string to compare, which makes no copy.
func (f *function) asString(v value) string {
	expr, isString := f.plainBytes(v)
	if isString {
		return expr
	}
	return "string(" + expr + ")"
}

// isAmong returns the condition that a string is one of some texts.
func isAmong(text string, texts [][]byte) string {
	var terms []string
	for _, content := range texts {
		terms = append(terms, text+" == "+quote(content))
	}
	slices.Sort(terms)
	return strings.Join(slices.Compact(terms), " || ")
}

// checkContent applies const=, oneof= and the rule of UTF-8.
func (f *function) checkContent(n *schema.Node, content string, isString bool) {
	text, valid := content, "ValidString"
	if !isString {
		text, valid = "string("+content+")", "Valid"
	}
	if n.IsConst {
		f.failIf("%s != %s", text, quote(n.Const))
	}
	if n.Texts != nil {
		f.failIf("!(%s)", isAmong(text, n.Texts))
	}
	if n.Kind == schema.String && !n.IsBinary {
		f.failIf("!%s.%s(%s)", f.names.ofPackage("unicode/utf8"), valid, content)
	}
}

func (f *function) decodeByteArray(n *schema.Node, v value, _ scope) {
	if n.Len == 0 {
		return
	}
	content := f.next(n.Len)
	f.checkContent(n, content, false)
	switch {
	case n.Blank:
	case v.t.Elem() == reflect.TypeFor[byte]():
		f.line("%s = [%d]byte(%s)", v.expr, n.Len, content)
	default:
		into, _ := f.plainBytes(v)
		f.line("copy(%s, %s)", into, content)
	}
}

func (f *function) encodeByteArray(n *schema.Node, v value, _ scope) {
	if n.Blank {
		f.write(n.Const)
		return
	}
	content, _ := f.plainBytes(v)
	f.checkContent(n, content, false)
	if f.direction == sizing {
		f.line("size += %d", n.Len)
	} else {
		f.line("b = append(b, %s...)", content)
	}
}

func (f *function) decodeText(n *schema.Node, v value, s scope) {
	if n.Counted() {
		f.withCount(n, s, func(count integer) { f.takeText(n, v, f.atMost(count, 1)) })
		return
	}
	f.advance()
	length := f.local("n")
	switch n.Rule {
	case schema.Terminated:
		f.line("%s := %s", length, f.indexOf("b", false, n.End))
		f.failIf("%s < 0", length)
	case schema.Padded:
		f.line("%s := %s", length, f.indexOf("b", false, []byte{0}))
		f.block(func() { f.line("%s = len(b)", length) }, "if %s < 0", length)
	default:
		f.line("%s := len(b)", length)
	}
	f.require(asLength(length), setOf(n.Allowed, false))
	f.takeText(n, v, length)
	f.skipped, f.checked = len(n.End), len(n.End)
}

// indexOf returns a search of a []byte or a string for some bytes.
func (f *function) indexOf(content string, isString bool, sought []byte) string {
	switch {
	case isString && len(sought) == 1:
		return fmt.Sprintf("%s.IndexByte(%s, %#02x)", f.names.ofPackage("strings"), content, sought[0])
	case len(sought) == 1:
		return fmt.Sprintf("%s.IndexByte(%s, %#02x)", f.names.ofPackage("bytes"), content, sought[0])
	}
	return fmt.Sprintf("%s.Index(%s, []byte(%s))", f.names.ofPackage("bytes"), content, quote(sought))
}

// takeText consumes the content of a byte slice or a string. length is an int, and b has so many bytes.
func (f *function) takeText(n *schema.Node, v value, length string) {
	f.checkContent(n, "b[:"+length+"]", false)
	switch {
	case n.Blank:
	case n.Kind == schema.String:
		f.block(func() {
			f.failIf(`%s = %s; %[1]s == ""`, v.expr, f.converted(v.t, "d.String(b, "+length+")"))
		}, "if %s > 0", length)
	default:
		content := "d.Bytes(b, " + length + ")"
		if v.t.Elem() != reflect.TypeFor[byte]() {
			content = fmt.Sprintf("%s.Named[%s](%s)", f.support(), f.typeName(v.t.Elem()), content)
		}
		f.ifElse(length+" > 0", func() { f.failIf("%s = %s; %[1]s == nil", v.expr, content) }, func() { f.setEmpty(n, v) })
	}
	f.line("b = b[%s:]", length)
}

// converted returns a string as one of a named type.
func (f *function) converted(t reflect.Type, expr string) string {
	if t.PkgPath() == "" {
		return expr
	}
	return f.typeName(t) + "(" + expr + ")"
}

// contentOf returns what is to be written of a byte slice or a string.
func (f *function) contentOf(n *schema.Node, v value) (content string, isString bool) {
	if n.Blank {
		return f.declare("constant", "%s", quote(n.Const)), true
	}
	return f.plainBytes(v)
}

func (f *function) encodeText(n *schema.Node, v value, s scope) {
	f.unlessNull(n, v, func() {
		content, isString := f.contentOf(n, v)
		f.writeCount(n, lengthOf(content), s)
		f.checkContent(n, content, isString)
		if n.Rule == schema.Padded {
			f.failIf("%s >= 0", f.indexOf(content, isString, []byte{0}))
		} else if len(n.End) == 1 {
			f.failIf("%s >= 0", f.indexOf(content, isString, n.End))
		}
		start := f.mark()
		f.writeContent(content)
		f.write(n.End)
		if len(n.End) > 1 {
			// The terminator may also start in the content and end in the true one.
			f.failIf("%s != len(%s)", f.indexOf("b["+start+":]", false, n.End), content)
		}
	})
}

func (f *function) writeContent(content string) {
	if f.direction == sizing {
		f.line("size += uint64(len(%s))", content)
	} else {
		f.line("b = append(b, %s...)", content)
	}
}
