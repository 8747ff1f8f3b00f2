package schema

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/tag"
)

// site is where a tag was written: on field index of owner, or, with index topLevel, in an option.
type site struct {
	owner reflect.Type
	index int
}

const topLevel = -1

// place is what a node needs to know of the field that it is part of.
type place struct {
	site
	parent   *Node // the struct whose earlier fields a path may name
	earlier  int   // how many of them there are
	siblings *siblings
	outer    bindings // for the paths in this tag
	inner    bindings // for those in the structs inside it
	defaults tag.Defaults
	standIns StandIns
	nesting  int
	level
}

// level is what holds only as far in as the next presence flag or element.
type level struct {
	count *Node   // the Count for this field
	sizes []*Node // the Sizes that are still to frame it

	memory reflect.Type // the struct in memory, where a stand-in by name declares it

	isNullable   bool // it is the string of a *string with null=
	isField      bool // the value is the field itself
	isAddress    bool // it is the top-level value, whose pointers only lead to it
	isRequired   bool // a pointer here is not optional by default
	isByte       bool // it is an element of a byte string
	blank        bool // it is named _
	given        bool // a hook gives the count
	conditional  bool // inside if=
	aligned      bool // inside align=
	framed       bool // directly inside a frame
	padded       bool // which has pad
	hasOwnFrame  bool // the format is to add none; this holds past a presence flag too
	isStoodInFor bool // a stand-in has taken the place of its type; so does this
}

func (at place) inside() place {
	at.level = level{}
	return at
}

// pastFlag is the place of an optional's value.
func (at place) pastFlag() place {
	at.level = level{hasOwnFrame: at.hasOwnFrame, isStoodInFor: at.isStoodInFor}
	return at
}

// withinBlank is the place of the plain value that a _ field holds.
func (at place) withinBlank() place {
	at.blank, at.hasOwnFrame = false, true
	return at
}

// member is the place of a field or a variant of the struct here.
func (at place) member(s site) place {
	return place{site: s, outer: at.inner, inner: at.inner, defaults: at.defaults, standIns: at.standIns}
}

// A structKey is all that the node of a struct or a union depends on.
type structKey struct {
	t        reflect.Type
	bindings string
	defaults tag.Defaults
	standIns StandIns
	inMemory reflect.Type // if t only declares it
	switched bool
}

func (b *builder) keyOf(t reflect.Type, at place) structKey {
	return structKey{t: t, bindings: at.inner.key(b.sought[t]), defaults: at.defaults, standIns: at.standIns, inMemory: at.memory}
}

func (b *builder) surroundings(at place) Surroundings {
	return Surroundings{at.defaults.String(), b.params, at.standIns}
}

// A type such as `type P *P` repeats with no struct to remember it by.
const maxNesting = 100

type builder struct {
	structs    map[structKey]*Node
	outerNames []string
	sought     map[reflect.Type][]int // the outerNames that a type looks for outside itself
	params     tag.Params
	nodes      []*Node
	deferred   []deferredCheck
	trial      map[site]string // tags that stand in for the written ones, to test a suggestion
}

// A deferredCheck looks into structs, which are complete only once every cycle has closed.
type deferredCheck struct {
	site
	run func() error
}

// A Request is a top-level value.
type Request struct {
	Type reflect.Type
	Tag  string
	Surroundings
	Given bool // it is a list whose count a hook supplies
}

// Build returns the schema of a top-level value. The error is an [*Error].
func Build(r Request) (*Node, error) {
	root, err := r.build(nil)
	if err != nil {
		if err.Fix == "" {
			err.Fix = cmp.Or(r.suggest(err.site, err.defaults), err.hint, r.choices(err.site, err.defaults))
		}
		if err.Field != "" {
			err.Fix += adviceForOthers(err.Type, r.Type)
		}
		return nil, err
	}
	return root, nil
}

// IsValid reports whether Build would succeed, and spends no time on a fix.
func IsValid(r Request) bool {
	_, err := r.build(nil)
	return err == nil
}

func (r Request) build(trial map[site]string) (*Node, *Error) {
	b := &builder{structs: map[structKey]*Node{}, params: r.Params, trial: trial}
	top := site{r.Type, topLevel}
	if text, ok := trial[top]; ok {
		r.Tag = text
	}
	parsed, err := b.parse(r.Tag)
	if err != nil {
		return nil, top.blame(err)
	}
	defaults, err := b.parseDefaults(r.Format)
	if err != nil {
		return nil, top.blame(err)
	}
	standIns, err := StandIns("").with(r.StandIns)
	if err != nil {
		return nil, top.blame(err)
	}
	b.findOuterNames(r.Type, standIns)
	none := make(bindings, len(b.outerNames))
	at := place{site: top, outer: none, inner: none, defaults: defaults, standIns: standIns, level: level{given: r.Given, isAddress: true}}
	root, err := b.topLevel(r.Type, parsed, NilablePointers(r.Type, r.Tag), at)
	if err != nil {
		return nil, at.blame(err)
	}
	if r.Given && (parsed.Has(tag.Size) || root.Core().Rule != Given) {
		return nil, top.blame(advise("call Value for it", "List takes a slice or a string, with no frame, presence byte or hooks of its own"))
	}
	for _, check := range b.deferred {
		if err := check.run(); err != nil {
			return nil, check.blame(err)
		}
	}
	return root, b.analyse()
}

// fill puts in the values of parameters.
func (b *builder) fill(text string) (string, error) {
	filled, err := b.params.Fill(text)
	if name, ok := errors.AsType[tag.MissingParamError](err); ok {
		return "", advise(fmt.Sprintf("pass the option wire.Param(%q, value)", string(name)), "%v", err)
	}
	return filled, nil
}

func (b *builder) parse(text string) (tag.Tag, error) {
	filled, err := b.fill(text)
	if err != nil {
		return tag.Tag{}, err
	}
	return tag.Parse(filled)
}

func (b *builder) newNode(kind Kind, t reflect.Type, at place) *Node {
	if at.memory != nil {
		t = at.memory
	}
	n := &Node{Kind: kind, Type: t, Size: int(t.Size()), site: at.site}
	n.Scale = tag.Unscaled
	b.nodes = append(b.nodes, n)
	return n
}

func (b *builder) wrap(kind Kind, t reflect.Type, elem *Node, at place) *Node {
	n := b.newNode(kind, t, at)
	n.Elem = elem
	return n
}

func (b *builder) later(at place, run func() error) {
	b.deferred = append(b.deferred, deferredCheck{at.site, run})
}

// topLevel gives optional to the innermost pointers, so that a value and its address mean the same.
func (b *builder) topLevel(t reflect.Type, tg tag.Tag, optionals int, at place) (*Node, error) {
	if depth := PointerDepth(t); optionals == 0 || depth <= optionals || depth > maxNesting {
		return b.value(t, tg, at)
	}
	elem, err := b.topLevel(t.Elem(), tg, optionals, at)
	return b.wrap(Pointer, t, elem, at), err
}

const lengthFieldWords = tag.LenOf | tag.SizeOf | tag.SumOf

// value peels the layers of a value from the outside in: condition, sizeof=, align=, size=, pointer, check, and the value itself.
func (b *builder) value(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	if at.nesting++; at.nesting > maxNesting {
		return nil, advise("put the recursion in a struct field", "%s contains itself with no struct in between", t)
	}
	at.isStoodInFor = at.isStoodInFor || at.standIns.of(t) != nil
	if err := checkForeignType(t, tg, at); err != nil {
		return nil, err
	}
	if memory := at.standIns.memoryOf(t); memory != nil {
		at.memory = memory
		if err := checkNoMethods(at.standIns.resolve(t), memory); err != nil {
			return nil, err
		}
	}
	t = at.standIns.resolve(t)
	tg = withWrappers(t, tg, at)
	switch {
	case tg.Has(tag.ExtentOf) || isExtent(t):
		return nil, errLooseExtent()
	case tg.Has(tag.Case):
		return nil, tag.Hinted("put it first in the tag, in a struct whose first field is _ wire.Union", "case= belongs on a variant")
	case tg.Has(tag.If):
		return b.conditional(t, tg, at)
	case len(at.sizes) > 0:
		return b.sizedFrame(t, tg, at)
	case tg.Has(tag.Align):
		at.aligned = true
		return b.align(t, tg, at)
	case tg.Has(tag.Size) && tg.Has(lengthFieldWords):
		return nil, tag.Hinted("drop it, or give it to the field that is measured", "size= does not apply to a field with %s", tg.Spell(lengthFieldWords))
	case tg.Has(tag.Size):
		return b.frame(t, tg, at)
	case b.wantsRLPFrame(t, tg, at):
		return b.rlpItem(t, tg, at)
	case tg.Has(tag.Pad):
		return nil, errLoosePad
	case at.blank:
		return b.blank(t, tg, at)
	case tg.Has(lengthFieldWords):
		return nil, advise("name the field _; to keep a length in the value, give what it measures len= or size= with this field's name",
			"%s belongs on a field named _", tg.Spell(lengthFieldWords))
	case t.Kind() == reflect.Pointer && tg.Has(tag.Optional):
		return b.optional(t, tg, at)
	case isStringPointer(t) && tg.Has(tag.Null):
		return b.nullableString(t, tg, at)
	case t.Kind() == reflect.Pointer:
		return b.pointer(t, tg, at)
	case tg.Has(tag.Optional):
		return nil, tag.Hinted("declare it as *"+t.String(), "optional needs a pointer, and %s is not one", t)
	}
	hooked, checked, err := methods(t)
	if err != nil {
		return nil, err
	}
	var n *Node
	if hooked {
		n, err = b.hook(t, tg, at)
	} else {
		n, err = b.plain(t, tg, at)
	}
	if checked {
		n = b.wrap(Checked, t, n, at)
	}
	return n, err
}

func (b *builder) plain(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	switch kind := t.Kind(); {
	case kind == reflect.Bool:
		return b.boolean(t, tg, at)
	case isInteger(t):
		return b.integer(t, tg, at)
	case kind == reflect.Float32 || kind == reflect.Float64:
		return b.float(t, tg, at)
	case isBigInt(t) || isWords(t, tg):
		return b.bigInt(t, tg, at)
	case kind == reflect.Array:
		return b.array(t, tg, at)
	case kind == reflect.Slice || kind == reflect.String || kind == reflect.Map:
		return b.list(t, tg, at)
	case isWire(t, "Union"):
		return nil, advise("make it the first field and name it _", "wire.Union is out of place")
	case isWire(t, "Defaults"):
		return nil, advise("make it the first field and name it _", "wire.Defaults is out of place")
	case isAsType(t):
		return nil, advise("make it one of the first fields and name it _", "wire.As is out of place")
	case kind == reflect.Interface:
		return b.boxed(t, tg, at)
	case isUnion(t):
		return b.unionValue(t, tg, at)
	case kind == reflect.Struct:
		if err := only(tg, 0, "a struct"); err != nil {
			return nil, err
		}
		return b.structure(t, at)
	}
	return nil, advise(`change the type, or leave the field off the wire with wire:"-"`, "%s has no encoding", t)
}

// only refuses every word but the allowed ones.
func only(tg tag.Tag, allowed tag.Words, what string) error {
	if tg.Has(^allowed) {
		return fmt.Errorf("%s does not apply to %s", tg.Spell(^allowed), what)
	}
	return nil
}

func isInteger(t reflect.Type) bool { return t.Kind() >= reflect.Int && t.Kind() <= reflect.Uint64 }

func isSigned(t reflect.Type) bool { return t.Kind() >= reflect.Int && t.Kind() <= reflect.Int64 }

func isBigInt(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.ConvertibleTo(reflect.TypeFor[big.Int]())
}
