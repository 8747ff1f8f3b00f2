package schema

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

const blankName = "_"

func (b *builder) structure(t reflect.Type, at place) (*Node, error) {
	if n, ok := b.structs[t]; ok {
		return n, nil
	}
	if isOpaque(t) && at.index != topLevel {
		return nil, advise(`use an integer or bytes, a type with MarshalWire and UnmarshalWire, or wire:"-"`,
			"%s has only unexported fields, such as %s", t, t.Field(0).Name)
	}
	n := b.newNode(Struct, t, at)
	b.structs[t] = n
	carriers := map[string]*Node{}
	for i := range t.NumField() {
		here := place{site: site{t, i}, parent: n, earlier: len(n.Fields)}
		if err := b.field(n, carriers, here); err != nil {
			return nil, here.blame(err)
		}
	}
	return n, nil
}

// isOpaque is true of types such as time.Time, where the mistake lies with the field that uses them.
func isOpaque(t reflect.Type) bool {
	for f := range t.Fields() {
		if f.IsExported() || f.Anonymous || f.Name == blankName || f.Tag != "" {
			return false
		}
	}
	return t.NumField() > 0
}

func (b *builder) field(parent *Node, carriers map[string]*Node, at place) error {
	f := at.owner.Field(at.index)
	tg, skipped, err := b.fieldTag(at.site)
	if skipped || err != nil {
		return err
	}
	field := Field{Name: f.Name, Offset: int(f.Offset), Promoted: isPromoted(at.owner, f)}
	switch {
	case f.Name != blankName:
		at.carrier = carriers[f.Name]
		field.Node, err = b.value(f.Type, tg, at)
	case tg.Has(tag.LenOf):
		if carriers[tg.LenOf] != nil {
			return fmt.Errorf("an earlier field already carries the count of %s", tg.LenOf)
		}
		field.Name = tg.LenOf // a fault in a count is reported under the name of its list
		field.Node, err = b.count(f.Type, tg, at)
		carriers[tg.LenOf] = field.Node
	default:
		field.Node, err = b.blank(f.Type, tg, at)
	}
	parent.Fields = append(parent.Fields, field)
	return err
}

var (
	quotedText   = regexp.MustCompile(`"(\\.|[^"\\])*"`)
	wireKey      = regexp.MustCompile(`(?i)(^|[\s,;])wire\s*[:=]`)
	looseWireTag = regexp.MustCompile(`(?i)(?:^|[\s,;])wire\s*[:=]\s*(?:"([^"]*)"|(\S+))`)
)

// isMalformed is true of what StructTag.Lookup would pass over, which would drop a limit without a word.
func isMalformed(structTag reflect.StructTag) bool {
	_, found := structTag.Lookup("wire")
	keys := len(wireKey.FindAllString(quotedText.ReplaceAllString(string(structTag), " "), 2))
	return keys > 1 || keys == 1 && !found
}

func (b *builder) fieldTag(s site) (tg tag.Tag, skipped bool, err error) {
	f := s.owner.Field(s.index)
	text := f.Tag.Get("wire")
	if trial, ok := b.trial[s]; ok {
		text = trial
	} else if isMalformed(f.Tag) {
		return tg, false, fmt.Errorf("the struct tag %#q is malformed, or has two wire keys", f.Tag)
	}
	if text == tag.Skip {
		return tg, true, nil
	}
	if !f.IsExported() && f.Name != blankName && !embedsStruct(f) {
		return tg, false, advise(`export it, or write wire:"-"`, "the field is unexported")
	}
	tg, err = tag.Parse(text)
	return tg, false, err
}

func embedsStruct(f reflect.StructField) bool {
	return f.Anonymous && indirect(f.Type).Kind() == reflect.Struct && !isBigInt(indirect(f.Type))
}

func indirect(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

// isPromoted reports whether every field of the embedded struct f can be named without f.
func isPromoted(owner reflect.Type, f reflect.StructField) bool {
	if !embedsStruct(f) {
		return false
	}
	for _, inner := range reflect.VisibleFields(indirect(f.Type)) {
		if found, ok := owner.FieldByName(inner.Name); inner.Name != blankName && (!ok || found.Index[0] != f.Index[0]) {
			return false
		}
	}
	return true
}

func (b *builder) count(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if err := only(tg, tag.LenOf|tag.Encoding|tag.Min|tag.Max, "a field with lenof="); err != nil {
		return nil, err
	}
	n, err := b.value(t, tg.Without(tag.LenOf), at)
	if err != nil {
		return nil, err
	}
	if n.Kind != Int || !n.Enc.CanCount() {
		return nil, errors.New("lenof= needs a plain integer with an unsigned encoding")
	}
	n.Kind, n.Blank, n.Ref = Count, true, &Ref{Path: tg.LenOf}
	b.later(at, func() error {
		if n.Partner == nil {
			return fmt.Errorf("lenof=%s names no later slice, string or map of this struct", tg.LenOf)
		}
		return n.Ref.resolve(at.parent.Fields[at.earlier:], at.owner)
	})
	return n, nil
}

// blank builds a _ field: a constant, or zeros.
func (b *builder) blank(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n, err := b.value(t, tg, at)
	switch {
	case err != nil:
		return nil, err
	case tg.Has(tag.Min | tag.Max):
		return nil, errors.New("min= and max= do not apply to a _ field, which has one value")
	case n.Kind == Int && !n.IsConst:
		n.Allowed = Range{}
	case n.Kind == BigInt && n.IsConst:
		content := make([]byte, n.Enc.Width)
		n.Enc.PutWide(content, n.Wide.Allowed.Lo)
		n = b.constant(t, content, at)
	case !n.IsConst:
		size, ok := zerosSize(n)
		if !ok {
			return nil, errors.New("a _ field must be a number, a bool or an unconstrained array of them")
		}
		n = b.constant(t, make([]byte, size), at)
	}
	n.Blank, n.IsConst = true, true
	return n, nil
}

func (b *builder) constant(t reflect.Type, content []byte, at place) *Node {
	n := b.newNode(ByteArray, t, at)
	n.Len, n.Const = len(content), content
	return n
}

// zerosSize is the size of n's zero value, if that is written as zeros.
func zerosSize(n *Node) (size int, ok bool) {
	switch n.Kind {
	case Bool:
		return 1, true
	case Int, Float, BigInt:
		return n.Enc.Size(0), n.Allowed == n.Fits && n.Wide.Allowed == n.Wide.Fits
	case Array, ByteArray:
		size, ok = zerosSize(n.Elem)
		return size * n.Len, ok && n.Order == Unordered && !n.IsConst
	case Struct:
		return 0, n.Type.NumField() == 0
	}
	return 0, false
}
