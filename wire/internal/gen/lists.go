package gen

import (
	"fmt"
	"math"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/plan"
	"github.com/strictwire/strictwire/wire/internal/schema"
)

// allocate returns a new slice of count values of t, where count is an int of at least 1.
func (f *function) allocate(t reflect.Type, count string) string {
	f.advance()
	list := f.local("list")
	f.line("%s := d.%s.Take(%s)", list, f.chunk(t), count)
	f.block(func() { f.failIf("%s = d.%s.Make(&d.Decoder, %s, b); %[1]s == nil", list, f.chunk(t), count) }, "if %s == nil", list)
	return list
}

// isBulk reports whether the elements of a list go through the engine's copy, in one call. A loop is faster for structs.
func isBulk(n *schema.Node) bool {
	return n.IsPacked || n.Kind == schema.List && n.Order == schema.Unordered && n.Rule != schema.Terminated && isCopied(n.Elem)
}

// isCopied is true of what is plain on every platform.
func isCopied(n *schema.Node) bool {
	switch kind := n.Type.Kind(); {
	case !n.UsesOnly(0) || kind == reflect.Int || kind == reflect.Uint:
		return false
	case n.Kind == schema.ByteArray:
		return n.Len > 0
	}
	return n.Kind == schema.Int && n.Enc.Width == n.Size && n.FillsEncoding()
}

// An order is what the code for a sorted list remembers of the previous element.
type order struct{ from string }

func (f *function) beginOrder(n *schema.Node) order {
	if n.Order != schema.ByEncoding {
		return order{}
	}
	return order{f.variable("previous", "[]byte")}
}

// sortedHead emits an element or a key, and compares it with the previous one if isLater holds.
func (f *function) sortedHead(n *schema.Node, this, previous value, isLater string, o order, emit func()) {
	switch n.Order {
	case schema.Unordered:
		emit()
	case schema.ByValue:
		emit()
		f.failIf("%s && %s", isLater, f.isOutOfOrder(n, previous, this))
	default:
		f.advance()
		from, start := f.declare("from", "b"), f.mark()
		emit()
		// When appending, b may have moved, and the old array still holds the bytes of the previous element.
		encoding := "b[" + start + ":]"
		if f.direction == decoding {
			encoding = fmt.Sprintf("%s[:%s]", from, f.since(start))
		}
		f.failIf("%s && string(%s) >= string(%s)", isLater, o.from, encoding)
		f.line("%s = %s", o.from, encoding)
	}
}

// isOutOfOrder returns the condition that this does not come after previous.
func (f *function) isOutOfOrder(n *schema.Node, previous, this value) string {
	key := n.Head().Core()
	a, b := f.follow(n.Head(), previous, key), f.follow(n.Head(), this, key)
	if n.SortKey != nil {
		key = n.SortKey.Source
		a, b = f.locate(n.SortKey, a), f.locate(n.SortKey, b)
	}
	switch {
	case key.Blank:
	case key.IsInteger():
		return a.expr + " >= " + b.expr
	case key.IsText() && !key.HasNull:
		return f.asString(a.value) + " >= " + f.asString(b.value)
	}
	return fmt.Sprintf("%s.Compare(%d, %s, %s) >= 0", f.state(), f.index[n], previous.address(), this.address())
}

// element emits the one at an index of a list. list can be indexed, and t is the type of its elements.
func (f *function) element(n *schema.Node, list, index string, t reflect.Type, o order, s scope) {
	this := value{expr: list + "[" + index + "]", t: t}
	if t.Kind() == reflect.Struct {
		this = pointee(f.declare("item", "&%s", this.expr), t)
	}
	start := f.mark()
	f.sortedHead(n, this, value{expr: list + "[" + index + "-1]", t: t}, index+" > 0", o, func() {
		if n.Kind == schema.Array {
			f.emit(n.Elem, this, s)
		} else {
			f.emitSome(n.Elem, this, s)
		}
	})
	f.afterElement(n, start)
}

// afterElement emits what encoding checks of each element or entry, which began at start.
func (f *function) afterElement(n *schema.Node, start string) {
	if f.direction != appending {
		return
	}
	if isShorterThanItsTerminator(n) {
		f.line("e.Forbid(%s, %s)", start, quote(n.End))
	} else if n.Rule == schema.Terminated {
		f.failIf("string(b[%s:][:%d]) == %s", start, len(n.End), quote(n.End))
	}
	if f.facts.mayBeHuge(n.Elem) {
		f.failIf("!e.Allows(b, 0)")
	}
}

// isShorterThanItsTerminator is true of a list whose later bytes could complete a false terminator.
func isShorterThanItsTerminator(n *schema.Node) bool {
	return !n.IsText() && n.Rule == schema.Terminated && max(n.ElemMinSize(), 1) < uint64(len(n.End))
}

// elements emits all those of a list that is not empty.
func (f *function) elements(n *schema.Node, list string, t reflect.Type, s scope) {
	switch {
	case f.direction == sizing && n.Order == schema.Unordered && f.facts.isAlwaysValid(n.Elem):
		f.line("size += uint64(len(%s)) * %d", list, n.Elem.MinSize)
	case isBulk(n):
		f.step("%s.Elements(%d, &%s[0], len(%[3]s), b)", f.state(), f.index[n], list)
	default:
		if f.direction == appending && n.Kind == schema.List && n.Order == schema.Unordered && n.Rule != schema.Terminated && plan.IsLEB128(n.Elem) {
			list = f.bulkVarints(n, list)
		}
		o := f.beginOrder(n)
		f.forEach(list, func(index string) { f.element(n, list, index, t, o, s) })
	}
}

// bulkVarints lets the engine's loop write most of a long list, and returns the elements that are left.
func (f *function) bulkVarints(n *schema.Node, list string) string {
	const shortest = 32
	done := f.variable("done", "int")
	f.block(func() {
		f.line("b, %s = %s.Varints(%d, &%s[0], len(%[4]s), b)", done, f.state(), f.index[n], list)
	}, "if len(%s) >= %d", list, shortest)
	return f.declare("list", "%s[%s:]", list, done)
}

func (f *function) array(n *schema.Node, v value, s scope) {
	if n.Len == 0 {
		return
	}
	if n.IsPacked && f.direction == decoding {
		f.need(int(n.MinSize))
	}
	f.elements(n, f.declare("list", "%s[:]", v.base()), v.t.Elem(), s)
}

func (f *function) decodeSlice(n *schema.Node, v value, s scope) {
	switch {
	case n.Counted():
		f.withCount(n, s, func(count integer) { f.countedSlice(n, v, count, s) })
	case n.Rule == schema.Rest && (n.IsPacked || n.Elem.IsFixed || n.Elem.IsOneRLPItem()):
		f.advance()
		count := unsigned(f.declare("x", "%s", f.countToTheEnd(n)))
		f.require(count, setOf(n.Allowed, false))
		f.countedSlice(n, v, count, s)
		f.failIf("len(b) > 0")
	default:
		f.growingSlice(n, v, s)
	}
}

// countToTheEnd returns how many elements b has, if it is valid.
func (f *function) countToTheEnd(n *schema.Node) string {
	switch {
	case n.IsPacked:
		return fmt.Sprint("uint64(len(b)) * 8 / ", n.Elem.Enc.Bits)
	case n.Elem.IsFixed:
		return fmt.Sprint("uint64(len(b)) / ", n.Elem.MinSize)
	}
	return f.support() + ".CountRLP(b)"
}

func (f *function) countedSlice(n *schema.Node, v value, count integer, s scope) {
	f.ifElse(count.expr+" > 0", func() {
		var length string
		if n.IsPacked {
			// The second bound keeps the count within an int of 32 bits.
			f.failIf("%s > uint64(len(b))*8/%d || %[1]s > 1<<30", count.asUint64(), n.Elem.Enc.Bits)
			length = f.declare("n", "int(%s)", count.expr)
		} else {
			length = f.atMost(count, n.ElemMinSize())
		}
		inside := f.descend(s)
		list := f.allocate(v.t.Elem(), length)
		f.line("%s = %s", v.expr, list)
		f.elements(n, list, v.t.Elem(), inside)
	}, func() { f.setEmpty(n, v) })
}

// untilTheEnd emits a loop over the elements of a list with no count, which has so many of them so far.
func (f *function) untilTheEnd(n *schema.Node, length string, body func()) {
	goesOn := "len(b) > 0"
	if n.Rule == schema.Terminated {
		goesOn = "!(" + startsWith(n.End) + ")"
	}
	f.block(func() {
		body()
		f.require(lengthOf(length), upTo(n.Allowed.Hi))
	}, "for %s", goesOn)
	f.require(lengthOf(length), setOf(schema.Range{Lo: n.Allowed.Lo, Hi: math.MaxUint64}, false))
	f.skipped, f.checked = len(n.End), len(n.End)
}

func startsWith(content []byte) string {
	return fmt.Sprintf("len(b) >= %d && string(b[:%[1]d]) == %s", len(content), quote(content))
}

func (f *function) growingSlice(n *schema.Node, v value, s scope) {
	t := v.t.Elem()
	list := f.variable("list", "[]"+f.typeName(t))
	o := f.beginOrder(n)
	f.untilTheEnd(n, list, func() {
		inside := f.descend(s)
		f.failIf("%s = d.%s.Grow(&d.Decoder, %[1]s, b); %[1]s == nil", list, f.chunk(t))
		f.element(n, list, f.declare("i", "len(%s) - 1", list), t, o, inside)
	})
	f.ifElse(list+" != nil", func() { f.line("%s = %s[:len(%[2]s):len(%[2]s)]", v.expr, list) }, func() { f.setEmpty(n, v) })
}

func (f *function) encodeSlice(n *schema.Node, v value, s scope) {
	f.unlessNull(n, v, func() {
		list := f.declare("list", "%s", v.expr)
		f.writeCount(n, lengthOf(list), s)
		f.block(func() { f.elements(n, list, v.t.Elem(), f.descend(s)) }, "if len(%s) > 0", list)
		f.write(n.End)
	})
}
