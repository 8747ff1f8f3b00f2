package schema

import (
	"errors"
	"fmt"
	"math"
	"math/bits"
	"reflect"

	"github.com/strictwire/strictwire/wire/internal/number"
	"github.com/strictwire/strictwire/wire/internal/tag"
)

const lengthWords = tag.Encoding | tag.Len | tag.Rest | tag.End

func (b *builder) array(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n := b.newNode(Array, t, at)
	n.Len = t.Len()
	if err := only(tg, tag.Const|tag.Sorted|tag.Dive, "an array"); err != nil {
		return nil, err
	}
	if err := b.elements(n, tg, at); err != nil {
		return nil, err
	}
	if n.holdsPlainBytes() {
		n.Kind = ByteArray
	}
	if !tg.Has(tag.Const) {
		return n, nil
	}
	if n.Kind != ByteArray {
		return nil, errors.New("const= applies to an integer or an array of plain bytes")
	}
	content, err := tag.Hex(tg.Const)
	if err != nil {
		return nil, fmt.Errorf("const=: %w", err)
	}
	if len(content) != n.Len {
		return nil, fmt.Errorf("const= has %d bytes, and %s has %d", len(content), t, n.Len)
	}
	n.IsConst, n.Const = true, content
	return n, nil
}

// list builds a slice, a string or a map.
func (b *builder) list(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n := b.newNode(List, t, at)
	words := lengthWords | tag.Min | tag.Max | tag.Sorted | tag.Dive
	switch t.Kind() {
	case reflect.String:
		n.Kind, words = String, words&^(tag.Sorted|tag.Dive)
	case reflect.Map:
		n.Kind = Map
	}
	if err := only(tg, words, t.String()); err != nil {
		return nil, err
	}
	if err := b.lengthRule(n, tg, at); err != nil {
		return nil, err
	}
	if n.Kind == String {
		return n, nil
	}
	if err := b.elements(n, tg, at); err != nil {
		return nil, err
	}
	if n.Kind == List && n.holdsPlainBytes() {
		n.Kind = Bytes
	}
	return n, nil
}

func (b *builder) lengthRule(n *Node, tg tag.Tag, at place) error {
	rules := bits.OnesCount16(uint16(tg.Words & lengthWords))
	if at.given && rules > 0 {
		return advise("drop the length rule from the tag", "the hook gives the count of a List")
	}
	if at.carrier != nil {
		rules++
	}
	if rules > 1 {
		return errors.New("a list takes one length rule, and this has more (an earlier lenof= counts as one)")
	}
	countable := span(64, false)
	switch {
	case at.given:
		n.Rule = Given
	case at.carrier != nil:
		n.Rule, n.Partner, at.carrier.Partner = Carried, at.carrier, n
		countable = at.carrier.integerSpan()
	case tg.Has(tag.Encoding):
		if !tg.Encoding.CanCount() {
			return fmt.Errorf("a count needs an unsigned encoding of up to 64 bits, and %s is not one", tg.Encoding.Name)
		}
		n.Rule, n.Enc, countable = Prefixed, tg.Encoding, span(tg.Encoding.Bits(), false)
	case tg.Has(tag.Len):
		if err := b.lenRule(n, tg, at); err != nil {
			return err
		}
	case tg.Has(tag.End):
		n.Rule, n.End = Terminated, tg.End
	case tg.Has(tag.Rest) || at.framed:
		n.Rule = Rest
	default:
		return fmt.Errorf("%s needs a length rule: a count's encoding, len=, rest, end=, size= or an earlier lenof=", n.Type)
	}
	allowed, err := narrow(countable, tg)
	if err != nil {
		return err
	}
	if n.Allowed = allowed.toRange(); !tg.Has(tag.Max) {
		n.Allowed.Hi = math.MaxUint64 // too many for the count is an overflow, not a limit
	}
	return nil
}

func (b *builder) lenRule(n *Node, tg tag.Tag, at place) error {
	count, err := tag.Number(tg.Len)
	if err != nil {
		n.Rule, n.Ref = Referenced, b.reference("len=", tg.Len, true, at)
		return nil
	}
	if tg.Has(tag.Min | tag.Max) {
		return errors.New("a fixed len= conflicts with min= and max=")
	}
	n.Rule, n.Len = Exact, int(count.Int64())
	return span(31, false).need("len=", count)
}

// elements builds the elements of an array or slice, or the keys and values of a map.
func (b *builder) elements(n *Node, tg tag.Tag, at place) (err error) {
	at.framed, at.carrier, at.given = false, nil, false
	var elemTag, keyTag tag.Tag
	if tg.Has(tag.Dive) {
		elemTag = *tg.Inner
	}
	if tg.Keys != nil {
		if n.Kind != Map {
			return fmt.Errorf("keys applies to a map, and %s is not one", n.Type)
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
	sorted := n.Elem
	if n.Kind == Map {
		sorted = n.Key
	}
	switch {
	case tg.SortedBytes:
		n.Order = ByEncoding
	case tg.Has(tag.Sorted) || n.Kind == Map:
		if n.Order = ByValue; !sorted.sortsByValue() {
			err := fmt.Errorf("%s has no order of its own, so it needs sorted=bytes", sorted.Type)
			if tg.Has(tag.Sorted) {
				return advise("write that if the spec sorts by encoding, and otherwise check the order in CheckWire", "%v", err)
			}
			return err
		}
	}
	return nil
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
