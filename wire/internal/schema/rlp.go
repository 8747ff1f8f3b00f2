package schema

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

// Under the format rlp, a value that has no frame of its own gets one by its type.

// isRLP reports whether a t here is an item of RLP: the defaults around it say so, or its own do.
func (b *builder) isRLP(t reflect.Type, at place) bool {
	if at.defaults.RLP || t.Kind() != reflect.Struct {
		return at.defaults.RLP
	}
	inside, err := b.enter(t, at)
	return err == nil && inside.defaults.RLP
}

// wantsRLPFrame is false for what has a frame already, or writes its own bytes, or is no item.
func (b *builder) wantsRLPFrame(t reflect.Type, tg tag.Tag, at place) bool {
	switch {
	case at.hasOwnFrame || at.isByte || at.given || tg.Has(tag.Pad|tag.Marker|carrierWords):
		return false
	case t.Kind() == reflect.Pointer || t.Kind() == reflect.Interface || isUnion(t) || marshals(reflect.PointerTo(t)):
		return false
	}
	return b.isRLP(t, at)
}

// rlpItem builds a value inside the frame that the format gives it, or that its own rest takes the place of.
func (b *builder) rlpItem(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	isList := t.Kind() == reflect.Slice || t.Kind() == reflect.String || t.Kind() == reflect.Map
	at.hasOwnFrame = true
	switch {
	case tg.Has(tag.Rest) && isList:
		return b.value(t, tg, at)
	case tg.Has(tag.Rest):
		elem, err := b.value(t, tg.Without(tag.Rest), at)
		n := b.wrap(Frame, t, elem, at)
		n.Rule = Rest
		return n, err
	case t.Kind() == reflect.Map && !tg.Has(lengthWords):
		return nil, advise("use a sorted slice of pairs, or write size=rlplist for one list of keys and values", "RLP has no maps")
	}
	tg.Words |= tag.Size
	tg.Size = at.rlpPrefix(t, tg).Name
	return b.frame(t, tg, at)
}

// rlpPrefix says whether a t is a list or a string of RLP.
func (at place) rlpPrefix(t reflect.Type, tg tag.Tag) *number.Encoding {
	kind := t.Kind()
	isCollection := kind == reflect.Slice || kind == reflect.Map || kind == reflect.Array && !isWords(t, tg)
	if isCollection && !at.isByteString(t, tg) || kind == reflect.Struct && !isBigInt(t) {
		return number.RLPList
	}
	return number.RLPString
}

// checkEncodeRLP refuses a type that go-ethereum would write by its own method, unless its user has said how we should.
func (b *builder) checkEncodeRLP(t reflect.Type, at place) error {
	if t.Kind() == reflect.Pointer || at.isSpokenFor || !at.defaults.RLP || at.standIns.of(t) != nil {
		return nil
	}
	methods := reflect.PointerTo(t)
	if _, ok := methods.MethodByName("EncodeRLP"); !ok || marshals(methods) || at.isAddress && hasWireTags(t) {
		return nil
	}
	fix := fmt.Sprintf(`write wire:"size=rlplist" if it is the plain list of its fields; otherwise give it hooks, or a wire.As[%s, yours]`, t)
	if isWordArray(t) {
		fix = `write wire:"trimmed" for a number, after dive if it is an element`
	}
	return advise(fix, "%s has EncodeRLP, which is never called", t)
}

func hasWireTags(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && slices.ContainsFunc(slices.Collect(t.Fields()), hasWireTag)
}

func hasWireTag(f reflect.StructField) bool {
	_, found := f.Tag.Lookup("wire")
	return found
}

// checkRLPTag refuses a field whose bytes go-ethereum would take from a tag that we do not read.
func (b *builder) checkRLPTag(at place) error {
	f := at.owner.Field(at.index)
	theirs := f.Tag.Get("rlp")
	t := indirect(f.Type)
	_, onTrial := b.trial[at.site]
	if theirs == "" || !at.defaults.RLP || onTrial || hasWireTag(f) || marshals(reflect.PointerTo(t)) || at.standIns.of(t) != nil {
		return nil
	}
	fix := "say the same in a wire tag"
	switch first, _, _ := strings.Cut(theirs, ","); first {
	case "-":
		fix = `add wire:"-"`
	case "tail":
		fix = `add wire:"rest"`
	case "optional":
		fix = `make it a pointer, and add wire:"optional=rest"`
	case "nil", "nilString", "nilList":
		fix = fmt.Sprintf(`add wire:"size=%s,optional=rest"`, at.rlpPrefix(t, tag.Tag{}).Name)
	}
	return advise(fix, "the tag rlp:%q is not read", theirs)
}

// IsRLPFrame reports whether n is a frame with one of RLP's prefixes.
func (n *Node) IsRLPFrame() bool {
	return n.Kind == Frame && n.Enc != nil && n.Enc.Form == number.RLPSize
}

// rlpFrameSize is that of the frame n around content of this size. A single byte may stand for itself.
func (n *Node) rlpFrameSize(content uint64) uint64 {
	if n.Enc == number.RLPString && content == 1 {
		return 1
	}
	return plus(uint64(n.Enc.Size(content)), content)
}
