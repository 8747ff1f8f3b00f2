package gen

import (
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/schema"
)

// makeMap makes the map v with room for count entries.
func (f *function) makeMap(n *schema.Node, v value, count string) {
	f.failIf("!d.Entries(%d, 0, %s, b)", f.index[n], count)
	f.line("%s = make(map[%s]%s, %s)", v.expr, f.typeName(v.t.Key()), f.typeName(v.t.Elem()), count)
}

// An entry is the variables for one entry of a map. They are declared before the loop, since a hook may make them escape.
type entry struct {
	key, previous, value value
	order                order
}

func (f *function) newEntry(n *schema.Node, t reflect.Type) entry {
	e := entry{key: f.newLocal("key", t.Key()), value: f.newLocal("value", t.Elem()), order: f.beginOrder(n)}
	if n.Order == schema.ByValue {
		e.previous = f.newLocal("previous", t.Key())
	}
	// A key or a value that takes no bytes is not used otherwise.
	f.line("_, _ = %s, %s", e.key.expr, e.value.expr)
	return e
}

// entry emits a key and its value.
func (f *function) entry(n *schema.Node, e entry, isLater string, s scope) {
	start := f.mark()
	f.sortedHead(n, e.key, e.previous, isLater, e.order, func() { f.emit(n.Key, e.key, s) })
	f.emit(n.Elem, e.value, s)
	if n.ElemMinSize() == 0 {
		f.failIf("%s == %s", f.position(), start)
	}
	if n.Order == schema.ByValue {
		f.line("%s = %s", e.previous.expr, e.key.expr)
	}
	f.afterElement(n, start)
}

func (f *function) decodeEntry(n *schema.Node, v value, e entry, s scope) {
	done := f.declare("done", "len(%s)", v.expr)
	f.line("%s, %s = *new(%s), *new(%s)", e.key.expr, e.value.expr, f.typeName(e.key.t), f.typeName(e.value.t))
	f.entry(n, e, done+" > 0", s)
	f.line("%s[%s] = %s", v.expr, e.key.expr, e.value.expr)
	if n.Order == schema.ByEncoding {
		// A hook may read one key from two encodings.
		f.failIf("len(%s) == %s", v.expr, done)
	}
}

func (f *function) decodeMap(n *schema.Node, v value, s scope) {
	if n.Counted() {
		f.withCount(n, s, func(count integer) { f.countedMap(n, v, count, s) })
		return
	}
	e := f.newEntry(n, v.t)
	f.untilTheEnd(n, v.expr, func() {
		f.ifElse(v.expr+" == nil", func() { f.makeMap(n, v, "1") }, func() {
			f.failIf("!d.Entries(%d, len(%s), 1, b)", f.index[n], v.expr)
		})
		f.decodeEntry(n, v, e, f.descend(s))
	})
	f.block(func() { f.setEmpty(n, v) }, "if %s == nil", v.expr)
}

func (f *function) countedMap(n *schema.Node, v value, count integer, s scope) {
	f.ifElse(count.expr+" > 0", func() {
		length := f.atMost(count, n.ElemMinSize())
		inside := f.descend(s)
		f.makeMap(n, v, length)
		e := f.newEntry(n, v.t)
		f.forEach(length, func(string) { f.decodeEntry(n, v, e, inside) })
	}, func() { f.setEmpty(n, v) })
}

func (f *function) encodeMap(n *schema.Node, v value, s scope) {
	f.unlessNull(n, v, func() {
		f.writeCount(n, lengthOf(v.expr), s)
		f.block(func() {
			inside := f.descend(s)
			keys := f.sortedKeys(n, v, inside)
			e := f.newEntry(n, v.t)
			f.forEach(keys, func(index string) {
				f.line("%s = %s[%s]", e.key.expr, keys, index)
				f.line("%s = %s[%s]", e.value.expr, v.expr, e.key.expr)
				f.entry(n, e, index+" > 0", inside)
			})
		}, "if len(%s) > 0", v.expr)
		f.write(n.End)
	})
}

// sortedKeys returns a slice of the keys of a map, in the order of the wire.
func (f *function) sortedKeys(n *schema.Node, v value, s scope) string {
	keys, keyType := f.local("keys"), f.typeName(v.t.Key())
	f.line("%s := make([]%s, 0, len(%s))", keys, keyType, v.expr)
	key := f.local("key")
	f.block(func() { f.line("%s = append(%[1]s, %s)", keys, key) }, "for %s := range %s", key, v.expr)
	switch core := n.Key.Core(); {
	case n.Order == schema.ByEncoding:
		f.sortByEncoding(n, keys, v.t.Key(), s)
	case n.SortKey == nil && (core.IsInteger() || core.Kind == schema.String):
		f.line("%s.Sort(%s)", f.names.ofPackage("slices"), keys)
	default:
		f.line("%s.Slice(%s, func(i, j int) bool { return e.Compare(%d, &%[2]s[i], &%[2]s[j]) < 0 })", f.names.ofPackage("sort"), keys, f.index[n])
	}
	return keys
}

// sortByEncoding writes the keys where the entries will go, sorts them by those bytes, and takes the bytes back.
func (f *function) sortByEncoding(n *schema.Node, keys string, t reflect.Type, s scope) {
	bounds := f.local("bounds")
	f.line("%s := append(make([]int, 0, len(%s)+1), len(b))", bounds, keys)
	f.forEach(keys, func(index string) {
		f.watched(n.Key, func() { f.emit(n.Key, value{expr: keys + "[" + index + "]", t: t}, s) })
		f.line("%s = append(%[1]s, len(b))", bounds)
	})
	f.line("%s = %s.SortKeys(%[1]s, b, %[3]s)", keys, f.support(), bounds)
	f.line("b = b[:%s[0]]", bounds)
}
