package schema

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// A path with ^ starts in a struct that may be any number of levels out. So a struct is bound under the name of each
// field that some such path starts with, from when that field is complete until the struct is. Which struct type that
// will be is known here, because a type is built once for each set of bindings around it.

// bindings gives, for each of the builder's outerNames, the nearest struct that has it as an earlier field, or nil.
type bindings []*Node

var outerName = regexp.MustCompile(`\^([\pL\pN_]+)`)

// findOuterNames lists the names that paths with ^ start with, anywhere in t.
func (b *builder) findOuterNames(t reflect.Type, seen map[reflect.Type]bool) {
	if seen[t] {
		return
	}
	switch seen[t] = true; t.Kind() {
	case reflect.Map:
		b.findOuterNames(t.Key(), seen)
		b.findOuterNames(t.Elem(), seen)
	case reflect.Pointer, reflect.Slice, reflect.Array:
		b.findOuterNames(t.Elem(), seen)
	case reflect.Struct:
		for i := range t.NumField() {
			text := b.tagText(site{t, i})
			for _, match := range outerName.FindAllStringSubmatch(text, -1) {
				if !slices.Contains(b.outerNames, match[1]) {
					b.outerNames = append(b.outerNames, match[1])
				}
			}
			if text != tag.Skip {
				b.findOuterNames(t.Field(i).Type, seen)
			}
		}
	}
}

// bind returns the bindings after the field f of the struct n, and records them on f.
func (b *builder) bind(before bindings, n *Node, f *Field) bindings {
	after := before
	for name, text := range b.outerNames {
		if found, ok := n.Type.FieldByName(text); ok && !f.Blank && found.Index[0] == f.site.index {
			after = slices.Clone(after)
			after[name], f.Binds = n, append(f.Binds, name)
		}
	}
	return after
}

// key tells bindings apart by type and not by node, so that a recursive type is built only so many times.
func (bs bindings) key() string {
	var key []byte
	for _, n := range bs {
		if key = append(key, ';'); n != nil {
			key = fmt.Appendf(key, "%p %s", n.Type, n.Format)
		}
	}
	return string(key)
}

func (b *builder) resolveOuter(r *Ref, path string, allowed sources, at place) error {
	first, _, _ := strings.Cut(path, ".")
	r.IsOuter, r.Name = true, slices.Index(b.outerNames, first)
	if r.Name < 0 || at.outer[r.Name] == nil {
		return errors.New("no enclosing struct has an earlier field of that name; a path does not look out through hooks")
	}
	r.IsHidden = at.parent != nil && slices.ContainsFunc(at.parent.Fields[:at.earlier], func(f Field) bool { return slices.Contains(f.Binds, r.Name) })
	return r.resolve(at.outer[r.Name].Fields, at.outer[r.Name].Type, path, allowed)
}

// Outer holds the structs that are bound while a value is read or written.
type Outer struct {
	bound  []boundStruct
	newest []int // for each name, an index in bound
}

type boundStruct struct {
	at       mem.Ptr
	previous int
}

// Bind binds the struct at p under a name.
func (o *Outer) Bind(name int, p mem.Ptr) {
	for len(o.newest) <= name {
		o.newest = append(o.newest, 0)
	}
	o.bound, o.newest[name] = append(o.bound, boundStruct{p, o.newest[name]}), len(o.bound)
}

// Unbind undoes the latest Bind, which was under this name.
func (o *Outer) Unbind(name int) {
	last := len(o.bound) - 1
	o.newest[name], o.bound[last], o.bound = o.bound[last].previous, boundStruct{}, o.bound[:last]
}

// Reset undoes every Bind.
func (o *Outer) Reset() {
	if len(o.bound) > 0 {
		clear(o.bound)
		o.bound = o.bound[:0]
	}
}

// CopyFrom makes o the same as from.
func (o *Outer) CopyFrom(from *Outer) {
	o.bound, o.newest = append(o.bound[:0], from.bound...), append(o.newest[:0], from.newest...)
}

func (o *Outer) find(r *Ref) mem.Ptr {
	found := o.bound[o.newest[r.Name]]
	if r.IsHidden {
		found = o.bound[found.previous]
	}
	return found.at
}
