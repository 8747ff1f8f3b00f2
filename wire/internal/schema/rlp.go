package schema

import (
	"reflect"
	"slices"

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
	case at.hasOwnFrame || at.isByte || at.given || tg.Has(tag.Pad|tag.Marker|lengthFieldWords):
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

// MayLoseItsPrefix reports whether n is a string of RLP whose content may be one byte, which can stand for itself.
func (n *Node) MayLoseItsPrefix() bool {
	return n.Kind == Frame && n.Enc == number.RLPString && n.Elem.MinSize <= 1
}

// IsOneRLPItem reports whether every value of n is, so that a list of them can be counted before it is read.
func (n *Node) IsOneRLPItem() bool {
	n = n.pastChecksAndPointers()
	if n.IsPeek {
		return !slices.ContainsFunc(n.Fields, func(variant Field) bool { return !variant.Node.pastChecksAndPointers().IsRLPFrame() })
	}
	return n.IsRLPFrame()
}

func (n *Node) pastChecksAndPointers() *Node {
	for n.Kind == Checked || n.Kind == Pointer {
		n = n.Elem
	}
	return n
}
