package schema

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
)

// reference returns a Ref to an earlier field. It is filled in once the graph is complete.
func (b *builder) reference(word, path string, listsToo bool, at place) *Ref {
	ref := &Ref{Path: path}
	b.later(at, func() error {
		if at.parent == nil {
			return fmt.Errorf("%s%s: there is no earlier field here to name", word, path)
		}
		if err := ref.resolve(at.parent.Fields[:at.earlier], at.owner); err != nil {
			return fmt.Errorf("%s%s: %w", word, path, err)
		}
		source := ref.Source
		hasLength := source.IsList() || source.Kind == Array || source.Kind == ByteArray
		if source.Kind == Int || listsToo && hasLength {
			return nil
		}
		return fmt.Errorf("%s%s names a %s, which is optional, has hooks or is not an integer", word, path, source.Type)
	})
	return ref
}

var errNoSuchField = errors.New("no earlier field on the wire has that name")

// resolve follows r.Path from fields, which belong to the struct type owner.
func (r *Ref) resolve(fields []Field, owner reflect.Type) error {
	r.Offsets = []int{0}
	for name := range strings.SplitSeq(r.Path, ".") {
		if r.Source != nil {
			if r.Source.Kind != Struct {
				return fmt.Errorf("the path leads through %s, which is not a plain struct", r.Source.Type)
			}
			fields, owner = r.Source.Fields, r.Source.Type
		}
		// FieldByName applies Go's rules for promoted fields.
		found, ok := owner.FieldByName(name)
		if !ok || name == blankName {
			return errNoSuchField
		}
		for depth := range found.Index {
			if depth > 0 {
				if r.Source.Kind != Struct {
					return errNoSuchField
				}
				fields = r.Source.Fields
			}
			if !r.enter(fields, owner.FieldByIndex(found.Index[:depth+1]).Name) {
				return errNoSuchField
			}
		}
	}
	return nil
}

func (r *Ref) enter(fields []Field, name string) bool {
	i := slices.IndexFunc(fields, func(f Field) bool { return f.Name == name && !f.Node.Blank })
	if i < 0 {
		return false
	}
	r.Offsets[len(r.Offsets)-1] += fields[i].Offset
	r.Source = fields[i].Node.Core()
	for n := fields[i].Node; n != r.Source; n = n.Elem {
		if n.Kind == Pointer {
			r.Offsets = append(r.Offsets, 0)
		}
	}
	return true
}
