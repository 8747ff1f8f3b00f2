package schema

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/mem"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Ref is the way from a struct to a field in it or below it.
type Ref struct {
	Path       string
	Offsets    []int // a pointer is followed between each two
	Source     *Node
	Steps      []*Field     // the fields on the way
	Conditions []*Condition // of each if= on the way
	Field      int          // the index of the one that the path starts with, in its struct

	// For a path with ^: the name that its struct is bound under, and whether the path's own struct hides that one.
	IsOuter, IsHidden bool
	Name              int
	Owner             *Node // that struct

	zeros []byte // what a byte array reads as, if a pointer on the way to it is nil
}

// sources is the kinds of field that a path may name.
type sources uint8

const (
	integers sources = 1 << iota
	bools
	lengths
	texts
	anything
	sortKeys
)

func (s sources) allow(r *Ref) bool {
	n := r.Source
	isArray := n.Kind == Array || n.Kind == ByteArray
	return s&anything != 0 || s&integers != 0 && n.IsInteger() || s&bools != 0 && n.IsBool() || s&texts != 0 && n.IsText() ||
		s&lengths != 0 && (n.IsList() || isArray && !r.MayBeAbsent()) || s&sortKeys != 0 && n.HasOrder() && !r.MayBeAbsent()
}

// reference returns a Ref to an earlier field. It is filled in once the graph is complete.
func (b *builder) reference(word, path string, allowed sources, at place) *Ref {
	ref := &Ref{Path: path}
	b.later(at, func() error {
		err := tag.Hinted("for a field of a struct around this value, start the path with ^", "there is no earlier field here to name")
		if rest, isOuter := strings.CutPrefix(path, "^"); isOuter {
			err = b.resolveOuter(ref, rest, allowed, at)
		} else if at.parent != nil {
			err = ref.resolve(at.parent.Fields[:at.earlier], at.owner, path, allowed)
		}
		if err != nil {
			return fmt.Errorf("%s%s: %w", word, path, err)
		}
		return nil
	})
	return ref
}

// MayBeAbsent reports whether there is an if= on the way.
func (r *Ref) MayBeAbsent() bool { return len(r.Conditions) > 0 }

// errNoSuchField is for a name that is not among the fields so far of the struct type owner.
func errNoSuchField(name string, earlier []Field, owner reflect.Type) error {
	const problem, mostListed = "no earlier field on the wire has that name", 6
	var names []string
	for _, f := range earlier {
		if !f.Blank {
			names = append(names, f.Name)
		}
	}
	if _, exists := owner.FieldByName(name); exists {
		return tag.Hinted("decoding must have read "+name+" by then, so move it before this field", problem)
	}
	if len(names) == 0 || len(names) > mostListed {
		return tag.Hinted("for a field of a struct further out, start the path with ^", problem)
	}
	return tag.Hinted("name one of "+strings.Join(names, ", ")+", or start with ^ for a struct further out", problem)
}

// errWrongSource says why the field that r has reached is not among the allowed.
func (r *Ref) errWrongSource(allowed sources) error {
	const orCheck = ", or check the rule in CheckWire"
	wanted := map[sources]string{
		integers: "an integer", integers | lengths: "an integer or a list", integers | bools | lengths: "an integer, a bool or a list",
		integers | bools | texts: "an integer, a bool, a string or bytes", sortKeys: "something with an order",
	}[allowed]
	switch n := r.Source; {
	case n.Kind == Optional:
		return tag.Hinted("make it a plain field with if=, which reads as zero when it is absent"+orCheck, "it names an optional %s", n.Type)
	case r.MayBeAbsent() && allowed.allow(&Ref{Source: n}):
		return tag.Hinted("name a field that is always there", "it names a %s that has if=", n.Type)
	case n.Kind == Hook:
		return tag.Hinted("declare the hooked type as an integer"+orCheck, "it names a %s, whose hooks hide its value", n.Type)
	case n.Kind == Struct:
		if i := slices.IndexFunc(n.Fields, func(f Field) bool { return !f.Blank && allowed.allow(&Ref{Source: f.Node.Core()}) }); i >= 0 {
			return tag.Hinted("name a field inside it, such as "+r.Path+"."+n.Fields[i].Name, "it names a struct, and not %s", wanted)
		}
	}
	return tag.Hinted("name another field"+orCheck, "it names a %s, which is not %s", r.Source.Type, wanted)
}

// resolve follows path from fields, which belong to the struct type owner.
func (r *Ref) resolve(fields []Field, owner reflect.Type, path string, allowed sources) error {
	if r.Offsets == nil {
		r.Offsets = []int{0}
	}
	if strings.Contains(path, "[") {
		return tag.ErrIndexInPath()
	}
	var last *Field
	enter := func(name string) bool {
		if last != nil {
			if r.unwrap(last.Node, false); r.Source.Kind != Struct {
				return false
			}
			fields = r.Source.Fields
		}
		i := slices.IndexFunc(fields, func(f Field) bool { return f.Name == name && !f.Blank })
		if last == nil {
			r.Field = i
		}
		if i >= 0 {
			last = &fields[i]
			r.Steps = append(r.Steps, last)
			r.Offsets[len(r.Offsets)-1] += fields[i].Offset
		}
		return i >= 0
	}
	for name := range strings.SplitSeq(path, ".") {
		if last != nil {
			owner = last.Node.Core().Declaration()
			if last.Node.Core().Kind != Struct {
				return tag.Hinted("name a field outside any optional, list, union or hook", "the path leads through %s, which is not a plain struct", owner)
			}
			fields = last.Node.Core().Fields
		}
		// FieldByName applies Go's rules for promoted fields.
		found, ok := owner.FieldByName(name)
		if !ok {
			return errNoSuchField(name, fields, owner)
		}
		for depth := range found.Index {
			if !enter(owner.FieldByIndex(found.Index[:depth+1]).Name) {
				return errNoSuchField(name, fields, owner)
			}
		}
	}
	if r.unwrap(last.Node, allowed == anything); !allowed.allow(r) {
		return r.errWrongSource(allowed)
	}
	last.IsSortKey = last.IsSortKey || allowed == sortKeys
	return nil
}

// unwrap takes r to the core of n, or if asked to, to a pointer that may be nil.
func (r *Ref) unwrap(n *Node, stopAtNil bool) {
	mayBeNil := n.Kind == If
	if mayBeNil {
		r.Conditions = append(r.Conditions, n.Condition)
	}
	for core := n.Core(); n != core && (n.Kind != Pointer || !mayBeNil || !stopAtNil); n = n.Elem {
		if n.Kind == Pointer {
			r.Offsets = append(r.Offsets, 0)
		}
	}
	r.Source = n
	if n.Kind == ByteArray && len(r.Offsets) > 1 {
		r.zeros = make([]byte, n.Len)
	}
}

// Locate returns the address of r's source, for the struct at scope. It is nil if a pointer on the way is.
func (r *Ref) Locate(scope mem.Ptr, outer *Outer) mem.Ptr {
	if r.IsOuter {
		scope = outer.find(r)
	}
	p := scope.Add(r.Offsets[0])
	for _, offset := range r.Offsets[1:] {
		p = p.Deref()
		if p.IsNil() {
			break
		}
		p = p.Add(offset)
	}
	return p
}

// Read returns the value of r's source if that is an integer or a bool, and otherwise its length. What is absent reads 0.
func (r *Ref) Read(scope mem.Ptr, outer *Outer) uint64 {
	switch p := r.Locate(scope, outer); {
	case p.IsNil():
		return 0
	case r.Source.Kind <= Int || r.Source.Kind == Hook:
		return r.Source.Load(p)
	default:
		return uint64(r.Source.Length(p))
	}
}

// View returns the bytes of r's source. What is absent reads as zeros, or as empty.
func (r *Ref) View(scope mem.Ptr, outer *Outer) []byte {
	if p := r.Locate(scope, outer); !p.IsNil() {
		return r.Source.View(p)
	} else if r.Source.Kind == ByteArray {
		return r.zeros
	}
	return nil
}
