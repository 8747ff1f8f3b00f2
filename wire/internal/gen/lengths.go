package gen

import (
	"math"

	"github.com/strictwire/strictwire/wire/internal/schema"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// withCount emits the count of a list, and then body unless that count stands for nil.
func (f *function) withCount(n *schema.Node, s scope, body func(count integer)) {
	var count integer
	switch n.Rule {
	case schema.Prefixed:
		count = f.readNumber(n.Enc)
	case schema.ByLengthField:
		count = unsigned(s.self.locals[n.Partner].length)
	default:
		count = f.stated(n, s)
	}
	present := func() {
		f.require(count, setOf(n.Allowed, false))
		body(count)
	}
	if n.HasNull {
		f.block(present, "if %s != %s", count.expr, n.NullText())
	} else {
		present()
	}
}

// atMost checks that b could hold count elements of at least so many bytes, and returns the count as an int.
func (f *function) atMost(count integer, each uint64) string {
	f.advance()
	if each <= 1 {
		f.failIf("%s > uint64(len(b))", count.asUint64())
	} else {
		f.failIf("%s > uint64(len(b))/%d", count.asUint64(), each)
	}
	return f.declare("n", "int(%s)", count.expr)
}

// stated returns the length that a tag or an earlier field states.
func (f *function) stated(n *schema.Node, s scope) integer {
	if n.Rule == schema.Exact {
		return integer{f.declare("x", "uint64(%d)", n.Len), schema.Range{Lo: uint64(n.Len), Hi: uint64(n.Len)}.Interval(false), "uint64"}
	}
	return f.scaledUp(n, f.referenced(n.Ref, s))
}

// scaledUp returns the length for a number, under the scale of n.
func (f *function) scaledUp(n *schema.Node, x integer) integer {
	if n.Scale == tag.Unscaled {
		f.require(x, schema.Set{anyUint64})
		return unsigned(x.asUint64())
	}
	length := f.variable("length", "uint64")
	f.failIf("%s, ok = %s.Length(%d, %s); !ok", length, f.state(), f.index[n], x.asUint64())
	f.line("_ = %s", length) // Nothing else reads the length of elements that take no bytes.
	return unsigned(length)
}

// unlessNull emits the count that stands for nil, or else body.
func (f *function) unlessNull(n *schema.Node, v value, body func()) {
	if !n.HasNull || n.Kind == schema.String {
		body()
		return
	}
	f.ifElse(v.expr+" == nil", func() { f.write(bytesOf(n.Enc, n.Null)) }, body)
}

// writeCount checks the length of a list, and writes it if it goes first.
func (f *function) writeCount(n *schema.Node, length integer, s scope) {
	allowed := setOf(n.Allowed, false)
	switch n.Rule {
	case schema.Prefixed:
		f.require(length, allowed.Within(upTo(n.Enc.Max())[0]))
		if n.HasNull && n.Null <= math.MaxInt64 {
			f.failIf("%s == %d", length.expr, n.Null)
		}
		f.writeNumber(n.Enc, length)
	case schema.Exact, schema.Referenced:
		f.require(length, allowed)
		f.failIf("%s != %s", length.expr, f.stated(n, s).expr)
	default:
		f.require(length, allowed)
	}
}

// setEmpty finishes a slice or a map that is on the wire with no elements.
func (f *function) setEmpty(n *schema.Node, v value) {
	set := func() {
		if n.Kind == schema.Map {
			f.makeMap(n, v, "0")
		} else {
			f.line("%s = []%s{}", v.expr, f.typeName(v.t.Elem()))
		}
	}
	if n.HasNull {
		set()
	} else {
		f.block(set, "if d.EmptyNotNil()")
	}
}
