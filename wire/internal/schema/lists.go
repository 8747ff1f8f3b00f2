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
	return n, n.constant(tg)
}

// constant applies const= to an array or a list.
func (n *Node) constant(tg tag.Tag) error {
	if !tg.Has(tag.Const) {
		return nil
	}
	if !n.IsText() {
		return errors.New("const= applies to an integer, a string or plain bytes")
	}
	content, err := tag.Bytes(tg.Const)
	switch {
	case err != nil:
		return fmt.Errorf("const=: %w", err)
	case (n.Kind == ByteArray || n.Rule == Exact) && len(content) != n.Len:
		return fmt.Errorf("const= has %d bytes, and %s has %d", len(content), n.Type, n.Len)
	case tg.Has(tag.Min | tag.Max):
		return errors.New("const= conflicts with min= and max=")
	}
	n.IsConst, n.Const = true, content
	return nil
}

// list builds a slice, a string or a map.
func (b *builder) list(t reflect.Type, tg tag.Tag, at place) (*Node, error) {
	n := b.newNode(List, t, at)
	words := lengthWords | tag.Min | tag.Max | tag.Const | tag.Sorted | tag.Dive
	switch t.Kind() {
	case reflect.String:
		n.Kind, n.IsBinary, words = String, tg.Has(tag.Binary) || at.defaults.Binary, words&^(tag.Sorted|tag.Dive)|tag.Binary
	case reflect.Map:
		n.Kind = Map
	}
	if err := only(tg, words, t.String()); err != nil {
		return nil, err
	}
	if err := b.lengthRule(n, tg, at); err != nil {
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
	return n, n.constant(tg)
}

func (b *builder) lengthRule(n *Node, tg tag.Tag, at place) (err error) {
	rules := bits.OnesCount32(uint32(tg.Words & lengthWords))
	if at.given && rules > 0 {
		return advise("drop the length rule from the tag", "the hook gives the count of a List")
	}
	if rules > 1 || rules > 0 && at.count != nil {
		return errors.New("a list takes one length rule, and this has more (an earlier lenof= counts as one)")
	}
	if rules == 0 && !at.framed && at.defaults.Count != nil {
		tg.Words, tg.Encoding = tg.Words|tag.Encoding, at.defaults.Count
	}
	countable := span(64, false)
	switch {
	case at.given:
		n.Rule = Given
	case at.count != nil:
		n.Rule, n.Partner, n.IsConditional, at.count.Partner = Carried, at.count, at.conditional, n
		if at.count.Scale == tag.Unscaled {
			countable.Hi = at.count.Elem.Core().integerSpan().Hi
		}
	case tg.Has(tag.Encoding):
		n.Rule, n.Enc, countable.Hi = Prefixed, tg.Encoding, span(tg.Encoding.Bits, tg.Encoding.Signed).Hi
		err = needCounting("a count", n.Enc)
	case tg.Has(tag.Len):
		if err = b.stated(n, "len=", tg.Len, integers|lengths, at); n.Rule == Exact && tg.Has(tag.Min|tag.Max) {
			return errors.New("a fixed len= conflicts with min= and max=")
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
	if n.Allowed = allowed.toRange(); !tg.Has(tag.Max) {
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
	return b.order(n, tg, at)
}

func (b *builder) order(n *Node, tg tag.Tag, at place) error {
	head := n.Head()
	switch {
	case tg.Sorted == "bytes" || n.Kind == Map && at.defaults.SortedBytes && !tg.Has(tag.Sorted):
		n.Order = ByEncoding
	case tg.Sorted != "":
		n.Order, n.SortKey = ByValue, &Ref{Path: tg.Sorted, Offsets: []int{0}}
		b.later(at, func() error {
			err := fmt.Errorf("%s is not a plain struct", head.Type)
			if n.SortKey.unwrap(head, false); head.Core().Kind == Struct {
				err = n.SortKey.resolve(head.Core().Fields, head.Core().Type, tg.Sorted, sortKeys)
			}
			if err != nil {
				return fmt.Errorf("sorted=%s takes bytes, or a field of the elements that has an order: %w", tg.Sorted, err)
			}
			return nil
		})
	case tg.Has(tag.Sorted) || n.Kind == Map:
		if n.Order = ByValue; !head.sortsByValue() {
			err := fmt.Errorf("%s has no order of its own, so it needs sorted=bytes, or sorted= and one of its fields", head.Type)
			// No tag is offered: sorted=bytes would compile, and is not the order in which Rust writes a struct.
			return advise("write what the spec sorts by; if that is each field in turn, as in Rust, check a slice of pairs in CheckWire", "%v", err)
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
