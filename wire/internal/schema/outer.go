package schema

import (
	"fmt"
	"iter"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A path with ^ starts in a struct that may be any number of levels out. So a struct is bound under the name of each
// field that some such path starts with, from when that field is complete until the struct is. Which struct type that
// will be is known here, because a type is built once for each set of the bindings that it looks for.

// bindings gives, for each of the builder's outerNames, the nearest struct that has it as an earlier field, or nil.
type bindings []*Node

var outerName = regexp.MustCompile(`\^([\pL\pN_]+)`)

// A use is one place where a type stands in another: the field index of a struct, or else an element or a pointee.
type use struct {
	owner reflect.Type
	index int
}

// findOuterNames lists the names that paths with ^ start with, anywhere in root, and which types look outside themselves
// for each. Only those bindings can change a type's node.
func (b *builder) findOuterNames(root reflect.Type, standIns StandIns) {
	uses := map[reflect.Type][]use{root: nil}
	queue := []reflect.Type{root}
	meet := func(part reflect.Type, u use) {
		if _, seen := uses[part]; !seen {
			queue = append(queue, part)
		}
		uses[part] = append(uses[part], u)
	}
	for p := range standIns.pairs() {
		meet(p.w, use{owner: p.t})
	}
	seekers := map[string][]reflect.Type{}
	for ; len(queue) > 0; queue = queue[1:] {
		t := queue[0]
		if isAsType(t) {
			original, w := typesOfAs(t)
			meet(w, use{owner: original})
			continue
		}
		for index, part := range b.partsOf(t) {
			meet(part, use{t, index})
			if t.Kind() != reflect.Struct {
				continue
			}
			for _, match := range outerName.FindAllStringSubmatch(b.tagText(site{t, index}), -1) {
				if seekers[match[1]] == nil {
					b.outerNames = append(b.outerNames, match[1])
				}
				seekers[match[1]] = append(seekers[match[1]], t)
			}
		}
	}
	b.sought = map[reflect.Type][]int{}
	for name, text := range b.outerNames {
		for queue := seekers[text]; len(queue) > 0; queue = queue[1:] {
			t := queue[0]
			if slices.Contains(b.sought[t], name) {
				continue
			}
			b.sought[t] = append(b.sought[t], name)
			for _, u := range uses[t] {
				if !b.supplies(u, text) {
					queue = append(queue, u.owner)
				}
			}
		}
	}
}

// partsOf yields the types directly inside t that are on the wire, each with its index if it is a field.
func (b *builder) partsOf(t reflect.Type) iter.Seq2[int, reflect.Type] {
	return func(yield func(int, reflect.Type) bool) {
		switch t.Kind() {
		case reflect.Map:
			_ = yield(0, t.Key()) && yield(0, t.Elem())
		case reflect.Pointer, reflect.Slice, reflect.Array:
			yield(0, t.Elem())
		case reflect.Struct:
			for i := range t.NumField() {
				if b.tagText(site{t, i}) != tag.Skip && !yield(i, t.Field(i).Type) {
					return
				}
			}
		}
	}
}

// supplies reports whether the struct around a use has an earlier field of this name.
func (b *builder) supplies(u use, name string) bool {
	if u.owner.Kind() != reflect.Struct || isUnion(u.owner) {
		return false
	}
	found, ok := u.owner.FieldByName(name)
	if !ok || found.Index[0] >= u.index {
		return false
	}
	return u.owner.Field(found.Index[0]).Name != blankName && b.tagText(site{u.owner, found.Index[0]}) != tag.Skip
}

// bind returns the bindings after the field f of the struct n, and records them on f.
func (b *builder) bind(before bindings, n *Node, f *Field) bindings {
	after := before
	for name, text := range b.outerNames {
		if found, ok := n.Declaration().FieldByName(text); ok && !f.Blank && found.Index[0] == f.site.index {
			after = slices.Clone(after)
			after[name] = n
			f.Binds = append(f.Binds, name)
		}
	}
	return after
}

// key tells some of the bindings apart, by type and not by node, so that a recursive type is built only so many times.
func (bs bindings) key(names []int) string {
	var key []byte
	for _, name := range names {
		key = append(key, ';')
		if n := bs[name]; n != nil {
			key = fmt.Appendf(key, "%p %s %s", n.Type, n.Around.Format, n.Around.StandIns)
		}
	}
	return string(key)
}

func (b *builder) resolveOuter(r *Ref, path string, allowed sources, at place) error {
	first, _, _ := strings.Cut(path, ".")
	r.IsOuter = true
	r.Name = slices.Index(b.outerNames, first)
	if r.Name < 0 || at.outer[r.Name] == nil {
		return tag.Hinted("drop the ^ for a field of this struct", "no enclosing struct has an earlier field of that name; a path cannot reach outside a hook")
	}
	r.Owner = at.outer[r.Name]
	r.IsHidden = at.parent != nil && slices.ContainsFunc(at.parent.Fields[:at.earlier], func(f Field) bool { return slices.Contains(f.Binds, r.Name) })
	return r.resolve(at.outer[r.Name].Fields, at.outer[r.Name].Declaration(), path, allowed)
}

// Outer holds the structs that are bound while a value is read or written.
type Outer struct {
	bound  []boundStruct
	newest []int // for each name, an index in bound

	// Reread is set where values come from a caller and not from decoding. See encode.Reread.
	Reread func(hooked *Node, p mem.Ptr) mem.Ptr
}

type boundStruct struct {
	at             mem.Ptr
	name, previous int
}

// Bind binds the struct at p under a name.
func (o *Outer) Bind(name int, p mem.Ptr) {
	for len(o.newest) <= name {
		o.newest = append(o.newest, 0)
	}
	bound := boundStruct{p, name, o.newest[name]}
	o.newest[name] = len(o.bound)
	o.bound = append(o.bound, bound)
}

// Unbind undoes the latest Bind.
func (o *Outer) Unbind() {
	last := &o.bound[len(o.bound)-1]
	o.newest[last.name] = last.previous
	*last = boundStruct{}
	o.bound = o.bound[:len(o.bound)-1]
}

// Count returns how many structs are bound.
func (o *Outer) Count() int { return len(o.bound) }

// UnbindTo undoes every Bind but the first count.
func (o *Outer) UnbindTo(count int) {
	for len(o.bound) > count {
		o.Unbind()
	}
}

// CopyFrom makes o the same as from.
func (o *Outer) CopyFrom(from *Outer) {
	o.bound = append(o.bound[:0], from.bound...)
	o.newest = append(o.newest[:0], from.newest...)
	o.Reread = from.Reread
}

func (o *Outer) find(r *Ref) mem.Ptr {
	found := o.bound[o.newest[r.Name]]
	if r.IsHidden {
		found = o.bound[found.previous]
	}
	return found.at
}
