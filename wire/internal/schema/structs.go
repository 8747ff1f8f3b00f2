package schema

import (
	"cmp"
	"fmt"
	"reflect"
	"regexp"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

const blankName = "_"

func (b *builder) structure(t reflect.Type, at place) (*Node, error) {
	at, err := b.enter(t, at)
	if err != nil {
		return nil, err
	}
	key := b.keyOf(t, at)
	if n, ok := b.structs[key]; ok {
		return n, nil
	}
	if isOpaque(t) && at.index != topLevel {
		return nil, advise(fmt.Sprintf(`give a type like it MarshalWire and UnmarshalWire, and declare _ wire.As[%s, yours]; or write wire:"-"`, t),
			"%s has only unexported fields, such as %s", t, t.Field(0).Name)
	}
	n := b.newNode(Struct, t, at)
	b.structs[key] = n
	n.Around = b.surroundings(at)
	if at.memory != nil {
		n.StandIn = t
	}
	all := &siblings{counts: map[string]*Node{}, sizes: map[int][]*Node{}}
	inner := at.inner
	for i := range t.NumField() {
		if b.tagText(site{t, i}) != tag.Skip && !isSetting(t.Field(i)) && !recordsExtent(t.Field(i)) {
			all.names = append(all.names, t.Field(i).Name)
		}
	}
	for i := range t.NumField() {
		here := at.member(site{t, i})
		here.parent = n
		here.earlier = len(n.Fields)
		here.siblings = all
		here.inner = inner
		if err := b.field(here); err != nil {
			return nil, here.blame(err)
		}
		if len(n.Fields) > here.earlier {
			inner = b.bind(inner, n, &n.Fields[here.earlier])
		}
	}
	if err := groupBits(n.Fields); err != nil {
		return nil, err
	}
	return n, cmp.Or(checkRanges(n.Fields), n.checkExtents())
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

func (b *builder) field(at place) error {
	f := at.owner.Field(at.index)
	tg, skipped, err := b.fieldTag(at.site)
	if skipped || err != nil {
		return err
	}
	if err := checkRLPTag(f, tg, at); err != nil {
		return err
	}
	if recordsExtent(f) {
		return addExtent(f, tg, at)
	}
	at.level = level{isField: true, blank: f.Name == blankName, count: at.siblings.counts[f.Name], sizes: at.siblings.sizes[at.earlier]}
	at.siblings.measured = ""
	n, err := b.value(f.Type, tg, at)
	if err == nil && f.Anonymous && n.Core().Kind == Optional && f.Type.Implements(checkerType) && reflect.PointerTo(at.owner).Implements(checkerType) {
		return errAbsentChecker(f) // the defaults have made it optional
	}
	at.parent.Fields = append(at.parent.Fields, Field{
		Name: cmp.Or(at.siblings.measured, f.Name), Offset: at.parent.offsetOf(f), Node: n,
		Blank: at.blank, Promoted: isPromoted(at.owner, f) && !marshals(reflect.PointerTo(at.standIns.resolve(indirect(f.Type)))), site: at.site,
	})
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

func (b *builder) tagText(s site) string {
	if trial, ok := b.trial[s]; ok {
		return trial
	}
	return s.owner.Field(s.index).Tag.Get("wire")
}

func (b *builder) fieldTag(s site) (tg tag.Tag, skipped bool, err error) {
	f := s.owner.Field(s.index)
	text := b.tagText(s)
	if _, onTrial := b.trial[s]; !onTrial && isMalformed(f.Tag) {
		return tg, false, tag.Hinted(`write one wire:"...", with no space after the colon`, "the struct tag %#q is malformed, or has two wire keys", f.Tag)
	}
	if text == tag.Skip || isSetting(f) {
		return tg, true, nil
	}
	if !f.IsExported() && f.Name != blankName && !embedsStruct(f) {
		return tg, false, advise(`export it, or write wire:"-"`, "the field is unexported")
	}
	tg, err = b.parse(text)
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
