package schema

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"reflect"
	"slices"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

const lengthWords = tag.Encoding | tag.Len | tag.Rest | tag.End

func (b *builder) array(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n := b.newNode(Array, t, at)
	n.Len = t.Len()
	if err := only(tg, tag.Const|tag.OneOf|tag.Sorted|tag.Dive, "an array"); err != nil {
		return nil, err
	}
	if err := b.elements(n, tg, at); err != nil {
		return nil, err
	}
	if n.holdsPlainBytes() {
		n.Kind = ByteArray
	}
	return n, n.limitContent(tg)
}

// limitContent applies const= or oneof= to an array or a list.
func (n *Node) limitContent(tg tag.Tag) (err error) {
	switch {
	case !tg.Has(tag.Const | tag.OneOf):
		return nil
	case !n.IsText():
		return fmt.Errorf("%s applies to an integer, a string or plain bytes", tg.Spell(tag.Const|tag.OneOf))
	case tg.Has(tag.Const) && tg.Has(tag.Min|tag.Max|tag.OneOf):
		return tag.Hinted(tag.KeepOne, "const= conflicts with min=, max= and oneof=")
	case tg.Has(tag.Const):
		n.IsConst = true
		n.Const, err = n.readContent("const=", tg.Const)
		return err
	}
	n.Texts = make([][]byte, len(tg.OneOf))
	for i := 0; i < len(n.Texts) && err == nil; i++ {
		n.Texts[i], err = n.readContent("oneof=", tg.OneOf[i])
	}
	return err
}

// readContent reads bytes that the text n is to be compared with, and refuses a length that it cannot have.
func (n *Node) readContent(word, text string) ([]byte, error) {
	content, err := tag.Bytes(text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", word, err)
	}
	if (n.Kind == ByteArray || n.Rule == Exact) && len(content) != n.Len {
		return nil, tag.Hinted("write exactly that many", "%s%s has %d bytes, and %s has %d", word, text, len(content), n.Type, n.Len)
	}
	return content, nil
}

// list builds a slice, a string or a map.
func (b *builder) list(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n := b.newNode(List, t, at)
	words := lengthWords | tag.Null | tag.Min | tag.Max | tag.Const | tag.OneOf | tag.Sorted | tag.Dive
	switch t.Kind() {
	case reflect.String:
		n.Kind = String
		n.IsBinary = tg.Has(tag.Binary) || at.defaults.Binary
		words = words&^(tag.Sorted|tag.Dive) | tag.Binary
	case reflect.Map:
		n.Kind = Map
	}
	if err := only(tg, words, t.String()); err != nil {
		return nil, err
	}
	if err := b.lengthRule(n, tg, at); err != nil {
		return nil, err
	}
	if err := n.takeNull(tg, at); err != nil {
		return nil, err
	}
	if n.Kind != String {
		if err := b.elements(n, tg, at); err != nil {
			return nil, err
		}
	}
	if n.Kind == List && n.holdsPlainBytes() {
		n.Kind = Bytes
	}
	return n, n.limitContent(tg)
}

func (b *builder) lengthRule(n *Node, tg tag.Tag, at place) (err error) {
	rules := bits.OnesCount32(uint32(tg.Words & lengthWords))
	if at.given && rules > 0 {
		return advise("drop the length rule from the tag", "the hook gives the count of a List")
	}
	if rules > 1 || rules > 0 && at.count != nil {
		return tag.Hinted(tag.KeepOne, "a list takes one length rule, and this has more (an earlier lenof= counts as one)")
	}
	if rules == 0 && !at.framed && at.defaults.Count != nil {
		tg.Words |= tag.Encoding
		tg.Encoding = at.defaults.Count
	}
	countable := span(64, false)
	switch {
	case at.given:
		n.Rule = Given
	case at.count != nil:
		n.Rule, n.Partner, n.IsConditional, at.count.Partner = ByLengthField, at.count, at.conditional, n
		if at.count.Scale == tag.Unscaled {
			countable.Hi = at.count.Elem.Core().integerSpan().Hi
		}
	case tg.Has(tag.Encoding):
		n.Rule = Prefixed
		n.Enc = tg.Encoding
		countable.Hi = span(tg.Encoding.Bits, tg.Encoding.Signed).Hi
		err = needCounting("a count", n.Enc)
	case tg.Has(tag.Len):
		if err = b.stated(n, "len=", tg.Len, integers|lengths, at); n.Rule == Exact && tg.Has(tag.Min|tag.Max) {
			return tag.Hinted("drop the bounds", "a fixed len= conflicts with min= and max=")
		}
	case tg.Has(tag.End):
		n.Rule, n.End = Terminated, tg.End
	case at.padded && n.Kind == String:
		n.Rule = Padded
	case tg.Has(tag.Rest) || at.framed:
		n.Rule = Rest
	default:
		return fmt.Errorf("%s needs a length rule%s", n.Type, orDefaults)
	}
	if err != nil {
		return err
	}
	allowed, err := narrow(countable, tg.Without(tag.Const))
	if err != nil {
		return err
	}
	n.Allowed = allowed.toRange()
	if !tg.Has(tag.Max) {
		n.Allowed.Hi = math.MaxUint64 // too many for the count is an overflow, not a limit
	}
	return nil
}

// elements builds the elements of an array or slice, or the keys and values of a map.
func (b *builder) elements(n *Node, tg tag.Tag, at place) (err error) {
	at = at.inside()
	at.isByte = at.isByteString(n.Type, tg)
	var elemTag, keyTag tag.Tag
	if tg.Has(tag.Dive) {
		elemTag = *tg.Inner
	}
	at.hasOwnFrame = elemTag.Has(tag.Bits) // they share their bytes
	if tg.Keys != nil {
		if n.Kind != Map {
			return tag.Hinted("put the tag of the elements straight after dive", "keys applies to a map, and %s is not one", n.Type)
		}
		keyTag = *tg.Keys
	}
	if n.Kind == Map {
		if n.Key, err = b.mapKey(n.Type.Key(), keyTag, at); err != nil {
			return within("the keys", err)
		}
	}
	if n.Elem, err = b.value(n.Type.Elem(), elemTag, at); err != nil {
		return within("the elements", err)
	}
	b.order(n, tg, at)
	return n.pack()
}

// within says which part of a field a problem is in.
func within(part string, err error) error {
	if _, placed := errors.AsType[*Error](err); placed {
		return err
	}
	return fmt.Errorf("%s: %w", part, err)
}

func (n *Node) holdsPlainBytes() bool {
	e := n.Elem
	return n.Order == Unordered && e.Kind == Int && e.Type.Kind() == reflect.Uint8 && e.Enc == number.U8 && e.findTraits() == 0
}

func errOpenElement(list *Node) error {
	what, elem := "an element", list.Elem.Core()
	if i := slices.IndexFunc(elem.Fields, func(f Field) bool { return f.Node.Open }); i >= 0 {
		what = "the field " + elem.Fields[i].Name + " of an element"
	}
	return advise("if only the last one does, make that a field of its own after the list; if each has its size on the wire, say so after dive",
		"%s runs to the end of the frame, so the first element would take the bytes of all", what)
}

func errEmptyElement(elem *Node) error {
	const problem = "an element can take no bytes, so the input would not bound their number"
	switch core := elem.Core(); {
	case core.IsList():
		return advise("give it min=1 after dive, or use an array", problem)
	case core.Kind == Struct && len(core.Fields) > 0 && !slices.ContainsFunc(core.Fields, func(f Field) bool { return f.Node.Kind != If }):
		return advise("every field of it has if=; move a condition onto the list, so that one field is always there, or use an array", problem)
	case core.Kind == Struct && len(core.Fields) == 0:
		return advise("take the count as an integer", problem)
	}
	return advise("make sure that one part is always there, as with min=1 on a list inside it, or use an array", problem)
}
